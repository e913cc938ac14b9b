/** A Yarn file's nodes, with their headers, and their lines nested. */
import { Source } from "../../../syntax/source.ts";
import { errorAt, type Place, type Report } from "../report.ts";
import { commentOn, type Entry, readEntries, readWhen } from "./line_parser.ts";
import * as problems from "./problems.ts";
import { NAME, Scanner } from "./scanner.ts";
import {
  type Arm,
  type Block,
  type Case,
  type Guard,
  type Header,
  HOLE,
  type Item,
  type Of,
  type Statement,
  type YarnFile,
  type YarnNode,
} from "./syntax.ts";

type Indented = Entry & { readonly indent: number };

const DEEPEST = 200;
const TAB_WIDTH = 8;
const CLOSERS = ["elseif", "else", "endif", "endonce", "endenum", "case"];

export const isFiller = ({ kind }: Entry): boolean => kind === "blank" || kind === "comment";

/** Only the body of an option or of a line group's line is told by its indentation. */
class BodyParser {
  readonly #entries: readonly Indented[];
  #at = 0;
  #depth = 0;

  constructor(entries: readonly Indented[]) {
    this.#entries = entries;
  }

  all(): Block {
    const block = this.#block(0);
    const stray = this.#entries[this.#nextCode()];
    if (stray === undefined) return block;
    throw errorAt(stray.place, problems.refused(`Nothing is open for this \`<<${stray.kind}>>\`.`));
  }

  /** The index of the next entry that is no comment and no blank line. */
  #nextCode(): number {
    let at = this.#at;
    while (at < this.#entries.length && isFiller(this.#entries[at])) at++;
    return at;
  }

  #takeUpTo(end: number): Statement[] {
    return this.#entries.slice(this.#at, this.#at = end) as Statement[];
  }

  /** Up to a line with less than `indent`, or one that closes something. */
  #block(indent: number): Block {
    if (++this.#depth > DEEPEST) {
      throw errorAt(this.#entries[this.#at - 1].place, problems.tooDeep());
    }
    const block: Statement[] = [];
    for (;;) {
      const at = this.#nextCode();
      const next = this.#entries[at];
      if (next === undefined || next.indent < indent) {
        const last = this.#entries.slice(this.#at, at)
          .findLastIndex((entry) => entry.kind === "comment" && entry.indent >= indent);
        for (const filler of this.#takeUpTo(this.#at + last + 1)) block.push(filler);
        break;
      }
      for (const filler of this.#takeUpTo(at)) block.push(filler);
      if (CLOSERS.includes(next.kind)) break;
      block.push(this.#statement(next, indent, block));
    }
    this.#depth--;
    return block;
  }

  /** A definition takes the comments right above it out of `block`, since it moves. */
  #statement(entry: Indented, indent: number, block: Statement[]): Statement {
    const { kind, place } = entry;
    if (kind === "->" || kind === "=>") {
      // A comment at the end of the first line is that line's, and not the group's.
      const above = block.at(-1);
      if (above?.kind === "comment" && above.place.at > place.at) {
        block.pop();
        this.#at--;
      }
      const items = this.#items(kind, indent);
      return { kind: kind === "->" ? "options" : "line group", items, place };
    }
    this.#at++;
    if (kind === "open") return { kind: "if", arms: this.#arms(entry.guard, place, indent), place };
    if (kind !== "declare" && kind !== "enum") return entry as Statement;
    const comments = block.splice(block.findLastIndex(({ kind }) => kind !== "comment") + 1);
    return kind === "enum"
      ? { ...entry, comments, cases: this.#cases(entry) }
      : { ...entry, comments };
  }

  /** A blank line ends the group. */
  #items(arrow: "->" | "=>", least: number): Item[] {
    const items: Item[] = [];
    for (;;) {
      const at = this.#nextCode();
      const entry = this.#entries[at];
      if (entry?.kind !== arrow || entry.indent < least) return items;
      if (this.#entries.slice(this.#at, at).some(({ kind }) => kind === "blank")) return items;
      const comments = this.#takeUpTo(at);
      this.#at++;
      const below = this.#entries[this.#nextCode()]?.indent ?? 0;
      const body = this.#block(Math.max(below, entry.indent + 1));
      items.push({ comments, line: entry.line, body });
    }
  }

  #arms(first: Guard, opening: Place, indent: number): Arm[] {
    const end = first.once ? "endonce" : "endif";
    const arms: Arm[] = [];
    for (let [guard, place] = [first, opening];;) {
      arms.push({ guard, place, body: this.#block(indent) });
      const next = this.#entries[this.#at++];
      const isLast = !guard.test && !guard.once;
      if (next?.kind === end && next.indent >= indent) return arms;
      const goesOn = next?.kind === "else" || (next?.kind === "elseif" && !first.once);
      if (!goesOn || isLast || next.indent < indent) {
        const hint = indent > 0 ? "inside an option, it must be indented like the rest" : undefined;
        throw errorAt(opening, problems.refused(`No \`<<${end}>>\` closes this.`, hint));
      }
      ({ guard, place } = next);
    }
  }

  #cases({ place }: Of<"enum">): Case[] {
    const cases: Case[] = [];
    for (;;) {
      const comments = this.#takeUpTo(this.#nextCode());
      const next = this.#entries[this.#at++];
      if (next?.kind === "endenum") return cases;
      if (next?.kind !== "case") {
        throw errorAt(place, problems.refused("No `<<endenum>>` closes this."));
      }
      cases.push({ ...next, comments });
    }
  }
}

function* linesIn(source: Source): Generator<Scanner, undefined> {
  for (let at = 0; at < source.text.length; at = source.lineEnd(at) + 1) {
    yield new Scanner(source, at);
  }
}

function readBody(lines: Iterator<Scanner, undefined>, report: Report, after: Statement[]): Block {
  const entries: Indented[] = [];
  for (let scanner; (scanner = lines.next().value);) {
    const indent = scanner.exact(/\s*/y)!.replaceAll("\t", " ".repeat(TAB_WIDTH)).length;
    if (scanner.exact(/===+/y)) {
      after.push(...[commentOn(scanner) ?? []].flat());
      if (!scanner.isDone) scanner.fail(problems.expected("the end of the line"));
      break;
    }
    if (scanner.isDone) entries.push({ kind: "blank", place: scanner.placeFrom(0), indent });
    for (const entry of readEntries(scanner, report)) entries.push({ ...entry, indent });
  }
  return new BodyParser(entries).all();
}

/** Throws an `AnselmeError` for what Yarn Spinner would not compile. */
export function parseYarn(name: string, text: string, report: Report): YarnFile {
  const source = new Source(text, name);
  const stray = source.text.indexOf(HOLE);
  if (stray >= 0) {
    throw errorAt(
      { source, at: stray, end: stray + 1 },
      problems.refused("This is not a text file."),
    );
  }
  const nodes: YarnNode[] = [];
  const lines = linesIn(source);
  let [comments, headers, when]: [Statement[], Header[], Guard[]] = [[], [], []];
  for (const scanner of lines) {
    if (scanner.take(/---+/y)) {
      const titles = headers.filter(({ key }) => key === "title");
      if (titles.length !== 1 || titles[0].value === "") {
        scanner.fail(problems.refused("A node needs one `title:` above its `---`."), 0);
      }
      const [{ value: title, place }] = titles;
      const after: Statement[] = [];
      comments.push(...[commentOn(scanner) ?? []].flat());
      headers = headers.filter(({ key, value }) => key !== "title" && value !== "");
      nodes.push({ title, place, comments, headers, when, body: readBody(lines, report, after) });
      [comments, headers, when] = [after, [], []];
      continue;
    }
    const { at } = scanner;
    const fileTags = scanner.exact(/#.*/sy);
    if (fileTags) comments.push({ kind: "comment", text: fileTags, place: scanner.placeFrom(at) });
    const key = scanner.exact(NAME);
    if (key !== undefined) {
      scanner.need(/:/y, "a header, such as `title: Start`, or the `---` below the headers,");
      if (key === "when") when.push(readWhen(scanner));
      else {
        const value = scanner.take(/(?::\/\/|(?!\/\/).)*/sy)!.trim();
        headers.push({ key, value, place: scanner.placeFrom(at) });
      }
    }
    comments.push(...[commentOn(scanner) ?? []].flat());
    if (!scanner.isDone) scanner.fail(problems.expected("a header, such as `title: Start`,"));
  }
  if (headers.length > 0) {
    throw errorAt(headers.at(-1)!.place, problems.refused("No `---` follows this header."));
  }
  return { name, nodes, comments };
}
