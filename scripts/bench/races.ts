/** Anselme against inkjs, in this one process. Prints the results as JSON, for `main.ts`. */
import assert from "node:assert/strict";
import { Compiler, Story } from "inkjs/full";
import { check, parse, type Program, Session } from "../../mod.ts";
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
  readonly session: Race;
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

function playing(
  workload: Workload,
  play = (program: Program): unknown => playAnselme(program, ignore),
): Race {
  const json = verified(workload);
  const program = parse(workload.anselme);
  const stories = Array.from({ length: ROUNDS + WARM_UPS }, () => new Story(json));
  return race(() => play(program), () => playInk(stories.pop()!, ignore));
}

const long = novel(1000);
const json = verified(long);
const races: Races = {
  novel: race(() => playAnselme(long.anselme, ignore), () => playInk(compileInk(long.ink), ignore)),
  firstLine: race(() => playAnselme(long.anselme, () => false), () => new Story(json)),
  check: race(() => assert.deepEqual(check(long.anselme), []), () => compileInk(long.ink)),
  hub: playing(hub(5000)),
  logic: playing(logic(20)),
  session: playing(hub(5000), (program) => drive(new Session(program), ignore)),
};
console.log(JSON.stringify(races));
