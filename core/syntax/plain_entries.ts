/**
 * Nearly every line of a translation is `| words | -> | words |`. There are many thousands, and a
 * player meets few, so such a line is only recognised, and parsed when its tree is asked for.
 */
import { defaultLimits } from "../limits.ts";
import type { BlockNode, Line, Node } from "./ast.ts";
import { ExpressionReader } from "./expression.ts";
import { LineReader } from "./lines.ts";
import type { OpenLine } from "./nodes.ts";
import { LINE_LEVEL } from "./operators.ts";
import type { Source } from "./source.ts";

/** Each piece prints as it is written, and can be no part of a pitfall. */
const PIECE = String
  .raw`[^\\"{}|\n\t#$</>]+(?![^\\"{}|\n\t#$</>])|\\"|\{[A-Za-z](?: ?[A-Za-z\d])*\}`;
const ENTRY = new RegExp(
  String.raw`(?:"source":"([^\\"{\n]+)" # ;)?(\|(?= )(?:${PIECE})+(?<=[^|] )\|) -> ` +
    String.raw`\| ((?:${PIECE}|")+)(?<= )\|(?=\n)`,
  "y",
);

export const mayHaveEntries = (text: string): boolean => text.includes(" | -> | ");

export class PlainEntry implements Line {
  declare readonly source: Source;
  declare readonly start: number;
  declare stop: number;
  declare attached: BlockNode | null;
  /** The line's own `source` tag. */
  declare readonly place: string | undefined;
  /** The left side, which is also how it prints. */
  declare readonly original: string;
  /** What is between the bars of the right side. */
  declare readonly written: string;
  #code: Node | null = null;

  constructor(source: Source, found: RegExpExecArray) {
    this.source = source;
    this.start = found.index;
    this.stop = ENTRY.lastIndex;
    this.attached = null;
    this.place = found[1];
    this.original = found[2];
    this.written = found[3].slice(0, -1);
  }

  get code(): Node {
    return this.#code ??= this.#read(this.start);
  }

  /** Parses the right side alone. */
  readTranslation(): Node {
    return this.#read(this.stop - this.written.length - "|  |".length);
  }

  #read(offset: number): Node {
    const reader = new ExpressionReader(this.source, defaultLimits);
    reader.offset = offset;
    return reader.read(LINE_LEVEL);
  }
}

export class EntryReader extends LineReader {
  protected override readLineAt(start: number): OpenLine {
    const { scanner } = this;
    ENTRY.lastIndex = start;
    // A comment ahead of the code may be a pitfall.
    const found = scanner.text[start - 1] === "/" ? null : ENTRY.exec(scanner.text);
    if (found === null) return super.readLineAt(start);
    const entry = new PlainEntry(scanner.source, found);
    scanner.source.work(start);
    scanner.offset = entry.stop;
    return entry;
  }
}

export function withoutPlainEntries(block: BlockNode): BlockNode {
  const lines: Line[] = [];
  for (const line of block.lines) {
    const { attached, start, stop } = line;
    if (attached !== null) {
      lines.push({ code: line.code, attached: withoutPlainEntries(attached), start, stop });
    } else if (!(line instanceof PlainEntry)) lines.push(line);
  }
  return { ...block, lines };
}
