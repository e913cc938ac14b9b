/**
 * `deno run -A scripts/conformance/lua_saves.ts DIR...`: imports each `NAME.save`, and compares the
 * lines that `NAME.probe.ans` then shows with `NAME.txt`, in a state and in a session.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { createTwoFilesPatch } from "diff";
import { importLuaSave } from "../../core/tools/import/lua/mod.ts";
import { plainLine } from "../../core/tools/mod.ts";
import { AnselmeError, renderDiagnostic, Session, State } from "../../mod.ts";

function inState(save: string, probe: string): State {
  const state = new State();
  state.load(save);
  state.run(probe);
  return state;
}

function inSession(save: string, probe: string): Session {
  const session = new Session(probe);
  session.restore(save);
  return session;
}

function shown(stem: string, start: typeof inState | typeof inSession): string {
  try {
    const { save, warnings } = importLuaSave(readFileSync(`${stem}.save`));
    const story = start(save, readFileSync(`${stem}.probe.ans`, "utf8"));
    const lines = [...warnings];
    while (story.active) {
      const event = story.step();
      if (event.type === "text") lines.push(...event.lines.map(plainLine));
      if (event.type === "error") lines.push(renderDiagnostic(event.error));
    }
    return lines.join("\n");
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
    return renderDiagnostic(error.diagnostic);
  }
}

function passes(stem: string): boolean {
  const expected = readFileSync(`${stem}.txt`, "utf8").trimEnd();
  const wrong = [inState, inSession].map((start) => shown(stem, start).trimEnd())
    .find((actual) => actual !== expected);
  if (wrong === undefined) return true;
  console.log(`FAIL ${stem}\n${createTwoFilesPatch("expected", "actual", expected, wrong)}`);
  return false;
}

const results = process.argv.slice(2).flatMap((suite) =>
  readdirSync(suite, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".save"))
    .sort().map((name) => passes(join(suite, name.slice(0, -".save".length))))
);
if (results.length === 0) {
  console.error("Usage: deno run -A scripts/conformance/lua_saves.ts DIR..., with .save files");
  process.exit(2);
}
const passed = results.filter(Boolean).length;
console.log(`${passed} passed, ${results.length - passed} failed`);
process.exitCode = passed === results.length ? 0 : 1;
