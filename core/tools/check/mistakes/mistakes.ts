/**
 * The mistakes that give a wrong story without an error. They are looked for once, after the last
 * pass, in the trees and in what that pass has noted.
 */
import type { Diagnostic } from "../../../diagnostics/diagnostic.ts";
import {
  type BlockNode,
  BROKEN_LINE,
  type CallNode,
  type Line,
  type Node,
  type TextNode,
  unquoted,
} from "../../../syntax/ast.ts";
import { calledName, definitionIn, memberOf } from "../../../syntax/forms.ts";
import { walk } from "../../../syntax/walk.ts";
import type { Work } from "../../work.ts";
import type { Checker } from "../checker.ts";
import { builtInCalled } from "./forms.ts";
import {
  bareAlternative,
  bracketedAlternative,
  idleExits,
  inheritedSpeaker,
  misspeltTags,
  neverSeen,
  onceWithWords,
} from "./lines.ts";
import type { Mistake } from "./problems.ts";
import { Scenes } from "./scenes.ts";
import { stringMistakes } from "./strings.ts";
import { bracketedOption, misspeltSpeakers, variablesOfOtherFiles } from "./texts.ts";
import { filesLoadedTwice, hiddenVariables, misusedKeys } from "./variables.ts";

class Search {
  readonly mistakes: (Mistake | undefined)[] = [];
  readonly lines: Line[] = [];
  /** The calls of built-ins that take a name, move between scenes or compare. */
  readonly calls: CallNode[] = [];
  readonly strings: Node[] = [];
  readonly texts: TextNode[] = [];
  /** The names of the lists and tables that something changes. */
  readonly changedInPlace = new Set<string>();
  readonly #checker: Checker;
  readonly #seen = new Set<Node>();
  readonly #conditions = new Set<Node>();
  /** The line that each block is attached to. */
  readonly #holders = new Map<Node, Line>();

  constructor(checker: Checker) {
    this.#checker = checker;
  }

  readonly visit = (node: Node): boolean => {
    if (node.kind === "block") this.#block(node);
    else if (node.kind === "string" || node.kind === "translatable") this.strings.push(node);
    else if (node.kind === "text") this.texts.push(node);
    if (node.kind !== "call") return true;
    // `a += b` holds `a` twice, and a translation is not the story's own code.
    const name = calledName(node);
    const isSkipped = name === "_->_" || name === BROKEN_LINE;
    if (isSkipped || this.#seen.size === this.#seen.add(node).size) return false;
    this.#call(node);
    return true;
  };

  #block(block: BlockNode): void {
    const checker = this.#checker;
    const { lines } = block;
    const holder = this.#holders.get(block)?.code;
    const isMenu = holder !== undefined && builtInCalled(checker, holder)?.name === "menu";
    const givesResult = holder === undefined || definitionIn(holder) !== undefined;
    lines.forEach((line, index) => {
      if (line.code.kind !== "call") return;
      this.lines.push(line);
      this.mistakes.push(...idleExits(checker, line, givesResult && index === lines.length - 1));
      this.mistakes.push(bracketedOption(checker, line));
      if (line.attached === null) return;
      this.#holders.set(line.attached, line);
      this.mistakes.push(
        inheritedSpeaker(checker, line),
        onceWithWords(checker, lines, index, isMenu),
      );
    });
  }

  #call(call: CallNode): void {
    const called = builtInCalled(this.#checker, call);
    const { 0: first, 1: second } = call.args;
    const changed = call.assigned
      ? call.callee
      : called?.name.startsWith("insert") || called?.name.startsWith("remove")
      ? first
      : undefined;
    const name = changed && (memberOf(changed)?.name ?? (changed.kind === "name" && changed.name));
    if (name) this.changedInPlace.add(name);
    if (called === undefined) return;
    this.calls.push(call);
    const isTested = this.#conditions.has(call);
    if (called.role === "branch" && first) this.#conditions.add(first);
    if (called.name === "_#_") this.mistakes.push(...misspeltTags(call));
    if (called.name === "_==_" || called.name === "_!=_") {
      this.mistakes.push(bracketedAlternative(call, called.name));
    }
    if (called.name !== "_&_" && called.name !== "_|_") return;
    if (isTested && second) this.#conditions.add(first).add(unquoted(second));
    this.mistakes.push(bareAlternative(this.#checker, call, isTested));
  }
}

export function* findMistakes(checker: Checker): Work<Diagnostic[]> {
  const { sources, sawEverything, focus } = checker;
  const programs = sources.parsed.map(({ program }) => program).filter((one) =>
    one !== sources.host && (focus?.has(one.source) ?? true)
  );
  const search = new Search(checker);
  for (const { body, declared } of programs) {
    const { length } = search.texts;
    walk(body, search.visit);
    for (const mistake of variablesOfOtherFiles(checker, search.texts.slice(length), declared)) {
      search.mistakes.push(mistake);
    }
    yield;
  }
  const { lines, calls, strings, texts, changedInPlace } = search;
  const found = [
    ...search.mistakes.filter((mistake) => mistake !== undefined),
    ...hiddenVariables(checker),
    ...filesLoadedTwice(checker, changedInPlace),
    ...stringMistakes(checker, programs, strings, calls),
  ];
  yield;
  // These go by what the story lacks.
  if (sawEverything && !focus && sources.broken.size === 0) {
    const named = calls.filter((call) => builtInCalled(checker, call)!.label?.kind === "once");
    const casts = calls.filter((call) => builtInCalled(checker, call)!.name === "cast");
    found.push(
      ...misusedKeys(checker),
      ...neverSeen(checker, named),
      ...misspeltSpeakers(texts, casts),
    );
    yield;
    const scenes = new Scenes(checker, lines, calls);
    yield;
    found.push(...scenes.mistakes(programs[0], sources.host !== undefined));
  }
  return found.map(({ at, problem }) => {
    const diagnostic = at.source.diagnostic(problem, at.at, at.end, "warning");
    const { file, line, column } = diagnostic;
    return { ...diagnostic, stack: [{ file, line, column }] };
  });
}
