import assert from "node:assert/strict";
import { filesIn, readPage } from "../../../scripts/manual.ts";
import { METHODS } from "../../../cli/server/methods.ts";
import { NAMED_METHODS } from "../../../cli/server/named_methods.ts";
import { withFiles } from "../../support/cli.ts";
import { serve } from "./support.ts";

const page = readPage("docs/server.md");

/** `…` is anything, and `"SAVE"` a string. */
function patternFor(line) {
  const literal = line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^${literal.replaceAll("…", ".*").replace('"SAVE"', '(".*")')}$`);
}

Deno.test("the exchanges in the docs are true ones", () => {
  const files = Object.entries(filesIn("docs/server.md"));
  const lines = page.split("\n").filter((line) => /^[→←]/.test(line));
  const seen = [];
  let save;
  const receive = () => {
    const line = lines[seen.length];
    if (!line?.startsWith("→")) return undefined;
    seen.push(line);
    return new TextEncoder().encode(line.slice(2).replace('"SAVE"', () => save));
  };
  const send = (message) => {
    const line = `← ${message.replace('"jsonrpc":"2.0",', "")}`;
    const match = patternFor(lines[seen.length] ?? "").exec(line);
    save = match?.[1] ?? save;
    seen.push(match ? lines[seen.length] : line);
  };
  return withFiles(Object.fromEntries(files), (root) => {
    serve({ receive, send }, { root });
    assert.ok(lines.length > 0);
    assert.deepEqual(seen, lines);
  });
});

Deno.test("the docs name every method and parameter", () => {
  const parameters = [...NAMED_METHODS.values()].flatMap(({ shape }) => Object.keys(shape));
  const names = [...METHODS.keys(), ...NAMED_METHODS.keys(), ...parameters];
  assert.deepEqual(names.filter((name) => !new RegExp(`\`${name}\\??\``).test(page)), []);
});
