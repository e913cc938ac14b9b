/** The files, lines and nodes that a snapshot refers to, as they are in the story now. */
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { loadCandidates } from "../files/paths.ts";
import { loadedPath } from "../place/definitions.ts";
import { Finder, type SavedLine } from "../place/finder.ts";
import { EDGE, type Landmark, readLandmark } from "../place/landmark.ts";
import { findNode, type NodeName } from "../place/nodes.ts";
import { cached, type Row, rowsOf } from "../place/rows.ts";
import { best } from "../place/search.ts";
import { array, string } from "../save/decode.ts";
import { ensure } from "../save/envelope.ts";
import type { BlockNode, Node, Program } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import type { Source } from "../syntax/source.ts";
import { walk } from "../syntax/walk.ts";
import type { Limits } from "../limits.ts";
import { codeOfProgram } from "../vm/runtime.ts";
import { mayHave } from "../place/sieve.ts";
import { checksumOf, type Entry, type Snapshot, type StorySources } from "./snapshot.ts";

export interface SavedFile {
  readonly name: string;
  readonly sieve: string;
  readonly checksum: string | null;
  program: Program | null;
}

export class SavedNode {
  readonly line: SavedLine | null;
  readonly name: NodeName | null;
  /** Null if it is gone. */
  readonly node: Node | null;

  constructor(line: SavedLine | null, name: NodeName | null, node: Node | null) {
    this.line = line;
    this.name = name;
    this.node = node;
  }
}

const isEdited = ({ checksum, program }: SavedFile): boolean =>
  program === null || (checksum !== null && checksum !== checksumOf(program.source));

/** A new file is a missing one under another name if it has this share of its lines from there. */
const LEAST_SHARED = 1 / 3;

const NO_LANDMARK: Landmark = {
  ...EDGE,
  head: 0,
  words: [],
  twins: 1,
  ordinal: 0,
  before: [],
  after: [],
  body: [],
};

class LineInFile implements SavedLine {
  declare readonly source: Source | null;
  declare readonly isEdited: boolean;
  declare readonly sieve: string;
  declare readonly start: number;
  declare readonly owner: SavedLine | null;
  declare readonly inner: SavedLine[];
  readonly #spelt: unknown;
  #mark: Landmark | null = null;

  constructor(file: SavedFile, start: number, owner: SavedLine | null, mark: unknown) {
    this.source = file.program?.source ?? null;
    this.isEdited = isEdited(file);
    this.sieve = file.sieve;
    this.start = start;
    this.owner = owner;
    this.inner = [];
    this.#spelt = mark;
  }

  /** Only an edit makes it needed. */
  get mark(): Landmark {
    return this.#mark ??= this.#spelt === undefined ? NO_LANDMARK : readLandmark(this.#spelt);
  }
}

/** A line as a block of its own, the way a variation plays it. */
export const aloneOf: (row: Row) => BlockNode = cached(({ block, line }) => ({
  ...block,
  lines: [line],
}));

const pathsLoadedBy = cached(({ body }: Program): string[] => {
  const paths: string[] = [];
  walk(body, (node) => void paths.push(...[loadedPath(node) ?? []].flat()));
  return paths.filter((path) => !path.startsWith("std:"));
});

export class SavedCode {
  readonly files: Map<number, SavedFile> = new Map();
  readonly lines: Map<number, SavedLine> = new Map();
  readonly nodes: Map<number, SavedNode> = new Map();
  readonly finder: Finder;
  /** The sources that are new, or whose text is not what it was. */
  readonly edited: Set<Source> = new Set();
  readonly isEdited: boolean;
  /** Whether a file has another name, which some persistent keys hold. */
  readonly isRenamed: boolean;

  /** Throws an `AnselmeError` if one of the files no longer parses. */
  constructor(snapshot: Snapshot, sources: StorySources, limits: Limits) {
    const [files, lines, nodes] = [[], [], []] as Entry[][];
    for (const entry of snapshot.entries) {
      const kind = entry.record[0];
      if (kind === "line") lines.push(entry);
      else if (kind === "node") nodes.push(entry);
      else if (kind === "file" || kind === "code") files.push(entry);
    }
    for (const { number, record: [kind, data] } of files) {
      const fields = array(data, "a file");
      this.files.set(number, kind === "file" ? fileOf(fields, sources) : inlineOf(fields, limits));
    }
    const saved = [...this.files.values()];
    for (const { program } of saved) if (program !== null) codeOfProgram(program);
    this.isEdited = saved.some(isEdited);
    if (this.isEdited) this.#findNewFiles(sources);
    this.isRenamed = saved.some(({ name, program }) => program?.source.name !== name);
    this.finder = new Finder([...this.edited]);
    for (const { number, record } of lines) this.lines.set(number, this.#line(record));
    for (const { number, record } of nodes) this.nodes.set(number, this.#node(record));
  }

  /** Lines may have moved into the files that an edited one loads, and a missing file may be one. */
  #findNewFiles(sources: StorySources): void {
    const files = [...this.files.values()];
    const known = new Set(files.map(({ program }) => program));
    const programs = files.filter(isEdited).flatMap(({ program }) => program ?? []);
    const fresh: Program[] = [];
    for (const program of programs) {
      this.edited.add(program.source);
      for (const path of pathsLoadedBy(program)) {
        const found = fetchQuietly(path, program.source.name, sources);
        if (found === null || known.has(found)) continue;
        codeOfProgram(found);
        known.add(found);
        programs.push(found);
        fresh.push(found);
      }
    }
    for (const file of files.filter(({ program }) => program === null)) {
      file.program = best(fresh, ({ source }) => {
        const digests = new Set(rowsOf(source).all.map((row) => row.digest));
        const shared = [...digests].filter((digest) => mayHave(file.sieve, digest)).length /
          digests.size;
        return checksumOf(source) === file.checksum
          ? Infinity
          : shared >= LEAST_SHARED
          ? shared
          : 0;
      });
    }
  }

  #line({ 1: data, 2: file, 3: owner = null }: readonly unknown[]): SavedLine {
    const { 0: start, 1: mark } = array(data, "a line");
    ensure(typeof start === "number", "a line");
    const outer = owner === null ? null : lookUp(this.lines, owner);
    const line = new LineInFile(lookUp(this.files, file), start, outer, mark);
    line.owner?.inner.push(line);
    return line;
  }

  #node({ 1: name, 2: holder }: readonly unknown[]): SavedNode {
    if (name === "file") {
      return new SavedNode(null, null, lookUp(this.files, holder).program?.body ?? null);
    }
    const line = lookUp(this.lines, holder);
    const row = this.finder.find(line);
    if (name === "block") return new SavedNode(line, null, row?.line.attached ?? null);
    if (name === "alone") return new SavedNode(line, null, row && aloneOf(row));
    const nodeName = array(name, "a piece of code") as NodeName;
    return new SavedNode(line, nodeName, row && findNode(row.line, nodeName));
  }

  /** What each of its numbers stands for now, for a story that is unchanged. */
  *originals(): Generator<[object, number]> {
    for (const [number, { program }] of this.files) yield [program!.source, number];
    for (const { 0: number, 1: line } of this.lines) {
      yield [rowsOf(line.source!).at(line.start) ?? line, number];
    }
    for (const { 0: number, 1: saved } of this.nodes) yield [saved.node ?? saved, number];
  }
}

export function lookUp<T>(items: ReadonlyMap<number, T>, reference: unknown): T {
  const item = items.get(array(reference, "a piece of code")[0] as number);
  ensure(item !== undefined, "a piece of code");
  return item;
}

function fileOf(
  [name, path, checksum, sieve]: readonly unknown[],
  sources: StorySources,
): SavedFile {
  const program = sources.fetch(path === null ? null : string(path));
  return { name: string(name), sieve: string(sieve), checksum: string(checksum), program };
}

function inlineOf([name, firstLine, text]: readonly unknown[], limits: Limits): SavedFile {
  ensure(Number.isInteger(firstLine), "a piece of code");
  const program = parse(string(text), string(name), { firstLine: firstLine as number, limits });
  return { name: program.source.name, sieve: "", checksum: null, program };
}

/** A file that does not parse is only an error once the story loads it. */
function fetchQuietly(path: string, from: string, sources: StorySources): Program | null {
  try {
    for (const candidate of loadCandidates(path, from)) {
      const program = sources.fetch(candidate);
      if (program !== null) return program;
    }
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
  }
  return null;
}
