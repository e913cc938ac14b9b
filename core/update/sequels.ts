/**
 * A menu at the end of a scene is sent once that scene's lines are over. If an update adds lines
 * there, they are still ahead of the player, so the block gets a frame again.
 */
import type { Finder } from "../place/finder.ts";
import type { Clue, Landmark } from "../place/landmark.ts";
import { onlyOffers } from "../place/kinds.ts";
import { type Row, rowsOf } from "../place/rows.ts";
import { codeOf } from "../snapshot/aside.ts";
import { afterLine } from "../snapshot/positions.ts";
import type { SavedScope } from "../snapshot/record_reader.ts";
import type { BlockNode } from "../syntax/ast.ts";
import { toNil } from "../vm/machine.ts";
import { outward, type Scope } from "../vm/scope.ts";
import type { Progress } from "./definitions.ts";
import type { Placed } from "./frames.ts";
import type { Homes } from "./homes.ts";

/** Such a line would have run before the event, so the player is past it. */
const isSilent = (row: Row): boolean =>
  row.kind === "definition" || row.kind === "assignment" || row.kind === "script" ||
  onlyOffers(row.line);

/** The index of the last of these rows that is, or wraps, one of these lines; -1 if none does. */
function lastWith(rows: readonly Row[], clues: readonly Clue[]): number {
  const has = (row: Row): boolean =>
    clues.some(({ digest }) => digest === row.digest) ||
    (row.kind === "branch" && rowsOf(row.source).in(row.line.attached!).some(has));
  return rows.findLastIndex(has);
}

/**
 * The last line that the player is past, in a block whose `trigger` line stood right after a menu
 * that `option` is part of. What has come between the two is still ahead. `now` is that line today.
 */
export function endOfMenu(option: Row, trigger: Landmark, now: Row | null): Row {
  const rest = rowsOf(option.source).in(option.block).slice(option.index + 1);
  const isAfter = (row: Row): boolean =>
    lastWith([row], trigger.after) === 0 && lastWith([row], trigger.before) < 0;
  const limit = rest.findIndex((row) => row === now?.within(option.block) || isAfter(row));
  const between = limit < 0 ? rest : rest.slice(0, limit);
  let passed = lastWith(between, trigger.before) + 1;
  while (passed < between.length && isSilent(between[passed])) passed++;
  return between[passed - 1] ?? option;
}

/** The index of the first new line at the end of a block, if there is one. */
function sequelOf(
  { last }: SavedScope,
  block: BlockNode,
  anchor: Row | null,
  finder: Finder,
): number | undefined {
  const end = (finder.find(last!) ?? finder.predecessor(last!))?.within(block);
  if (!end) return undefined;
  const rows = rowsOf(block.source).in(block);
  const clues = [...last!.mark.before, ...last!.mark.after].filter(({ isUnique }) => isUnique);
  const start = Math.max(end.index, anchor?.within(block)?.index ?? 0, lastWith(rows, clues)) + 1;
  return rows.find((row) => row.index >= start && !isSilent(row))?.index;
}

/** The frames for what now follows the event of `anchor`, outermost first. `entry` is at a story's end. */
export function sequels(
  { row, scope: start, entry }: { row: Row | null; scope: Scope | null; entry?: Scope },
  homes: Homes,
  finder: Finder,
  { reach }: Progress,
): Placed[] {
  const frames: Placed[] = [];
  for (const scope of new Set([...outward(start), ...entry ? [entry] : []])) {
    const block = homes.blockOf(scope);
    if (reach.has(scope)) break;
    const saved = homes.scopes.get(scope);
    const next = block && saved!.last ? sequelOf(saved!, block, row, finder) : undefined;
    if (next === undefined) continue;
    const code = codeOf(block!);
    reach.set(scope, next);
    frames.unshift({
      code,
      scope,
      closure: null,
      args: null,
      isCall: false,
      operands: [],
      ...afterLine(code, next - 1),
    });
  }
  return frames.length === 0 ? [] : [{ continuation: toNil, args: [] }, ...frames];
}
