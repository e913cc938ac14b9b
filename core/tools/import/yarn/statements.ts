/**
 * A node's body as that of a scene. The stack of scenes is kept as Yarn's stack of nodes would be:
 * a scene that ends pops itself, and a jump leaves every detour. Visits are counted from it.
 */
import {
  atom,
  call,
  type Code,
  definition,
  logic,
  named,
  prefix,
  sequence,
  string,
  struct,
  tags,
} from "../code.ts";
import type { Place } from "../report.ts";
import { BLANK, comment, heading, type Row, row } from "../writer.ts";
import type { Context } from "./context.ts";
import type { Expressions } from "./expressions.ts";
import { isFiller } from "./file_parser.ts";
import type { Host } from "./host.ts";
import { literalOf } from "./model.ts";
import {
  type Arm,
  type Block,
  type Guard,
  HOLE,
  type Item,
  type Line,
  linesOf,
  type Of,
  partsOf,
  type Statement,
  statementsIn,
  type YarnNode,
} from "./syntax.ts";
import { speechIn, type Texts } from "./texts.ts";

export interface Writers {
  readonly context: Context;
  readonly expressions: Expressions;
  readonly texts: Texts;
  readonly host: Host;
}

const END = "end";
const FLUSH = "---";
const LABEL_WORDS = 5;

/** Definitions are written outside the scene. */
export const isPlayed = (statement: Statement): boolean =>
  !isFiller(statement) && statement.kind !== "declare" && statement.kind !== "enum";

const isOpen = ({ test, once }: Guard): boolean => !test && !once;

/** A name that is worked out may depend on the choice, which must then be made first. */
function isMove(statement: Statement): boolean {
  if ("target" in statement) return literalOf(statement.target) !== undefined;
  return statement.kind === "stop" || statement.kind === "return";
}

/** Whether the lines below the block are never reached through it. */
function leaves(block: Block): boolean {
  return block.some((statement) => {
    if (statement.kind === "jump" || statement.kind === "stop") return true;
    const ways = "arms" in statement
      ? statement.arms
      : "items" in statement
      ? statement.items.map(({ line: { guard }, body }) => ({ guard, body }))
      : [];
    return ways.some(({ guard }) => isOpen(guard)) && ways.every(({ body }) => leaves(body));
  });
}

export function commentRows(block: Block): Row[] {
  return block.flatMap((each) => each.kind === "comment" ? comment([each.text], each.place) : []);
}

/** Yarn prefers what has more conditions, and counts a `once` as one. */
function conditionsIn({ test, once }: Guard): number {
  const joins = (test ? partsOf(test) : [])
    .filter((part) => part.kind === "binary" && /^(and|or|xor)$/.test(part.operator));
  return Number(once === true) + Number(test !== undefined) + joins.length;
}

/** The test of some guards, and their body under the `once` that the test asks about. */
function guarded(
  { context, expressions }: Writers,
  guards: readonly Guard[],
  wish: () => string,
  body: Row[],
  place: Place,
): { test: Code | undefined; body: Row[] } {
  const tests = guards.flatMap(({ test }) => test ? [expressions.test(test)] : []);
  if (guards.some(({ once }) => once)) {
    const name = string(context.label("once", wish()));
    tests.push(prefix("!", call("seen", name)));
    body = [heading(call("once", name), place, body)];
  }
  return { test: tests.length > 0 ? logic("&", tests) : undefined, body };
}

/** A line of a line group, or a node of a node group. */
export function candidate(
  writers: Writers,
  guards: readonly Guard[],
  wish: () => string,
  rows: Row[],
  place: Place,
): Row {
  const { test, body } = guarded(writers, guards, wish, rows, place);
  const count = guards.reduce((sum, guard) => sum + conditionsIn(guard), 0);
  const more = count > 1 ? [named("conditions", atom(String(count)))] : [];
  return heading(writers.context.helper("candidate", ...test ? [test, ...more] : []), place, body);
}

export class SceneWriter {
  readonly #writers: Writers;
  readonly #node: YarnNode;
  readonly #last: Statement | undefined;
  /** Whether lines may be waiting, which a command would overtake. */
  #isWaiting: boolean;
  #hasEnd = false;

  constructor(writers: Writers, node: YarnNode) {
    this.#writers = writers;
    this.#node = node;
    this.#last = node.body.findLast(isPlayed);
    this.#isWaiting = writers.context.model.isTarget(node);
  }

  rows(): Row[] {
    const { body, place } = this.#node;
    const rows = this.#block(body, true);
    if (this.#hasEnd) rows.push(row(`#${END}`, place));
    return this.#hasEnd || !leaves(body) ? [...rows, row("pop!", place)] : rows;
  }

  /** `movesNext`: what follows the block is a move, which puts waiting options to the player. */
  #block(block: Block, movesNext: boolean): Row[] {
    const played = block.filter(isPlayed);
    const rows: Row[] = [];
    let [count, lastCode] = [0, 0];
    for (const statement of block) {
      if (!isPlayed(statement)) {
        rows.push(...statement.kind === "blank" ? [BLANK] : commentRows([statement]));
        continue;
      }
      const next = played[++count];
      const written = this.#statement(statement, next ? isMove(next) : movesNext);
      // It belongs to the lines that it sends, and the comments to the command.
      if (written[0]?.text === FLUSH) rows.splice(lastCode, 0, written.shift()!);
      for (const each of written) lastCode = rows.push(each);
    }
    return rows;
  }

  #statement(statement: Statement, movesNext: boolean): Row[] {
    const { expressions, host } = this.#writers;
    const { place } = statement;
    switch (statement.kind) {
      case "line": {
        const { line } = statement;
        const rows = [this.#line(line)];
        return isOpen(line.guard)
          ? rows
          : [this.#arm({ ...line, body: [statement] }, rows, "if", true)];
      }
      case "options":
        return this.#options(statement.items, movesNext, place);
      case "line group":
        return [this.#lineGroup(statement.items, movesNext, place)];
      case "if":
        return this.#branches(
          statement.arms,
          (arm, at, { length }) =>
            this.#arm(
              arm,
              this.#block(arm.body, movesNext),
              at === 0 ? "if" : "else if",
              length === 1,
            ),
        );
      case "set":
        return [row(expressions.assignment(statement), place)];
      case "run":
        return this.#forGame(expressions.value(statement.value), place);
      case "command": {
        const { code, isOwn } = host.callOf(statement.text);
        if (code.text.startsWith("wait")) this.#isWaiting &&= !isOwn;
        return isOwn ? [row(code, place)] : this.#forGame(code, place);
      }
      case "jump":
      case "detour":
        return this.#move(statement);
      case "stop":
        return [row("end story!", place)];
      default:
        if (statement === this.#last) return [];
        this.#hasEnd = true;
        return [row(call("jump to", string(END)), place)];
    }
  }

  #forGame(code: Code, place: Place): Row[] {
    const flush = this.#isWaiting ? [row(FLUSH, place)] : [];
    this.#isWaiting = false;
    return [...flush, row(code, place)];
  }

  #move({ kind, target, place }: Of<"jump" | "detour">): Row[] {
    const { expressions, context: { model } } = this.#writers;
    const name = expressions.scene(target, "the story fails here");
    this.#isWaiting = kind === "detour";
    if (kind === "detour") return [row(call("push", name), place)];
    if (!model.isTarget(this.#node, "detour")) return [row(call("go to", name), place)];
    // Leaving changes the counts of visits, which the name may depend on.
    const isEarly = partsOf(target).some((part) => part.kind === "call");
    const steps = isEarly
      ? [call("go to", sequence(definition("node", name), call("pop all"), atom("node")))]
      : [call("pop all"), call("go to", name)];
    return steps.map((step) => row(step, place));
  }

  /** Any one of `ways` may be taken, or none. */
  #branches<T, Result>(
    ways: readonly T[],
    write: (way: T, at: number, all: readonly T[]) => Result,
  ): Result[] {
    const before = this.#isWaiting;
    let after = before;
    const results = ways.map((way, at) => {
      this.#isWaiting = before;
      const result = write(way, at, ways);
      after ||= this.#isWaiting;
      return result;
    });
    this.#isWaiting = after;
    return results;
  }

  /** The node and the first words, which edits elsewhere leave alone. */
  #labelOf(line: Line | undefined): string {
    const { words = "once" } = (line && speechIn(line)?.[1]) ?? line ?? {};
    const first = words.replaceAll(HOLE, "").replace(/\[.*?\]/g, "").match(
      /[\p{L}\p{M}\p{N}'’]+/gu,
    );
    const scene = this.#writers.context.model.sceneNames.get(this.#node);
    return `${scene}: ${first?.slice(0, LABEL_WORDS).join(" ") ?? "…"}`;
  }

  #arm({ guard, body, place }: Arm, rows: Row[], word: "if" | "else if", isAlone: boolean): Row {
    if (isOpen(guard)) return heading("else!", place, rows);
    if (!guard.test) return heading("once!", place, rows);
    if (guard.once && isAlone) {
      const test = this.#writers.expressions.test(guard.test);
      return row(call("if", test), place, [heading("once!", place, rows)]);
    }
    const wish = (): string => this.#labelOf(statementsIn(body).flatMap(linesOf)[0]);
    const { test, body: inner } = guarded(this.#writers, [guard], wish, rows, place);
    return heading(call(word, test!), place, inner);
  }

  #line(line: Line): Row {
    const said = this.#writers.texts.textOf(line, false);
    const written = row(said.line, line.place);
    this.#isWaiting = true;
    return said.tags.length === 0
      ? written
      : row(`${tags(said.tags).text} #`, line.place, [written]);
  }

  #lineGroup(items: readonly Item[], movesNext: boolean, place: Place): Row {
    const { context } = this.#writers;
    const label = string(context.label("group", this.#labelOf(items[0].line)));
    const rows = this.#branches(items, ({ comments, line, body }) => {
      const played = [this.#line(line), ...this.#block(body, movesNext)];
      const wish = (): string => this.#labelOf(line);
      return [
        ...commentRows(comments),
        candidate(this.#writers, [line.guard], wish, played, line.place),
      ];
    });
    return row(context.helper("best of", label), place, rows.flat());
  }

  #options(items: readonly Item[], movesNext: boolean, place: Place): Row[] {
    this.#isWaiting = false;
    const rows = this.#branches(
      items,
      (item) => [...commentRows(item.comments), this.#option(item, movesNext)],
    );
    return [...rows.flat(), ...movesNext ? [] : [row(FLUSH, place)]];
  }

  /** One that cannot be taken is still sent to the game, as in Yarn. */
  #option({ line, body }: Item, movesNext: boolean): Row {
    const said = this.#writers.texts.textOf(line, true);
    const wish = (): string => this.#labelOf(line);
    const rows = this.#block(body, movesNext);
    const { test, body: inner } = guarded(this.#writers, [line.guard], wish, rows, line.place);
    // A tag around the option would be that of its body too.
    const { literal } = said;
    const words = said.tags.length > 0 ? call("tag", literal, struct(said.tags)) : literal;
    const code = test
      ? call("enabled if", test, words).text
      : `*${words === literal ? said.line : words.text}`;
    return inner.length > 0 ? heading(code, line.place, inner) : row(code, line.place);
  }
}
