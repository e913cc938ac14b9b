/** Writing a file of Anselme source, and keeping where each of its lines comes from. */
import type { Code } from "./code.ts";
import type { Place } from "./report.ts";

/** A line to write, with its attached block. An empty text is a blank line. */
export interface Row {
  readonly text: string;
  readonly origin?: Place;
  readonly block?: readonly Row[];
  readonly isComment?: boolean;
}

export interface WrittenFile {
  /** The path from the story's root, with `/` between folders. */
  readonly name: string;
  readonly text: string;
  /** For each line, from the first. One that has no origin of its own has the one above. */
  readonly origins: readonly (Place | undefined)[];
}

export const BLANK: Row = { text: "" };

export function row(code: Code | string, origin?: Place, block?: readonly Row[]): Row {
  return { text: typeof code === "string" ? code : code.text, origin, block };
}

export const isCode = ({ text, isComment }: Row): boolean => text !== "" && !isComment;

/** A line that must have a block, which does nothing if there is no code for it. */
export function heading(
  code: Code | string,
  origin: Place | undefined,
  block: readonly Row[],
): Row {
  return row(code, origin, block.some(isCode) ? block : [...block, row("()")]);
}

export function comment(lines: readonly string[], origin?: Place): Row[] {
  const rows = (texts: readonly string[]): Row[] =>
    texts.map((text) => ({ text: text.trimEnd(), origin, isComment: true }));
  if (!lines.some((line) => /\/[/*]/.test(line))) return rows(lines.map((line) => `// ${line}`));
  const safe = lines.map((line) => line.replace(/\*(?=\/)|\/(?=\*)/g, "$& "));
  return rows(`/* ${safe.join("\n   ")} */`.split("\n"));
}

/** Blank lines are kept only between two lines of one block, and never two together. */
export function writeFile(name: string, rows: readonly Row[], indent = "\t"): WrittenFile {
  const lines: string[] = [];
  const origins: (Place | undefined)[] = [];
  const write = (block: readonly Row[], margin: string): void => {
    let above: "nothing" | "line" | "gap" = "nothing";
    for (const { text, origin = origins.at(-1), block: inner } of block) {
      if (text === "") {
        if (above === "line") above = "gap";
        continue;
      }
      for (const line of above === "gap" ? ["", margin + text] : [margin + text]) {
        lines.push(line);
        origins.push(origin);
      }
      above = "line";
      if (inner) write(inner, margin + indent);
    }
  };
  write(rows, "");
  return { name, text: lines.map((line) => `${line}\n`).join(""), origins };
}
