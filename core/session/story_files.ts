/** The files that a playthrough has run, and whether they are those that its journal was made with. */
import { checksum } from "../save/envelope.ts";
import type { Program } from "../syntax/ast.ts";
import { printCode } from "../syntax/print.ts";
import type { Source } from "../syntax/source.ts";
import { walk } from "../syntax/walk.ts";
import { hash } from "./digest.ts";
import { blockDigest, shorten } from "./picks.ts";

/** How often each text and each attached block is written in a file. */
interface Census {
  readonly wordings: Map<number, number>;
  readonly leads: Set<number>;
  readonly blocks: Map<number, number>;
}

const checksums = new WeakMap<Source, string>();
const censuses = new WeakMap<Program, Census>();

export function checksumOf({ source }: Program): string {
  let sum = checksums.get(source);
  if (sum === undefined) checksums.set(source, sum = checksum(source.text));
  return sum;
}

function censusOf(program: Program): Census {
  const known = censuses.get(program);
  if (known !== undefined) return known;
  const census: Census = { wordings: new Map(), leads: new Set(), blocks: new Map() };
  const count = (counts: Map<number, number>, key: number): unknown =>
    counts.set(key, (counts.get(key) ?? 0) + 1);
  walk(program.body, (node) => {
    if (node.kind === "block") count(census.blocks, blockDigest(node));
    if (node.kind !== "text" && node.kind !== "translatable") return;
    const wording = hash(printCode(node));
    count(census.wordings, wording);
    census.leads.add(shorten(wording));
  });
  censuses.set(program, census);
  return census;
}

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
    if (expected !== undefined && expected !== checksumOf(program)) this.edited = true;
  }

  checksums(): Map<string, string> {
    return new Map(Array.from(this.#programs, ([name, program]) => [name, checksumOf(program)]));
  }

  #sum(count: (census: Census) => number | undefined): number {
    let sum = 0;
    for (const program of this.#programs.values()) sum += count(censusOf(program)) ?? 0;
    return sum;
  }

  timesWritten(wording: number): number {
    return this.#sum(({ wordings }) => wordings.get(wording));
  }

  timesAttached(body: number): number {
    return this.#sum(({ blocks }) => blocks.get(body));
  }

  hasLead(lead: number): boolean {
    return this.#sum(({ leads }) => Number(leads.has(lead))) > 0;
  }
}
