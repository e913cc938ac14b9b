/** Writing the pieces of a line, an option, a tag or a string. */
import {
  atom,
  call,
  type Code,
  infix,
  lambda,
  logic,
  pair,
  type Piece,
  string,
  tags,
  text,
  textLine,
  tuple,
} from "../code.ts";
import { PLAYED_TAGS } from "../../playing/plain_text.ts";
import { row } from "../writer.ts";
import { Expressions } from "./expressions.ts";
import * as K from "./kinds.ts";
import { hasWords, isInline, writersIn } from "./lines.ts";
import {
  allIn,
  type Branch,
  type Condition,
  type Expression,
  type Node,
  type NodeOf,
  takesOne,
} from "./model.ts";
import * as problems from "./problems.ts";

/** `Ide: …`: up to three words, of which the first has a capital. */
export const SPEAKER = /^[ \t]*(\p{Lu}[\p{L}\p{N}'’.-]*(?: [\p{L}\p{N}'’.-]+){0,2}):[ \t]/u;

/** Stands for the backslash of a colon that makes no speaker, or of `//` that is no comment. */
const ESCAPE = "\0";

const withEscapes = (code: string): string => code.replaceAll(ESCAPE, "\\");

export function trimmed(pieces: readonly Piece[], atStart: boolean, atEnd: boolean): Piece[] {
  return pieces.map((piece, at) => {
    if (typeof piece !== "string") return piece;
    const cut = at === 0 && atStart ? piece.replace(/^[ \t]+/, "") : piece;
    return at === pieces.length - 1 && atEnd ? cut.replace(/[ \t]+$/, "") : cut;
  }).filter((piece) => piece !== "");
}

export class Texts extends Expressions {
  #depthInStrings = 0;

  /** A text to the end of its line. */
  line(pieces: readonly Piece[], maySpeak: boolean): string {
    return withEscapes(textLine(this.#guarded(pieces, maySpeak)));
  }

  literal(pieces: readonly Piece[], maySpeak = false): Code {
    return atom(withEscapes(text(this.#guarded(pieces, maySpeak)).text));
  }

  #guarded(written: readonly Piece[], maySpeak: boolean): readonly Piece[] {
    const pieces = written.map((piece) =>
      typeof piece === "string" ? piece.replaceAll("//", `/${ESCAPE}/`) : piece
    );
    const [first, ...rest] = pieces;
    const name = typeof first === "string" && /^(.*?)\s?[:：]/.exec(first)?.[1];
    if (!name || !this.context.cast.has(name) || (maySpeak && SPEAKER.test(first))) return pieces;
    return [first.replace(":", `${ESCAPE}:`), ...rest];
  }

  protected string(nodes: readonly Node[]): Code {
    this.#depthInStrings++;
    const pieces = this.pieces(nodes);
    this.#depthInStrings--;
    return string(...pieces);
  }

  /** The pieces of what is shown. A run of blanks is one space there. */
  shown(nodes: readonly Node[]): Piece[] {
    const { needs } = this.context;
    // The blanks at either end are not written, unless a line is joined there.
    const inner = nodes.map((node, at) =>
      node.kind !== "text" ? node : {
        ...node,
        text: trimmed([node.text.replace(/[ \t]+/g, " ")], at === 0, at === nodes.length - 1).join(
          "",
        ),
      }
    );
    const isPlain = nodes.every(({ kind }) => kind === "text");
    if (!isPlain && this.#gapsAfter(inner, [true])?.includes(true) !== false) needs.add("spacing");
    return this.pieces(nodes).map((piece) =>
      typeof piece === "string" ? piece.replace(/[ \t]+/g, " ") : piece
    );
  }

  /** Whether the words may end in a gap, for each such start. Nothing if two gaps may meet. */
  #gapsAfter(nodes: readonly Node[], starts: readonly boolean[]): boolean[] | undefined {
    let gaps = [...starts];
    for (const node of nodes) {
      if (node.kind === "text") {
        if (/\t| {2}/.test(node.text) || (gaps.includes(true) && node.text.startsWith(" "))) return;
        if (node.text !== "") gaps = [node.text.endsWith(" ")];
      } else if ("branches" in node) {
        const ends = node.branches.map(({ body }) => this.#gapsAfter(body, gaps));
        if (ends.includes(undefined)) return;
        gaps = [...new Set([...ends.flatMap((end) => end!), ...takesOne(node) ? [] : gaps])];
      } else if (node.kind === "print" && K.isOnly(this.kindsOf(node.value), K.NUMBER | K.BOOL)) {
        gaps = [false];
      } else return;
    }
    return gaps;
  }

  pieces(nodes: readonly Node[]): Piece[] {
    const pieces: Piece[] = [];
    for (const node of nodes) {
      const last = pieces.at(-1);
      if (node.kind === "text" && typeof last === "string") pieces.splice(-1, 1, last + node.text);
      else if (node.kind === "text") pieces.push(node.text);
      else if (node.kind === "print" || "branches" in node) pieces.push(this.#piece(node));
      else if (node.kind !== "glue" && node.kind !== "newline") {
        this.context.report.warn(node.place, problems.NOT_WORDS);
      }
    }
    return pieces;
  }

  /** Where there is no line for a function to write to, its words become a part of the piece. */
  captured(node: Node): Node {
    if (writersIn(node, this.context.analysis.effects).length > 0) this.#capturing.add(node);
    return node;
  }

  readonly #capturing = new Set<Node>();

  #piece(node: Node): Code {
    const { context } = this;
    const { effects } = context.analysis;
    const isInString = this.#depthInStrings > 0;
    const captures = this.#capturing.has(node) ||
      (isInString && writersIn(node, effects).length > 0);
    let code = node.kind === "print"
      ? this.#printed(node.value)
      : node.kind === "sequence"
      ? this.#sharedSequence(node)
      : this.#choice(node as Condition, 0);
    if (captures) code = this.#words(code);
    const isText = captures || context.shared.has(node) ||
      (node.kind === "print" && effects.writes(node.value));
    return isInString && isText ? context.call("printed", code) : code;
  }

  #words(code: Code): Code {
    this.context.needs.add("spacing");
    return this.context.call("words", lambda(code));
  }

  #printed(value: Expression): Code {
    const { analysis: { effects, wordy }, needs } = this.context;
    if (value.kind === "call" && effects.writes(value)) {
      const [callee] = effects.calleesOf(value);
      return wordy.has(callee) ? this.call(value) : this.#words(this.call(value));
    }
    const plain = K.INT | K.BOOL | K.STRING | K.LIST | K.ADDRESS | K.WHOLE_FLOAT;
    if (!K.isOnly(this.kindsOf(value), plain)) needs.add("format");
    return this.value(value);
  }

  /** A string, unless it holds what a function writes, which only a text can. */
  #alternative(nodes: readonly Node[]): Code {
    const [only] = nodes;
    if (nodes.length === 1 && only.kind !== "print" && "branches" in only) return this.#piece(only);
    const { effects } = this.context.analysis;
    const isText = this.#depthInStrings === 0 &&
      allIn(nodes).some((part) => effects.writes(part) || this.context.shared.has(part as Node));
    return isText ? this.literal(this.pieces(nodes)) : string(...this.pieces(nodes));
  }

  testOf({ subject }: Condition, { test }: Branch): Code {
    return subject ? this.equality(subject, test!) : this.test(test!);
  }

  #choice(condition: Condition, at: number): Code {
    const branch = condition.branches[at];
    if (branch === undefined) return string("");
    if (branch.test === undefined) return this.#alternative(branch.body);
    const taken = logic("&", [this.testOf(condition, branch), this.#alternative(branch.body)]);
    // `a & b | c` is how the manual writes it.
    const otherwise = logic("|", [atom("_"), this.#choice(condition, at + 1)]);
    return { ...otherwise, text: taken.text + otherwise.text.slice(1), sign: undefined };
  }

  #sequence({ order, branches }: NodeOf<"sequence">): Code {
    const items = branches.map(({ body }) => {
      const code = this.#alternative(body);
      const isCalled = allIn(body).some(({ kind }) => kind === "call");
      return isCalled || this.context.analysis.effects.change(body) ? lambda(code) : code;
    });
    this.context.call(order);
    return atom(order + tuple(items).text);
  }

  /** One that is in an option and in its echo is one sequence, so it becomes a function. */
  #sharedSequence(node: NodeOf<"sequence">): Code {
    const { context, context: { shared, names } } = this;
    if (!shared.has(node)) return this.#sequence(node);
    if (shared.get(node) === undefined) {
      const locals = new Set(
        allIn([node]).flatMap((part) =>
          part.kind === "variable" && context.homes.has(part.variable)
            ? names.of(part.variable)
            : []
        ),
      );
      const name = names.take("wording");
      const depth = this.#depthInStrings;
      this.#depthInStrings = 0;
      const body = this.literal([this.#sequence(node)]).text;
      this.#depthInStrings = depth;
      context.above.push(row(`:$${name}(${[...locals].join(", ")}) ${body}`, node.place));
      shared.set(node, call(name, ...[...locals].map(atom)));
    }
    return shared.get(node)!;
  }

  /**
   * `# mood: calm` has a name. A second tag of that name stays whole, as one without does, and so
   * does one that our players would act on, except the speaker.
   */
  tags(all: readonly (readonly Node[])[]): Code {
    const keys = new Set<string>();
    const [named, plain]: Code[][] = [[], []];
    for (const nodes of all) {
      this.#depthInStrings++;
      const pieces = trimmed(this.pieces(nodes.filter(isInline)), true, true);
      this.#depthInStrings--;
      const [first, ...rest] = pieces;
      const [, key, value] =
        typeof first === "string" && /^([^\s:]+):[ \t]*(?![ \t]|\/\/)(.*)$/.exec(first) ||
        [];
      const isPlayed = key !== "speaker" && PLAYED_TAGS.includes(key?.toLowerCase() ?? "");
      if (key === undefined || isPlayed || /^\d+$/.test(key) || keys.size === keys.add(key).size) {
        plain.push(string(...pieces));
      } else named.push(pair(string(key), string(value, ...rest)));
    }
    return tags([...plain, ...named]);
  }

  tagged(all: readonly (readonly Node[])[], code: Code): Code {
    const given = all.filter((nodes) =>
      hasWords(nodes) || nodes.some(({ kind }) => kind !== "text")
    );
    return given.length === 0 ? code : infix(this.tags(given), "#", code);
  }
}
