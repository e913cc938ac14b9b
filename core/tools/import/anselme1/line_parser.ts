/** Reading a file of Anselme 1 into its lines and their children. */
import type { Source } from "../../../syntax/source.ts";
import type { Place } from "../report.ts";
import { ExpressionParser, MAX_DEPTH, syntaxError } from "./expression_parser.ts";
import type { BlockKind, Declared, Dialect, Line, NamespaceKind } from "./syntax.ts";

interface RawLine {
  readonly place: Place;
  readonly indentation: number;
  readonly followsBlank: boolean;
}

const SIGNS = String.raw`(?:\/\/|[=!<>]=|::|[-+*/%^<>=:!&;.])`;
const OPERATOR = new RegExp(String.raw`_${SIGNS}_?|${SIGNS}_|\(\)|\{\}`, "y");
/** Dialect 18 defines an operator by its sign. */
const BARE_OPERATOR = new RegExp(String.raw`\(\)|\{\}|${SIGNS}`, "y");

const WORD = String
  .raw`[^\d\s.~\`^+\-=<>/[\]*{}|\\_!?,;:()"@&$#%][^.~\`^+\-=<>/[\]*{}|\\_!?,;:()"@&$#%]*`;
/** Up to dialect 23, a line that ends so is the body of a function. */
const DECORATOR = new RegExp(String.raw`(?<=[^\\])\$\s*${WORD}(?::\s*${WORD})?$`);

const BLOCKS: Readonly<Record<string, BlockKind>> = {
  "~": "if",
  "~~": "else",
  "~?": "while",
  "#": "tags",
  "@": "return",
};

function rawLines(source: Source): RawLine[] {
  const lines: RawLine[] = [];
  let [at, followsBlank] = [0, false];
  for (const text of source.text.split("\n")) {
    source.work(at);
    const indentation = text.search(/[^ \t]/);
    if (indentation >= 0) {
      const place = { source, at: at + indentation, end: at + text.length };
      lines.push({ place, indentation, followsBlank });
    }
    followsBlank = indentation < 0;
    at += text.length + 1;
  }
  return lines;
}

const textAt = ({ source, at, end }: Place): string => source.text.slice(at, end);

/** The line `~ name`. */
function runLine({ name, place }: Declared): Line {
  return { kind: "if", place, children: [], expression: { kind: "name", path: [name], place } };
}

class LineParser {
  readonly #lines: readonly RawLine[];
  readonly #dialect: Dialect;
  #next = 0;

  constructor(source: Source, dialect: Dialect) {
    this.#lines = rawLines(source);
    this.#dialect = dialect;
  }

  /** The lines deeper than `outer`. */
  block(outer: number, depth: number): Line[] {
    const lines: Line[] = [];
    const level = outer < 0 ? 0 : this.#lines[this.#next]?.indentation;
    while (this.#lines[this.#next]?.indentation > outer) {
      const raw = this.#lines[this.#next++];
      const { place, indentation, followsBlank } = raw;
      if (indentation !== level) {
        throw syntaxError(place, "This line's indentation matches none of the lines above it.");
      }
      if (depth > MAX_DEPTH) {
        throw syntaxError(place, `This is nested more than ${MAX_DEPTH} levels deep.`);
      }
      if (followsBlank) lines.push({ kind: "flush", place, children: [] });
      if (textAt(place).startsWith("(")) lines.push(this.#comment(raw));
      else lines.push(...this.#decorated(place, () => this.block(indentation, depth + 1)));
    }
    return lines;
  }

  #comment({ place, indentation }: RawLine): Line {
    const lines = [textAt(place).slice(1).trim()];
    while (this.#lines[this.#next]?.indentation > indentation) {
      const { place: { source, at, end }, followsBlank, ...child } = this.#lines[this.#next++];
      if (followsBlank) lines.push("");
      lines.push(source.text.slice(at - child.indentation + indentation, end).trimEnd());
    }
    const all = lines.join("");
    if (all.endsWith(")") && all.split(")").length > all.split("(").length) {
      lines.push(lines.pop()!.slice(0, -1));
    }
    return { kind: "comment", lines, place, children: [] };
  }

  #decorated(place: Place, children: () => Line[]): Line[] {
    const offset = this.#dialect < 25 ? textAt(place).search(DECORATOR) : -1;
    if (offset < 0) return this.#line(place, children);
    const at = place.at + offset;
    const declared = new ExpressionParser({ ...place, at: at + 1 }, this.#dialect).declared();
    const body = this.#line({ ...place, end: at }, children);
    return [{ kind: "function", declared, place, children: body }, runLine(declared)];
  }

  #line(place: Place, children: () => Line[]): Line[] {
    const parser = new ExpressionParser(place, this.#dialect);
    const isLast = this.#dialect === 25;
    const runs = isLast && parser.take(":~");
    const line = runs || (isLast && parser.take(":"))
      ? this.#definition(parser, place, parser.match(/[$!%]/y))
      : this.#unmarked(parser, place);
    parser.expectEnd();
    const below = children();
    const lines = runs && "declared" in line ? [line, runLine(line.declared)] : [line];
    if (line.kind !== "text" && line.kind !== "variable") {
      line.children = below;
      return lines;
    }
    const stray = below.find(({ kind }) => kind !== "comment" && kind !== "flush");
    if (stray === undefined) return [...lines, ...below.filter(({ kind }) => kind === "comment")];
    const what = line.kind === "text" ? "a line of text" : "a variable";
    throw syntaxError(stray.place, `This line is indented under ${what}, which takes no block.`);
  }

  #unmarked(parser: ExpressionParser, place: Place): Line {
    const dialect = this.#dialect;
    const common = { place, children: [] };
    const sign = parser.match(dialect >= 22 ? /~[~?]?|[#@]/y : /~~?|[#@]/y);
    if (sign !== undefined) {
      const expression = parser.isAtEnd() ? undefined : parser.expression();
      return { ...common, kind: BLOCKS[sign], expression };
    }
    if (parser.take(">")) {
      parser.isAtEnd();
      return { ...common, kind: "option", expression: parser.text() };
    }
    const mark = dialect === 25 ? undefined : parser.match(dialect >= 22 ? /[$§%:]/y : /[$§:]/y);
    if (mark === undefined) return { ...common, kind: "text", expression: parser.text() };
    return this.#definition(parser, place, mark === ":" ? undefined : mark);
  }

  #definition(parser: ExpressionParser, place: Place, mark: string | undefined): Line {
    const dialect = this.#dialect;
    const common = { place, children: [] };
    if (mark === undefined) {
      const isConstant = dialect >= 23 && parser.take(":");
      const isSaved = dialect === 25 ? !isConstant && parser.take("@") : !isConstant;
      const name = dialect >= 22 ? parser.constrained() : parser.declared();
      parser.expect("=");
      const declared = { ...name, value: parser.expression() };
      return { ...common, kind: "variable", declared, isConstant, isSaved };
    }
    const kind: NamespaceKind = mark === "$" ? "function" : mark === "%" ? "class" : "checkpoint";
    if (kind !== "function") return { ...common, kind, declared: parser.declared() };
    const sign = parser.match(dialect === 18 ? BARE_OPERATOR : OPERATOR);
    let declared = parser.declared(sign);
    let parameters = parser.parameters();
    if (parameters && parser.take(":=")) {
      parameters = { ...parameters, assigned: parser.constrained() };
    }
    if (dialect === 18 && sign !== undefined && !/^[({]/.test(sign)) {
      declared = { ...declared, name: parameters?.list.length === 1 ? `${sign}_` : `_${sign}_` };
    }
    return { ...common, kind, declared, parameters };
  }
}

/** Throws an `AnselmeError` at the first fault. */
export function parseLines(source: Source, dialect: Dialect): Line[] {
  return new LineParser(source, dialect).block(-1, 0);
}
