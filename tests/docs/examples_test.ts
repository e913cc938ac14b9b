/**
 * Runs the fenced examples of the README and docs/. Words after `anselme` on the fence steer it:
 * `choose=2,1`, `answer=Ann,3`, `error=CODE`, `stdlib=frFR`, `file=NAME` (only there to be loaded) and `check=CODE`
 * (the checker's tests run those). An `output` block right after it is what it must show, and an
 * `error` block is its rendered error. One that runs must also pass `check` without a warning.
 * A `ts` block is run as a module.
 */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { plainLine, plainOptions } from "../../core/tools/playing/plain_text.ts";
import { respond } from "../../core/tools/playing/responses.ts";
import { libraryNames } from "../../core/library/library.ts";
import { check, isQuestion, renderDiagnostic, State } from "../../mod.ts";
import { blocksIn, PAGES, readPage } from "../../scripts/manual.ts";

const ROOT = new URL("../../", import.meta.url);
const MOST_CHOICES = 200;

function play({ code, settings }, files) {
  const game = new State({ language: settings.stdlib, load: (path) => files.get(path) });
  game.define("wait", "(seconds=1)", () => {});
  const state = game.branch();
  const answers = settings.choose?.split(",") ?? [];
  const typed = settings.answer?.split(",") ?? [];
  const shown = [];
  state.run(code, { source: "main.ans" });
  for (let choices = 0; state.active;) {
    const event = state.step();
    if (event.type === "error") return { shown, error: event.error };
    if (event.type === "text") shown.push(...event.lines.map(plainLine));
    if (isQuestion(event)) {
      shown.push(plainLine(event.data.prompt), `> ${respond(event, typed.shift()).text}`);
    }
    if (event.type !== "choice") continue;
    assert.ok(choices++ < MOST_CHOICES, "the example does not end");
    const option = event.options[(answers.shift() ?? 1) - 1];
    shown.push(...plainOptions(event.options), `> ${plainLine(option)}`);
    option.choose();
  }
  return { shown };
}

function warningsOf({ code, settings }, files) {
  const host = ":@$wait(seconds=1) ()";
  const options = { language: settings.stdlib, load: (path) => files.get(path), host };
  return check(code, options).map(({ code }) => code);
}

function checkStory(block, next, files) {
  const { shown, error } = play(block, files);
  assert.equal(error?.code, block.settings.error, error && renderDiagnostic(error));
  if (!error) assert.deepEqual(warningsOf(block, files), []);
  if (next?.language === "output") assert.equal(shown.join("\n"), next.code.trimEnd());
  if (next?.language === "error") {
    assert.equal(renderDiagnostic(error).trimEnd(), next.code.trimEnd());
  }
}

async function checkModule({ code }, next) {
  const module = code.replaceAll('"anselme-ts"', JSON.stringify(new URL("mod.ts", ROOT).href))
    .replaceAll("anselme-ts/lua", new URL("core/tools/import/lua/mod.ts", ROOT).href)
    .replaceAll("anselme-ts/memory", new URL("cli/memory.ts", ROOT).href)
    .replaceAll("anselme-ts/translation", new URL("web/translation/mod.ts", ROOT).href);
  const { log } = console;
  const printed = [];
  console.log = (...items) =>
    printed.push(
      items.map((item) => typeof item === "string" ? item : Deno.inspect(item)).join(" "),
    );
  try {
    await import(`data:application/typescript,${encodeURIComponent(module)}`);
  } finally {
    console.log = log;
  }
  if (next?.language === "output") assert.equal(printed.join("\n"), next.code.trimEnd());
}

for (const page of PAGES) {
  const url = new URL(page, ROOT);
  const text = readPage(page);
  const blocks = blocksIn(text);
  const files = new Map();
  blocks.forEach((block, index) => {
    const name = `the example at ${page}:${block.line}`;
    if (block.language === "ts") Deno.test(name, () => checkModule(block, blocks[index + 1]));
    if (block.language !== "anselme" || block.settings.check) return;
    if (block.settings.file) return void files.set(block.settings.file, block.code);
    const earlierFiles = new Map(files);
    Deno.test(name, () => checkStory(block, blocks[index + 1], earlierFiles));
  });

  Deno.test(`the links of ${page} lead somewhere`, () => {
    const prose = text.replace(/^```[^]*?^```/gm, "").replace(/`[^`\n]*`/g, "");
    const targets = Array.from(
      prose.matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g),
      (match) => match[1],
    );
    assert.deepEqual(targets.filter((target) => !existsSync(new URL(target, url))), []);
  });
}

Deno.test("no example goes unseen, whatever the line ends", () => {
  const page = readPage("docs/language.md");
  assert.ok(blocksIn(page).length > 0);
  assert.deepEqual(blocksIn(page.replaceAll("\n", "\r\n")), blocksIn(page));
  assert.throws(() => blocksIn("```anselme\n| Unclosed.\n\n```ts\n1\n```\n"), /3 fences/);
});

Deno.test("the README lists every page", () => {
  const readme = readPage("README.md");
  assert.deepEqual(PAGES.slice(1).filter((page) => !readme.includes(`(${page})`)), []);
});

Deno.test("the library's page names every function, in both languages", () => {
  const page = readPage("docs/library.md");
  const names = [...libraryNames("enUS").keys(), ...libraryNames("frFR").keys()];
  const missing = names.filter((name) =>
    !name.includes("_") && !new RegExp(`\`${name}[\`(!]`).test(page)
  );
  assert.deepEqual(missing, ["vers châine"], "only the misspelling that is kept for old scripts");
});
