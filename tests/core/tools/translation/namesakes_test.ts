import assert from "node:assert/strict";
import { catalogOf, findings } from "./support.ts";

const CAST = 'load("std:all")\ncast("Ide")\ncast("Tom")\n';
const FIRST = `${CAST}| Dawn.\n| Ide: Fine.\n| She nods.\n| Dusk.`;

const translate = (story) =>
  catalogOf(story).entries().map((entry, at) => ({
    ...entry,
    translation: `T${at}`,
    line: at + 1,
  }));

/** For each `Fine.` of the new story, whether it is marked for review. */
const marks = (story, old = translate(FIRST)) =>
  catalogOf(story).entries(old).filter(({ original }) => original === "Fine.")
    .map(({ review, translation }) => translation !== "" && review);

Deno.test("the same words with another speaker and other neighbours are for review", () => {
  const story = `${CAST}| Dawn.\n| She nods.\n| Dusk.\n*| Prison.\n*| Fine.`;
  assert.deepEqual(marks(story), [true]);
  assert.deepEqual(marks(story, translate(FIRST).toReversed()), [true]);
  assert.deepEqual(marks(FIRST, translate(`${CAST}*| Prison.\n*| Fine.`)), [true]);
  assert.ok(
    findings(catalogOf(story).status(translate(FIRST), "fr")).includes("fr:4 stale-translation"),
  );
  const reviewed = catalogOf(story).entries(translate(FIRST)).map((e) => ({ ...e, review: false }));
  assert.deepEqual(marks(story, reviewed), [false]);
});

Deno.test("so is a second occurrence, or one that comes back, with another speaker", () => {
  assert.deepEqual(marks(`${FIRST}\n*| Fine.`), [false, true]);
  assert.deepEqual(marks(`${FIRST}\n| Ide: Fine.`), [false, false]);
  const without = catalogOf(`${CAST}| Dawn.`).entries(translate(FIRST));
  assert.deepEqual(marks(`${CAST}| Tom: Fine.`, without), [true]);
  assert.deepEqual(marks(FIRST, without), [false]);
});

Deno.test("so is one among new lines, when another has taken its place", () => {
  const old = translate("| Dawn.\n| Fine.\n| Dusk.");
  assert.deepEqual(marks("| Dawn.\n| All is well.\n| Dusk.\n*| Prison.\n*| Fine.", old), [true]);
  assert.deepEqual(marks("| Dawn.\n| Hm.\n| Fine.\n| Oh.\n| Dusk.", old), [false]);
});

Deno.test("a move, a renamed speaker and a file without speakers mark nothing", () => {
  assert.deepEqual(marks(`${CAST}| Dawn.\n| She nods.\n| Dusk.\n| Ide: Fine.`), [false]);
  assert.deepEqual(marks(FIRST.replaceAll("Ide", "Ida")), [false]);
  assert.deepEqual(marks(FIRST, [{ original: "Fine.", translation: "Bien." }]), [false]);
});
