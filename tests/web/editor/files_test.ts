import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { until } from "../../support/cli.ts";
import { editorTest, STARTER, type Writer } from "./writer.ts";

const story = (text: string | Uint8Array) => ({ files: { "main.ans": text } });

/** Another program writes the file just before the editor's own save arrives. */
async function collide(writer: Writer, theirs: string) {
  await writer.linesAt("One.");
  await writer.page.route("**/file?*", (route) => {
    if (route.request().method() === "PUT") writer.write("main.ans", theirs);
    return route.continue();
  });
  await writer.type("<Control+End>| Mine.");
  await writer.sees(".file-notice", "changed elsewhere");
  await writer.page.unroute("**/file?*");
}

async function upload(writer: Writer, button: string, name: string, bytes: Uint8Array) {
  writer.write(name, bytes);
  const [chooser] = await Promise.all([
    writer.page.waitForEvent("filechooser"),
    writer.button(button).click(),
  ]);
  await chooser.setFiles(join(writer.folder, name));
}

editorTest("the editor's files", (scenario) => {
  scenario(
    "a file keeps its BOM, line ends and spaces",
    story("\ufeff*| Un 😀\r\n  | Deux.\r\n"),
    async (writer) => {
      await writer.goTo("Deux.");
      await writer.type("<Enter>*| Trois<Enter>| Quatre é.");
      await writer.saved("main.ans", "Quatre é.");
      assert.equal(
        writer.read("main.ans"),
        "\ufeff*| Un 😀\r\n  | Deux.\r\n  *| Trois\r\n    | Quatre é.\r\n",
      );
    },
  );

  scenario(
    "what other programs change, make and delete is followed",
    { files: STARTER },
    async (writer) => {
      await writer.open("state.ans");
      await writer.choose("Go to the kiosk");
      writer.write("state.ans", ":@coins = 8\n:@has ticket = false\n");
      await writer.sees(".cm-line", "coins = 8");
      assert.equal((await writer.linesAt("You have 8 coins.")).length, 4);
      writer.write("scenes/kiosk.ans", 'scene("kiosk")\n\t| {nobody}\n');
      await writer.sees("[role=tabpanel] .row", /nobody.*kiosk\.ans:2/);
      writer.write("notes.ans", "");
      await writer.open("notes.ans");
      rmSync(join(writer.folder, "notes.ans"));
      await writer.sees("#middle h2", "main.ans");
      assert.equal(await writer.page.locator(".entry", { hasText: "notes" }).count(), 0);
    },
  );

  scenario(
    "of two changes, neither is lost until the writer says",
    story("| One.\n"),
    async (writer) => {
      await collide(writer, "| Theirs.\n");
      await writer.type(" More.<Control+s>");
      await writer.page.reload();
      await writer.sees(".cm-line", "Mine. More.");
      await writer.button("Compare").click();
      await writer.sees("del", "Theirs.");
      await writer.type("<Escape>");
      assert.equal(writer.read("main.ans"), "| Theirs.\n");
      await writer.button("Keep mine").click();
      await writer.saved("main.ans", "| One.\n| Mine. More.");
    },
  );

  scenario("taking theirs can be undone", story("| One.\n"), async (writer) => {
    await collide(writer, "| Theirs.\n");
    await writer.button("Take theirs").click();
    assert.deepEqual(await writer.linesAt("Theirs."), ["Theirs."]);
    await writer.isAt("");
    await writer.type("<Control+z>");
    await writer.saved("main.ans", "| One.\n| Mine.");
  });

  scenario(
    "a server that has stopped is told of, and the text is kept",
    story("| One.\n"),
    async (writer) => {
      await writer.linesAt("One.");
      await writer.server.stop();
      await writer.sees("#saving", "Not saving. The command anselme edit has stopped");
      await writer.type("<Control+End>| Two.");
      await writer.sees(".file-notice", "This file is not saved.");
      await writer.linesAt("Two.");
      assert.match(
        await writer.page.evaluate(() => JSON.stringify(localStorage)),
        /\/drafts.*Two\./,
      );
    },
  );

  scenario("a file is made, included, renamed and deleted", { files: STARTER }, async (writer) => {
    await writer.button("New file").click();
    for (
      const [name, refusal] of [["../out", "lead down"], ["STATE", "state.ans already"], [
        "a?",
        "Windows",
      ]]
    ) {
      await writer.type(`<Control+a>${name}<Enter>`);
      await writer.sees(".refusal", refusal);
    }
    await writer.type("<Control+a>scenes/café #1<Enter>");
    await writer.isAt("");
    await writer.type("| {nobody}");
    await writer.sees("[role=tabpanel] .row", /nobody.*scenes\/café #1\.ans:1/);
    await writer.saved("main.ans", 'kiosk.ans")\ninclude("scenes/café #1.ans")\n');
    await writer.button("Rename this file").click();
    await writer.type("bar<Enter>");
    await writer.saved("main.ans", 'include("scenes/bar.ans")');
    assert.deepEqual([writer.read("scenes/bar.ans"), writer.read("scenes/café #1.ans")], [
      "| {nobody}",
      undefined,
    ]);
    await writer.button("Delete this file").click();
    await writer.button("Delete").click();
    await until(() => writer.read("scenes/bar.ans") === undefined, () => "the file to go");
    await until(() => writer.read("main.ans") === STARTER["main.ans"], () => "its include to go");
    await writer.sees("[role=tabpanel]", "No problems.");
  });

  scenario(
    "a drawing is made, typed and shown",
    story('load("std:all")\nimage("a/b.svg", "Box")\n| One.\n'),
    async (writer) => {
      await writer.linesAt("One.");
      const handles = await writer.game.locator(".source-handle").evaluateAll((all) =>
        all.map(({ title }) => title)
      );
      assert.deepEqual(handles, ["Show main.ans, line 3"]);
      await writer.button("New file").click();
      await writer.type("a/b.svg<Enter>");
      await writer.isAt("");
      const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';
      await writer.type(svg);
      await writer.saved("a/b.svg", svg);
      assert.equal(writer.read("a/b.svg"), svg);
      for (const frame of writer.page.frames()) {
        await frame.waitForFunction(() => document.querySelector("img")?.naturalWidth === 7);
      }
    },
  );

  const LOOSE = { "a.ans": "| First.\n", "b.ans": "| Second.\n" };
  scenario("without a project, the writer says where the story starts", {
    files: LOOSE,
    args: ["b.ans"],
  }, async (writer) => {
    await writer.isAt("Second.");
    await writer.linesAt("Second.");
    await writer.page.getByLabel("The story starts in").selectOption("a.ans");
    assert.deepEqual(await writer.linesAt("First."), ["First."]);
  });

  scenario("the page alone downloads its files, and imports a zip", {}, async (writer) => {
    const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';
    await upload(writer, "Add pictures, sounds or other files", "dot.svg", strToU8(svg));
    await writer.sees("figcaption", 'image("dot.svg"');
    const files = unzipSync(readFileSync(await writer.download("Download zip")));
    assert.deepEqual(Object.keys(files).sort(), [...Object.keys(STARTER), "dot.svg"].sort());
    assert.equal(strFromU8(files["scenes/kiosk.ans"]), STARTER["scenes/kiosk.ans"]);

    await upload(writer, "Import zip", "bad.zip", strToU8("no archive"));
    await writer.sees("#notices p", "bad.zip was not imported. It is not a zip archive");
    await writer.choose("Go to the kiosk");
    const gif = Uint8Array.from(
      atob("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="),
      (c) => c.charCodeAt(0),
    );
    const other = zipSync({
      "tale/main.ans": strToU8('load("std:all")\r\nimage("a.gif", "Dot")\r\n| Imported.\r\n'),
      "tale/a.gif": gif,
      "tale/notes.docx": strToU8(""),
      "__MACOSX/tale/._main.ans": strToU8(""),
    });
    await upload(writer, "Import zip", "tale.zip", other);
    await writer.sees("dialog", /2 files will replace.*notes\.docx/);
    await Promise.all([writer.page.waitForEvent("load"), writer.button("Replace them").click()]);
    await writer.linesAt("Imported.");
    const picture = writer.game.getByRole("img", { name: "Dot" });
    assert.equal(
      await picture.evaluate((image) => image.decode().then(() => image.naturalWidth)),
      1,
    );
    assert.deepEqual(await writer.page.locator(".entry").allTextContents(), ["a.gif", "main.ans"]);
  });

  scenario("the page alone follows another tab", {}, async (writer) => {
    await writer.linesAt("You have 3 coins.");
    const { page: other } = await writer.newTab();
    await other.locator('.entry[title="state.ans"]').click();
    await other.locator(".cm-content").fill(":@coins = 5\n:@has ticket = false\n");
    await writer.linesAt("You have 5 coins.");
  });
});
