import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { defaultLimits } from "../../../mod.ts";
import { openStory } from "../../../cli/story/open.ts";
import { printTranscript } from "../../../cli/transcript/format.ts";
import { recorder } from "../../../cli/transcript/record.ts";
import { verify } from "../../../cli/transcript/verify.ts";
import { withFiles } from "../../support/cli.ts";

const fixture = (name: string) =>
  readFileSync(fileURLToPath(new URL(`fixtures/${name}`, import.meta.url)), "utf8");

const HEAD = "anselme transcript 1\nstory: a.ans\n";
const MENU = "| Hi\n*| Tea\n\t| Hot\n*| Milk\n\t| Cold\n";
const MILK = "| Hi\n1. Tea\n2. Milk\n> 2. Milk\n| Cold\nend\n";

function judge(story: string, transcript: string | Uint8Array, more = {}) {
  return withFiles({ "a.ans": story, "t": transcript, ...more }, async (folder) => {
    const verdict = await verify(join(folder, "t"), defaultLimits, () => {});
    return { ...verdict, text: verdict.updated && printTranscript(verdict.updated) };
  });
}

Deno.test("a version 1 file passes, however an editor has saved it", async () => {
  const text = fixture("version_1.transcript");
  const utf16 = (text: string) =>
    new Uint8Array(Uint16Array.from(text, (c) => c.charCodeAt(0)).buffer);
  for (
    const saved of [
      text,
      `\ufeff${text.replaceAll("\n", "\r\n")}`,
      utf16(`\ufeff${text}`),
      text.replaceAll("\n", " \t\n\n  "),
      text.normalize("NFD").trimEnd(),
    ]
  ) {
    const files = { "toll.ans": fixture("toll.ans"), "host.ans": fixture("host.ans") };
    assert.equal((await judge("", saved, files)).passed, true);
  }
});

Deno.test("recording writes version 1 exactly, and keeps the comments of the file it replaces", () =>
  withFiles({
    "toll.ans": fixture("toll.ans"),
    "host.ans": fixture("host.ans"),
    "kept": fixture("version_1.transcript"),
  }, async (folder) => {
    const options = { limits: { ...defaultLimits, steps: 5000 }, host: join(folder, "host.ans") };
    const story = await openStory(join(folder, "toll.ans"), options);
    const recorded = (name: string) => {
      recorder(join(folder, name), story)({ seed: 7, responses: [0, 1] });
      return readFileSync(join(folder, name), "utf8");
    };
    assert.equal(recorded("new"), fixture("version_1.transcript").replace(/^#.*\n/gm, ""));
    assert.equal(recorded("kept"), fixture("version_1.transcript"));
    assert.throws(() => recorded("toll.ans"), /own files/);
    writeFileSync(join(folder, "empty"), "");
    assert.equal(recorded("empty"), recorded("new"));
  }));

Deno.test("an answer follows its option when that moves or is reworded", async () => {
  const moved = await judge("| Hi\n*| Milk\n\t| Cold\n*| Tea\n", HEAD + MILK);
  assert.equal(moved.text, `${HEAD}| Hi\n1. Milk\n2. Tea\n> 1. Milk\n| Cold\nend\n`);
  const reworded = await judge(MENU.replace("Milk", "Cream"), HEAD + MILK);
  assert.equal(reworded.text, HEAD + MILK.replaceAll("Milk", "Cream"));
});

Deno.test("an option that is gone and a new error are never written into a transcript", async () => {
  const gone = await judge("| Hi\n*| Water\n*| Tea\n", HEAD + MILK);
  assert.deepEqual([gone.obstacle?.code, gone.obstacle?.line, gone.text], [
    "option-gone",
    6,
    undefined,
  ]);
  const broken = await judge(MENU.replace("| Cold", "oops"), HEAD + MILK);
  assert.deepEqual([broken.obstacle?.code, broken.text], ["undefined-name", undefined]);
  const endless = await judge("while($true)\n\t| Hi\n\t---\n", `${HEAD}max-steps: 9000\n${MILK}`);
  assert.equal(endless.obstacle?.code, "endless-loop");
});

Deno.test("a recorded error, and a stop at a choice, are expected", async () => {
  assert.equal((await judge("oops\n", `${HEAD}error undefined-name\n`)).passed, true);
  assert.equal((await judge("1\n", `${HEAD}error undefined-name\n`)).passed, false);
  assert.equal((await judge(MENU, `${HEAD}| Hi\n1. Tea\n2. Milk\n`)).passed, true);
  assert.equal((await judge(MENU, `${HEAD}| Hi\n`)).passed, false);
});

Deno.test("answers alone are enough to start from, and stay as they were typed", async () => {
  for (const answer of ["> 2", ">milk"]) {
    const { text } = await judge(MENU, `${HEAD}${answer}\n`);
    assert.equal(text, HEAD + MILK.replace("> 2. Milk", answer));
    assert.equal((await judge(MENU, text!)).passed, true);
  }
});

Deno.test("updating keeps comments, spacing, line ends and answers no longer reached", async () => {
  const crlf = (text: string) => text.replaceAll("\n", "\r\n");
  const { text } = await judge(
    "| One\n| Deux\n| Four\n",
    crlf(
      `# top\n${HEAD}\n   | One  \n// on two\n| Two\n# on three\n| Three\n| Four\n` +
        "# on the menu\n1. Go\n> 1. Go\nend\n# last\n",
    ),
  );
  assert.equal(
    text,
    crlf(
      `# top\n${HEAD}\n   | One  \n// on two\n| Deux\n# on three\n| Four\n` +
        "# on the menu\nend\n# No longer reached: > 1. Go\n# last\n",
    ),
  );
});

Deno.test("a file that cannot be read is refused with its cause and line", async () => {
  for (
    const [text, message] of [
      ["", /not a transcript/],
      ["| Hi\n", /t:1:1: This is not a transcript/],
      ["anselme transcript 2\n", /version 2/],
      ["anselme transcript 1\n| Hi\n", /names no story/],
      [`${HEAD}sead: 1\n`, /t:3:1: There is no setting `sead`/],
      [`${HEAD}seed: many\n`, /t:3:1: Expected a whole number/],
      [`${HEAD}story: b.ans\n`, /set twice/],
      [`${HEAD}| Hi\nMara: Hello\n`, /t:4:1: This line is not/],
      [`${HEAD}end\n| Hi\n`, /already over, at line 3/],
    ] as const
  ) await assert.rejects(judge(MENU, text), message);
});
