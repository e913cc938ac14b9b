/** Scenes that nothing starts, and options after which the game just ends. */
import type { CallNode, Line, Node, Program } from "../../../syntax/ast.ts";
import {
  calledName,
  definitionIn,
  literalString,
  memberOf,
  operandsOf,
} from "../../../syntax/forms.ts";
import { walk } from "../../../syntax/walk.ts";
import type { Checker } from "../checker.ts";
import { answersAfter } from "./flags.ts";
import { builtInCalled, optionOn } from "./forms.ts";
import * as problems from "./problems.ts";
import type { Mistake } from "./problems.ts";

const ENTRIES = ["start", "switch", "push", "go to", "jump to", "divert", "tunnel", "thread"];
/** After these, the scene that they stand in is not simply over. */
const MOVES = [
  "start",
  "switch",
  "go to",
  "jump to",
  "pop",
  "pop all",
  "go back",
  "end story",
  "divert",
  "done",
  "error",
];

export class Scenes {
  readonly #checker: Checker;
  readonly #scenes: Line[];
  /** The calls that enter a scene. */
  readonly #entries: CallNode[];
  /** By name, the code of the story's functions and scripts. */
  readonly #definitions: ReadonlyMap<string, readonly Line[]>;
  readonly #mayMove = new Map<string, boolean>();

  constructor(checker: Checker, lines: readonly Line[], calls: readonly CallNode[]) {
    this.#checker = checker;
    this.#scenes = lines.filter(({ code }) => this.#called(code) === "scene");
    this.#entries = calls.filter((call) => ENTRIES.includes(this.#called(call) ?? ""));
    const definitions = this.#definitions = new Map<string, Line[]>();
    for (const line of this.#scenes.length === 0 ? [] : lines) {
      const name = definitionIn(line.code)?.symbol.name;
      if (name !== undefined) definitions.set(name, [...definitions.get(name) ?? [], line]);
    }
  }

  #called(code: Node): string | undefined {
    return builtInCalled(this.#checker, code)?.name;
  }

  /** `entry` is the story's first file. With a host script, the game may start the scenes. */
  *mistakes(entry: Program, hasHost: boolean): Generator<Mistake> {
    const written = this.#scenes.filter(({ attached }) => attached !== null);
    if (written.length === 0) return;
    const holds = ({ code, start, stop }: Line, call: Node): boolean =>
      code.source === call.source && start <= call.at && call.at < stop;
    if (this.#entries.every((call) => written.some((scene) => holds(scene, call)))) {
      const at = (written[0].code as CallNode).args[0] ?? written[0].code;
      if (!hasHost) yield { at, problem: problems.noStart(literalString(at) ?? "…") };
      return;
    }
    // With no move in any scene, or with lines after `start`, a scene's end is no surprise.
    const last = entry.body.lines.at(-1)!;
    const isAlone = written.length === 1 && !this.#entries.some((call) => holds(written[0], call));
    if (isAlone || !this.#entries.some((call) => holds(last, call))) return;
    const returned = this.#entries.filter((call) =>
      ["push", "tunnel", "thread"].includes(this.#called(call)!)
    )
      .map(({ args }) => literalString(args[0]));
    if (returned.includes(undefined)) return;
    const reached = new Set(this.#entries.map(({ args }) => literalString(args[0])));
    for (const { code, attached } of written) {
      const name = literalString((code as CallNode).args[0]);
      // One that no line names is the game's to start.
      const isPlayed = reached.has(name) || reached.has(undefined);
      if (isPlayed && !returned.includes(name)) yield* this.#deadEnds(attached!.lines);
    }
  }

  /** Among the options with which these lines end. `outer` are the conditions that follow them. */
  *#deadEnds(lines: readonly Line[], outer: readonly Line[] = []): Generator<Mistake> {
    let after = outer;
    for (const [index, line] of [...lines.entries()].reverse()) {
      const { code, attached } = line;
      const called = builtInCalled(this.#checker, code);
      const inner = attached?.lines ?? [];
      const option = optionOn(this.#checker, line);
      if (option !== undefined || called?.name === "fallback") {
        yield* this.#afterOption(line, option, after);
      } else if (called?.name === "menu") return yield* this.#afterMenu(line, after);
      else if (called?.role === "branch" || called?.name === "for") {
        yield* this.#deadEnds(inner, this.#pastOtherArms(after));
        // One that only adds to the menu does not follow its other options.
        if (!inner.some((one) => optionOn(this.#checker, one))) after = [line, ...after];
      } else if (called?.name === "_#_" && this.#endsInOption(inner)) {
        yield* this.#deadEnds(inner, after);
      } else if (code.kind === "flush" || called?.name === "gather") {
        after = [...lines.slice(index + 1), ...outer];
      } else return;
    }
  }

  #pastOtherArms(lines: readonly Line[]): readonly Line[] {
    const next = lines.findIndex(({ code }) => !builtInCalled(this.#checker, code)?.follows);
    return next < 0 ? [] : lines.slice(next);
  }

  #endsInOption(lines: readonly Line[]): boolean {
    return lines.length > 0 && optionOn(this.#checker, lines.at(-1)!) !== undefined;
  }

  *#afterOption(
    line: Line,
    option: CallNode | undefined,
    after: readonly Line[],
  ): Generator<Mistake> {
    const { code, attached } = line;
    const body = attached?.lines ?? [];
    if (this.#alwaysMoves(body) || option?.args.some((arg) => arg.kind === "function")) return;
    if (this.#leadsOn(line, after)) return;
    const inner = [...this.#deadEnds(body, after)];
    if (inner.length > 0) return yield* inner;
    const at = option?.args.find(({ kind }) => kind === "text") ?? code;
    yield {
      at,
      problem: problems.deadEnd(option ? "option" : "fallback", !this.#mayLeadOn(after)),
    };
  }

  #mayLeadOn(lines: readonly Line[]): boolean {
    return lines.some(({ code, attached }) => this.#mentionsMove(code, attached));
  }

  /** Whether the conditions `after` an option may be sure to move, given what the option does. */
  #leadsOn(option: Line, after: readonly Line[]): boolean {
    if (!this.#mayLeadOn(after)) return false;
    const tests = after.filter(({ code }) => builtInCalled(this.#checker, code)?.role === "branch");
    if (this.#alwaysMoves(after)) return true;
    return tests.some((line, at) => {
      const arms = tests.slice(
        at + 1,
        tests.length - this.#pastOtherArms(tests.slice(at + 1)).length,
      );
      const answers = answersAfter(option, (line.code as CallNode).args[0], this.#definitions);
      return answers.some((holds) => this.#mayLeadOn(holds ? [line] : arms));
    });
  }

  *#afterMenu(menu: Line, after: readonly Line[] = []): Generator<Mistake> {
    const { code, attached } = menu;
    // Any of its options may have been picked before the one that leaves.
    if (this.#leadsOn(menu, after)) return;
    let mayRunOut = true;
    for (const line of attached?.lines ?? []) {
      const option = optionOn(this.#checker, line);
      const isFallback = this.#called(line.code) === "fallback";
      const body = line.attached?.lines ?? [];
      const leaves = body.some(({ code }) => this.#called(code) === "leave menu");
      if (isFallback || (option && leaves)) yield* this.#afterOption(line, option, after);
      const isUsedUp = option && this.#called(option) === "once" && !leaves &&
        !this.#alwaysMoves(body);
      mayRunOut &&= isUsedUp || line.code.kind === "text";
    }
    if (mayRunOut) yield { at: code, problem: problems.deadEnd("menu", !this.#mayLeadOn(after)) };
  }

  /** What is not known counts as moving. */
  #alwaysMoves(lines: readonly Line[]): boolean {
    let everyArmMoves = false;
    let options: boolean | undefined;
    for (const line of lines) {
      const called = builtInCalled(this.#checker, line.code);
      const moves = (): boolean => this.#alwaysMoves(line.attached?.lines ?? []);
      if (optionOn(this.#checker, line)) options = (options ?? true) && moves();
      else if (line.code.kind === "flush" || called?.name === "gather") {
        if (options) return true;
        options = undefined;
      } else if (called?.name === "menu") return this.#afterMenu(line).next().done === true;
      else if (called?.role === "branch" || called?.name === "once") {
        everyArmMoves = (!called.follows || everyArmMoves) &&
          (moves() || this.#mentionsMove(line.code));
        if (everyArmMoves && (called.name === "else" || line.attached === null)) return true;
      } else if (
        operandsOf(line.code, "_#_") ? moves() : this.#mentionsMove(line.code, line.attached)
      ) {
        return true;
      }
    }
    return options === true;
  }

  #mentionsMove(...code: (Node | null)[]): boolean {
    let found = false;
    for (const root of code.filter((node) => node !== null)) {
      walk(root, (node) => {
        const name = calledName(node) === "_._"
          ? memberOf(node)?.name
          : node.kind === "name" && node.name;
        if (name) {
          found ||= MOVES.includes(name) || name === "play storylet" || this.#definitionMoves(name);
        }
        return !found;
      });
    }
    return found;
  }

  #definitionMoves(name: string): boolean {
    if (!this.#mayMove.has(name)) {
      this.#mayMove.set(name, false);
      const lines = this.#definitions.get(name) ?? [];
      this.#mayMove.set(
        name,
        lines.some(({ code, attached }) => this.#mentionsMove(code, attached)),
      );
    }
    return this.#mayMove.get(name)!;
  }
}
