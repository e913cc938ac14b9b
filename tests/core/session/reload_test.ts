import assert from "node:assert/strict";
import { historyOf, open, play, show } from "./support.ts";

const INN = ":@gold = 5\n| Welcome.\n*| Pay\n\tgold -= 1\n---\n*| Sleep\n";

Deno.test("reload replays the edited story in the same session, whose observers go on", () => {
  const session = open(INN);
  play(session, "Pay");
  const seen = [];
  session.observe("gold", (gold) => seen.push(gold));
  const { outcome } = session.reload(INN.replace("Welcome", "Hello").replace("-= 1", "-= 2"));
  assert.equal(outcome, "replayed");
  assert.deepEqual(historyOf(session), ["Hello.", "> Pay"]);
  assert.deepEqual(seen, [3]);
  assert.equal(show(session.step()), "? Sleep");
});

Deno.test("reload keeps the options and the language, unless it is given others", () => {
  const french = { code: "| Sleep |-> | Dormir", locale: "fr" };
  const session = open('load("inn.ans")', { files: { "inn.ans": INN } });
  play(session, "Pay");
  session.translate(french);
  session.reload('load("inn.ans")', { load: () => `${INN}*| Leave\n` });
  assert.equal(session.translation, french);
  assert.equal(show(session.step()), "? Dormir | Leave");
});

Deno.test("a reload that fails changes nothing", () => {
  const session = open(INN);
  play(session, "Pay");
  assert.throws(() => session.reload("| Other.", { source: "other.ans" }), /belongs to the story/);
  session.undo();
  assert.equal(show(session.step()), "? Pay");
});
