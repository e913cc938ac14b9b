import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { anselme } from "../../support/cli.ts";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { editorTest, STARTER, type Writer } from "./writer.ts";

/** A mistake, its fix, a game, an edit, a reload, an export. */
async function firstEvening(writer: Writer) {
  const { page } = writer;
  await writer.isAt("The story starts here");
  await writer.type("<Control+a>:@apples = 3<Enter>| The orchard is quiet.<Enter>");
  await writer.type("*| Eat one<Enter>apples -= 1<Enter>| {appels} are left.<Enter><Backspace>");
  await writer.type(
    "*| Leave<Enter>| You go.<Enter><Backspace>---<Enter>*| Sleep<Enter>| Good night.",
  );
  await writer.sees(".cm-lintRange-error", "appels");
  await writer.sees("[role=tabpanel] .row", /Nothing named appels.*main\.ans:5/);
  await writer.button("Change to apples", "[role=tabpanel]").click();
  await writer.sees("[role=tabpanel]", "No problems.");
  await writer.isAt("{apples} are left.");

  await writer.choose("Eat one");
  assert.deepEqual(await writer.linesAt("Sleep"), [
    "The orchard is quiet.",
    "You chose: Eat one",
    "2 are left.",
  ]);
  await writer.played("The orchard").click();
  await writer.isAt("The orchard is quiet.");
  await writer.type("<Backspace> tonight.<ArrowUp><End>0");
  const edited = ["The orchard is quiet tonight.", "You chose: Eat one", "29 are left."];
  assert.deepEqual(await writer.linesAt("29 are left."), edited);

  await page.reload();
  assert.deepEqual(await writer.linesAt("Sleep"), edited);
  await writer.isAt(":@apples = 30");

  await writer.sees("#saving", "Saved");
  const path = await writer.download("Export game");
  await page.goto(pathToFileURL(path).href);
  await page.locator(".option", { hasText: "Eat one" }).click();
  await page.locator(".option", { hasText: "Sleep" }).click();
  await page.getByText("Good night.").waitFor();
  assert.deepEqual((await page.locator(".line").allTextContents()).slice(0, 3), edited);
  return path;
}

const story = (text: string) => ({ files: { "main.ans": text } });

editorTest("writing in the editor", (scenario) => {
  scenario(
    "from a mistake to an exported game, in a folder",
    { files: STARTER },
    async (writer) => {
      const exported = await firstEvening(writer);
      assert.match(
        writer.read("main.ans"),
        /^:@apples = 30\n.*\n\*\| Eat one\n\tapples -= 1\n\t\| \{apples\}/,
      );
      // The two are compressed by different libraries. All else is the same.
      await anselme(["compile", "-o", "game.html"], { cwd: writer.folder, target: "binary" });
      const [one, other] = [exported, join(writer.folder, "game.html")]
        .map((path) => readFileSync(path, "utf8").replace(/(application\/gzip[^>]*>).*/g, "$1"));
      assert.equal(one, other);
    },
  );

  scenario("the same in the page that stands alone, offline", {}, async (writer) => {
    await writer.linesAt("The last train of the night");
    await firstEvening(writer);
  });

  scenario("a half-typed line keeps the game and its place", { files: STARTER }, async (writer) => {
    await writer.open("scenes/kiosk.ans");
    await writer.choose("Go to the kiosk");
    await writer.choose("Ask where");
    await writer.linesAt("Away.");
    await writer.goTo("I close in two");
    await writer.type(" {coins +<Escape>");
    await writer.sees(".news", /last draft that played.*kiosk\.ans:2/);
    await writer.linesAt("Away.");
    await writer.type(" 4}");
    assert.ok((await writer.linesAt("What will it be? 7")).some((line) => line.includes("Away.")));
    await writer.page.locator(".news:empty").waitFor({ state: "attached" });
  });

  scenario(
    "a choice leads back to itself, and an option to its source",
    { files: STARTER },
    async (writer) => {
      for (const option of ["Go to the kiosk", "Buy a ticket", "Board"]) {
        await writer.choose(option);
      }
      await writer.played("You find a seat").waitFor();
      await writer.played("Buy a ticket").click();
      assert.match((await writer.linesAt("Ask where")).at(-1), /I close in two minutes/);
      await writer.game.getByRole("button", { name: "Show scenes/kiosk.ans, line 9" }).click();
      await writer.isAt("Ask where the train goes");
      await writer.game.locator(".at-cursor", { hasText: "Ask where" }).waitFor();
      await writer.played("Go to the kiosk").click();
      assert.equal((await writer.linesAt("Board the train")).length, 2);
    },
  );

  const ASKING =
    'load("std:all")\n*| In\n\t| Hall.\n---\n:name = ask("Name?")\n| Hello, {name}.\n*| On\n\t| Far.\n';
  scenario(
    "a question takes no keystroke from the text, and can be gone back to",
    story(ASKING),
    async (writer) => {
      await writer.choose("In");
      await writer.game.locator("input").waitFor();
      await writer.goTo("Hall.");
      for (const word of [" Cold.", " Dark."]) {
        await writer.type(word);
        await writer.linesAt(word);
      }
      await writer.game.locator("input").fill("Ada");
      await writer.type("<Enter>");
      await writer.choose("On");
      await writer.linesAt("Far.");
      await writer.game.locator(".chosen", { hasText: "Ada" }).click();
      await writer.game.locator("input").waitFor();
      assert.deepEqual(await writer.linesAt("Name?"), ["You chose: In", "Hall. Cold. Dark."]);
    },
  );

  scenario(
    "Play from here starts at the scene, also after a reload",
    { files: STARTER },
    async (writer) => {
      await writer.open("scenes/kiosk.ans");
      await writer.button("Play from here").click();
      assert.equal((await writer.linesAt("Buy a ticket")).length, 1);
      await writer.page.reload();
      await writer.sees(".origin", "Playing from kiosk");
      assert.equal((await writer.linesAt("Buy a ticket")).length, 1);
      await writer.button("Play from the start").click();
      await writer.linesAt("The last train of the night");
    },
  );

  scenario(
    "an endless loop holds up neither the text nor the next draft",
    story("| One.\n"),
    async (writer) => {
      await writer.linesAt("One.");
      await writer.type("<Control+End>while($true)<Enter>1");
      await writer.saved("main.ans", "while($true)\n\t1");
      await writer.type("<Control+a>| Two.");
      assert.deepEqual(await writer.linesAt("Two."), ["Two."]);
    },
  );

  scenario("the panels follow the story and the game", { files: STARTER }, async (writer) => {
    const rows = (panel) => panel.locator("tbody tr, tfoot tr").allInnerTexts();
    await writer.panel("Variables");
    await writer.sees("tr", /coins\s*3/);
    await writer.choose("Go to the kiosk");
    await writer.choose("Buy a ticket");
    await writer.sees("tr", /coins\s*1 was 3/);

    const words = await writer.panel("Words");
    await writer.sees("tr", "Odile");
    assert.ok(
      (await rows(words)).some((row) => /^Odile\s+3\s+24\s/.test(row)),
      `${await rows(words)}`,
    );

    await (await writer.panel("Graph")).getByRole("link", { name: /^SCENE kiosk/ }).click();
    await writer.isAt('scene("kiosk")');
    await writer.type("<Enter>if(coins > 9)<Enter>| Rich.");

    await writer.panel("Unreached");
    await writer.button("Explore").click();
    await writer.sees("[role=tabpanel]", "No player can reach the others.");
    await writer.open("main.ans");
    await writer.button(/Rich\. scenes\/kiosk\.ans:3/).click();
    await writer.isAt("Rich.");
  });

  scenario(
    "names are completed and explained, and prose is left alone",
    { files: STARTER },
    async (writer) => {
      await writer.open("scenes/platform.ans");
      await writer.goTo("You have");
      await writer.type('<Enter>| "He (said) so {has t');
      await writer.page.getByRole("option", { name: /^has ticket/ }).click();
      await writer.type("<ArrowLeft><Shift+F1>");
      await writer.sees(
        "#notices > div",
        "has ticket: boolean Defined in state.ans, line 3.",
      );
      await writer.type("<Escape><End>");
      await writer.page.locator("#notices > div").waitFor({ state: "detached" });
      await writer.type('<Enter>go to("ki');
      await writer.page.getByRole("option", { name: /^kiosk/ }).click();
      await writer.saved(
        "scenes/platform.ans",
        '\t| "He (said) so {has ticket}\n\tgo to("kiosk")\n',
      );
    },
  );

  scenario("a name leads to its definition and its uses, and is renamed in every file", {
    files: STARTER,
  }, async (writer) => {
    await writer.open("scenes/kiosk.ans");
    await writer.sees(".t-speaker", "Odile");
    await writer.goTo("has ticket = true");
    await writer.type("<Home><ArrowRight><F12>");
    await writer.isAt(":@has ticket = false");
    await writer.type("<Shift+F12>");
    await writer.sees("dialog", "Used in 4 places");
    await writer.type("<Escape><F2>");
    await writer.sees("dialog", "Rename “has ticket”");
    await writer.type("coins<Enter>");
    await writer.sees(".refusal", "coins");
    await writer.type("<Control+a>has paid<Enter>");
    await writer.sees("#notices p", "Changed 4 places in 3 files.");
    await writer.saved("scenes/platform.ans", "if(!has paid)");
    await writer.saved("scenes/kiosk.ans", "has paid = true");
    await writer.saved("state.ans", ":@has paid = false");
    await writer.sees("[role=tabpanel]", "No problems.");
  });

  scenario(
    "a slot of the game can be loaded in a later draft",
    { files: STARTER },
    async (writer) => {
      const press = (name) => writer.game.getByRole("button", { name, exact: true }).last().click();
      await writer.choose("Go to the kiosk");
      await writer.linesAt("Buy a ticket");
      for (const name of ["Saves", "Save in a new slot", "Close", "Undo"]) await press(name);
      await writer.linesAt("Board the train");
      await writer.open("state.ans");
      await writer.goTo("coins = 3");
      await writer.type("0");
      await writer.linesAt("30 coins");
      for (const name of ["Saves", "Load"]) await press(name);
      assert.equal((await writer.linesAt("Buy a ticket"))[1], "You have 30 coins.");
    },
  );

  scenario(
    "after the tab has died in the game, the game waits to be asked",
    story("| One.\n"),
    async (writer) => {
      await writer.linesAt("One.");
      const key = `anselme-editor/${writer.folder}/playing`;
      await writer.page.addInitScript(
        (key) => parent === self && localStorage.setItem(key, "true"),
        key,
      );
      await writer.page.reload();
      await writer.sees(".origin", "The page stopped");
      await writer.isAt("One.");
      await writer.type("<End> Two.");
      await writer.saved("main.ans", "Two.");
      assert.equal(await writer.game.locator(".line").count(), 0);
      await writer.button("Play").click();
      await writer.linesAt("One. Two.");
    },
  );

  const DEEP = ":$dig(n) if(n > 0, $dig(n - 1), $0)\n| {dig(90)}\n";
  scenario("the command's limits hold in the game", {
    ...story(DEEP),
    args: ["--max-call-depth", "50"],
  }, async (writer) => {
    await writer.sees(".news", /\b50\b.*main\.ans:1/);
  });

  const LONG = `${"| A line.\n".repeat(60)}*| On\n${
    "\t| More.\n".repeat(3)
  }---\n*| Last\n\t| End.\n`;
  scenario(
    "the game stays scrolled where it was as the writer types",
    story(LONG),
    async (writer) => {
      const isInView = (locator) =>
        locator.evaluate((node) =>
          node.getBoundingClientRect().bottom <= innerHeight && scrollY > 0
        );
      await writer.choose("On");
      await writer.played("More.").last().click();
      await writer.isAt("More.");
      await writer.type(" Still more.".repeat(12) + " Done.");
      await writer.linesAt("Done.");
      assert.ok(await isInView(writer.game.locator(".option")));
      await writer.played("A line.").first().click();
      await writer.type(" First.");
      await writer.linesAt("First.");
      assert.ok(!await isInView(writer.game.locator(".option")));
    },
  );

  const MARKUP =
    '// <img src=x onerror=alert(1)> **b**\n:@x = "<b>v</b>"\nspeaker: "<i>S</i>" #\n\t| <u>{x}</u>\n*| <s>o</s>\n\t| {x}\n';
  scenario("a story's text never becomes markup", story(MARKUP), async (writer) => {
    await writer.linesAt("<u><b>v</b></u>");
    for (
      const [panel, text] of [["Variables", "<b>v</b>"], ["Words", "<i>S</i>"], [
        "Graph",
        "<s>o</s>",
      ]]
    ) {
      await (await writer.panel(panel)).getByText(text).waitFor();
    }
    await writer.goTo(":@x");
    await writer.type("<Home><ArrowRight><ArrowRight><Shift+F1>");
    await writer.sees("#notices > div", "<img src=x onerror=alert(1)>");
    assert.equal(await writer.page.locator("img[src=x], u, s, strong").count(), 0);
  });

  scenario(
    "a story with an error is not exported",
    story("| Fine.\n*| On\n\t| {nobody}\n"),
    async (writer) => {
      await writer.button("Export game").click();
      await writer.sees("dialog", "The game was not exported");
      await writer.button(/Nothing named nobody/, "dialog").click();
      await writer.isAt("{nobody}");
    },
  );

  const DOT = Uint8Array.from(
    atob("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="),
    (c) => c.charCodeAt(0),
  );
  const DRESSED = {
    "anselme.json":
      '{ "entry": "main.ans", "title": "Dot", "locale": "en", "css": "a.css", "translations": ["fr.po"] }',
    "main.ans": 'load("std:all")\nimage("pictures/dot.gif", "A dot")\n| Hello.\n*| On\n\t| Bye.\n',
    "pictures/dot.gif": DOT,
    "a.css": "h1 { color: rgb(1, 2, 3) }\n",
    "fr.po":
      'msgid ""\nmsgstr "Language: fr\\nContent-Type: text/plain; charset=UTF-8\\n"\n\nmsgid "Hello."\nmsgstr "Bonjour."\n',
  };
  scenario(
    "the game has its pictures, style sheet and languages",
    { files: DRESSED },
    async (writer) => {
      const picture = writer.game.getByRole("img", { name: "A dot" });
      assert.equal(
        await picture.evaluate((image) => image.decode().then(() => image.naturalWidth)),
        1,
      );
      await writer.choose("On");
      await writer.game.locator("select").selectOption("fr");
      await writer.linesAt("Bonjour.");
      await writer.open("a.css");
      await writer.type("<Control+End>h1 { display: none }");
      await writer.game.locator("h1").waitFor({ state: "hidden" });
      assert.ok((await writer.linesAt("Bye.")).includes("Bonjour."));
      await writer.page.goto(pathToFileURL(await writer.download("Export game")).href);
      await writer.page.getByRole("img", { name: "A dot" }).waitFor();
    },
  );

  const HOSTED = {
    "anselme.json": '{ "entry": "main.ans", "locale": "en", "host": "host.ans" }',
    "main.ans": 'load("std:all")\n| Hello, {player}.\nwait(0.1)\n| After.\nsound("long.wav")\n',
    "host.ans": ':@player = "Zoe"\n',
    "long.wav": new Uint8Array(9e6),
  };
  scenario("a host script, a workbook and a long sound are played, and exported as a zip", {
    files: HOSTED,
  }, async (writer) => {
    assert.deepEqual(await writer.linesAt("After."), ["Hello, Zoe.", "After."]);
    const extract = ["translate", "extract", "-o", "de.xlsx", "--locale", "de"];
    await anselme(extract, { cwd: writer.folder, target: "binary" });
    writer.write(
      "anselme.json",
      HOSTED["anselme.json"].replace("{", '{ "translations": ["de.xlsx"],'),
    );
    await writer.game.locator("select").selectOption("de");
    const names = Object.keys(unzipSync(readFileSync(await writer.download("Export game"))));
    assert.match(names.join(), /^index\.html,.*\.wav$/);
    await writer.sees("dialog", /No line is translated.*de\.xlsx/);
  });
});
