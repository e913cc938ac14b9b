/** Pictures, sound, links, style and the status bar, in the page. */
import assert from "node:assert/strict";
import { png, wav } from "../support/media.ts";
import { browserTest, type Visit } from "./browser.ts";

const SOUNDS = {
  "main.ans": `load("std:all")
music("sea.wav")
| The quay.
*| Enter
	music("inn.wav")
	sound("bell.wav")
	*| Sleep
		stop music!
		*| Wake
`,
  "sea.wav": wav(20),
  "inn.wav": wav(30),
  "bell.wav": wav(40),
};

/** To be run in the page. */
function listen() {
  const [players, { play }] = [new Set(), HTMLMediaElement.prototype];
  HTMLMediaElement.prototype.play = function () {
    players.add(this);
    return play.call(this);
  };
  globalThis.heard = () =>
    [...players].filter(({ paused }) => !paused).map(({ duration }) => duration).sort().join();
}

/** Waits until the sounds of these lengths, and no others, are playing. */
const hear = ({ page }: Visit, ...seconds: number[]) =>
  page.waitForFunction((wanted) => globalThis.heard() === wanted, seconds.join());

browserTest("media in the page", (scenario) => {
  scenario(
    "sound waits for the reader, and follows undo, a reload, mute and a slot",
    async (visit) => {
      const { page } = visit;
      await page.addInitScript(listen);
      await visit.publish(SOUNDS);
      await visit.linesAt("Enter");
      await hear(visit);
      await page.getByText("The quay.").click();
      await hear(visit, 20);
      await visit.choose("Enter");
      await hear(visit, 30, 40);
      await visit.press("Undo");
      await hear(visit, 20);
      await visit.choose("Enter");
      await visit.linesAt("Sleep");
      await page.reload();
      await visit.linesAt("Sleep");
      await hear(visit);
      await page.keyboard.press("Shift");
      await hear(visit, 30);
      await visit.press("Mute the sound");
      await hear(visit);
      await page.reload();
      await page.getByRole("button", { name: "Mute the sound", pressed: true }).click();
      await hear(visit, 30);
      for (const name of ["Saves", "Save in a new slot", "Close"]) await visit.press(name);
      await visit.choose("Sleep");
      await hear(visit);
      for (const name of ["Saves", "Load"]) await visit.press(name);
      await visit.press("Load", "dialog >> nth=-1");
      await hear(visit, 30);
    },
  );

  scenario("shows pictures and safe links, in a project's style", async (visit) => {
    const { page } = visit;
    await visit.publish({
      "anselme.json": '{ "entry": "main.ans", "css": "look/style.css" }',
      "look/style.css": ".letter { color: rgb(1, 2, 3); background: url(../bay.png) }",
      "bay.png": png(60, 20),
      "main.ans": `load("std:all")
image("bay.png", "A bay")
class: "letter" #
	| {link: "https://example.org/" # | Web|} {link: "mailto:a@example.org" # | Mail|}
| {link: "ftp://example.org/" # | Plain|}
*| On
`,
    });
    await visit.linesAt("On");
    const picture = page.getByAltText("A bay");
    assert.equal(await picture.evaluate((node) => node.decode().then(() => node.naturalWidth)), 60);
    assert.deepEqual(
      await page.getByRole("link").evaluateAll((links) => links.map(({ href }) => href)),
      ["https://example.org/", "mailto:a@example.org"],
    );
    const color = await page.locator(".letter").evaluate((node) => getComputedStyle(node).color);
    assert.equal(color, "rgb(1, 2, 3)");
    assert.equal(await page.getByRole("button", { name: "Mute the sound" }).count(), 0);
  });

  scenario("keeps the status bar current", async (visit) => {
    const shows = (text) => visit.page.locator("#status", { hasText: text }).waitFor();
    const story = 'load("std:all")\n:n = 5\nstatus bar($| Gold: {n})\n*| Pay\n\tn -= 1\n\t*| Go\n';
    await visit.publish({ "main.ans": story });
    await shows("Gold: 5");
    await visit.choose("Pay");
    await shows("Gold: 4");
    await visit.page.reload();
    await shows("Gold: 4");
    await visit.press("Undo");
    await shows("Gold: 5");
  });
});
