/** The files that a playthrough has run, and whether they are those that its journal was made with. */
import { checksumOf } from "../snapshot/snapshot.ts";
import type { Node, Program } from "../syntax/ast.ts";
import { printCode } from "../syntax/print.ts";
import { walk } from "../syntax/walk.ts";
import { codeDigest } from "../place/digest.ts";
import { blockDigest, LONG, phraseDigest, SHORT } from "./fingerprint.ts";

/** Counts the nodes of a file by a digest. Few replays need that, so it waits for the first that asks. */
function census(
  digestOf: (node: Node) => number | null,
): (program: Program) => Map<number, number> {
  const taken = new WeakMap<Program, Map<number, number>>();
  return (program) => {
    if (taken.has(program)) return taken.get(program)!;
    const counts = new Map<number, number>();
    walk(program.body, (node) => {
      const digest = digestOf(node);
      if (digest !== null) counts.set(digest, (counts.get(digest) ?? 0) + 1);
    });
    taken.set(program, counts);
    return counts;
  };
}

const wordingsIn = census((node) =>
  node.kind === "text" || node.kind === "translatable" ? codeDigest(printCode(node)) : null
);
const phrasesIn = census((node) => {
  if (node.kind !== "string" && node.kind !== "text") return null;
  const [words] = node.parts;
  return node.parts.length === 1 && typeof words === "string" ? phraseDigest(words) : null;
});
const blocksIn = census((node) => node.kind === "block" ? blockDigest(node) : null);

export class StoryFiles {
  /** Whether a file run so far differs from what the journal knew. */
  edited = false;
  readonly #expected: ReadonlyMap<string, string>;
  readonly #programs = new Map<string, Program>();

  constructor(expected: ReadonlyMap<string, string>) {
    this.#expected = expected;
  }

  /** `formerName` is for an entry file that was renamed. */
  add(program: Program, formerName: string = program.source.name): void {
    this.#programs.set(program.source.name, program);
    const expected = this.#expected.get(formerName);
    if (expected !== undefined && expected !== checksumOf(program.source)) this.edited = true;
  }

  checksums(): Map<string, string> {
    return new Map(
      Array.from(this.#programs, ([name, program]) => [name, checksumOf(program.source)]),
    );
  }

  #sum(count: (program: Program) => number | undefined): number {
    let sum = 0;
    for (const program of this.#programs.values()) sum += count(program) ?? 0;
    return sum;
  }

  timesWritten(wording: number): number {
    return this.#sum((program) => wordingsIn(program).get(wording));
  }

  timesAttached(body: number): number {
    return this.#sum((program) => blocksIn(program).get(body));
  }

  /** Whether a string or a text has just these words. */
  hasPhrase(digest: number): boolean {
    return this.timesPhrased(digest) > 0;
  }

  timesPhrased(digest: number): number {
    return this.#sum((program) => phrasesIn(program).get(digest));
  }

  hasLead(lead: number): boolean {
    // A lead is the low bits of a wording, so only a few wordings can have it.
    for (let wording = lead; wording <= LONG; wording += SHORT + 1) {
      if (this.timesWritten(wording) > 0) return true;
    }
    return false;
  }
}
