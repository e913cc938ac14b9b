/** `ask`, in the page. */
import assert from "node:assert/strict";
import { browserTest } from "./browser.ts";

const FILES = {
  "main.ans": `load("std:all")
| A door.
:name = ask("Your name?")
:age = ask("Your age?", "30", $(a) to number(a), "That is no number.")
| {name} is {age}.
`,
  "fr.ans": '%"Your age?" -> %"Votre âge ?"\n',
};

browserTest("a question in the page", (scenario) => {
  scenario("is answered from the keyboard, saved, translated and undone", async (visit) => {
    const { page } = visit;
    const type = async (label, text) => {
      await page.getByLabel(label).and(page.locator(":focus")).waitFor();
      await page.keyboard.type(`${text}\n`);
    };
    await visit.publish(FILES, "--translation", "fr.ans");
    await type("Your name?", "\nu <b>1</b>");
    await type("Your age?", "old");
    await page.locator("input[aria-invalid=true]").waitFor();
    await page.reload();
    assert.deepEqual(await visit.linesAt("If left empty: 30"), [
      "A door.",
      "Your name?",
      "You answered: u <b>1</b>",
      "Your age?",
      "You answered: old",
      "That is no number.",
    ]);
    await page.getByRole("combobox").selectOption("fr");
    await page.getByLabel("Votre âge ?").waitFor();
    await visit.press("Répondre");
    assert.equal((await visit.linesAt("Fin")).at(-1), "u <b>1</b> is 30.");
    await visit.press("Revenir", "#prompt");
    await type("Votre âge ?", "7");
    assert.equal((await visit.linesAt("Fin")).at(-1), "u <b>1</b> is 7.");
  });
});
