/** The one way in which a diagnostic becomes text for a person. */
import type { Diagnostic, Excerpt, Position, StackEntry } from "./diagnostic.ts";
import { displayWidth, visible } from "./terminal_text.ts";

export { visible };

const TAB_WIDTH = 4;
/** Of a longer call stack, only this many rows at each end are shown. */
const STACK_EDGE = 4;
/** The most functions in a circle of calls that is shown as a repetition. */
const LONGEST_CYCLE = 4;

const STYLES = { error: "1;31", warning: "1;33", strong: "1", faint: "2", hint: "1;36" } as const;

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** The result has no final line break. Nothing in it but its own colours can command a terminal. */
export function renderDiagnostic(d: Diagnostic, options: { color?: boolean } = {}): string {
  const paint: Paint = (style, text) =>
    options.color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  const excerpt = d.line > 0 ? d.excerpt : undefined;
  const margin = " ".repeat(excerpt === undefined ? 2 : String(d.line).length + 1);
  const title = paint(d.severity, `${d.severity}[${oneLine(d.code)}]`);
  const rows = [`${title}: ${paint("strong", continued(d.message, "  "))}`];
  if (d.line > 0 || d.file !== "?") rows.push(`${margin}${paint("faint", "┌─")} ${place(d)}`);
  if (excerpt !== undefined) {
    const { code, indent, width } = layOut(excerpt);
    rows.push(
      `${paint("faint", `${d.line} │`)} ${code}`,
      `${margin}${paint("faint", "│")} ${" ".repeat(indent)}${
        paint(d.severity, "^".repeat(width))
      }`,
    );
  }
  for (const note of d.notes ?? []) rows.push(margin + continued(note, margin));
  if (d.hint !== undefined) {
    rows.push(`${margin}${paint("hint", "hint:")} ${continued(d.hint, `${margin}      `)}`);
  }
  for (const row of stackRows(d)) rows.push(margin + paint("faint", row));
  return rows.join("\n");
}

function oneLine(text: string): string {
  return visible(text).replaceAll("\n", "␊");
}

function continued(text: string, margin: string): string {
  return visible(text).replaceAll("\n", `\n${margin}`);
}

function place({ file, line, column }: Position): string {
  return line > 0 ? `${oneLine(file)}:${line}:${column}` : oneLine(file);
}

/** The line as it is shown, and the columns before and under the carets. */
function layOut({ text, start, end }: Excerpt): { code: string; indent: number; width: number } {
  const shown = (part: string): string => oneLine(part).replaceAll("\t", " ".repeat(TAB_WIDTH));
  return {
    code: shown(text),
    indent: displayWidth(shown(text.slice(0, start))),
    width: Math.max(1, displayWidth(shown(text.slice(start, end)))),
  };
}

function stackRows(d: Diagnostic): string[] {
  const [first] = d.stack;
  const own = first !== undefined && place(first) === place(d);
  const rows = collapsed(d.stack.slice(own ? 1 : 0).map(callRow));
  if (rows.length > 2 * STACK_EDGE + 1) {
    rows.splice(STACK_EDGE, rows.length - 2 * STACK_EDGE, "… and more calls");
  }
  return own && first.function !== undefined
    ? [`in \`${oneLine(first.function)}\``, ...rows]
    : rows;
}

function callRow(entry: StackEntry): string {
  const inside = entry.function === undefined ? "" : `, in \`${oneLine(entry.function)}\``;
  return `called from ${place(entry)}${inside}`;
}

const MANY_CALLS = 20;

/** Shows each run of a repeated row, or of a few rows in a circle, once. */
function collapsed(rows: readonly string[]): string[] {
  const result: string[] = [];
  for (let i = 0; i < rows.length;) {
    const { length, repeats } = cycleAt(rows, i);
    result.push(...rows.slice(i, i + length));
    if (repeats > 0) {
      const what = length === 1 ? "that call" : `those ${length} calls`;
      // A long stack comes with its middle cut out, so a high count would be too low.
      result.push(`… ${what} ${repeats * length < MANY_CALLS ? repeats : "many"} more times`);
    }
    i += length * (repeats + 1);
  }
  return result;
}

function cycleAt(rows: readonly string[], start: number): { length: number; repeats: number } {
  for (let length = 1; length <= LONGEST_CYCLE; length++) {
    let end = start + length;
    while (end < rows.length && rows[end] === rows[end - length]) end++;
    const repeats = Math.floor((end - start) / length) - 1;
    if (repeats >= 2) return { length, repeats };
  }
  return { length: 1, repeats: 0 };
}
