import assert from "node:assert/strict";
import { Catalog, parse } from "../../../../mod.ts";
import { historyOf, open, play, playEveryWay, restored, saveAfter } from "../../session/support.ts";

const HEAD = 'load("std:all")\ncast("Ide", color: "teal")\ncast("Old Oru")\nmarkup!\n';

// In what is shown, `[name]` is the speaker, `_` marks italic and `__` bold.
for (
  const [code, ...shown] of [
    ["| Ide: Good evening.", "[Ide] Good evening."],
    ["| Old Oru : Bonsoir : ça va ?", "[Old Oru] Bonsoir : ça va ?"],
    ["| Ide：晚上好", "[Ide] 晚上好"],
    ["| Note: no one.\n| ide: no.\n| Ide\\: no.", "Note: no one.", "ide: no.", "Ide: no."],
    [':who = "Ide"\n:said = "Ide: *x*"\n| {who}: a\n| {said}', "Ide: a", "Ide: *x*"],
    ['speaker: "Bo" #\n\t| Ide: Me.\n\t| Him.', "[Ide] Me.", "[Bo] Him."],
    ["*| Ide: Shall I?", "? [Ide] Shall I?"],
    ['cast("K", {speaker: "The keeper"})\n| K: Yes.', "[The keeper] Yes."],
    ["| It is *so* **very** ***late***.", "It is _so_ __very__ ___late___."],
    ["| *a **b** c* **d *e***", "_a ____b____ c_ __d _____e___"],
    [':n = "*Ann*"\n| Ide: *{n}*, **you {n}**', "[Ide] _*Ann*_, __you ____*Ann*__"],
    ["| *{bold: true # | so}*", "___so___"],
    ["| 2 * 3 * 4, a *b, * * *", "2 * 3 * 4, a *b, * * *"],
    ["| \\*sighs\\* and *a\\*b*", "*sighs* and _a__*__b_"],
    ["| **a*", "*_a_"],
    ["markup(false)\n| *so*", "*so*"],
    ['| Ide: You walk\nglue!\n| *on*\nglue("")\n| .\n| Then.', "[Ide] You walk _on_.", "Then."],
    ['glue!\n| One\nglue!\nglue("-")\n| two\nglue!\n*| Go', "One-two", "? Go"],
    ['cast("Ide:")', 'wrong-type: No line can start with the name `"Ide:"`.'],
  ]
) {
  Deno.test(`prose: ${code.replaceAll("\n", " / ")}`, () => {
    assert.deepEqual(playEveryWay({ "main.ans": HEAD + code }), shown);
  });
}

Deno.test("without `cast` and `markup`, names and stars are plain text", () => {
  assert.deepEqual(playEveryWay({ "main.ans": 'load("std:all")\n| Ide: *so*' }), ["Ide: *so*"]);
});

Deno.test("a speaker's tags are on every part, below those around the line", () => {
  const code = `${HEAD}| Ide: A {mood: 1 # | b}\ncolor: "red" #\n\t| Ide: C\nglue!`;
  const [first, second] = open(code).step().lines;
  assert.deepEqual(first.parts[1].tags, { speaker: "Ide", color: "teal", mood: 1 });
  assert.deepEqual(second.parts, [{ text: "C", tags: { speaker: "Ide", color: "red" } }]);
});

const TALK = `${HEAD}| Ide: Yes.\n| Old Oru: Yes.\n| Ide: It is *late*.\n*| Go\n\t| Ide: Bye.`;

Deno.test("translators get the speaker apart, and each name once", () => {
  const catalog = new Catalog([parse(TALK, "main.ans")]);
  const entries = catalog.entries();
  assert.deepEqual(entries.map(({ speaker, original }) => `${speaker}|${original}`), [
    "|Ide",
    "|Old Oru",
    "Ide|Yes.",
    "Old Oru|Yes.",
    "Ide|It is *late*.",
    "|Go",
    "Ide|Bye.",
  ]);
  const french = ["Ida", "Vieil Oru", "Oui.", "Ouais.", "Il est **tard**.", "Partir", "Salut."];
  const { code } = catalog.code(
    entries.map((entry, at) => ({ ...entry, translation: french[at] })),
    "fr",
  );
  assert.deepEqual(playEveryWay({ "main.ans": TALK }, [1], { translation: { code } }), [
    "[Ida] Oui.",
    "[Vieil Oru] Ouais.",
    "[Ida] Il est __tard__.",
    "? Partir",
    "[Ida] Salut.",
  ]);
  const ids = (translation) =>
    open(TALK, { source: "main.ans", translation }).step().lines.map(({ id }) => id);
  assert.deepEqual(ids({ code }), ids());
  assert.deepEqual(ids(), entries.slice(2, 5).map(({ id }) => id));
});

Deno.test("a template translates names and lines, with or without their speaker", () => {
  const template = new Catalog([parse(TALK, "main.ans")]).template();
  const code = template.replace('-> %"Ide"', '-> "Ida"').replace("-> | Bye.", "-> | Salut.") +
    "| Ide: It is *late*.| -> | Ide: Tard.";
  const shown = playEveryWay({ "main.ans": TALK }, [1], { translation: { code } });
  assert.deepEqual([shown[2], shown[4]], ["[Ida] Tard.", "[Ida] Salut."]);
});

Deno.test("a line keeps its ID and its translation when its tag becomes a name", () => {
  const translation = { code: "| Yes.| -> | Oui." };
  const [tagged, named] = ['speaker: "Ide" #\n\t| Yes.', `${HEAD}| Ide: Yes.`].map((code) =>
    open(code, { translation }).step().lines[0]
  );
  assert.deepEqual([named.id, named.text], [tagged.id, "Oui."]);
});

Deno.test("names follow a change of language, and an update", () => {
  const session = open(TALK);
  play(session);
  session.set("unrelated", 1, { persistent: true });
  session.translate({ code: '%"Ide" -> "Ida"' });
  session.step().options[0].choose();
  assert.equal(session.step().lines[0].parts[0].tags.speaker, "Ida");
  const story = `${HEAD}:n = 1\n| Ide: I have {n}.\n*| Go\n\t| Ide: Bye.`;
  const later =
    restored(story.replace("teal", "red").replace("have", "own"), saveAfter(story, [])).session;
  assert.match(historyOf(later)[0], /^I (have|own) 1\.$/);
  later.step().options[0].choose();
  assert.equal(later.step().lines[0].parts[0].tags.color, "red");
});
