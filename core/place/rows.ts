/**
 * The lines of a source, each with the lines around it. A section is a file or the block of a line
 * that is no mere condition or tag. Those it takes in, so that wrapping lines in one moves nothing.
 */
import type { BlockNode, Line, Node } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import { codeOfSource } from "../vm/runtime.ts";
import { codeDigest } from "./digest.ts";
import { type Kind, kindOf } from "./kinds.ts";

export class Row {
  readonly line: Line;
  readonly block: BlockNode;
  readonly index: number;
  /** The row whose attached block this one is in. */
  readonly parent: Row | null;
  #digest = -1;
  #kind: Kind | null = null;

  constructor(block: BlockNode, index: number, parent: Row | null) {
    this.line = block.lines[index];
    this.block = block;
    this.index = index;
    this.parent = parent;
  }

  get source(): Source {
    return this.block.source;
  }

  /** Of its words, without its attached block. */
  get digest(): number {
    if (this.#digest >= 0) return this.#digest;
    const { source, line: { start, stop } } = this;
    const words = source.text.slice(start, Math.min(stop, source.lineEnd(start)));
    return this.#digest = codeDigest(words.replace(/\s\/\/.*/, "").trim());
  }

  get kind(): Kind {
    return this.#kind ??= kindOf(this.line);
  }

  /** The row whose block is the section of this one. */
  get owner(): Row | null {
    let row = this.parent;
    while (row?.kind === "branch") row = row.parent;
    return row;
  }

  /** This row or the one around it that stands directly in `block`. */
  within(block: BlockNode | null): Row | null {
    if (this.block === block) return this;
    let row = this.parent;
    while (row !== null && row.block !== block) row = row.parent;
    return row;
  }
}

export class Rows {
  readonly body: BlockNode;
  /** In the order of the text. */
  readonly all: Row[] = [];
  readonly #starts: Uint32Array;
  readonly #blocks = new Map<BlockNode, { holder: Row | null; rows: Row[] }>();
  readonly #sections = new Map<Row | null, Row[]>();
  #byDigest: Map<number, Row[]> | null = null;

  constructor(body: BlockNode) {
    this.body = body;
    this.#add(body, null);
    this.#starts = Uint32Array.from(this.all, ({ line }) => line.start);
  }

  #add(block: BlockNode, holder: Row | null): void {
    const rows = block.lines.map((_, index) => new Row(block, index, holder));
    this.#blocks.set(block, { holder, rows });
    for (const row of rows) {
      this.all.push(row);
      if (row.line.attached !== null) this.#add(row.line.attached, row);
    }
  }

  /** The row whose own line holds this offset. */
  at(offset: number): Row | undefined {
    const starts = this.#starts;
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return this.all[low];
  }

  /** A variation plays each line of its block as a block of its own, which the source does not have. */
  isWritten(block: BlockNode): boolean {
    return this.#blocks.has(block);
  }

  in(block: BlockNode): readonly Row[] {
    return this.#blocks.get(block)?.rows ?? block.lines.map(({ start }) => this.at(start)!);
  }

  holderOf(block: BlockNode): Row | null {
    return (this.#blocks.get(block) ?? this.#blocks.get(this.in(block)[0].block)!).holder;
  }

  section(owner: Row | null): readonly Row[] {
    let section = this.#sections.get(owner);
    if (section === undefined) {
      const flatten = (block: BlockNode | null): Row[] =>
        block === null
          ? []
          : this.in(block).flatMap((row) =>
            row.kind === "branch" ? [row, ...flatten(row.line.attached)] : row
          );
      this.#sections.set(
        owner,
        section = flatten(owner === null ? this.body : owner.line.attached),
      );
    }
    return section;
  }

  withDigest(digest: number): readonly Row[] {
    this.#byDigest ??= groupBy(this.all, (row) => row.digest);
    return this.#byDigest.get(digest) ?? [];
  }
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** `compute`, done once for each key and forgotten with it. */
export function cached<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) results.set(key, result = compute(key));
    return result;
  };
}

/** Those of a source whose program `codeOfProgram` has been given. */
export const rowsOf: (source: Source) => Rows = cached((source) =>
  new Rows(codeOfSource(source).node as BlockNode)
);

export function isBlock(node: Node): node is BlockNode & { chain: false } {
  return node.kind === "block" && !node.chain;
}

/** The row that a node is written on, or is the attached block of. A file's own block has none. */
export function rowOf(node: Node): Row | null {
  const rows = rowsOf(node.source);
  return isBlock(node) ? rows.holderOf(node) : rows.at(node.at) ?? null;
}
