/** What a state and all its branches share on the game's side, and the making of the first of them. */
import { libraryIn, NO_LIBRARY } from "../library/library.ts";
import { withDefaults } from "../limits.ts";
import { Branch } from "../vm/branch.ts";
import type { Machine } from "../vm/machine.ts";
import { seededRandom } from "../vm/random.ts";
import { Runtime } from "../vm/runtime.ts";
import { keptLines } from "./line_id.ts";
import { ensureType } from "./misuse.ts";
import { Observers } from "./observers.ts";
import { noteParent } from "./overwrites.ts";
import type { AsyncStateOptions } from "./types.ts";

export function rootBranch(options: AsyncStateOptions): Branch {
  for (const name of ["load", "print", "trace", "random"] as const) {
    if (options[name]) ensureType(`The option \`${name}\``, options[name], "function");
  }
  const seed = Number(options.seed ?? 0);
  if (!Number.isFinite(seed)) throw new TypeError("A seed must be a finite number.");
  const { language = "enUS", random = seededRandom(seed), fastPaths = true } = options;
  const { load = null, print = null, trace = null, locale = null, lineByLine = false } = options;
  const limits = withDefaults(options.limits);
  const lineIds = keptLines(options.lineIds);
  const services = { limits, random, load, print, trace, locale, lineIds, fastPaths, lineByLine };
  return new Branch(
    new Runtime(services, language === null ? NO_LIBRARY : libraryIn(language)),
    null,
  );
}

export class Family {
  readonly observers: Observers = new Observers();
  /** How many branches have been given an id. */
  branches = 0;
  /** How many machines are running, one inside the other. */
  #running = 0;
  #acting: Branch | null = null;

  /** Before and after a branch changes anything. */
  turnTo(branch: Branch): void {
    if (this.#acting !== branch && this.#acting !== null) noteParent(this.#acting);
    this.#acting = branch;
  }

  run(vm: Machine): void {
    this.turnTo(vm.branch);
    this.#running++;
    try {
      vm.run();
    } finally {
      this.#running--;
      this.turnTo(vm.branch);
    }
  }

  /** Tells the observers. A listener's error waits until it cannot end a script. */
  settle(branch: Branch): void {
    this.turnTo(branch);
    if (this.#running > 0) this.observers.check();
    else this.observers.notify();
  }
}
