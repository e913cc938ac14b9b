/** The game's commands and functions: the calls of them, and the script that stands in for them. */
import { standIn } from "../stand_in.ts";
import { groupBy } from "../../groups.ts";
import { atom, call, type Code, infix, type Piece, string } from "../code.ts";
import { BLANK, comment, type Row, row } from "../writer.ts";
import type { Context } from "./context.ts";
import type { Expressions } from "./expressions.ts";
import type { Content } from "./markup.ts";
import { type Expression, HOLE, type Of, type Template } from "./syntax.ts";
import { NUMBER } from "./texts.ts";
import type { Plain } from "./types.ts";

interface Word {
  readonly pieces: readonly Content[];
  readonly isQuoted: boolean;
}

/** Commands of one name and one number of arguments. */
interface Command {
  readonly name: string;
  readonly types: readonly Plain[];
  readonly first: Template;
}

/** The modes of `<<set_saliency>>`. */
const SALIENCY = /^(first|random|best|(random_)?best_least_recent)$/;

const filled = (words: string, values: Iterator<Expression, undefined>): Content[] =>
  words.split(HOLE).flatMap((piece, at) => at === 0 ? [piece] : [values.next().value!, piece])
    .filter((piece) => piece !== "");

/** As Yarn Spinner's runners split a command: at blanks, except between quotes. */
function wordsOf(command: Template): Word[] {
  const values = command.values.values();
  return Array.from(command.words.matchAll(/"((?:[^"\\]|\\.)*)"?|\S+/g), ([all, quoted]) => ({
    pieces: filled(quoted?.replace(/\\(["\\])/g, "$1") ?? all, values),
    isQuoted: quoted !== undefined,
  }));
}

/** Nothing if a value is part of it. */
function literal({ pieces }: Word): string | undefined {
  return pieces.length === 1 && typeof pieces[0] === "string" ? pieces[0] : undefined;
}

const keyOf = (words: readonly Word[]): string => `${literal(words[0])} ${words.length}`;

const parameterName = (at: number): string => at < 26 ? String.fromCharCode(97 + at) : `a${at}`;

function parameters(types: readonly (Plain | undefined)[]): string {
  return types.map((type, at) => parameterName(at) + (type ? `::is ${type}` : "")).join(", ");
}

export class Host {
  readonly #context: Context;
  readonly #expressions: Expressions;
  readonly #commands = new Map<string, Command>();
  #isPlainUsed = false;

  /** The game's names are given out first, as they are the hardest to change. */
  constructor(context: Context, expressions: Expressions) {
    this.#context = context;
    this.#expressions = expressions;
    for (const { name } of context.model.callsOf()) context.nameOf("function", name);
    const all = context.model.statements.filter((each) => each.kind === "command")
      .map(({ text }) => ({ text, words: wordsOf(text) }))
      .filter(({ words }) => literal(words[0]) !== undefined && !this.#own(words));
    for (const [key, uses] of groupBy(all, ({ words }) => keyOf(words))) {
      const [name, ...args] = uses[0].words;
      // An argument is a number or a boolean only if it is one in every use.
      const types = args.map((_, at) => {
        const found = new Set(uses.map(({ words }) => this.#typeOf(words[at + 1])));
        return found.size === 1 ? [...found][0] : "string";
      });
      this.#commands.set(key, { name: literal(name)!, types, first: uses[0].text });
      context.nameOf("command", literal(name)!);
    }
  }

  /** `isOwn` says that Anselme does it, and that the lines above need no flush for it. */
  callOf(text: Template): { code: Code; isOwn: boolean } {
    const words = wordsOf(text);
    const own = this.#own(words);
    if (own) return { code: own, isOwn: true };
    const command = literal(words[0]) === undefined ? undefined : this.#commands.get(keyOf(words));
    if (command === undefined) {
      this.#isPlainUsed = true;
      const whole = this.#string(filled(text.words, text.values.values()));
      return { code: call(this.#plainName, whole), isOwn: false };
    }
    const args = command.types.map((type, at) => this.#argument(words[at + 1], type));
    return { code: call(this.#context.nameOf("command", command.name), ...args), isOwn: false };
  }

  /** Empty if the story asks nothing of its game. `file` is where they go. */
  rows(file: string): Row[] {
    const functions = this.#functions(file);
    const commands = [...this.#commands.values()].map(({ name, types, first }) => {
      const words = types.flatMap((_, at): Piece[] => [" ", atom(parameterName(at))]);
      const body = call(this.#plainName, string(name, ...words)).text;
      const own = this.#context.nameOf("command", name);
      return row(`:@$${own}(${parameters(types)}) ${body}`, first.place);
    });
    const hasCommands = commands.length > 0 || this.#isPlainUsed;
    if (!hasCommands && functions.length === 0) return [];
    const plain = [
      ...comment([
        "A command only prints itself, to the console. For silence, put () in place of the print.",
      ]),
      row(
        `:${
          this.#isPlainUsed ? "@" : ""
        }$${this.#plainName}(words::is string) print("<<{words}>>")`,
      ),
    ];
    return [
      ...comment([
        "Stand-ins for what the game defines, so that the story can be played without it.",
      ]),
      BLANK,
      ...hasCommands ? [...plain, BLANK, ...commands, BLANK] : [],
      ...functions,
    ];
  }

  /** It takes the whole of a command whose name is worked out. */
  get #plainName(): string {
    return this.#context.nameOf("function", "game command");
  }

  #functions(file: string): Row[] {
    const { model, report } = this.#context;
    const { types } = model;
    const unread = new Set(model.statements.map((each) => each.kind === "run" && each.value));
    const calls = groupBy(model.callsOf(), ({ name, args }) => `${name} ${args.length}`);
    return Array.from(calls.values(), (uses) => {
      const [first] = uses;
      const read = uses.find((use) => !unread.has(use));
      const result = read ? this.#resultOf(read) : "()";
      if (read) report.warn(read.place, standIn(first.name, result, file));
      const checks = first.args.map((_, at) => {
        const found = new Set(uses.map(({ args }) => types.plain(args[at])));
        return found.size === 1 ? [...found][0] : undefined;
      });
      const name = this.#context.nameOf("function", first.name);
      return row(`:@$${name}(${parameters(checks)}) ${result}`, first.place);
    });
  }

  /** The host script runs before the story's enums are defined, so it gives a raw value. */
  #resultOf(use: Of<"call">): string {
    const type = this.#context.model.types.of(use);
    if (typeof type !== "object") return this.#expressions.blank(type).text;
    const value = type.cases[0]?.value;
    return value ? this.#expressions.value(value).text : "0";
  }

  #own([name, argument, ...more]: readonly Word[]): Code | undefined {
    if (argument === undefined || more.length > 0) return undefined;
    const word = literal(argument) ?? "";
    if (literal(name) === "wait") {
      if (/^\d*\.?\d+$/.test(word)) return call("wait", atom(word));
      if (this.#typeOf(argument) === "number") {
        return call("wait", this.#argument(argument, "number"));
      }
    }
    if (literal(name) !== "set_saliency" || !SALIENCY.test(word)) return undefined;
    this.#context.helpers.add("best of");
    return infix(atom("saliency"), "=", string(word.replaceAll("_", " ")));
  }

  #typeOf({ pieces, isQuoted }: Word): Plain {
    const [only] = pieces;
    if (isQuoted || pieces.length !== 1) return "string";
    if (typeof only !== "string") return this.#context.model.types.plain(only) ?? "string";
    return NUMBER.test(only) ? "number" : /^(true|false)$/.test(only) ? "boolean" : "string";
  }

  #string(pieces: readonly Content[]): Code {
    return string(
      ...pieces.map((each) => typeof each === "string" ? each : this.#expressions.shown(each)),
    );
  }

  #argument(word: Word, type: Plain): Code {
    const [only] = word.pieces;
    if (word.pieces.length !== 1 || this.#typeOf(word) !== type) return this.#string(word.pieces);
    if (typeof only !== "string") {
      return word.isQuoted ? this.#string([only]) : this.#expressions.shown(only);
    }
    return type === "string" ? string(only) : atom(only);
  }
}
