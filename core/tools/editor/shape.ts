/** A file seen from above: what can be folded, and the definitions that head its parts. */
import { indentationOf } from "../../syntax/tokens.ts";
import type { Definition, Name } from "../check/index/types.ts";
import type { Page, Range } from "./page.ts";

export interface Fold {
  readonly startLine: number;
  readonly endLine: number;
  readonly kind?: "comment";
}

export interface Heading {
  readonly name: Name;
  readonly definition: Definition;
  /** Its line, with the block below that. */
  readonly range: Range;
  readonly children: Heading[];
}

/** Blocks and runs of comments, by their first lines. */
export function foldsOf(page: Page): Fold[] {
  const isCode = new Map<number, boolean>();
  for (const { kind, line } of page.pieces()) {
    if (kind !== "blank") isCode.set(line, isCode.get(line) || kind !== "comment");
  }
  const folds: Fold[] = [];
  const open: { line: number; depth: number }[] = [];
  let [lastCode, firstComment] = [0, 0];
  const closeTo = (depth: number): void => {
    while (open.length > 0 && open.at(-1)!.depth >= depth) {
      folds.push({ startLine: open.pop()!.line, endLine: lastCode });
    }
  };
  for (const [line, holdsCode] of isCode) {
    if (holdsCode) {
      const depth = indentationOf(page.lines[line]).length;
      closeTo(depth);
      open.push({ line: lastCode = line, depth });
      continue;
    }
    if (isCode.get(line - 1) !== false) firstComment = line;
    if (isCode.get(line + 1) === false) continue;
    folds.push({ startLine: firstComment, endLine: line, kind: "comment" });
  }
  closeTo(0);
  return folds.filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine);
}

export function isHeading({ name, role, definitions }: Name): boolean {
  return role === "definition" && definitions[0].kind !== "parameter" && name.trim() !== "";
}

/** `names` are those of the page, in reading order. */
export function headingsOf(page: Page, names: readonly Name[]): Heading[] {
  const ends = new Map(foldsOf(page).map(({ startLine, endLine }) => [startLine, endLine]));
  const top: Heading[] = [];
  const open: Heading[] = [];
  for (const name of names.filter(isHeading)) {
    const { definitions: [definition], location: { start: { line } } } = name;
    const range = {
      start: { line, character: 0 },
      end: page.clamp({ line: ends.get(line) ?? line, character: Infinity }),
    };
    const holds = ({ start, end }: Range): boolean => start.line < line && line <= end.line;
    while (open.length > 0 && !holds(open.at(-1)!.range)) open.pop();
    const heading = { name, definition, range, children: [] };
    (open.at(-1)?.children ?? top).push(heading);
    open.push(heading);
  }
  return top;
}
