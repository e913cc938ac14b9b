/** Yarn's lines as Anselme texts: their speakers, markup, tags and IDs. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { groupBy } from "../../groups.ts";
import {
  atom,
  call,
  type Code,
  definition,
  infix,
  pair,
  type Piece,
  sequence,
  string,
  struct,
  text,
  textLine,
  tuple,
} from "../code.ts";
import type { Place } from "../report.ts";
import type { Context } from "./context.ts";
import type { Expressions } from "./expressions.ts";
import {
  type Content,
  isForm,
  type Marker,
  type Property,
  readMarkup,
  type Span,
} from "./markup.ts";
import * as problems from "./problems.ts";
import { HOLE, type Line, linesOf, partsOf, type Template } from "./syntax.ts";

/** A line, ready to be written as a text. */
export interface Text {
  /** As the rest of a line, and inside an expression. */
  readonly line: string;
  readonly literal: Code;
  readonly tags: readonly Code[];
}

export const NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d{1,9})?$/;

const STYLES: Readonly<Record<string, string>> = { b: "bold", i: "italic" };
/** The players would show another speaker for these, or look for a file. */
const ACTED_ON = ["speaker", "from", "image", "sound", "music"];
const OLD_LINK = /^\[\[.*\]\]$/;
const TRUE = atom("true");

/** Who says it, and the rest. A colon as in `10:30` or `http://` is part of the text. */
export function speechIn(line: Template): [speaker: Template, rest: Template] | undefined {
  const [label, name] = /^((?:[^:\\[]|\\[^[\]])+):\s*/.exec(line.words) ?? [];
  if (label === undefined || /^(\d:\d|.:\/\/)/.test(line.words.slice(name.length - 1))) return;
  const count = name.split(HOLE).length - 1;
  return [
    { ...line, words: name.trim().replaceAll("\\:", ":"), values: line.values.slice(0, count) },
    { ...line, words: line.words.slice(label.length), values: line.values.slice(count) },
  ];
}

/** Whether `cast` could find this name at the start of a text. */
const isCastable = (name: string): boolean => !/[\0:：\\|{\t)\]}]/.test(name);

/** Also escapes what only looks like a tag or a comment. A `HOLE` stands for a backslash. */
function escaped(write: (pieces: Piece[]) => string, pieces: readonly Piece[]): string {
  const marked = pieces.map((piece) =>
    typeof piece === "string" ? piece.replace(/(?<=^|\s)(#|\/\/)/g, `${HOLE}$&`) : piece
  );
  return write(marked).replaceAll(HOLE, "\\");
}

/** Without pieces it has one empty part, which `||` would not have, to carry its tags. */
function textIn(pieces: readonly Piece[]): Code {
  return atom(pieces.length === 0 ? "|  |" : escaped((marked) => text(marked).text, pieces));
}

export class Texts {
  readonly #context: Context;
  readonly #expressions: Expressions;
  /** Each name, and where it first speaks. */
  readonly cast = new Map<string, Place>();
  /** For each wording, the IDs that it has had. */
  readonly #takes = new Map<string, string[]>();
  readonly #ids = new Set<string>();

  constructor(context: Context, expressions: Expressions) {
    this.#context = context;
    this.#expressions = expressions;
    const spoken = context.model.statements.filter(({ kind }) => kind !== "options");
    for (const line of spoken.flatMap(linesOf)) {
      const name = speechIn(line)?.[0].words;
      if (name && isCastable(name) && !this.cast.has(name)) this.cast.set(name, line.place);
    }
  }

  /** Players are not shown an option's speaker, so there a name counts only if it is in the cast. */
  textOf(line: Line, isOption: boolean): Text {
    const speech = speechIn(line);
    const isCast = this.cast.has(speech?.[0].words ?? "");
    const [speaker, rest] = speech && (isCast || !isOption) ? speech : [undefined, line];
    const said = this.piecesOf(rest);
    const take = this.#takeOf(line, speaker, said);
    const tags = this.#tagsOf(line);
    if (speaker && !isCast) tags.unshift(pair(string("speaker"), this.#nameOf(speaker)));
    const [first] = said;
    const [, start = ""] = typeof first === "string" && /^([^:：]*)[:：]/.exec(first) || [];
    if (isCast) said.unshift(`${speaker!.words}: `);
    else if (this.cast.has(start.trim())) said[0] = (first as string).replace(/[:：]/, `${HOLE}$&`);
    const pieces = [...said, ...take];
    return { line: escaped(textLine, pieces), literal: textIn(pieces), tags };
  }

  /** `warn` is for words that stand elsewhere than at their place, as a translation's do. */
  piecesOf(
    template: Template,
    warn = (problem: Problem): void => this.#context.report.warn(template.place, problem),
  ): Piece[] {
    if (OLD_LINK.test(template.words) && template.values.length === 0) {
      warn(problems.oldLink());
      return [template.words];
    }
    return this.#nested(readMarkup(template, warn), 0, template.place);
  }

  #nameOf({ words, values }: Template): Code {
    return string(
      ...words.split(HOLE).flatMap((piece, at) =>
        at === 0 ? [piece] : [this.#piece(values[at - 1]), piece]
      ),
    );
  }

  /** An ID is made from a line's words, so the same words under another ID need other code. */
  #takeOf(line: Line, speaker: Template | undefined, said: readonly Piece[]): Code[] {
    const [, kind, id] = line.tags.map((tag) => /^(line|shadow):(.+)/.exec(tag)).find(Boolean) ??
      [];
    if (id === undefined) return [];
    if (kind === "line" && this.#ids.size === this.#ids.add(id).size) {
      this.#context.report.warn(line.place, problems.repeatedId(id));
      return [];
    }
    const key = `${speaker?.words.toLowerCase()}\n${text(said).text}`;
    const ids = this.#takes.get(key) ?? this.#takes.set(key, []).get(key)!;
    const number = ids.indexOf(id) + 1 || ids.push(id);
    const take = number > 1
      ? [infix(pair(string("take"), atom(String(number))), "#", string())]
      : [];
    this.#context.said.set(line.place, { id, line, take, hasSpeaker: speaker !== undefined });
    return take;
  }

  #tagName(name: string, place: Place): Code {
    if (!ACTED_ON.includes(name)) return string(name);
    this.#context.report.warn(place, problems.takenTag(name, `yarn ${name}`));
    return string(`yarn ${name}`);
  }

  /** `#sad` is `sad: true`, and `#mood:sad` is `mood: "sad"`. */
  #tagsOf({ tags, place }: Line): Code[] {
    const own = tags.filter((tag) => !/^(line|shadow):./.test(tag));
    return Array.from(groupBy(own, (tag) => tag.split(":")[0]), ([name, same]) => {
      const values = same.map((tag) => tag === name ? TRUE : string(tag.slice(name.length + 1)));
      return pair(this.#tagName(name, place), values.length === 1 ? values[0] : tuple(values));
    });
  }

  #piece(content: Content): Piece {
    return typeof content === "string" ? content : this.#expressions.shown(content);
  }

  /** The markers of `spans` are alike up to `depth`. Those that overlap are cut in two. */
  #nested(spans: readonly Span[], depth: number, place: Place): Piece[] {
    const pieces: Piece[] = [];
    for (let at = 0; at < spans.length;) {
      const { content, within: { [depth]: marker } } = spans[at];
      const from = at++;
      while (marker && spans[at]?.within[depth] === marker) at++;
      const piece = marker
        ? this.#tagged(marker, this.#nested(spans.slice(from, at), depth + 1, place), place)
        : typeof content === "string" || "kind" in content
        ? this.#piece(content)
        : isForm(content)
        ? this.#form(content)
        : this.#tagged(content, [], place);
      const last = pieces.at(-1);
      if (typeof piece === "string" && typeof last === "string") pieces[pieces.length - 1] += piece;
      else pieces.push(piece);
    }
    return pieces;
  }

  #valueOf({ isQuoted, pieces }: Property): Code {
    const [only] = pieces;
    if (!isQuoted && pieces.length === 1) {
      if (typeof only !== "string") return this.#expressions.value(only);
      if (NUMBER.test(only) || /^(true|false)$/i.test(only)) return atom(only.toLowerCase());
    }
    return string(...pieces.map((piece) => this.#piece(piece)));
  }

  #tagged({ name, properties }: Marker, inside: readonly Piece[], place: Place): Code {
    const own = properties.size === 1 ? properties.get(name) : undefined;
    const all = Array.from(properties, ([key, each]) => pair(string(key), this.#valueOf(each)));
    const value = own ? this.#valueOf(own) : all.length > 0 ? struct(all) : TRUE;
    const key = this.#tagName(Object.hasOwn(STYLES, name) ? STYLES[name] : name, place);
    return infix(pair(key, value), "#", textIn(inside));
  }

  /** `%` stands for the value. */
  #form({ name, properties }: Marker): Code {
    const given = properties.get("value")!;
    const [first] = given.pieces;
    const written = typeof first === "object" && given.pieces.length === 1 ? first : undefined;
    const value = written ? this.#expressions.value(written) : this.#valueOf(given);
    const isChancy = written && partsOf(written).some(({ kind }) => kind === "call");
    let isShown = false;
    const filled = (piece: Content): Piece[] =>
      typeof piece !== "string" ? [this.#piece(piece)] : piece.split(/(\\?%)/).map((part) => {
        if (part !== "%") return part === "\\%" ? "%" : part;
        isShown = true;
        const shown = written ? this.#expressions.shown(written) : value;
        return isChancy ? atom("value") : shown;
      });
    const forms = struct(
      [...properties].filter(([key]) => key !== "value").map(([key, form]) => {
        const word = /^(true|false)$/i.test(key) ? key.toLowerCase() : key;
        return pair(
          NUMBER.test(key) ? atom(key) : string(word),
          string(...form.pieces.flatMap(filled)),
        );
      }),
    );
    const isWords = name !== "select" && written &&
      this.#context.model.types.plain(written) === "string";
    const chosen = (by: Code): Code =>
      call(name, isWords ? this.#context.helper("as number", by) : by, forms);
    return isChancy && isShown
      ? sequence(definition("value", value), chosen(atom("value")))
      : chosen(value);
  }
}
