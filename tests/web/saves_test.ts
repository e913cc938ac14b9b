/** Slots, files, two tabs, and two stories of one title. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { anselme, withFiles } from "../support/cli.ts";
import { fromRelease, MARKET } from "../support/stories.ts";
import { browserTest, fillStorage, type Visit } from "./browser.ts";

const SAVE = "anselme/tale/save 1";
const RELEASE_STORAGE = JSON.parse(fromRelease("local_storage.json"));
const STAIRS = `| Ground floor.
*| Up
	| First floor.
	*| Higher
		| Roof.
		*| Look
			*| Rest
*| Down
	| Cellar.
	*| Deeper
		| Well.
		*| Drink
`;

async function step(visit: Visit, option: string, next: string) {
  await visit.choose(option);
  return await visit.linesAt(next);
}

async function inSaves(visit: Visit, ...buttons: string[]) {
  await visit.press("Saves", "nav");
  for (const name of buttons) await visit.press(name, "dialog >> nth=-1");
}

const slots = (visit: Visit) => visit.page.locator("#saves li p").allTextContents();

async function importFile(visit: Visit, text: string) {
  const picker = visit.page.waitForEvent("filechooser");
  await inSaves(visit, "Import a file");
  await (await picker).setFiles({ name: "a.save", mimeType: "", buffer: Buffer.from(text) });
}

async function exportFile(visit: Visit, button: string) {
  const started = visit.page.waitForEvent("download");
  await inSaves(visit, button, "Close");
  const download = await started;
  assert.match(download.suggestedFilename(), /^tale-\d{4}-\d\d-\d\d-\d{4}\.save$/);
  return readFileSync(await download.path(), "utf8");
}

browserTest("saves in the page", (scenario) => {
  scenario("a slot outlives play, a reload and an update, until it is deleted", async (visit) => {
    await visit.publish({ "main.ans": STAIRS });
    const lines = await step(visit, "Up", "Higher");
    await inSaves(visit, "Save in a new slot");
    assert.match((await slots(visit)).join(), /^[^]+\d First floor\.$|M First floor\.$/);
    await visit.press("Close");
    await step(visit, "Higher", "Look");
    await inSaves(visit, "Load", "Cancel", "Close");
    await visit.linesAt("Look");
    await visit.publish({ "main.ans": STAIRS.replace("Roof", "Attic") });
    await visit.linesAt("Look");
    await inSaves(visit, "Load", "Load");
    assert.deepEqual(await visit.linesAt("Higher"), lines);
    assert.ok(await visit.page.evaluate(() => document.activeElement.closest("main") !== null));
    await visit.page.reload();
    assert.deepEqual(await visit.linesAt("Higher"), lines);
    await visit.press("Undo");
    await visit.linesAt("Down");
    await inSaves(visit, "Delete", "Delete");
    assert.deepEqual(await slots(visit), []);
  });

  scenario("a file goes between the page and the terminal, without storage", async (visit) => {
    await visit.page.addInitScript(fillStorage);
    await visit.publish({ "main.ans": STAIRS });
    await step(visit, "Up", "Higher");
    await inSaves(visit, "Save in a new slot");
    await visit.page.locator("#saves", { hasText: "Not saved" }).waitFor();
    await visit.press("Close");
    const files = { "main.ans": STAIRS, "s": await exportFile(visit, "Export to a file") };
    const later = await withFiles(files, async (cwd) => {
      const args = ["run", "main.ans", "--save", "s", "--choose", "1"];
      assert.match((await anselme(args, { cwd, target: "binary" })).stdout, /First floor[^]*Roof/);
      return readFileSync(join(cwd, "s"), "utf8");
    });
    await importFile(visit, later);
    await visit.page.getByRole("dialog", { name: /will be lost/ }).getByText("Load", {
      exact: true,
    }).click();
    assert.equal((await visit.linesAt("Look")).at(-1), "Roof.");
  });

  scenario("a file that is no sound save of this story changes nothing", async (visit) => {
    await visit.publish({ "main.ans": STAIRS }, "--id", "tower");
    await visit.linesAt("Up");
    await inSaves(visit, "Save in a new slot", "Close");
    const save = await exportFile(visit, "Export");
    await visit.publish({ "main.ans": STAIRS }, "--id", "castle");
    const lines = await visit.linesAt("Up");
    const before = await visit.storage();
    const files = [
      [save, 'belongs to the story "tower"'],
      [save.slice(0, -9), "cut short"],
      ["Dear diary", "not an Anselme save"],
    ];
    for (const [text, cause] of files) {
      await importFile(visit, text);
      await visit.page.locator(".notice", { hasText: cause }).waitFor();
      await visit.press("Dismiss");
      assert.deepEqual(await visit.linesAt("Up"), lines);
    }
    assert.deepEqual(await visit.storage(), before);
    await step(visit, "Up", "Higher");
  });

  scenario("a save whose place is gone does not yet replace the stored game", async (visit) => {
    await visit.publish({ "main.ans": STAIRS });
    await step(visit, "Up", "Higher");
    await inSaves(visit, "Save in a new slot", "Close");
    await importFile(visit, RELEASE_STORAGE[SAVE]);
    await visit.page.locator(".notice", { hasText: "1 choice was lost" }).waitFor();
    await visit.page.reload();
    await visit.linesAt("Higher");
  });

  scenario("two tabs keep both games, in one slot however long they take turns", async (visit) => {
    await visit.publish({ "main.ans": STAIRS });
    const other = await visit.newTab();
    await other.linesAt("Up");
    const takeTurn = async (tab: Visit, option: string, next: string, seen: Visit) => {
      await tab.page.bringToFront();
      await step(tab, option, next);
      // Another tab's writing takes a moment to arrive.
      const save = (await tab.storage())[SAVE];
      await seen.page.waitForFunction(([key, save]) => localStorage[key] === save, [SAVE, save]);
    };
    await takeTurn(visit, "Up", "Higher", other);
    assert.deepEqual(await visit.notices(), []);
    await takeTurn(other, "Down", "Deeper", visit);
    assert.match((await other.notices()).join(), /another tab/);
    await takeTurn(visit, "Higher", "Look", other);
    await takeTurn(other, "Deeper", "Drink", visit);
    assert.equal((await other.notices()).length, 1);
    await visit.press("Dismiss");
    await importFile(visit, "Anything");
    await visit.page.getByRole("dialog", { name: /will be lost/ }).waitFor();
    await visit.page.reload();
    await visit.linesAt("Drink");
    await inSaves(visit);
    assert.match((await slots(visit)).join("\n"), /^.* The game from another tab$/);
    await visit.press("Load");
    await visit.press("Load", "dialog >> nth=-1");
    assert.equal((await visit.linesAt("Look")).at(-1), "Roof.");
  });

  scenario("another tab's game that there is no room to keep stays", async (visit) => {
    await visit.publish({ "main.ans": STAIRS });
    const other = await visit.newTab();
    await other.linesAt("Up");
    await step(visit, "Up", "Higher");
    await other.page.waitForFunction((key) => localStorage[key], SAVE);
    await other.page.evaluate(fillStorage);
    await step(other, "Down", "Deeper");
    assert.match((await other.notices()).join(), /not saving/);
    await other.page.reload();
    await other.linesAt("Higher");
  });

  scenario("an id keeps two stories of one title apart, and outlives a title", async (visit) => {
    await visit.publish({ "main.ans": STAIRS }, "--id", "Tower");
    await step(visit, "Up", "Higher");
    await visit.publish({ "main.ans": MARKET }, "--id", "tower");
    await step(visit, "Buy a lamp", "Go home");
    assert.deepEqual(await visit.notices(), []);
    await visit.publish({ "main.ans": STAIRS }, "--id", "Tower", "--save-name", "renamed");
    await visit.linesAt("Higher");
    assert.deepEqual(await visit.notices(), []);
  });

  scenario("a story that gains an id finds the release's save, and leaves it", async (visit) => {
    await visit.publish({ "main.ans": MARKET });
    await visit.page.evaluate((items) => void Object.assign(localStorage, items), RELEASE_STORAGE);
    await visit.publish({ "main.ans": MARKET }, "--id", "market");
    assert.match((await visit.linesAt("Go home"))[2], /90 gold.* 617006\./);
    await step(visit, "Go home", "Sleep");
    await visit.page.reload();
    await visit.linesAt("Sleep");
    assert.deepEqual(await visit.notices(), []);
    const underTitle = Object.entries(await visit.storage())
      .filter(([key]) => key.startsWith("anselme/tale/"));
    assert.deepEqual(Object.fromEntries(underTitle), RELEASE_STORAGE);
  });

  scenario("it also finds its slots, kept saves and theme, and no stranger does", async (visit) => {
    await visit.publish({ "main.ans": STAIRS });
    await step(visit, "Up", "Higher");
    await inSaves(visit, "Save in a new slot", "Close");
    await visit.press("Dark theme");
    const edited = { "main.ans": STAIRS.replace("Roof", "Attic") };
    await visit.publish(edited);
    await step(visit, "Higher", "Look");

    await visit.publish({ "main.ans": MARKET }, "--id", "market");
    await step(visit, "Buy a lamp", "Go home");
    await inSaves(visit);
    assert.deepEqual(await slots(visit), []);

    await visit.publish(edited, "--id", "tower");
    await step(visit, "Look", "Rest");
    await visit.publish({ "main.ans": STAIRS }, "--id", "tower");
    await visit.linesAt("Higher");
    await visit.page.getByRole("button", { name: "Dark theme", pressed: true }).waitFor();
    await inSaves(visit);
    assert.equal((await slots(visit)).length, 1);
  });

  scenario("a save under the title that has another id is passed over unseen", async (visit) => {
    await visit.publish({ "main.ans": STAIRS }, "--id", "tower");
    await step(visit, "Up", "Higher");
    const [save] = Object.values(await visit.storage());
    await visit.page.evaluate(([key, save]) => localStorage.setItem(key, save), [SAVE, save]);
    await visit.publish({ "main.ans": STAIRS }, "--id", "castle");
    await step(visit, "Down", "Deeper");
    assert.deepEqual(await visit.notices(), []);
    assert.equal((await visit.storage())[SAVE], save);
  });
});
