/** A mismatch as a unified diff: `-` is what the transcript expects, `+` what the story did. */
import picocolors from "picocolors";
import { visible } from "../../mod.ts";
import type { Change } from "./compare.ts";
import { printContent } from "./format.ts";

const CONTEXT = 3;
const MOST_ROWS = 80;

export function diffRows(changes: readonly Change[], color: boolean): string[] {
  const { red, green, cyan, dim } = picocolors.createColors(color);
  const isShown = (index: number): boolean =>
    changes.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1)
      .some(({ kind }) => kind !== "same");
  const rows: string[] = [];
  let line = 1;
  changes.forEach((change, index) => {
    if (change.kind !== "added") line = change.entry.line;
    if (!isShown(index)) return;
    if (index === 0 || !isShown(index - 1)) rows.push(cyan(`@@ line ${line} @@`));
    const text = visible(printContent(change.kind === "added" ? change.content : change.entry));
    if (change.kind === "same") rows.push(dim(`  ${text}`));
    else rows.push(change.kind === "added" ? green(`+ ${text}`) : red(`- ${text}`));
  });
  if (rows.length <= MOST_ROWS + 1) return rows;
  return [...rows.slice(0, MOST_ROWS), dim(`… and ${rows.length - MOST_ROWS} more lines`)];
}
