/** Writing a run of options, and what has the player choose among them. */
import { atom, type Code, infix, item, logic, string } from "../code.ts";
import type { Place } from "../report.ts";
import { heading, type Row, row } from "../writer.ts";
import type { Context } from "./context.ts";
import {
  allIn,
  leaves,
  menuAfter,
  type Node,
  type NodeOf,
  optionsBefore,
  stepsIn,
} from "./model.ts";
import { type Texts, trimmed } from "./texts.ts";
import { HELD, JOINING, WAITING } from "./waiting.ts";

type Option = NodeOf<"option">;

/** `isTail` says that nothing of the scene follows the block. */
type BlockWriter = (head: Place, block: readonly Node[], isTail: boolean) => Row[];

export class Menus {
  readonly #context: Context;
  readonly #texts: Texts;
  readonly #block: BlockWriter;

  constructor(context: Context, texts: Texts, block: BlockWriter) {
    this.#context = context;
    this.#texts = texts;
    this.#block = block;
  }

  #isEntered({ body }: Option): boolean {
    const { jumps } = this.#context.analysis;
    return stepsIn(body).some((step) => step.kind === "label" && jumps.has(step.label));
  }

  #isAlwaysThere(option: Option): boolean {
    return !option.test && !(option.isOnce && this.#context.analysis.paths.comesBack(option));
  }

  #needed(options: Option[]): Option[] {
    const written = options.filter(({ isImplied }) => !isImplied);
    return written.some((one) => this.#isAlwaysThere(one)) ? written : options;
  }

  /** Whether an option's words or its condition ask how many come before it, fallbacks included. */
  #counts(options: readonly Option[]): boolean {
    return allIn(options.flatMap(({ test, text = [] }) => [...test ? [test] : [], ...text]))
      .some((part) => part.kind === "operation" && part.name === "CHOICE_COUNT");
  }

  /** Whether `---` and `fallback!` will do. `next` is what follows the menu. */
  #isPlain(options: readonly Option[], next: Node | undefined): boolean {
    const { waiting } = this.#context.analysis;
    const fallbacks = options.filter(({ text }) => !text);
    const isSpecial = (one: Option): boolean =>
      !!(waiting.at(one) & HELD) || waiting.needsOfferIf(one) || this.#isEntered(one);
    if (options.some(isSpecial)) return false;
    if (fallbacks.length === 0) return options.some((one) => this.#isAlwaysThere(one));
    // `---` would end a line that the fallback leaves unfinished.
    const [{ body }] = fallbacks;
    const isUnfinished = !leaves(body) &&
      (!next || waiting.at(next) & JOINING ||
        stepsIn(body).some((step) => waiting.mayBeGlued(step)));
    return fallbacks.length === 1 && this.#isAlwaysThere(fallbacks[0]) && !isUnfinished &&
      !this.#counts(options);
  }

  #options(options: readonly Option[], bodyOf: (option: Option) => Row[]): Row[] {
    return [
      ...options.filter(({ text }) => text).flatMap((one) => this.option(one, bodyOf)),
      ...options.filter(({ text }) => !text).flatMap((one) => [
        ...this.#context.comments.take(one.place),
        heading(this.#context.call("fallback"), one.place, bodyOf(one)),
      ]),
    ];
  }

  /** The options that end at the menu `block[at]`, and that menu. */
  menu(block: readonly Node[], at: number, isTail: boolean): Row[] {
    const options = this.#needed(optionsBefore(block, at));
    const { place } = options.at(-1)!;
    const isLast = isTail && at === block.length - 1;
    const bodyOf = (option: Option): Row[] => this.#block(option.place, option.body, isLast);
    if (this.#isPlain(options, block[at + 1])) {
      return [...this.#options(options, bodyOf), ...isLast ? [] : [row("---", place)]];
    }
    const rows = options.flatMap((one) => this.option(one, bodyOf));
    return [...rows, row(this.#context.call("gather"), place)];
  }

  /**
   * `- (top)` with options that lead back to it is a `menu!`. Gives its rows and the index of its
   * end, if the label `block[at]` starts one.
   */
  loop(block: readonly Node[], at: number): [Row[], number] | undefined {
    const context = this.#context;
    const { jumps, effects, waiting } = context.analysis;
    const start = block[at] as NodeOf<"label">;
    const end = menuAfter(block, at);
    if (end < 0 || !jumps.has(start.label) || effects.counted.has(start.label)) return undefined;
    const options = this.#needed(optionsBefore(block, end));
    const lead = block.slice(at + 1, block.indexOf(options[0], at));
    const repeats = ({ text, body }: Option): boolean =>
      !!text && jumps.get(start.label)!.includes(body.at(-1) as NodeOf<"move">);
    const isSimple = (step: Node): boolean =>
      !["label", "option", "move"].includes(step.kind) &&
      !(step.kind === "assignment" && step.declares);
    const isLoop = options.filter(repeats).length === jumps.get(start.label)!.length &&
      !context.analysis.doors.has(start.label) && !(waiting.at(start) & WAITING) &&
      stepsIn(lead).every(isSimple) && this.#isPlain(options, block[end + 1]);
    if (!isLoop) return undefined;
    const above = context.comments.take(start.place);
    const opening = this.#block(start.place, lead, false);
    const rows = this.#options(options, (option) => {
      const { body, text } = option;
      if (repeats(option)) return this.#block(option.place, body.slice(0, -1), false);
      const exit = text && !leaves(body) ? [row(context.call("leave menu"))] : [];
      return [...this.#block(option.place, body, false), ...exit];
    });
    return [[...above, row(context.call("menu"), start.place, [...opening, ...rows])], end];
  }

  option(option: Option, bodyOf: (option: Option) => Row[]): Row[] {
    const context = this.#context;
    const { text, test, label, place } = option;
    const unvisited = context.selfCounting.has(label)
      ? [infix(this.#texts.count(label), "==", atom("0"))]
      : [];
    const tests = [...test ? [this.#texts.test(test)] : [], ...unvisited];
    const above = context.comments.take(place);
    const body = bodyOf(option);
    if (text && context.analysis.waiting.needsOfferIf(option)) {
      const head = context.call(
        "offer if",
        this.#wording(text),
        tests[0] ? logic("&", tests) : atom("true"),
      );
      return [...above, row(head, place, body)];
    }
    const head = this.#head(option, unvisited.length === 0 && option.isOnce);
    const written = (code: Code): Row => (text ? row : heading)(code, place, body);
    if (tests.length === 0) return [...above, written(head)];
    // A jump goes into an `if` whatever its condition, but not past `&`.
    if (!this.#isEntered(option)) return [...above, written(logic("&", [...tests, head]))];
    return [...above, row(context.call("if", logic("&", tests)), place, [written(head)])];
  }

  #pieces(text: readonly Node[]): ReturnType<typeof trimmed> {
    const nodes = text.filter(({ kind }) => kind !== "tag");
    return trimmed(this.#texts.shown(nodes.map((node) => this.#texts.captured(node))), true, true);
  }

  #wording(text: readonly Node[]): Code {
    const tags = text.flatMap((node) => node.kind === "tag" ? [node.pieces] : []);
    return this.#texts.tagged(tags, this.#texts.literal(this.#pieces(text)));
  }

  #head({ text, label }: Option, isOnce: boolean): Code {
    const context = this.#context;
    if (!text) return context.call("otherwise");
    const hasTags = text.some(({ kind }) => kind === "tag");
    if (!isOnce) {
      return atom(
        `*${hasTags ? item(this.#wording(text)) : this.#texts.line(this.#pieces(text), false)}`,
      );
    }
    const name = label.name ? [string(context.names.once(label))] : [];
    const head = context.call("once", this.#wording(text), ...name);
    return hasTags ? head : { ...head, text: head.text.replace(/(?<!\\) \|\)$/, ")") };
  }
}
