/** A translation in Anselme, taken apart into its entries and whatever else its author wrote. */
import { isAttachedBlock, type Line, type Node, type Program } from "../../syntax/ast.ts";
import { literalString, operandsOf } from "../../syntax/forms.ts";
import { printCode } from "../../syntax/print.ts";
import type { Source } from "../../syntax/source.ts";
import { translationKey } from "../../syntax/template.ts";
import { tokenize } from "../../syntax/tokens.ts";
import { walk } from "../../syntax/walk.ts";
import { neighbours, writeContext } from "./context.ts";
import type { TranslationEntry } from "./entry.ts";
import { groupBy } from "../groups.ts";
import { fileOf } from "./matching.ts";
import { piecesOf, writeWording } from "./wording.ts";

/** A translation under any tag but `file` and `source` never applies, which these two rely on. */
export type EntryTags = Partial<Record<"file" | "source" | "review" | "obsolete", string>>;

export interface TemplateEntry extends TranslationEntry {
  readonly tags: EntryTags;
  /** The printed code left of `->`. */
  readonly printed: string;
  readonly left: string;
  /** What follows `->` as written, its block included, to be joined by the line's indentation. */
  readonly right: readonly string[];
  /** The comments above it, as written. */
  readonly remarks: readonly string[];
  /** The comments after it, on its last line. */
  readonly tail: string;
}

export interface Template {
  readonly entries: readonly TemplateEntry[];
  /** Comments at the top, and code that is not a plain entry, ready to be written again. */
  readonly head: readonly string[];
  /** Comments after the last entry. */
  readonly foot: readonly string[];
  /** The printed code of the lines that are translated inside that other code. */
  readonly handled: ReadonlySet<string>;
}

const POSITION_COMMENT = /^[ \t]*\/\* ([^\n]+:\d+:\d+) \*\/[ \t]*$/gm;

/** The comments among plain tags, or around a translatable. */
function commentsIn(code: string): string[] {
  if (!code.includes("/")) return [];
  return tokenize(code).filter(({ kind }) => kind === "comment").map(({ text }) => text);
}

/**
 * The code of `line` from the offset `from` on, cut where the lines of its block repeat its own
 * indentation. Other line breaks may be inside a string, where indentation is content.
 */
function withoutMargin(line: Line, from: number): string[] {
  const { source } = line.code;
  const width = /^[ \t]*/.exec(source.lineText(line.start))![0].length;
  const pieces: string[] = [];
  const cutInside = ({ attached }: Line): void => {
    for (const inner of attached?.lines ?? []) {
      const margin = source.lineStart(inner.start);
      if (source.text.slice(margin, margin + width).trim() === "") {
        pieces.push(source.text.slice(from, margin));
        from = margin + width;
      }
      cutInside(inner);
    }
  };
  cutInside(line);
  return [...pieces, source.text.slice(from, line.stop)];
}

function contextTags(node: Node): EntryTags | undefined {
  const tags: EntryTags = {};
  const isList = node.kind === "struct" || (node.kind === "tuple" && node.bare);
  for (const item of isList ? node.items : [node]) {
    const [key, value] = operandsOf(item, "_:_")?.map(literalString) ?? [];
    if (key !== "file" && key !== "source" && key !== "review" && key !== "obsolete") return;
    if (value === undefined) return;
    tags[key] = value;
  }
  return tags;
}

/** The natural text of every text and string in `nodes`. */
function wordsIn(nodes: readonly (Node | null)[]): string {
  const found: string[] = [];
  for (const root of nodes) {
    if (root === null) continue;
    walk(root, (node) => {
      if (node.kind !== "text" && node.kind !== "string") return true;
      found.push(writeWording(piecesOf(node, true)));
      return false;
    });
  }
  return found.join("\n");
}

class TemplateReader {
  readonly entries: TemplateEntry[] = [];
  readonly top: string[] = [];
  readonly head: string[] = [];
  readonly handled = new Set<string>();
  /** The comments that were passed since the last entry, and the position among them. */
  remarks: string[] = [];
  #position = "";
  readonly #source: Source;
  #offset = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Takes the comments up to `offset`, where there is nothing else. */
  passTo(offset: number, { file }: EntryTags = {}): void {
    const between = this.#source.text.slice(this.#offset, offset);
    const remark = between.replace(POSITION_COMMENT, (comment, position: string) => {
      // A translator's own comment may end in a position too.
      if (file === undefined || !position.startsWith(`${file}:`)) return comment;
      this.#position = position;
      return "";
    }).trim();
    if (remark !== "") this.remarks.push(remark);
    this.#offset = offset;
  }

  read(lines: readonly Line[], tags: EntryTags, tagLines: readonly string[]): void {
    for (const line of lines) {
      const isAtTop = this.#offset === 0;
      this.passTo(line.start, tags);
      const [added, tagged] = operandsOf(line.code, "_#_") ?? [];
      const inner = added && isAttachedBlock(tagged!) && line.attached && contextTags(added);
      if (inner) {
        if (isAtTop) this.top.push(...this.remarks.splice(0));
        this.remarks.push(...commentsIn(this.#source.text.slice(line.start, line.code.at)));
        this.#offset = line.code.end;
        const tagLine = `${printCode(added)} #`.replace(/^\[(.*)\] #$/s, "$1 #");
        this.read(line.attached!.lines, { ...tags, ...inner }, [...tagLines, tagLine]);
      } else if (!this.#takeEntry(line, tags)) {
        this.#takeCode(line, tagLines);
      }
    }
  }

  /** Goes past `line`, and gives the comments that end it. */
  #finish({ stop }: Line): string {
    this.#offset = stop;
    this.#position = "";
    const rest = this.#source.text.slice(stop, this.#source.lineEnd(stop));
    // A comment that goes on below is left to stand above the next entry.
    if (rest.split("/*").length !== rest.split("*/").length) return "";
    this.#offset += rest.length;
    return rest.trim();
  }

  #takeEntry(line: Line, tags: EntryTags): boolean {
    const { code, attached, start } = line;
    const [original, translated] = operandsOf(code, "_->_") ?? [];
    if (original?.kind !== "text" && original?.kind !== "translatable") return false;
    const { text } = this.#source;
    if (!text.startsWith("->", code.at) || text[start] === "(") return false;
    const printed = printCode(original);
    const isSame = attached === null && printCode(translated!) === printed;
    // The context of a `%` expression is just past its position.
    const past = original.kind === "text" ? 0 : 1;
    const position = tags.source?.replace(/\d+$/, (column) => String(Number(column) - past)) ??
      this.#position;
    const remarks = [...this.remarks.splice(0), ...commentsIn(text.slice(start, code.at))];
    const tail = this.#finish(line);
    this.entries.push({
      original: writeWording(piecesOf(original)),
      translation: isSame ? "" : wordsIn([translated!, attached]).trim() || "…",
      position,
      review: tags.review !== undefined,
      previous: /^was: (.*)/s.exec(tags.review ?? "")?.[1],
      obsolete: tags.obsolete !== undefined,
      comment: [...remarks, tail].join("\n").trim(),
      line: this.#source.lineAt(start),
      tags,
      printed,
      left: translationKey(original, printed),
      right: withoutMargin(line, code.end),
      remarks,
      tail,
    });
    return true;
  }

  #takeCode(line: Line, tagLines: readonly string[]): void {
    for (const root of [line.code, line.attached]) {
      if (root === null) continue;
      walk(root, (node) => {
        const [original] = operandsOf(node, "_->_") ?? [];
        if (original) this.handled.add(printCode(original));
      });
    }
    const margin = "\t".repeat(tagLines.length);
    const code = withoutMargin(line, line.start).join(margin);
    const rows = [...this.remarks.splice(0), code];
    this.head.push(
      [
        ...tagLines.map((tagLine, depth) => "\t".repeat(depth) + tagLine),
        ...rows.map((row) => margin + row),
      ].join("\n") + withBlank(this.#finish(line), code),
    );
  }
}

/** `tail` as it can follow `code`. */
export function withBlank(tail: string, code: string): string {
  return tail === "" || /\s$/.test(code) ? tail : ` ${tail}`;
}

export function readTemplate({ source, body }: Program): Template {
  const reader = new TemplateReader(source);
  reader.read(body.lines, {}, []);
  reader.passTo(source.text.length);
  // Of two entries for the same code and context, the later is in force.
  const keyOf = ({ printed, tags }: TemplateEntry): string => JSON.stringify([printed, tags]);
  const inForce = new Set(new Map(reader.entries.map((entry) => [keyOf(entry), entry])).values());
  const all = reader.entries.map((e) => inForce.has(e) ? e : { ...e, obsolete: true });
  // Entries stand in the story's order, so their neighbours say where a repeated line was.
  const files = groupBy(
    all,
    ({ tags, obsolete }) => `${obsolete} ${tags.file ?? fileOf(tags.source ?? "")}`,
  );
  const entries = [...files.values()].flatMap((inFile) =>
    inFile.map((entry, index) => {
      const { source, file } = entry.tags;
      if (source === undefined) return { ...entry, context: file };
      const context = writeContext({ file: fileOf(source), ...neighbours(inFile, index) });
      return { ...entry, context };
    })
  );
  const [first = [], ...others] = reader.head;
  const head = [reader.top.concat(first).join("\n"), ...others].filter(Boolean);
  return { entries, head, foot: reader.remarks, handled: reader.handled };
}
