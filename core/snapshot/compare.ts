/** Whether two snapshots of a story hold the same values, whatever its code is in each. */
import { STACK_KEY } from "../library/modules/scene/scenes.ts";
import { hash } from "../place/digest.ts";
import { scriptOfKey } from "../place/keys.ts";
import { inGroups } from "../save/decode.ts";
import { ORIGINS, ROOT, type Snapshot } from "./snapshot.ts";

const DATA: readonly unknown[] = [
  "variable",
  "list",
  "table",
  "tuple",
  "struct",
  "pair",
  "typed",
  "provided",
];
/** A list that holds itself has no end. */
const DEEPEST = 64;
/** Where a record's bindings start, and the persistent data in the root. */
const BINDINGS: Readonly<Record<string, number>> = { "scope": 10, "provided scope": 2 };
const PERSISTENT = 4;

class Values {
  /** By name, a digest of the value of each variable. `kept` has those that are not literals. */
  readonly all = new Map<unknown, Set<string>>();
  readonly kept: [name: unknown, digest: string][] = [];
  readonly persistent = new Map<string, string>();
  readonly #snapshot: Snapshot;
  readonly #hasWords: boolean;
  readonly #digests = new Map<unknown, string>();

  constructor(snapshot: Snapshot, hasWords: boolean) {
    this.#snapshot = snapshot;
    this.#hasWords = hasWords;
    for (const { record } of snapshot.entries) {
      if (!Object.hasOwn(BINDINGS, record[0] as string)) continue;
      for (
        const [name, origin, time, variable] of inGroups(
          record.slice(BINDINGS[record[0] as string]),
          4,
        )
      ) {
        const digest = this.#digest(variable, 0);
        const letter = String(origin)[0];
        this.all.set(name, (this.all.get(name) ?? new Set()).add(digest));
        if (letter !== ORIGINS.literal && (letter !== ORIGINS.remembered || Number(time) < 0)) {
          this.kept.push([name, digest]);
        }
      }
    }
    for (const [key, value] of inGroups((snapshot.get(ROOT)![PERSISTENT] as unknown[][])[0], 2)) {
      if (value !== null) {
        this.persistent.set(
          typeof key === "string" ? key : this.#digest(key, 0),
          this.#digest(value, 0),
        );
      }
    }
  }

  #digest(reference: unknown, depth: number): string {
    if (!Array.isArray(reference)) {
      return typeof reference === "string" && !this.#hasWords ? "" : JSON.stringify(reference);
    }
    const [number] = reference;
    const [kind = number, data, ...items] = this.#snapshot.get(number) ?? [];
    if (kind === "anchor") return `#${data}`;
    if (!DATA.includes(kind) || depth > DEEPEST) {
      return kind === "overload" || kind === "built-in" ? "function" : String(kind);
    }
    if (!this.#digests.has(number)) {
      this.#digests.set(number, "itself");
      // A variable's check is code, not a value.
      const held = kind === "variable" ? items.slice(0, 1) : items;
      this.#digests.set(
        number,
        `${kind} ${hash(held.map((item) => this.#digest(item, depth + 1)).join())}`,
      );
    }
    return this.#digests.get(number)!;
  }
}

export interface Agreement {
  /** No variable or key that both have differs. */
  readonly isSame: boolean;
  /** Every variable and key that the player had is still there, as it was. */
  readonly isWhole: boolean;
}

/** Without `hasWords`, strings count as equal, as they must between two languages. */
export function agreement(saved: Snapshot, other: Snapshot, hasWords: boolean): Agreement {
  const [then, now] = [new Values(saved, hasWords), new Values(other, hasWords)];
  const hasValues = then.kept.every(([name, digest]) => now.all.get(name)?.has(digest) ?? true);
  const changed = [...new Set([...then.persistent.keys(), ...now.persistent.keys()])].filter(
    (key) => {
      const [old, value] = [then.persistent.get(key), now.persistent.get(key)];
      // Rewording a `once` changes its key.
      return old !== value &&
        !(key.startsWith("std:story/") && (old === undefined || value === undefined));
    },
  );
  // Lines that were made into a scene or script now have progress of their own.
  const isNewProgress = (key: string): boolean =>
    !then.persistent.has(key) && (key === STACK_KEY || scriptOfKey(key) !== undefined);
  return {
    isSame: hasValues && changed.length === 0,
    isWhole: hasValues && changed.every(isNewProgress) &&
      then.kept.every(([name]) => now.all.has(name)),
  };
}
