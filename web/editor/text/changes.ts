/** The least changes from one text to another, so that the cursor and undo keep their places. */
import type { ChangeSpec } from "@codemirror/state";
import { diffLines } from "diff";

/** Past this, all from the first difference to the last counts as one change. */
const DIFF_MS = 200;

/** `old` starts at `at` in its file. */
function changeAt(at: number, old: string, text: string): ChangeSpec {
  const most = Math.min(old.length, text.length);
  let [start, end] = [0, 0];
  while (start < most && old[start] === text[start]) start++;
  while (end < most - start && old.at(-end - 1) === text.at(-end - 1)) end++;
  const insert = text.slice(start, text.length - end);
  return { from: at + start, to: at + old.length - end, insert };
}

export function changesBetween(old: string, text: string): ChangeSpec {
  const parts = diffLines(old, text, { timeout: DIFF_MS });
  if (parts === undefined) return changeAt(0, old, text);
  const changes: ChangeSpec[] = [];
  let [at, gone, come] = [0, "", ""];
  for (const { added, removed, value } of parts) {
    if (added) come += value;
    else if (removed) gone += value;
    else {
      changes.push(changeAt(at, gone, come));
      [at, gone, come] = [at + gone.length + value.length, "", ""];
    }
  }
  return [...changes, changeAt(at, gone, come)];
}
