/** Every state of the page, under all of axe-core's default rules. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import axe from "axe-core";
import { png, wav } from "../support/media.ts";
import { browserTest, type Visit } from "./browser.ts";

const FILES = {
  "main.ans": `load("std:all")
cast("Ide")
:gold = 5
status bar($| Gold: {gold})
music("sea.wav")
image("bay.png", "A bay")
| Ide: Write to {link: "mailto:ide@example.org" # | me}, in {color: "yellow" # | yellow}.
enabled if(false, | Buy)
*| Sign
---
:who = ask("Your name?", "Ann")
*| Leave
*| Trip
	error("A loose board.")
`,
  "fr.ans": "|Sign| -> |Signer\n",
  "bay.png": png(60, 20),
  "sea.wav": wav(2),
};

async function audit({ page }: Visit, state: string) {
  const faults = await page.evaluate(async () =>
    (await globalThis.axe.run({ preload: false })).violations
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
  );
  assert.deepEqual(faults, [], state);
}

browserTest("the page passes axe-core", (scenario) => {
  for (const colorScheme of ["light", "dark"]) {
    scenario(`in the ${colorScheme} theme`, async (visit) => {
      const { page } = visit;
      await visit.publish(FILES, "--translation", "fr.ans");
      await visit.linesAt("Sign");
      await page.evaluate(axe.source);
      await page.locator("#status", { hasText: "Gold: 5" }).waitFor();
      await audit(visit, "a menu and the status bar");
      await page.setViewportSize({ width: 320, height: 600 });
      await audit(visit, "a phone");
      const overhang = await page.locator("nav > :is(button, select)").evaluateAll((controls) =>
        controls.map((control) => control.getBoundingClientRect())
          .filter(({ left, right }) => left < 0 || right > innerWidth).length
      );
      assert.equal(overhang, 0);
      await visit.choose("Sign");
      await visit.linesAt("Your name?");
      await audit(visit, "a question");
      await visit.press("Answer");
      await visit.linesAt("Leave");
      await visit.press("Saves");
      await audit(visit, "no slots");
      await visit.press("Save in a new slot");
      await visit.press("Save in a new slot");
      await audit(visit, "slots");
      await visit.press("Delete", "#saves li >> nth=0");
      await audit(visit, "a dialog that asks");
      await visit.press("Cancel");
      await page.locator("#saves input")
        .setInputFiles({ name: "a.save", mimeType: "", buffer: Buffer.from("No save") });
      await page.locator(".notice").waitFor();
      await audit(visit, "a notice");
      await visit.press("Dismiss");
      await visit.choose("Trip");
      await visit.linesAt("A loose board.");
      await audit(visit, "an error");
      await visit.press("Undo", "nav");
      await visit.choose("Leave");
      await visit.linesAt("The End");
      await audit(visit, "the end");
    }, { colorScheme });
  }
});
