/** The screens and shell sessions in the pages on the commands are what the commands really show. */
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { codeIn } from "../../../scripts/manual.ts";
import { anselme, commandLine, start, withFiles } from "../../support/cli.ts";
import { keys, withTerminal } from "../../support/terminal.ts";

const blocks = (page: string, language: string) => codeIn(`docs/${page}`, language);

Deno.test("the shell sessions of the page on commands", () =>
  withFiles({ "gate.ans": blocks("commands.md", "anselme")[0] }, async (cwd) => {
    const sessions = blocks("commands.md", "console").join("").split(/^\$ /m).slice(1);
    assert.equal(sessions.length, 4);
    for (const session of sessions) {
      const [line, ...output] = session.split("\n");
      const script = `anselme() { "$0" "$@"; }; ${line}`;
      const { outcome } = start(["bash", "-c", script, ...commandLine("binary")], { cwd });
      assert.deepEqual(await outcome, { code: 0, stdout: output.join("\n"), stderr: "" });
    }
  }));

Deno.test("the screens of the page on playing", () => {
  const [story] = blocks("playing.md", "anselme");
  const [playScreen, watchScreen] = blocks("playing.md", "text");
  const timeless = (screen: string) => screen.trimEnd().replace(/\d\d:\d\d:\d\d/, "");
  const is = (wanted: string) => (screen: string) => timeless(screen) === timeless(wanted);
  return withFiles({ "inn.ans": story }, async (cwd) => {
    await withTerminal(["inn.ans"], { cwd, target: "binary" }, async (t) => {
      await t.waitFor("q quit");
      t.type(`2${keys.enter}${keys.down}`);
      await t.waitFor(is(playScreen));
    });
    await withTerminal(["watch", "inn.ans"], { cwd, target: "binary" }, async (t) => {
      await t.waitFor("q quit");
      t.type(`2${keys.enter}`);
      await t.waitFor("Say good night");
      const edited = story.replace("goat minds", "$& a great deal")
        .replace("She nods", "$& at your {coin}");
      writeFileSync(join(cwd, "inn.ans"), edited);
      await t.waitFor(is(watchScreen));
    });
  });
});

Deno.test("the README shows that same story and those screens", () => {
  assert.deepEqual(blocks("../README.md", "anselme"), blocks("playing.md", "anselme").slice(0, 1));
  assert.deepEqual(blocks("../README.md", "text"), blocks("playing.md", "text"));
});

Deno.test("the old saves of the page on testing", () => {
  const [story] = blocks("testing.md", "anselme");
  const [line, ...output] = blocks("testing.md", "console")[0].split("\n");
  return withFiles({ "inn.ans": story, "saves/.keep": "" }, async (cwd) => {
    const launch = { cwd, target: "binary" };
    await anselme(["run", "inn.ans", "--save", "saves/ana.json"], launch);
    await anselme(["run", "inn.ans", "--save", "saves/bo.json", "--choose", "2"], launch);
    writeFileSync(join(cwd, "inn.ans"), story.split("\n")[0]);
    const outcome = await anselme(line.split(" ").slice(2), launch);
    assert.deepEqual(outcome, { code: 1, stdout: output.join("\n"), stderr: "" });
  });
});
