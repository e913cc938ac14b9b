/**
 * `turns since`. Choices are counted, and the turn of what is seen is kept, only in a story that
 * asks for it, so that no other has more to save.
 */
import { display } from "../../../vm/values/format.ts";
import type { Value } from "../../../vm/values/value.ts";
import type { Branch } from "../../../vm/branch.ts";
import { TURN_KEY } from "../../../vm/buffer.ts";
import { added, type Export } from "../module.ts";

export const onceTurnKey = (name: string): string => `std:story/turn/${name}`;

/** Of a scene or a storylet. An update follows a key of this form to the script's new name. */
export const scriptTurnKey = (name: string): string => `std:scene/turn/${name}`;

export function noteTurn(key: string, branch: Branch): void {
  const turn = branch.persisted(TURN_KEY);
  if (turn === null && !branch.runtime.asksForTurns) return;
  if (turn === null) branch.persist(TURN_KEY, 0);
  branch.persist(key, turn ?? 0);
}

export function turnsSince(name: string, branch: Branch): number {
  const [now, ...seen] = [TURN_KEY, onceTurnKey(name), scriptTurnKey(name)].map((key) => {
    const turn = branch.persisted(key);
    return typeof turn === "number" ? turn : -Infinity;
  });
  // A merge of two branches may have left the count behind what the other one saw.
  return Math.max(Math.max(now, 0) - Math.max(...seen), 0);
}

export const TURNS: readonly Export[] = [
  added(
    "turns since",
    "(name)",
    ([name]: [Value], { branch }) => turnsSince(display(name, branch), branch),
  ),
];
