import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { until } from "../../support/cli.ts";
import { editorTest, STARTER, type Writer } from "./writer.ts";

const TWO = { files: { "main.ans": "| One.\n", "other.ans": "| Two.\n" } };

/** Each tab types in its file while the server is stopped. Gives a tab of the next server. */
async function typeInVain(writer: Writer, typings: [file: string, text: string][]) {
  const tabs = [];
  for (const [file] of typings) {
    tabs.push(await writer.newTab());
    await tabs.at(-1).open(file);
  }
  await writer.server.stop();
  for (const [index, tab] of tabs.entries()) {
    await tab.goTo("|");
    await tab.type(typings[index][1]);
    await tab.sees(".file-notice", "This file is not saved.");
  }
  for (const tab of tabs) await tab.page.close();
  await writer.server.restart();
  return await writer.newTab();
}

const holds = (writer: Writer, file: string, text: string | undefined) =>
  until(() => writer.read(file) === text, () => `${text}, and not ${writer.read(file)}`);

editorTest("the editor loses no work", (scenario) => {
  scenario("what two tabs typed in two files comes back", TWO, async (writer) => {
    const next = await typeInVain(writer, [["main.ans", " A"], ["other.ans", " B"]]);
    await holds(next, "main.ans", "| One. A\n");
    await holds(next, "other.ans", "| Two. B\n");
    await next.sees("#saving", /^Saved$/);
    assert.doesNotMatch(await next.page.evaluate(() => JSON.stringify(localStorage)), /drafts/);
  });

  scenario(
    "what three tabs typed in one file is offered in turn, through reloads",
    TWO,
    async (writer) => {
      const next = await typeInVain(writer, [["main.ans", " A"], ["main.ans", " B"], [
        "main.ans",
        " C",
      ]]);
      await next.sees(".file-notice", "changed elsewhere");
      const first = next.read("main.ans");
      for (let reloads = 0; reloads < 2; reloads++) {
        await next.page.reload();
        await next.sees(".file-notice", "changed elsewhere");
      }
      assert.equal(next.read("main.ans"), first);
      const seen = [first];
      while (seen.length < 3) {
        await next.button("Keep mine").click();
        await until(() => !seen.includes(next.read("main.ans")), () => "another tab's text");
        seen.push(next.read("main.ans"));
      }
      assert.deepEqual(seen.sort(), ["| One. A\n", "| One. B\n", "| One. C\n"]);
      await next.sees("#saving", /^Saved$/);
    },
  );

  scenario("a tab of the new server leaves the text of an old tab alone", TWO, async (writer) => {
    await writer.isAt("One.");
    await writer.server.stop();
    await writer.server.restart();
    const next = await writer.newTab();
    await writer.type("<End> Old.");
    await writer.sees(".file-notice", "This file is not saved.");
    await next.open("other.ans");
    await next.goTo("Two.");
    await next.type(" New.");
    await next.saved("other.ans", "New.");
    await next.page.reload();
    await holds(next, "main.ans", "| One. Old.\n");
  });

  scenario("letting a deleted file go asks first", TWO, async (writer) => {
    await writer.open("other.ans");
    await writer.goTo("Two.");
    await writer.page.route("**/file?*", (route) => {
      if (route.request().method() === "PUT") {
        rmSync(join(writer.folder, "other.ans"), { force: true });
      }
      return route.continue();
    });
    await writer.type(" Mine.");
    await writer.button("Let it go").click();
    await writer.sees("dialog", "the only copy");
    await writer.type("<Enter>");
    await writer.isAt("Two. Mine.");
    await writer.button("Let it go").click();
    await writer.button("Discard my text").click();
    await writer.isAt("One.");
    await writer.sees("#saving", /^Saved$/);
    assert.equal(writer.read("other.ans"), undefined);
  });

  scenario(
    "undo leaves what another program wrote, in a file that is shown or not",
    TWO,
    async (writer) => {
      await writer.isAt("One.");
      await writer.type("<End> Mine.");
      await writer.saved("main.ans", "Mine.");
      writer.write("main.ans", "| Top.\n| One. Mine.\n| End.\n");
      await writer.sees(".cm-line", "End.");
      await writer.type("<Control+z><Control+z>");
      await holds(writer, "main.ans", "| Top.\n| One.\n| End.\n");
      await writer.open("other.ans");
      writer.write("main.ans", "| Top.\n| One.\n| End.\n| Last.\n");
      await writer.linesAt("Last.");
      await writer.open("main.ans");
      await writer.goTo("Last.");
      await writer.type("<Control+z>!");
      await holds(writer, "main.ans", "| Top.\n| One.\n| End.\n| Last.!\n");
    },
  );

  scenario(
    "undo leaves the paths of files that were renamed, made or deleted",
    { files: STARTER },
    async (writer) => {
      await writer.open("scenes/kiosk.ans");
      await writer.button("Rename this file").click();
      await writer.type("shop<Enter>");
      await writer.isAt("");
      await writer.button("New file").click();
      await writer.type("roof<Enter>");
      await writer.saved("main.ans", "roof.ans");
      await writer.open("state.ans");
      await writer.button("Delete this file").click();
      await writer.button("Delete").click();
      await writer.sees("#notices p", "taken out of main.ans");
      await writer.goTo("start(");
      await writer.type("<Control+z><Control+z><Control+z> // Here.");
      await writer.saved("main.ans", "// Here.");
      assert.deepEqual(writer.read("main.ans").match(/(?<=include\(").*(?=")/g), [
        "scenes/platform.ans",
        "scenes/shop.ans",
        "scenes/roof.ans",
      ]);
    },
  );
});
