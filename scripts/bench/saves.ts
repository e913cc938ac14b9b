/** What saving, restoring and undoing cost as a game grows long. Prints table rows as JSON, for `main.ts`. */
import assert from "node:assert/strict";
import { parse, type Program, Session, type SessionOptions } from "../../mod.ts";
import { drive } from "./players.ts";
import { inTurn, median, milliseconds } from "./timing.ts";
import { hub, novel } from "./workloads.ts";

export type SaveRow = readonly [work: string, result: string];

const ROUNDS = 41;
const WARM_UPS = 20;
const FRAMES = 60 * 60 * 60 * 10;

const kilobytes = (save: string): string =>
  `${(new TextEncoder().encode(save).length / 1000).toFixed(0)} KB`;
const times = (all: readonly number[]): string =>
  `${all.map((time) => time.toFixed(2)).join(" → ")} ms`;

function played(program: Program, choices: number): Session {
  const session = new Session(program);
  drive(session, () => {}, choices);
  return session;
}

function restored(
  story: Program | string,
  save: string,
  outcome = "exact",
  options?: SessionOptions,
): Session {
  const session = new Session(story, options);
  assert.equal(session.restore(save).outcome, outcome);
  return session;
}

function longGames(): SaveRow[] {
  const program = parse(hub(200_000).anselme);
  const sessions = [1000, 100_000].map((choices) => played(program, choices));
  const saves = sessions.map((session) => session.save());
  const undoAndRedo = (session: Session): number => {
    const time = milliseconds(() => assert.ok(session.undo()));
    drive(session, () => {}, 1);
    return time;
  };
  const undos = sessions.map((): number[] => []);
  for (let round = 0; round < WARM_UPS + ROUNDS; round++) {
    sessions.forEach((session, at) => undos[at].push(undoAndRedo(session)));
  }
  const last = restored(program, saves[1]);
  const toStart = milliseconds(() => assert.ok(last.undo(Infinity)));
  assert.deepEqual(last.choices, []);
  return [
    ["the save after 1,000 → 100,000 choices of `hub`", saves.map(kilobytes).join(" → ")],
    [
      "restoring it",
      times(inTurn(saves.map((save) => () => restored(program, save)), ROUNDS, WARM_UPS)),
    ],
    ["one undo", times(undos.map((samples) => median(samples.slice(WARM_UPS))))],
    ["undoing all 100,000", times([toStart])],
  ];
}

function largeStory(): SaveRow[] {
  const { anselme } = novel(1000);
  const [program, edited] = [anselme, anselme.replace("rations -= 1", "rations -= 2")].map((text) =>
    parse(text)
  );
  const session = played(program, 500);
  const save = session.save();
  const saving = Array.from({ length: ROUNDS }, () => {
    session.restore(save);
    session.save();
    drive(session, () => {}, 1);
    return milliseconds(() => session.save());
  });
  const restoring = inTurn(
    [() => restored(program, save), () => restored(edited, save, "replayed")],
    9,
    3,
  );
  return [
    ["the save after 500 choices of `novel(1000)`", kilobytes(save)],
    ["saving at each choice", times([median(saving)])],
    ["restoring it, as it was → after an edit", times(restoring)],
  ];
}

function gameLoop(): SaveRow {
  const story =
    'load("std:scene").import all!\n:@clock = 0\nscene("yard", {update: $(dt) clock += dt})\n:@$tick(dt) update(dt)\nstart("yard")\n*| Wait';
  const session = new Session(story);
  session.step();
  for (let frame = 0; frame < FRAMES; frame++) {
    session.state.eval(`tick(${16 + frame % 997 / 997})`);
  }
  const save = session.save();
  assert.equal(restored(story, save).get("clock"), session.get("clock"));
  return ["the save after `update` 60 times a second for ten hours", kilobytes(save)];
}

console.log(JSON.stringify([...longGames(), ...largeStory(), gameLoop()]));
