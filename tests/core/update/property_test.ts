// An update never changes what a player has, or where they are: random stories, saves and edits.
//
// UPDATE_RUNS   how many seeds each test tries
// UPDATE_SEED   the first seed; with UPDATE_RUNS=1 it repeats a failure
// UPDATE_EDITS  the only edits to make, by their names in edits.ts, with commas between
import assert from "node:assert/strict";
import { show } from "../session/support.ts";
import { editAround, extractFunction, placeOf, removePlace, withTitleMenu } from "./edits.ts";
import { generate } from "./generate.ts";
import { chainOf, Player, record } from "./play.ts";
import { dice, linesOf, render, scopesOf, spell } from "./tree.ts";

const RUNS = Number(Deno.env.get("UPDATE_RUNS") ?? 200);
const FIRST_SEED = Number(Deno.env.get("UPDATE_SEED") ?? 1);
const ONLY = Deno.env.get("UPDATE_EDITS")?.split(",");
const LATEST_SAVE = 30;
const PLAY_ON = 20;

function listing(title, story) {
  const files = story ? Object.entries(render(story).files) : [];
  return files.map(([name, text]) => `===== ${title}: ${name}\n${text}`);
}

function report({ seed, story, played, at, edited }) {
  const events = played?.moments.slice(0, at + 1) ?? [];
  return [
    ...listing("before", story),
    ...listing("after", edited?.story),
    "===== events up to the save, with the options chosen",
    ...events.map(({ shown, answer }, index) =>
      index < at && answer !== undefined ? `${shown}  -> ${answer + 1}` : shown
    ),
    "===== edits",
    ...(edited?.edits ?? []).map(({ name, did }) => `${name}: ${did}`),
    `===== repeat with UPDATE_SEED=${seed} UPDATE_RUNS=1`,
  ].join("\n");
}

/** Runs `check` on a story for each seed, at an event that `fits`. It gives false to pass over one. */
function forEachStory(fits, check) {
  const failures = [];
  let passedOver = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
    const trial = { seed, dice: dice(seed) };
    try {
      trial.story = generate(trial.dice);
      // One event more than is compared, since a line runs before the event that it is in.
      trial.played = record(trial.story, seed, LATEST_SAVE + PLAY_ON + 2);
      const moments = trial.played.moments.slice(0, LATEST_SAVE);
      trial.at = moments.indexOf(trial.dice.pick(moments.filter(fits)));
      if (trial.at < 0 || check(trial) === false) passedOver++;
    } catch (error) {
      failures.push({ seed, error, text: report(trial) });
    }
  }
  if (failures.length > 0) {
    const summary = failures.map(({ seed, error }) => `${seed}: ${error.message.split("\n")[0]}`);
    const { text, error } = failures.reduce((a, b) => b.text.length < a.text.length ? b : a);
    const count = `${failures.length} of ${RUNS} seeds failed. The shortest:`;
    assert.fail([count, text, error.stack, "===== all failures", ...summary].join("\n"));
  }
  assert.ok(RUNS < 20 || passedOver < RUNS / 2, `${passedOver} of ${RUNS} stories were no use`);
}

/** Plays to the trial's event, and gives the moments with their values from `since`, and a save. */
function playToSave({ story, seed, at }, since = at) {
  return record(story, seed, at + 1, (player, index) => ({
    save: index === at ? player.session.save() : undefined,
    values: index >= since ? player.values() : undefined,
  })).moments;
}

function restoreInto(story, seed, { save, calls, choices }) {
  new Player(story, seed).playOn(LATEST_SAVE); // The edited story itself must be sound.
  const player = new Player(story, seed, { calls, choices });
  return { player, result: player.session.restore(save) };
}

/** The variables that were assigned or changed since their definition last ran. */
function changedBy(runs, moment) {
  const unfinished = new Set(chainOf(moment.here).map((run) => run.time));
  const changed = new Set();
  for (const run of runs.slice(0, moment.time)) {
    changed.delete(run.line.defines);
    if (run.line.changes && !unfinished.has(run.time)) changed.add(run.line.changes);
  }
  return changed;
}

/** How `found` differs from what the edited story should hold at `moment`, as sentences. */
function wrongValues({ story, played, edited }, moment, found) {
  const after = edited.story;
  const expected = new Map(moment.values);
  const changed = changedBy(played.runs, moment);
  const [old, visible] = [story, after].map((s) => scopesOf(s).get(moment.here.line.id));
  // When the end of a block sends the event, the last line's variables may be out of reach.
  const standsAtLine = moment.event.type === "custom" || moment.here.line.code === "---";
  const exists = new Set();
  for (const line of linesOf(after)) {
    const { defines, literal, holds } = line;
    for (const key of [defines, ...line.locals ?? []]) exists.add(key);
    const isNew = line.id > story.count;
    const isRetuned = after.spelling[literal] !== story.spelling[literal] && !changed.has(defines);
    const isThere = isNew
      ? found.has(defines) || (standsAtLine && visible?.includes(defines))
      : expected.has(defines);
    if (!literal || !isRetuned || !isThere) continue;
    const first = after.spelling[literal];
    expected.set(defines, { number: first, list: [first], table: { hp: first } }[holds]);
  }
  return [...expected].flatMap(([probe, value]) => {
    const keys = probe.split("=");
    // A definition that moved no longer sees all that it saw.
    const outOfSight = (key) => !visible?.includes(key) && (old.includes(key) || hasMoved(edited));
    if (!found.has(probe) && keys.some((key) => !exists.has(key) || outOfSight(key))) return [];
    const [want, got] = [value, found.get(probe)].map((v) => JSON.stringify(v) ?? "unreadable");
    const name = spell(after, keys.map((key) => `«${key}»`).join(" == "));
    return want === got ? [] : [`${name} is ${got}, and should be ${want}`];
  });
}

const hasMoved = ({ edits }) => edits.some(({ name }) => name === "move");

/** The first story with the words of the second: it plays as a neutral edit should. */
function reworded(story, edited) {
  const words = Object.entries(edited.spelling).filter(([key]) => key[0] === "w");
  return { ...story, spelling: { ...story.spelling, ...Object.fromEntries(words) } };
}

/** What `restore` reports as renamed or dropped must be so. */
function checkNames({ story, edited }, { renamed, dropped }) {
  const keyOf = (name) => Object.keys(story.spelling).find((key) => story.spelling[key] === name);
  for (const { from, to } of renamed) {
    assert.equal(edited.story.spelling[keyOf(from)], to, `${from} was not renamed to ${to}`);
  }
  if (hasMoved(edited)) return;
  const left = linesOf(edited.story).flatMap((line) => [line.defines ?? [], line.locals ?? []]);
  const wrong = dropped.filter((name) => left.flat().includes(keyOf(name)));
  assert.ok(wrong.length === 0, `${wrong} still exists, and is reported as dropped`);
}

function checkSamePlace(trial, editCount) {
  const { story, seed, played, at } = trial;
  const edited = trial.edited = editAround(story, played, at, editCount, trial.dice, ONLY);
  const moment = playToSave(trial)[at];
  const { player, result } = restoreInto(edited.story, seed, moment);
  if (editCount === 0) assert.equal(result.outcome, "exact");
  else {
    // An edit of a file that is not loaded yet leaves the save exact.
    const loaded = played.runs.slice(0, moment.time).filter(({ line }) => line.kind === "load");
    const [before, after] = [story, edited.story].map((s) => Object.values(render(s).files));
    const mayBeExact = before.slice(0, loaded.length + 1).every((text, i) => text === after[i]);
    if (!(mayBeExact && result.outcome === "exact")) {
      assert.equal(result.outcome, "replayed", `the outcome is ${result.outcome}`);
    }
    assert.deepEqual([result.lost, result.startedOver], [0, false], "choices were lost");
    checkNames(trial, result);
  }
  assert.equal(player.calls, moment.calls, "restoring called the game");
  const wrong = wrongValues(trial, moment, player.values());
  assert.ok(wrong.length === 0, wrong.join("; "));

  if (moment.event.type !== "text") {
    const event = player.session.step();
    assert.equal(show(event), moment.shown, `the waiting event is ${show(event)}`);
    assert.equal(player.calls, moment.calls, "the waiting event called the game again");
    player.answer(event);
  }
  const rest = player.playOn(PLAY_ON);
  if (edited.edits.every((edit) => edit.neutral)) {
    const whole = new Player(reworded(story, edited.story), seed).playOn(at + 1 + PLAY_ON);
    assert.deepEqual(rest, whole.slice(at + 1));
  }
}

Deno.test("with no edit, a save gives the same place, values and future", () => {
  forEachStory(() => true, (trial) => checkSamePlace(trial, 0));
});

Deno.test("after edits around the place, a save gives the same place and values", () => {
  forEachStory(() => true, (trial) => checkSamePlace(trial, trial.dice.int(1, 5)));
});

Deno.test("lines that move into or out of a function are neither skipped nor played twice", () => {
  forEachStory(() => true, (trial) => {
    const { story, seed, played, at, dice } = trial;
    const extracted = extractFunction(story, played.moments[at], dice);
    if (!extracted) return false;
    const [whole, other] = [story, extracted].map((s) =>
      new Player(s, seed).playOn(at + 1 + PLAY_ON)
    );
    // A function of its own changes what a `leave menu!` or an `else!` among the lines means.
    if (String(whole) !== String(other)) return false;
    const [before, after] = dice.odds(0.5) ? [story, extracted] : [extracted, story];
    trial.story = before;
    trial.edited = { story: dice.odds(0.5) ? withTitleMenu(after, dice) : after };

    const saver = new Player(before, seed);
    saver.playOn(at);
    const isText = saver.session.step().type === "text";
    const { calls, choices, session } = saver;
    const { player, result } = restoreInto(trial.edited.story, seed, {
      save: session.save(),
      calls,
      choices,
    });
    if (result.outcome === "checkpoints") return true;
    assert.deepEqual(player.playOn(PLAY_ON), whole.slice(isText ? at + 1 : at).slice(0, PLAY_ON));
  });
});

/** Why the restored player does not stand at `moment`, or nothing if they do. */
function mismatch(trial, moment, left, { lost, values, lastLine, next }) {
  const exists = (run) => chainOf(run, false).every(({ line }) => left.has(line.id));
  const { type, lines, options } = moment.event;
  if (!(type === "custom" ? [moment.here] : moment.own).some(exists)) return "it is gone";
  if (type === "text" && !lines.some(({ text }) => text === lastLine)) {
    return `the history ends with ${lastLine}`;
  }
  // A custom event has had its answer, and the game is not asked again.
  if (type === "choice") {
    const rest = options.filter((_, index) => exists(moment.own[index]));
    if (next !== show({ type, options: rest })) return `the next event is ${next}`;
  }
  const taken = trial.played.moments[trial.at].choices - moment.choices;
  if (lost !== taken) return `lost is ${lost}, and should be ${taken}`;
  return wrongValues(trial, moment, values).join("; ") || undefined;
}

Deno.test("when the place is gone, a save goes back to the nearest one, with its values", () => {
  forEachStory(({ event }) => event.type === "choice", (trial) => {
    const { story, seed, played, at } = trial;
    trial.edited = removePlace(story, played.moments[at], trial.dice);
    if (!trial.edited) return false;
    const left = new Set(linesOf(trial.edited.story).map((line) => line.id));
    const intact = played.moments.slice(0, at).findLastIndex((moment) =>
      moment.event.type === "choice" && [...placeOf(moment)].every((id) => left.has(id))
    );
    const moments = playToSave(trial, intact);
    const { player, result } = restoreInto(trial.edited.story, seed, moments[at]);
    assert.equal(result.outcome, "checkpoints", `the outcome is ${result.outcome}`);
    if (result.startedOver) {
      assert.equal(intact, -1, "it started over, though an earlier menu still exists");
      assert.equal(result.lost, moments[at].choices, "starting over loses every choice");
      player.playOn(PLAY_ON);
      return true;
    }
    assert.equal(player.calls, moments[at].calls, "restoring called the game");
    const found = {
      lost: result.lost,
      values: player.values(),
      lastLine: player.session.history.at(-1)?.line.text,
      next: player.playOn(PLAY_ON)[0],
    };
    const candidates = moments.slice(Math.max(intact, 0), at);
    const reasons = candidates.map((moment) => mismatch(trial, moment, left, found));
    const told = candidates.map(({ shown }, index) => `not at "${shown}": ${reasons[index]}`);
    assert.ok(reasons.includes(undefined), ["it is at no event in reach", ...told].join("\n"));
    return true;
  });
});
