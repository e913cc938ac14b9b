/** Writing the statements of a scene or a function. */
import { ARROW } from "../../../library/modules/ink/counts.ts";
import { atom, type Code, definition, infix, NIL, string, tuple } from "../code.ts";
import type { Place } from "../report.ts";
import { heading, isCode, type Row, row } from "../writer.ts";
import type { Context } from "./context.ts";
import * as K from "./kinds.ts";
import { hasWords } from "./lines.ts";
import { Menus } from "./menus.ts";
import {
  type Expression,
  flowOf,
  isFunction,
  isTarget,
  leaves,
  type Node,
  type NodeOf,
  operandsOf,
  optionsBefore,
  stepsIn,
} from "./model.ts";
import { Texts, trimmed } from "./texts.ts";
import { GLUED, HELD, JOINING, OPEN, THREAD, WAITING } from "./waiting.ts";

/** A scene takes no more. Beyond that, its arguments go in one tuple. */
export const MOST_ARGUMENTS = 6;

export class Statements {
  readonly texts: Texts;
  readonly #context: Context;
  readonly #menus: Menus;

  constructor(context: Context) {
    this.#context = context;
    this.texts = new Texts(context);
    this.#menus = new Menus(context, this.texts, (...block) => this.#below(...block));
  }

  /** `isTail` says that nothing of the scene follows the block. */
  block(steps: readonly Node[], isTail = false): Row[] {
    const isNeedless = (step: Node, at: number): boolean =>
      step.kind === "done" && step.isImplied === true && leaves(steps.slice(0, at));
    const block = steps.filter((step, at) => !isNeedless(step, at));
    const gathered = new Set<Node>(
      block.flatMap((step, at) => step.kind === "menu" ? optionsBefore(block, at) : []),
    );
    const rows: Row[] = [];
    for (let at = 0; at < block.length; at++) {
      const step = block[at];
      const loop = step.kind === "label" ? this.#menus.loop(block, at) : undefined;
      if (loop) {
        rows.push(...loop[0]);
        at = loop[1];
      } else if (step.kind === "menu") rows.push(...this.#menus.menu(block, at, isTail));
      else if (step.kind === "option") {
        if (gathered.has(step) || step.isImplied) continue;
        rows.push(...this.#menus.option(step, ({ place, body }) => this.#below(place, body)));
      } else rows.push(...this.#placed(step));
    }
    return rows;
  }

  /** The block of an option or a branch, with the comments that it ends in. */
  #below(head: Place, body: readonly Node[], isTail = false): Row[] {
    const rows = this.block(body, isTail);
    const last = stepsIn(body).findLast(({ kind }) => kind !== "newline" && kind !== "menu");
    return [...rows, ...this.#context.comments.takeInside(head, last?.place ?? head)];
  }

  #placed(step: Node): Row[] {
    const context = this.#context;
    const isSilent = step.kind === "newline" || (step.kind === "done" && step.isImplied);
    const above = isSilent ? [] : context.comments.take(step.place);
    const holds = context.analysis.waiting.needsHolding(step) &&
      !(step.kind === "move" && step.how === "thread");
    const hold = holds ? [row(context.call("hold options"), step.place)] : [];
    const rows = this.#step(step).map((each) => "level" in each ? row(each, step.place) : each);
    return [...above, ...hold, ...rows];
  }

  #step(step: Node, flags = this.#context.analysis.waiting.at(step)): (Code | Row)[] {
    const context = this.#context;
    switch (step.kind) {
      case "line":
        return this.#line(step);
      case "newline":
        return flags & OPEN ? [context.call("end line")] : [];
      case "glue":
        return [this.#glue(step.gap)];
      case "label":
        return this.#label(step);
      case "condition":
        return this.#condition(step, 0);
      case "sequence":
        return [this.#sequence(step)];
      case "assignment":
        return [this.#assignment(step)];
      case "do":
        return [this.#call(step.value)];
      case "return":
        return [context.call("return", ...step.value ? [this.texts.value(step.value, true)] : [])];
      case "move":
        return this.#move(step);
      case "back":
        return [context.call("go back")];
      case "done":
        return [context.call(flags & (WAITING | HELD | THREAD) ? "done" : "end story")];
      default:
        return [context.call("end story")];
    }
  }

  #glue(gap: string): Code {
    // Two glues in a row keep a space that either has.
    this.#context.needs.add("spacing");
    return this.#context.call("glue", ...gap ? [] : [string("")]);
  }

  #line(line: NodeOf<"line">): (Code | Row)[] {
    const context = this.#context;
    const { waiting } = context.analysis;
    if (waiting.isIdle(line)) return this.#step({ ...line, kind: "newline" }, waiting.at(line));
    const form = waiting.formOf(line);
    const all = this.texts.shown(line.pieces);
    const keepsEnd = form === "part" || !hasWords(line.pieces) && !!(waiting.at(line) & GLUED) ||
      (form === "plain" && waiting.mayBeGlued(line));
    const pieces = trimmed(all, !(waiting.at(line) & JOINING), !keepsEnd);
    if (form === "part" || pieces.length === 0) context.needs.add("spacing");
    // `||` has no part to bear its tags.
    const bare = pieces.length === 0 ? atom("|") : undefined;
    const code = form === "part"
      ? context.call("part", bare ?? this.texts.literal(pieces, true))
      : bare ?? atom(this.texts.line(pieces, true));
    const { text: tags } = this.texts.tagged(line.tags, atom(""));
    const written = tags ? row(tags.trimEnd(), line.place, [row(code, line.place)]) : code;
    if (form !== "glued") return [written];
    const last = all.at(-1);
    return [written, this.#glue(typeof last === "string" && last.endsWith(" ") ? " " : "")];
  }

  #label({ label }: NodeOf<"label">): Code[] {
    const context = this.#context;
    const { effects, jumps } = context.analysis;
    const isCounted = context.selfCounting.has(label) ||
      (effects.counted.has(label) && !context.seenLabels.has(label));
    if (isCounted && isFunction(label.flow)) {
      return [context.call("count read", context.address(label))];
    }
    const isNamed = label.name !== "" && !context.seenLabels.has(label);
    if (!isCounted && !jumps.has(label) && !isNamed) return [];
    const anchor = `#${context.names.label(label)}`;
    return [atom(isCounted ? `${anchor}!${context.call("visit").text.slice(0, -1)}` : anchor)];
  }

  /** `else if` works out its condition in any case, so one with effects goes under an `else`. */
  #condition(condition: NodeOf<"condition">, from: number): Row[] {
    const context = this.#context;
    const rows: Row[] = [];
    for (const [at, branch] of [...condition.branches.entries()].slice(from)) {
      const { test, body, place } = branch;
      if (at > from && test && context.analysis.effects.change([test])) {
        return [...rows, row(context.call("else"), place, this.#condition(condition, at))];
      }
      rows.push(...context.comments.take(place));
      const head = !test
        ? context.call(at > from ? "else" : "if", ...at > from ? [] : [atom("true")])
        : context.call(at > from ? "else if" : "if", this.texts.testOf(condition, branch));
      const inner = this.#below(place, body);
      const [only, ...others] = body.filter(({ kind }) => kind !== "newline");
      const isChained = !test && at > from && only?.kind === "condition" && others.length === 0 &&
        !context.analysis.effects.change(operandsOf(only)) &&
        inner.every(({ text }, index) => text.startsWith(index === 0 ? "if(" : "else"));
      if (isChained) {
        return [...rows, { ...inner[0], text: `else ${inner[0].text}` }, ...inner.slice(1)];
      }
      if (test || inner.length > 0) rows.push(heading(head, place, inner));
    }
    return rows;
  }

  #sequence({ order, branches, place }: NodeOf<"sequence">): Row {
    const context = this.#context;
    if (order === "once" && branches.length === 1) {
      return heading(context.call("once"), place, this.block(branches[0].body));
    }
    const items = branches.flatMap((branch): Row[] => {
      const rows = this.block(branch.body);
      const count = rows.filter(isCode).length;
      if (count > 1) return [row("_", branch.place, rows)];
      return count === 1 ? rows : [...rows, row(NIL, branch.place)];
    });
    if (order !== "once") return row(context.call(order), place, items);
    return row(context.call("sequence"), place, [...items, row(NIL)]);
  }

  #assignment({ variable, value, declares }: NodeOf<"assignment">): Code {
    const { names, homes, analysis: { kinds } } = this.#context;
    const name = names.of(variable);
    const code = this.texts.value(value, true);
    if (declares && homes.get(variable) === "line") return definition(name, code);
    const [first, second] = value.kind === "operation" ? value.args : [];
    const isOwn = first?.kind === "variable" && first.variable === variable;
    const isList = (one?: Expression): boolean => !!one && this.texts.kindsOf(one) === K.LIST;
    const mayLoseOrigins = !declares && kinds.keepOrigins.has(variable) && isList(value) &&
      isList({ kind: "variable", variable }) &&
      !(value.kind === "items" && value.items.length > 0) &&
      !(isOwn && isList(second) && /^[+-]$/.test((value as { name: string }).name));
    if (mayLoseOrigins) {
      const args = value.kind === "items" ? [atom(name)] : [atom(name), code];
      return infix(
        atom(name),
        "=",
        this.#context.call(args[1] ? "refilled" : "empty set", ...args),
      );
    }
    const [, sign, rest] = isOwn && /^ ([-+*]) (.*)$/.exec(code.text.slice(name.length)) || [];
    const isCompound = sign !== undefined && code.text.startsWith(name);
    return isCompound ? atom(`${name} ${sign}= ${rest}`) : infix(atom(name), "=", code);
  }

  #call(value: Expression): Code {
    const { wordy, effects } = this.#context.analysis;
    const code = this.texts.value(value, true);
    const givesWords = value.kind === "call" && wordy.has(effects.calleesOf(value)[0]);
    return givesWords ? atom(this.texts.line([code], false)) : code;
  }

  #move(move: NodeOf<"move">): (Code | Row)[] {
    const context = this.#context;
    const { how, to, args } = move;
    const { names } = context;
    const given = this.texts.args(isTarget(to) ? flowOf(to) : undefined, args);
    const passed = given.length > MOST_ARGUMENTS ? [tuple(given)] : given;
    const before = how === "onward" ? [context.call("pop")] : [];
    // ink takes the target of `->->` as a value, which shows only in the counts of knots.
    const isValue = how === "onward" &&
      [...context.analysis.effects.counted].some(({ is }) => is === "knot");
    const place = isTarget(to) ? context.address(to, isValue ? ARROW : "") : this.texts.value(to);
    const isLeaving = how === "divert" || how === "onward";
    const wayBack = context.analysis.waysBack.get(move);
    if (wayBack) {
      const jump = context.call("jump to", string(names.label(wayBack, "after tunnel")));
      return [row(context.call(how, place, ...passed), move.place, [row(jump)])];
    }
    if (!isTarget(to) || isValue || how === "thread" || (to.is === "label" && !isLeaving)) {
      return [...before, context.call(isLeaving ? "divert" : how, place, ...passed)];
    }
    if (to.is !== "label") {
      return [...before, context.call(isLeaving ? "go to" : "push", place, ...passed)];
    }
    const scene = to.flow === context.flow && how === "divert"
      ? []
      : [string(names.scene(to.flow))];
    return [...before, context.call("jump to", ...scene, string(names.label(to)))];
  }
}
