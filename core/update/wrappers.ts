/**
 * The blocks that an update may have put around the lines that a player is at, and that can be
 * entered half-way: conditions and tags, options, and loops that can simply start again.
 */
import { verbOf } from "../place/kinds.ts";
import { type Row, rowsOf } from "../place/rows.ts";
import { offersAround } from "../snapshot/aside.ts";
import { walk } from "../syntax/walk.ts";

/** These need the frame of their loop, which a block that was entered half-way has not got. */
const LOOP_EXITS: readonly unknown[] = ["break", "continue", "leave menu"];

function leavesLoop({ line }: Row): boolean {
  let leaves = false;
  for (const code of [line.code, ...line.attached ? [line.attached] : []]) {
    walk(code, (node) => void (leaves ||= LOOP_EXITS.includes(verbOf(node))));
  }
  return leaves;
}

/** `via` is the line of its block that the player is in, if they are below one. */
export function canBeEntered({ kind, parent, line, source }: Row, via?: Row): boolean {
  // Below a condition, the rest of its menu would be offered once the option is over.
  if (kind === "option") return parent?.kind !== "branch";
  if (kind !== "while" && kind !== "menu") return kind === "branch";
  const rows = rowsOf(source).in(line.attached!);
  return !(via?.kind === "option" ? [via, ...rows.slice(nextAfter(via))] : rows).some(leavesLoop);
}

/** The index of the line that comes next, once the block of `holder` is over. */
export function nextAfter(holder: Row): number {
  if (holder.kind === "option") return (offersAround(holder).at(-1) ?? holder).index + 1;
  return holder.kind === "branch" ? holder.index + 1 : holder.index;
}
