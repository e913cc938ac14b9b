/** What the page does and says when its story is updated, and when that is rolled back. */
import assert from "node:assert/strict";
import { fromRelease, MARKET } from "../support/stories.ts";
import { browserTest, fillStorage, type Visit } from "./browser.ts";

const SAVE = "anselme/tale/save 1";
const DEARER = MARKET.replace("gold -= price", "gold -= 500");
const HOMELESS = MARKET.replace(/\*\| Go home[^]*Sleep\n/, "");
const CLOSED = "| Closed.\n*| Knock\n\t*| Give up\n";
const RELEASE_STORAGE = JSON.parse(fromRelease("local_storage.json"));

/** Publishes the story, waits for the option `at`, and gives what the page says. */
async function notice(visit: Visit, story: string, at: string, ...args: string[]) {
  await visit.publish({ "main.ans": story }, ...args);
  await visit.linesAt(at);
  return (await visit.page.locator(".notice p").allTextContents()).join("\n");
}

/** Takes the option, and waits for the next one. */
async function step(visit: Visit, option: string, next: string) {
  await visit.choose(option);
  return await visit.linesAt(next);
}

async function withLamp(visit: Visit) {
  await visit.publish({ "main.ans": MARKET });
  return await step(visit, "Buy a lamp", "Go home");
}

async function store(visit: Visit, items: Record<string, string>) {
  await visit.publish({ "main.ans": MARKET });
  await visit.page.evaluate((items) => void Object.assign(localStorage, items), items);
}

browserTest("the page after an update", (scenario) => {
  scenario("says nothing at the same place, and else what was lost", async (visit) => {
    await withLamp(visit);
    const lines = await step(visit, "Go home", "Sleep");
    const before = await visit.storage();
    assert.equal(await notice(visit, DEARER, "Sleep"), "");
    assert.deepEqual(await visit.lines(), lines);
    assert.match(
      await notice(visit, MARKET.replace("a lamp", "the lamp"), "Sleep"),
      /reads: Buy the lamp/,
    );
    assert.match(await notice(visit, HOMELESS, "Stay"), /earlier place\. 1 choice was lost/);
    assert.deepEqual(await visit.lines(), lines.slice(0, 3));
    assert.match(await notice(visit, CLOSED, "Knock"), /starts over\. 2 choices were lost/);
    for (
      const [locale, words] of [["fr", /2 choix perdus/], ["de", /2 Entscheidungen/], [
        "es",
        /2 decisiones/,
      ]]
    ) {
      assert.match(await notice(visit, CLOSED, "Knock", "--locale", locale), words);
    }
    assert.deepEqual(await visit.storage(), before, "nothing is saved until the player acts");
  });

  scenario(
    "gives back the earlier save at a rollback, and offers the later game",
    async (visit) => {
      await withLamp(visit);
      const before = (await visit.storage())[SAVE];
      await notice(visit, DEARER, "Go home");
      await step(visit, "Go home", "Sleep");
      assert.equal((await visit.storage())[`${SAVE}.before-update-1`], before);
      assert.match(await notice(visit, MARKET, "Go home"), /back to how it was.*\(2 choices\)/);
      await visit.press("Go on with the other game");
      await visit.linesAt("Sleep");
      await step(visit, "Sleep", "The End");
      assert.equal(await notice(visit, MARKET, "The End"), "");
      assert.equal((await visit.storage())[`${SAVE}.set-aside-1`], before);
    },
  );

  scenario("keeps its options where undo can go no further", async (visit) => {
    await withLamp(visit);
    await notice(visit, MARKET.replace(/\*\| Buy[^]*---\n/, ""), "Go home");
    await visit.press("Undo");
    await visit.page.getByRole("button", { name: "Undo", disabled: true }).waitFor();
    await step(visit, "Go home", "Sleep");
  });

  scenario("does not write over a save that there is no room to keep", async (visit) => {
    await withLamp(visit);
    const before = (await visit.storage())[SAVE];
    await visit.page.evaluate(fillStorage);
    await notice(visit, CLOSED, "Knock");
    await step(visit, "Knock", "Give up");
    assert.match(await visit.page.getByRole("status").textContent(), /not saving/);
    assert.equal(await visit.page.evaluate((key) => localStorage.getItem(key), SAVE), before);
  });

  scenario("gives up an older kept save for room", async (visit) => {
    await withLamp(visit);
    const before = (await visit.storage())[SAVE];
    await store(visit, { [`${SAVE}.before-update-1`]: "x".repeat(100_000) });
    await visit.page.evaluate(fillStorage);
    await notice(visit, CLOSED, "Knock");
    await step(visit, "Knock", "Give up");
    const kept = await visit.page.evaluate(
      (key) => [1, 2].map((number) => localStorage.getItem(`${key}.before-update-${number}`)),
      SAVE,
    );
    assert.deepEqual(kept, [null, before]);
  });

  scenario(
    "opens the first release's save, and keeps it where that release looks",
    async (visit) => {
      await store(visit, RELEASE_STORAGE);
      assert.equal(await notice(visit, MARKET, "Go home"), "");
      assert.match((await visit.lines())[2], /90 gold.* 617006\./);
      await step(visit, "Go home", "Sleep");
      const storage = await visit.storage();
      assert.equal(JSON.parse(storage[SAVE]).version, 2);
      assert.equal(storage["anselme/tale/save 2"], RELEASE_STORAGE[SAVE]);
      await store(visit, { [SAVE]: storage[SAVE].slice(0, -9) });
      assert.match(await notice(visit, MARKET, "Go home"), /from an older one/);
    },
  );

  scenario("offers to start again if the story fails on the way back", async (visit) => {
    await store(visit, RELEASE_STORAGE);
    const leaking = MARKET.replace("gold -= price", 'error("A leak.")');
    assert.match(await notice(visit, leaking, "A leak."), /save is kept/);
    assert.deepEqual(await visit.storage(), RELEASE_STORAGE);
    await visit.press("Start again, from a checkpoint if there is one");
    assert.deepEqual(await visit.linesAt("Buy a lamp"), ["The market opens."]);
    assert.equal((await visit.storage())[`${SAVE}.before-update-1`], RELEASE_STORAGE[SAVE]);
  });
});
