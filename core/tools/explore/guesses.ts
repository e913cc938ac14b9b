/** What the explorer types at a question, going by what the story does with the answer. */
import type { Question, TextLine } from "../../api/types.ts";
import type { Line, Node, Program } from "../../syntax/ast.ts";
import {
  calledName,
  definitionIn,
  literalWords,
  memberOf,
  operandsOf,
} from "../../syntax/forms.ts";
import { wordsOfAsk } from "../../syntax/prose.ts";
import { walk } from "../../syntax/walk.ts";
import { cleanAnswer } from "../../vm/questions.ts";

export interface Guesses {
  /** Each is a path of its own. */
  readonly likely: readonly string[];
  /** Tried in turn after those, as long as the check refuses. */
  readonly spare: readonly string[];
}

const PLAIN_WORD = "Robin";
const SPARE = ["1", "0", "10", "100", "1000", "-1", "a", "word", "WORD", "two words"];
/** Each likely one multiplies the paths, and each spare one lengthens a reproduction. */
const MOST = { likely: 24, spare: 100 };
/** How many definitions, assignments and calls an answer is followed through. */
const HOPS = 3;

/** One line without its block. */
interface Facts {
  readonly line: Line;
  /** The values that it names. */
  readonly uses: Set<string>;
  /** The functions that it calls. */
  readonly calls: Set<string>;
  /** The variable or function that it defines or assigns. */
  readonly sets: string | undefined;
  readonly literals: string[];
  /** The line that defines the function around it. */
  readonly owner: Facts | undefined;
  asks: boolean;
}

function targetOf(code: Node): string | undefined {
  const [target] = operandsOf(code, "_=_") ?? [];
  return target?.kind === "name" || target?.kind === "symbol" ? target.name : undefined;
}

function read(line: Line, owner: Facts | undefined): Facts {
  const sets = targetOf(line.code);
  const facts: Facts = {
    line,
    owner,
    sets,
    uses: new Set(),
    calls: new Set(),
    literals: [],
    asks: false,
  };
  const skipped = new Set<Node | undefined>();
  walk(line.code, (node) => {
    if (skipped.has(node)) return false;
    if (node.kind === "name") facts.uses.add(node.name);
    // A bound is as likely to be just missed as to be met.
    if (node.kind === "number") {
      facts.literals.push(...[0, 1, -1].map((by) => `${node.value + by}`));
    }
    if (node.kind === "string") facts.literals.push(literalWords(node) ?? "");
    if (node.kind !== "call") return true;
    const name = calledName(node) ?? memberOf(node.callee)?.name;
    if (name !== undefined) facts.calls.add(name);
    if (node.callee.kind === "name") skipped.add(node.callee);
    if (name === "to number") facts.literals.push("1");
    if (name === "ask") wordsOfAsk(node).forEach((words) => skipped.add(words));
    facts.asks ||= name === "ask";
  });
  return facts;
}

function factsOf(programs: readonly Program[]): Facts[] {
  const all: Facts[] = [];
  const add = (lines: readonly Line[], owner: Facts | undefined): void => {
    for (const line of lines) {
      const facts = read(line, owner);
      all.push(facts);
      // What a definition's block gives is its value, and that of `ask` may be its check.
      const isOwner = definitionIn(line.code) !== undefined || facts.asks;
      add(line.attached?.lines ?? [], isOwner ? facts : owner);
    }
  };
  for (const { body } of programs) add(body.lines, undefined);
  return all;
}

export class Guesser {
  readonly #programs: () => readonly Program[];
  readonly #given: readonly string[];
  readonly #known = new Map<string, Guesses>();

  /** `given` are the writer's own. */
  constructor(programs: () => readonly Program[], given: readonly string[]) {
    this.#programs = programs;
    this.#given = given;
  }

  guessesFor({ prompt: { position }, default: fallback }: Question): Guesses {
    const key = `${position.file}:${position.line}:${fallback !== null}`;
    if (this.#known.has(key)) return this.#known.get(key)!;
    const all = factsOf(this.#programs());
    const here = all.filter(({ line: { code: { source }, start } }) =>
      source.name === position.file && source.position(start).line === position.line
    );
    // A prompt that is handed to a helper may tell nothing of its place.
    const related = literalsAround(here.length > 0 ? here : all.filter(({ asks }) => asks), all);
    const usable = (words: readonly string[]): string[] =>
      [...new Set(words.map(cleanAnswer))].filter((word) => word !== "");
    const near = usable(related).filter((word) => word !== fallback);
    const likely = [
      ...fallback === null ? [] : [""],
      ...usable([...this.#given, ...near.slice(0, MOST.likely), PLAIN_WORD]),
    ];
    const spare = usable([...SPARE, ...near, ...all.flatMap(({ literals }) => literals)])
      .filter((word) => !likely.includes(word)).slice(0, MOST.spare);
    this.#known.set(key, { likely, spare });
    return { likely, spare };
  }
}

/** Those of the lines that get the answer, and of the definitions that such lines use. */
function literalsAround(asking: readonly Facts[], all: readonly Facts[]): string[] {
  const reached = new Set(asking);
  for (let hop = 0; hop < HOPS; hop++) {
    const holders = new Set(
      [...reached].flatMap(({ sets, owner, asks }) =>
        sets ?? (asks ? owner?.sets : undefined) ?? []
      ),
    );
    for (const facts of all) {
      const gets = [...facts.uses, ...facts.calls].some((name) => holders.has(name));
      if (gets && facts.line.code.kind !== "text") reached.add(facts);
    }
  }
  const used = new Set([...reached].flatMap(({ uses, calls }) => [...uses, ...calls]));
  const isUsed = (facts: Facts | undefined): boolean =>
    facts !== undefined && (asking.includes(facts) || used.has(facts.sets ?? ""));
  return [...reached, ...all.filter((facts) => isUsed(facts) || isUsed(facts.owner))]
    .flatMap(({ literals }) => literals);
}

/** They stand in no file, so that coverage does not count them among the story's options. */
export function offersOf(
  { prompt }: Question,
  { likely }: Guesses,
): Pick<TextLine, "position" | "text">[] {
  const position = { file: `? ${prompt.id}`, line: 0, column: 0 };
  return likely.map((text) => ({ position, text }));
}
