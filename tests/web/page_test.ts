/** The web player, as a visitor uses it. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { readPage } from "../../scripts/manual.ts";
import { ROOT } from "../support/cli.ts";
import { browserTest, fillStorage } from "./browser.ts";

const FERRY = `speaker:"Odile" #
	|The ferry leaves at dusk.
*|Board
	|The deck tilts.
	*|Go below
		|It smells of tar.
	*|Stay on deck
		|Gulls follow.
*|Wait
	|It leaves without you.
---
|Night falls.
`;

const FRENCH = `|The deck tilts.| -> |Le pont penche.
|Board| -> |Embarquer
|Go below| -> |Descendre
|It smells of tar.| -> |Ça sent le goudron.
`;

const ON_DECK = ["Odile: The ferry leaves at dusk.", "You chose: Board", "The deck tilts."];
const SAVE = "anselme/tale/save 1";

browserTest("the web player", (scenario) => {
  scenario("shows a disabled option, and takes it by neither click nor key", async (visit) => {
    const story = 'load("std:story").import all!\nenabled if(false, | Buy)\n*| Leave\n';
    await visit.publish({ "main.ans": story });
    await visit.page.getByRole("button", { name: "Buy", disabled: true }).click({ force: true });
    await visit.page.keyboard.press("1");
    await visit.choose("Leave");
    assert.deepEqual(await visit.linesAt("The End"), ["You chose: Leave"]);
  });

  scenario("plays, undoes and restarts, in the size that the manual says", async (visit) => {
    await visit.publish({ "main.ans": FERRY }, "--title", "The Ferry");
    const stated = Number(/\| one line +\| (\d+) KB/.exec(readPage("docs/compile.md"))![1]);
    assert.ok(statSync(visit.path).size <= stated * 1020, `${statSync(visit.path).size} bytes`);
    assert.equal(await visit.page.title(), "The Ferry");
    await visit.choose("Board");
    await visit.choose("Go below");
    assert.deepEqual((await visit.linesAt("The End")).slice(3), [
      "You chose: Go below",
      "It smells of tar.",
      "Night falls.",
    ]);
    await visit.press("Undo", "#prompt");
    assert.deepEqual(await visit.linesAt("Stay on deck"), ON_DECK);
    await visit.press("Restart");
    await visit.press("Cancel");
    assert.deepEqual(await visit.lines(), ON_DECK);
    await visit.press("Restart");
    await visit.press("Restart", "dialog");
    assert.deepEqual(await visit.linesAt("Board"), ON_DECK.slice(0, 1));
    assert.ok(await visit.page.getByRole("button", { name: "Undo" }).isDisabled());
  });

  scenario("is played from the keyboard, and keeps the focus at what is new", async (visit) => {
    const { page } = visit;
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    await visit.publish({ "main.ans": FERRY });
    await visit.linesAt("Board");
    const log = await page.getByRole("log").elementHandle();
    await page.keyboard.press("1");
    await visit.linesAt("Go below");
    assert.equal(await focused(), "You chose: Board");
    assert.equal(await log.textContent(), ON_DECK.join(""), "new lines join the live region");
    await page.keyboard.press("Tab");
    assert.equal(await focused(), "1 Go below");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    assert.equal((await visit.linesAt("The End"))[4], "Gulls follow.");
    await page.keyboard.press("u");
    await visit.linesAt("Go below");
    assert.equal(await focused(), "You chose: Board");
    assert.equal(await log.evaluate((node) => node.isConnected), false, "old lines stay unspoken");
    assert.equal(await page.getByRole("list", { name: "Choices" }).getByRole("button").count(), 2);
  });

  scenario("keeps story text, tags and the title as text", async (visit) => {
    const markup = "</script><!-- <script>document.title='x'</script><img src=x onerror=x()>&amp;";
    const story =
      `speaker:"${markup}", color:"red;background:url(x)" #\n\t|${markup}\n*|${markup}\n`;
    await visit.publish({ "main.ans": story }, "--title", `</title>${markup}`);
    assert.deepEqual(await visit.linesAt(markup), [`${markup}: ${markup}`]);
    assert.equal(await visit.page.title(), `</title>${markup}`);
    assert.equal(await visit.page.locator("img, .tinted").count(), 0);
  });

  scenario("styles from tags, readably in both themes and on a phone", async (visit) => {
    const { page } = visit;
    const story = `|{bold:true # |loud|} {italic:true # |soft|} {color:"yellow" # |lit|}\n` +
      `|${"long".repeat(60)}\n*|On\n`;
    await visit.publish({ "main.ans": story });
    await visit.linesAt("On");
    assert.equal(await page.locator("strong").textContent(), "loud");
    assert.equal(await page.locator("em").textContent(), "soft");
    const lightness = () =>
      page.locator(".tinted").evaluate((node) => parseFloat(getComputedStyle(node).color.slice(6)));
    assert.ok(await lightness() > 0.75);
    await visit.press("Dark theme");
    await page.reload();
    assert.ok(await lightness() < 0.5);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  }, { colorScheme: "dark", viewport: { width: 320, height: 568 } });

  scenario("switches language in place, and remembers it", async (visit) => {
    await visit.publish({ "main.ans": FERRY, "fr.ans": FRENCH }, "--translation", "fr.ans");
    await visit.choose("Embarquer");
    assert.equal((await visit.linesAt("Descendre"))[2], "Le pont penche.");
    assert.equal(await visit.page.locator("html").getAttribute("lang"), "fr");
    await visit.page.getByLabel("Langue").selectOption({ label: "English" });
    assert.deepEqual(await visit.linesAt("Go below"), ON_DECK);
    await visit.page.reload();
    assert.deepEqual(await visit.linesAt("Go below"), ON_DECK);
  }, { locale: "fr-CA" });

  scenario("plays the showcase to an ending, in both of its languages", async (visit) => {
    const { page } = visit;
    const showcase = join(ROOT, "examples/showcase");
    const names = readdirSync(showcase, { recursive: true }).filter((name) =>
      /\.(ans|po)$/.test(name)
    );
    const files = names.map((name) => [name, readFileSync(join(showcase, name), "utf8")]);
    await visit.publish(Object.fromEntries(files), "--translation", "fr.po", "--seed", "1");
    for (let turn = 1; await page.locator(".end").count() === 0; turn++) {
      await page.locator(".option").first().evaluate((option) => option.click());
      await page.locator(".chosen").nth(turn - 1).waitFor();
      while (await page.locator(".option, .end").count() === 0) {
        assert.equal(await page.locator(".fault").count(), 0);
        await page.evaluate(() => document.querySelector(".pause")?.click());
      }
    }
    const english = await visit.lines();
    await page.getByLabel("Language").selectOption("fr");
    const french = await visit.linesAt("Fin");
    assert.equal(french.length, english.length);
    assert.ok(french.filter((line, index) => line === english[index]).length < english.length / 10);
  });

  scenario("never writes over a save that it cannot read", async (visit) => {
    const { page } = visit;
    await visit.publish({ "main.ans": FERRY });
    await visit.choose("Wait");
    await visit.linesAt("The End");
    const cut = (await visit.storage())[SAVE].slice(0, -9);
    await page.evaluate(([key, value]) => localStorage.setItem(key, value), [SAVE, cut]);
    await page.reload();
    await visit.choose("Board");
    await visit.linesAt("Go below");
    assert.match(await page.getByRole("status").textContent(), /cannot be read/);
    await page.reload();
    assert.deepEqual(await visit.linesAt("Go below"), ON_DECK);
    assert.equal(await page.getByRole("status").textContent(), "");
    assert.equal((await visit.storage())[SAVE], cut);
  });

  const STORAGE_FAULTS = {
    refused: () =>
      Object.defineProperty(globalThis, "localStorage", {
        get: () => {
          throw new DOMException("Denied", "SecurityError");
        },
      }),
    full: fillStorage,
  };
  for (const [state, spoil] of Object.entries(STORAGE_FAULTS)) {
    scenario(`plays on, and says so once, when storage is ${state}`, async (visit) => {
      await visit.page.addInitScript(spoil);
      await visit.publish({ "main.ans": FERRY });
      await visit.choose("Board");
      await visit.choose("Go below");
      await visit.linesAt("The End");
      const notices = await visit.page.locator(".notice p").allTextContents();
      assert.equal(notices.length, 1);
      assert.match(notices[0], /not saving/);
    });
  }

  scenario("waits, and a key skips the wait", async (visit) => {
    await visit.publish({ "main.ans": "|One.\nwait(0.05)\n|Two.\nwait(1000000000)\n|Three.\n" });
    await visit.page.getByText("Two.").waitFor();
    assert.deepEqual(await visit.linesAt("•"), ["One.", "Two."]);
    await visit.page.keyboard.press("Enter");
    assert.deepEqual(await visit.linesAt("The End"), ["One.", "Two.", "Three."]);
  });

  scenario("shows an error with its place, and lets the player go back", async (visit) => {
    const story =
      `:n = 0\n*|Jump\n\tn = 1\n*|Walk\n\tn = 2\n---\nif(n < 2, $error("no <b>floor</b>"))\n`;
    await visit.publish({ "main.ans": story });
    await visit.choose("Jump");
    assert.match(
      await visit.page.locator(".fault").textContent(),
      /no <b>floor<\/b>[^]*main\.ans:7/,
    );
    await visit.press("Undo", "#prompt");
    await visit.choose("Walk");
    await visit.linesAt("The End");
  });

  scenario("stops an endless loop of pauses, as the commands do", async (visit) => {
    await visit.publish({ "main.ans": "while($true)\n\twait(0)\n" }, "--max-steps", "5000");
    await visit.linesAt("goes round and round");
  });

  scenario("says that it is working even if the first reply is slow", async (visit) => {
    await visit.page.addInitScript(() => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (request) {
        setTimeout(() => post.call(this, request), request.do === "choose" ? 1000 : 0);
      };
    });
    const story = "*|Think\n\twhile($true)\n\t\t()\n";
    await visit.publish({ "main.ans": story }, "--max-steps", "1000000000000");
    await visit.choose("Think");
    await visit.page.getByText("You chose").waitFor();
    await visit.linesAt("Working");
  });

  scenario("stays in hand while a story computes or talks without end", async (visit) => {
    const story = `:n = 0\n*|Think\n\twhile($n >= 0)\n\t\tn += 1\n` +
      `*|Talk\n\twhile($n >= 0)\n\t\tn += 1\n\t\t|{n}\n\t\t---\n`;
    await visit.publish({ "main.ans": story }, "--max-steps", "1000000000000");
    await visit.choose("Think");
    await visit.linesAt("Working");
    await visit.press("Undo");
    await visit.choose("Talk");
    for (let page = 0; page < 6; page++) {
      const last = (await visit.linesAt("Continue")).at(-1);
      await visit.press("Continue");
      await visit.page.getByText(`${Number(last) + 1}`, { exact: true }).waitFor();
    }
    assert.equal((await visit.linesAt("Continue")).length, 1000);
  });
});
