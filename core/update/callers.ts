/**
 * Whether a line that an update has rewritten still makes the call that the player is in. One that
 * now calls something else has only taken its place, and going on after it would skip it.
 */
import { loadedPath } from "../place/definitions.ts";
import { headOf, type Landmark } from "../place/landmark.ts";
import type { Row } from "../place/rows.ts";
import { walk } from "../syntax/walk.ts";

const keepsHead = (row: Row, { head }: Landmark): boolean => [0, head].includes(headOf(row));

export function stillCalls(row: Row, old: Landmark, callee: string): boolean {
  let isNamed = false;
  walk(row.line.code, (node) => void (isNamed ||= node.kind === "name" && node.name === callee));
  return isNamed || keepsHead(row, old);
}

/** `file` is the name of its source, which a loader may have given another folder. */
export function stillLoads(row: Row, old: Landmark, file: string): boolean {
  const paths: string[] = [];
  walk(row.line.code, (node) => void paths.push(...[loadedPath(node) ?? []].flat()));
  const lastOf = (path: string): string => path.slice(path.search(/[^\\/]*$/));
  return paths.length === 0 ? keepsHead(row, old) : paths.map(lastOf).includes(lastOf(file));
}
