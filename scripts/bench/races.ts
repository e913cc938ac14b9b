/**
 * One race against inkjs, alone in this process and with no warm-up: `races.ts NAME`. Prints its
 * times as JSON, for `main.ts`.
 */
import assert from "node:assert/strict";
import process from "node:process";
import { Compiler, Story } from "inkjs/full";
import { check, Session } from "../../mod.ts";
import { drive, playAnselme, playInk, type Reader } from "./players.ts";
import { race, type Result } from "./timing.ts";
import { hub, logic, novel, SIZES, type Workload } from "./workloads.ts";

const compileInk = (ink: string): InstanceType<typeof Story> => new Compiler(ink).Compile();

const inSession = (story: string, read: Reader): void => void drive(new Session(story), read);

/** From source text to the last line. The lines are compared afterwards, which warms nothing up. */
function playing({ anselme, ink }: Workload, play: typeof inSession = playAnselme): Result {
  const [ours, theirs]: string[][] = [[], []];
  const result = race(() => {
    ours.length = 0;
    play(anselme, (line) => ours.push(line));
  }, () => {
    theirs.length = 0;
    playInk(compileInk(ink), (line) => theirs.push(line));
  });
  assert.ok(ours.length > 0);
  assert.deepEqual(ours, theirs);
  return result;
}

const RACES = {
  "novel": () => playing(novel(SIZES.novel)),
  "hub": () => playing(hub(SIZES.hub)),
  "logic": () => playing(logic(SIZES.logic)),
  "novel in a session": () => playing(novel(SIZES.novel), inSession),
  "hub in a session": () => playing(hub(SIZES.hub), inSession),
  "logic in a session": () => playing(logic(SIZES.logic), inSession),
  "first line": () => {
    const { anselme, ink } = novel(SIZES.novel);
    const json = compileInk(ink).ToJson()!;
    return race(() => playAnselme(anselme, () => false), () => new Story(json).Continue());
  },
  "check": () => {
    const { anselme, ink } = novel(SIZES.novel);
    return race(() => assert.deepEqual(check(anselme), []), () => compileInk(ink));
  },
} satisfies Record<string, () => Result>;

export type RaceName = keyof typeof RACES;

console.log(JSON.stringify(RACES[process.argv[2] as RaceName]()));
