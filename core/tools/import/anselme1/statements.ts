/** Writing the lines that run. Definitions go to whoever collects them for the file or function. */
import * as code from "../code.ts";
import { atom, type Code } from "../code.ts";
import { BLANK, comment, heading, isCode, type Row, row } from "../writer.ts";
import { type Context, keyOf } from "./context.ts";
import type { ExpressionWriter } from "./expressions.ts";
import {
  holdsCheckpoint,
  isInert,
  type Routine,
  SEEN,
  type Statement,
  type Term,
  termOf,
} from "./model.ts";
import { CAUGHT_UP_RESULT, SKIPPED_OPTION, WRITING_CONDITION } from "./problems.ts";
import { mayBeHidden, OPTIONS, SKIPPING, TEXT } from "./waiting.ts";

/** Where a block stands. */
export interface Site {
  /** The nearest function or checkpoint. */
  readonly owner: Routine;
  readonly isInOption?: boolean;
  /** Whether the block is the body of an option itself. */
  readonly isBody?: boolean;
  /** Takes a definition with the comments and blank line above it, and gives what stays here. */
  define(statement: Statement, above: readonly Row[]): Row[];
}

/** For each line, whether the next condition in its block is a `~~`. */
function elsesAhead(block: readonly Statement[]): boolean[] {
  let isAhead = false;
  return block.toReversed().map(({ kind }) => {
    const wasAhead = isAhead;
    if (kind === "if" || kind === "else" || kind === "while") isAhead = kind === "else";
    return wasAhead;
  }).reverse();
}

export class StatementWriter {
  readonly #context: Context;
  readonly #terms: ExpressionWriter;

  constructor(terms: ExpressionWriter) {
    this.#context = terms.context;
    this.#terms = terms;
  }

  /** `before` gives rows to put in front of those of the line that was just written. */
  block(block: readonly Statement[], site: Site, before?: () => Row[]): Row[] {
    const rows: Row[] = [];
    const isElseAhead = elsesAhead(block);
    let [comments, gap]: Row[][] = [[], []];
    for (const [index, statement] of block.entries()) {
      const { kind, place } = statement;
      place.source.work(place.at);
      if (statement.kind === "comment") {
        for (const line of comment(statement.lines, place)) comments.push(line);
        continue;
      }
      const own = kind === "variable" || kind === "function"
        ? site.define(statement, [...gap, ...comments])
        : [...comments, ...this.#statement(block, index, isElseAhead[index], site)];
      for (const each of [before?.() ?? [], own]) for (const line of each) rows.push(line);
      [comments, gap] = [[], kind === "flush" ? [BLANK] : []];
    }
    return rows.concat(comments);
  }

  /** A function's or a checkpoint's block, and what happens at its end. */
  body(routine: Routine, rows: readonly Row[]): Row[] {
    const context = this.#context;
    const { body, kind } = routine;
    if (body.findLast((each) => !isInert(each))?.kind === "return") return [...rows];
    const counted = this.#counting(routine);
    if (kind === "class") {
      return [...rows, ...counted, row(context.helper("instance", keyOf(routine)))];
    }
    const needsNil = kind !== "checkpoint" && counted.length === 0 && this.#leavesValue(body);
    return [...rows, ...counted, ...needsNil ? [row(code.NIL)] : []];
  }

  /** The line of a checkpoint, with its block. */
  checkpoint(routine: Routine, site: Site): Row {
    const context = this.#context;
    const { host, key, place } = routine;
    const anchor = atom(`#${key.slice(host.key.length + 1).replaceAll(".", "·")}`);
    const mark = context.useHelper(context.story.dialect === 25 ? "mark" : "old mark");
    const block = this.body(
      routine,
      this.block(routine.body, { ...site, owner: routine, isBody: false }),
    );
    const line = code.method(anchor, mark, keyOf(host));
    return block.some(({ text }) => text) ? heading(line, place, block) : row(line, place);
  }

  #counting({ counters }: Routine): Row[] {
    const seen = counters.get(SEEN);
    return seen ? [row(`${this.#context.names.of(seen)} += 1`)] : [];
  }

  #leavesValue(block: readonly Statement[]): boolean {
    const lines = block.filter((each) => !isInert(each));
    // A flush that has nothing to send is not written.
    const last = lines.findLast(({ kind }) => kind !== "flush");
    if (last === undefined || !["if", "else", "while", "tags"].includes(last.kind)) return false;
    const term = termOf(last);
    const isAlone = last.kind === "if" && last.children.every(isInert);
    return isAlone
      ? term !== undefined && this.#terms.leavesValue(term)
      : this.#leavesValue(last.children);
  }

  #statement(block: readonly Statement[], index: number, isElseAhead: boolean, site: Site): Row[] {
    const context = this.#context;
    const statement = block[index];
    const { place, children } = statement;
    const term = termOf(statement);
    const inner = (): Row[] => this.block(children, { ...site, isBody: false });
    switch (statement.kind) {
      case "flush":
        return statement.isIdle ? [BLANK] : this.#flush(statement, site);
      case "text":
      case "option": {
        const flush = this.#makeRoom(block, index, site);
        const body = statement.kind === "option"
          ? this.block(children, { ...site, isInOption: true, isBody: true })
          : [];
        context.setsStatus = false;
        const line = statement.kind === "text"
          ? this.#text(term!, statement, site)
          : this.#option(statement, body, site);
        // A block of its own keeps an `if` from being the one that a later `else` goes with.
        return [...flush, isElseAhead && context.setsStatus ? row("_", place, [line]) : line];
      }
      case "if":
        if (isElseAhead || children.some((each) => !isInert(each))) {
          return [heading(context.library("if", this.#condition(statement)), place, inner())];
        }
        return [...term ? this.#effects(term, statement) : [], ...inner()];
      case "else": {
        if (term === undefined) return [heading(context.library("else"), place, inner())];
        const condition = this.#condition(statement);
        // `else if` works out its condition even after a branch was taken.
        const guarded = context.story.isHarmless(term)
          ? condition
          : code.logic("&", [context.helper("untaken"), condition]);
        return [heading(context.library("else if", guarded), place, inner())];
      }
      case "while":
        return [heading(context.library("while", this.#loopTest(statement)), place, inner())];
      case "tags":
        return [heading(`${this.#terms.tags(term!).text} #`, place, inner())];
      case "return":
        return this.#return(
          statement,
          inner(),
          site,
          block.findLast((each) => !isInert(each)) === statement,
        );
      default:
        return "routine" in statement ? [this.checkpoint(statement.routine, site)] : [];
    }
  }

  #flush(statement: Statement, { owner }: Site): Row[] {
    const context = this.#context;
    const waiting = context.story.waiting.before(statement);
    if ((waiting & (TEXT | OPTIONS)) === 0) return [BLANK];
    const isPlain = (waiting & OPTIONS) === 0 && !context.story.effects.isCaptured(owner);
    return [row(isPlain ? "---" : context.helper("flush"), statement.place)];
  }

  /** Anselme 1 flushes the other kind before it works a line out, even one that is then hidden. */
  #makeRoom(block: readonly Statement[], index: number, { owner }: Site): Row[] {
    const context = this.#context;
    const { story } = context;
    const statement = block[index];
    const waiting = story.waiting.before(statement);
    const isMixed = (waiting & TEXT) !== 0 && (waiting & OPTIONS) !== 0;
    if (statement.kind === "text") {
      if ((waiting & OPTIONS) === 0) return [];
      return [row(context.helper(isMixed ? "before text" : "flush"), statement.place)];
    }
    const isSkipped = (waiting & SKIPPING) !== 0 || holdsCheckpoint(statement);
    if (isSkipped && story.effects.changes(termOf(statement)!)) {
      story.report.warn(statement.place, SKIPPED_OPTION);
    }
    if ((waiting & TEXT) === 0) return [];
    // An option that is sure to be written flushes by itself.
    for (let at = index; at < block.length; at++) {
      if (isInert(block[at])) continue;
      const term = termOf(block[at]);
      if (block[at].kind !== "option" || story.callsGame(term!) || story.effects.cuts(term!)) break;
      if (!mayBeHidden(term!)) return [];
      if (story.effects.writes(term!)) break;
    }
    const isPlain = !isMixed && (waiting & SKIPPING) === 0 &&
      !story.effects.isCaptured(owner);
    return [row(isPlain ? "---" : context.helper("before options"), statement.place)];
  }

  #text(term: Term, statement: Statement, site: Site): Row {
    const context = this.#context;
    const { place } = statement;
    const { op, args: [inner, decorator] } = term;
    if (op === "when" || op === "tagged") {
      context.setsStatus ||= op === "when";
      const head = op === "when"
        ? context.library("if", this.#terms.truth(decorator))
        : `${this.#terms.tags(decorator).text} #`;
      return row(head, place, [this.#text(inner, statement, site)]);
    }
    const isFollowed = context.story.effects.isCaptured(site.owner);
    return row(code.textLine(this.#terms.texts.line(term, isFollowed)), place);
  }

  #option(statement: Statement, body: readonly Row[], site: Site): Row {
    const context = this.#context;
    const { place } = statement;
    const [conditions, tags]: Term[][] = [[], []];
    let words = termOf(statement)!;
    const { story } = context;
    const commute = (condition: Term): boolean =>
      !story.effects.changes(condition) && tags.every((each) => story.isHarmless(each));
    // A condition can move out from under tags, if it makes no difference that they come later.
    for (; words.op === "when" || words.op === "tagged"; words = words.args[0]) {
      if (words.op === "when" && tags.length > 0 && !commute(words.args[1])) break;
      (words.op === "when" ? conditions : tags).push(words.args[1]);
    }
    for (let each = words; each.op !== "words"; each = each.args[0]) {
      if (story.effects.writes(each.args[1])) {
        story.report.warn(each.args[1].place, WRITING_CONDITION);
      }
    }
    const pieces = this.#terms.texts.line(words, context.story.effects.isCaptured(site.owner));
    const tagged = tags.reduceRight(
      (text, each) => code.infix(this.#terms.tags(each), "#", text),
      code.text(pieces),
    );
    const line = tags.length > 0 ? code.prefix("*", tagged).text : `*${code.textLine(pieces)}`;
    const option = row(line, place, body);
    if (conditions.length === 0) return option;
    context.setsStatus = true;
    const tests = conditions.map((each) => this.#skippable(each, statement));
    return row(context.library("if", code.logic("&", tests)), place, [option]);
  }

  #condition(statement: Statement): Code {
    const term = termOf(statement);
    return term ? this.#skippable(term, statement) : atom(this.#context.use("true"));
  }

  /** A resume goes through the conditions around its checkpoint without working them out. */
  #skippable(term: Term, statement: Statement): Code {
    const context = this.#context;
    const truth = this.#terms.truth(term);
    if (!holdsCheckpoint(statement) || context.story.isHarmless(term)) return truth;
    return code.logic("|", [context.library("resuming"), truth]);
  }

  /** A loop that a resume goes into is not repeated. */
  #loopTest(statement: Statement): Code {
    const context = this.#context;
    const term = termOf(statement);
    const truth = term ? this.#terms.truth(term) : atom(context.use("true"));
    if (!holdsCheckpoint(statement)) return code.lambda(truth);
    const [resuming, repeats] = [context.library("resuming"), atom(context.names.spare("repeats"))];
    const test = code.logic("|", [resuming, code.logic("&", [repeats, truth])]);
    return code.sequence(
      code.definition(repeats.text, code.prefix("!", resuming)),
      code.lambda(test),
    );
  }

  /** The rows of `~ e` without a block. */
  #effects(term: Term, statement: Statement): Row[] {
    const context = this.#context;
    const { place } = statement;
    const { op, args } = term;
    if (op === "sequence") {
      return args.flatMap((arg) => arg.op === "nil" ? [] : this.#effects(arg, statement));
    }
    if (op === "when") {
      return [
        heading(
          context.library("if", this.#terms.truth(args[1])),
          place,
          this.#effects(args[0], statement),
        ),
      ];
    }
    if (op === "tagged") {
      return [
        heading(`${this.#terms.tags(args[1]).text} #`, place, this.#effects(args[0], statement)),
      ];
    }
    if (op !== "first of") return [row(this.#terms.effect(term), place)];
    const rows: Row[] = [];
    for (let index = 0; index + 1 < args.length; index += 2) {
      const head = context.library(index === 0 ? "if" : "else if", this.#terms.truth(args[index]));
      rows.push(row(head, place, [row(this.#terms.value(args[index + 1]), place)]));
    }
    const last = row(this.#terms.value(args.at(-1)!), place);
    return [...rows, rows.length > 0 ? row(context.library("else"), place, [last]) : last];
  }

  #return(statement: Statement, children: Row[], site: Site, isLast: boolean): Row[] {
    const context = this.#context;
    const { story } = context;
    const { place } = statement;
    const { owner, owner: { host }, isInOption } = site;
    const term = termOf(statement);
    const counted = story.dialect === 25
      ? this.#counting(owner)
      : isInOption
      ? []
      : this.#counting(host);
    const hasElse = statement.children.some(({ kind }) => kind === "else");
    const after = [...hasElse ? [row("_", place, children)] : children, ...counted];
    if (holdsCheckpoint(statement)) story.report.warn(place, CAUGHT_UP_RESULT);
    const leave = (...value: Code[]): Row[] => {
      const isObject = host.kind === "class" && !isInOption;
      const result = isObject ? [context.helper("instance", keyOf(host), ...value)] : value;
      return isLast && site.isBody ? [] : [row(context.library("return", ...result), place)];
    };
    if (term === undefined) return [...after, ...leave()];
    // Nobody is given the value of an option's body.
    if (isInOption) return [...this.#effects(term, statement), ...after, ...leave()];
    const value = this.#terms.value(term);
    if (!after.some(isCode) || story.isFixed(term)) return [...after, ...leave(value)];
    const result = context.names.spare("result");
    const kept = [row(code.definition(result, value), place), ...after, ...leave(atom(result))];
    // A line below that returns too would define the name again.
    return isLast ? kept : [row("_", place, kept)];
  }
}
