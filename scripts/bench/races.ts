/** Anselme against inkjs, in this one process. Prints the results as JSON, for `main.ts`. */
import assert from "node:assert/strict";
import { Compiler, Story } from "inkjs/full";
import { check, parse, Session } from "../../mod.ts";
import { drive, playAnselme, playInk, type Reader } from "./players.ts";
import { inTurn } from "./timing.ts";
import { hub, logic, novel, type Workload } from "./workloads.ts";

/** Median milliseconds, ours then the other side's. */
export type Race = readonly [ours: number, theirs: number];

export interface Races {
  readonly novel: Race;
  readonly firstLine: Race;
  readonly check: Race;
  readonly hub: Race;
  readonly logic: Race;
  readonly restore: Race;
  readonly saveBytes: number;
}

const ROUNDS = 9;
const WARM_UPS = 3;

const ignore: Reader = () => {};
const compileInk = (ink: string): InstanceType<typeof Story> => new Compiler(ink).Compile();

function race(ours: () => void, theirs: () => void): Race {
  const [a, b] = inTurn([ours, theirs], ROUNDS, WARM_UPS);
  return [a, b];
}

/** The compiled ink, once both versions are seen to say the same lines. */
function verified({ anselme, ink }: Workload): string {
  const json = compileInk(ink).ToJson()!;
  const [ours, theirs]: string[][] = [[], []];
  playAnselme(anselme, (line) => ours.push(line));
  playInk(new Story(json), (line) => theirs.push(line));
  assert.ok(ours.length > 0);
  assert.deepEqual(ours, theirs);
  return json;
}

function playing(workload: Workload): Race {
  const json = verified(workload);
  const program = parse(workload.anselme);
  const stories = Array.from({ length: ROUNDS + WARM_UPS }, () => new Story(json));
  return race(() => playAnselme(program, ignore), () => playInk(stories.pop()!, ignore));
}

function restoring(choices: number): Pick<Races, "restore" | "saveBytes"> {
  const program = parse(hub(choices + 1).anselme);
  const play = (): Session => {
    const session = new Session(program);
    drive(session, ignore, choices);
    return session;
  };
  const save = play().save();
  const restore = (): void => assert.equal(new Session(program).restore(save).outcome, "exact");
  return { restore: race(restore, play), saveBytes: new TextEncoder().encode(save).length };
}

const long = novel(1000);
const json = verified(long);
const races: Races = {
  novel: race(() => playAnselme(long.anselme, ignore), () => playInk(compileInk(long.ink), ignore)),
  firstLine: race(() => playAnselme(long.anselme, () => false), () => new Story(json)),
  check: race(() => assert.deepEqual(check(long.anselme), []), () => compileInk(long.ink)),
  hub: playing(hub(5000)),
  logic: playing(logic(20)),
  ...restoring(10_000),
};
console.log(JSON.stringify(races));
