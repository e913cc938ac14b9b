/** The records that a snapshot has beyond those of values: code by its place, scopes, and menus. */
import { LEAVING } from "../library/modules/story/menus.ts";
import { landmarksAmong } from "../place/landmark.ts";
import { nameNode } from "../place/nodes.ts";
import { cached, isBlock, Row, rowOf, rowsOf } from "../place/rows.ts";
import { sieveOf } from "../place/sieve.ts";
import { type Description, Encoder, type Item } from "../save/encode.ts";
import type { Node } from "../syntax/ast.ts";
import { asWritten } from "../syntax/prose.ts";
import { Source } from "../syntax/source.ts";
import type { Choice, HostPause, Menu } from "../vm/buffer.ts";
import { Cell } from "../vm/cell.ts";
import { type Code, Template } from "../vm/compiler/code.ts";
import { type Binding, type Context, ordinary, type Resume, Scope, Variable } from "../vm/scope.ts";
import { Closure } from "../vm/values/functions.ts";
import { Script } from "../vm/values/script.ts";
import { type Blocks, calledIn } from "./blocks.ts";
import type { ThreadCopy } from "./capture.ts";
import type { Past } from "./changes.ts";
import { isFixed } from "./fixed.ts";
import type { LoadedFile } from "./loaded_files.ts";
import type { Provided } from "./provided.ts";
import {
  checksumOf,
  type Entry,
  type Fixed,
  type Numbering,
  Snapshot,
  type StorySources,
} from "./snapshot.ts";

export interface Writing {
  readonly past: Past;
  readonly blocks: Blocks;
  readonly threads: readonly ThreadCopy[];
  readonly files: readonly LoadedFile[];
  readonly provided: Provided;
  readonly sources: StorySources;
  readonly numbering: Numbering;
  /** Whether a menu keeps the option that has been picked. */
  readonly keepsPick: boolean;
}

/** Thrown at something that no snapshot can hold. */
export class Unsavable extends Error {}

/** What makes a line unique depends on the files that are loaded, and that list changes seldom. */
const landmarksOf = cached((files: readonly LoadedFile[]) =>
  landmarksAmong(files.map(({ block }) => block.source))
);

/** In a scope's record: it has what its parent has. */
export const INHERITED = true;

export class RecordWriter extends Encoder {
  /** Variables that are left out of their scopes, since their lines are run again. */
  readonly omitted: Set<Variable> = new Set();
  readonly #writing: Writing;
  readonly #statuses = new Map<Scope, boolean>();
  readonly #resumes = new Map<Resume, Resume>();
  readonly #library = new Map<Variable, string>();
  readonly #fixed: WeakMap<object, Fixed>;
  /** What the fixed record that is being made refers to. */
  #held: Fixed[] | null = null;
  readonly #stamp = {};
  readonly #taken: Entry[] = [];

  constructor(writing: Writing) {
    const { past, threads, provided } = writing;
    super(past.branch);
    this.#writing = writing;
    this.#fixed = writing.numbering.fixedAmong(writing.files);
    for (const { frames } of threads) {
      for (const { scope, status, resume } of frames) {
        if (scope !== null) this.#statuses.set(ordinary(scope), status);
        if (resume !== null) this.#resumes.set(scope!.context.resume!, resume);
      }
    }
    for (const binding of past.bindings(past.branch.runtime.root)) {
      if (provided.isLibrary(binding.variable, binding)) {
        this.#library.set(binding.variable, binding.name.text);
      }
    }
  }

  /** The library's variables that have been looked up. */
  get library(): Iterable<Variable> {
    return this.#library.keys();
  }

  has(item: object): boolean {
    return this.indexes.has(item);
  }

  /** All that has a record, apart from what is fixed. */
  written(): Iterable<object> {
    return this.indexes.keys();
  }

  /** Of all that has been written. */
  snapshot(): Snapshot {
    const entries = this.#taken;
    this.records.forEach((record, number) => entries.push({ number, record, text: null }));
    return new Snapshot(entries.sort((a, b) => a.number - b.number));
  }

  /** Writes a scope once more, after a variable has been taken out of `omitted`. */
  rewrite(scope: Scope): void {
    this.records.set(this.indexes.get(scope)!, this.record(this.describeMutable(scope)));
  }

  override refer(item: Item): unknown {
    if (item === undefined) return [];
    if (typeof item !== "object" || item === null) return super.refer(item);
    if (Array.isArray(item)) {
      const references = [];
      for (let at = 0; at < item.length; at++) references.push(this.refer(item[at]));
      return [references];
    }
    if (item instanceof Cell || item instanceof Scope) return super.refer(item);
    const fixed = this.#fixed.get(item) ?? (isFixed(item) ? this.#fix(item) : undefined);
    if (fixed === undefined) return super.refer(item);
    this.#held?.push(fixed);
    this.#take(fixed);
    return fixed.reference;
  }

  #fix(item: object): Fixed {
    const outer = this.#held;
    const held = this.#held = [];
    const record = this.record(this.describe(item));
    this.#held = outer;
    const number = this.numberOf(item);
    const size = record.reduce<number>(
      (sum, part) => sum + (typeof part === "string" ? part.length : 2),
      0,
    );
    const fixed: Fixed = {
      number,
      record,
      text: null,
      reference: [number],
      size,
      held,
      stamp: null,
    };
    this.#fixed.set(item, fixed);
    return fixed;
  }

  #take(fixed: Fixed): void {
    if (fixed.stamp === this.#stamp) return;
    fixed.stamp = this.#stamp;
    this.#taken.push(fixed);
    this.grow(fixed.size);
    for (let at = 0; at < fixed.held.length; at++) this.#take(fixed.held[at]);
  }

  protected override standsAlone(item: object): boolean {
    return this.isMutable(item) || isFixed(item);
  }

  protected override isMutable(item: object): boolean {
    return super.isMutable(item) || "target" in item;
  }

  protected override numberOf(item: object): number {
    return this.#writing.numbering.of(item);
  }

  protected override referToCode(node: Node): unknown[] {
    return this.refer(asWritten(node)) as unknown[];
  }

  /** A function's template, or the node of any other code. */
  itemFor(code: Code | null): Item {
    return code instanceof Template ? code : code && code.node;
  }

  protected override describe(item: object): Description {
    if (item instanceof Closure) return this.#closure(item);
    if (item instanceof Script) return ["script", item.name, [item.value, item.entry]];
    if (item instanceof Template) return this.#template(item);
    if (item instanceof Row) return this.#line(item);
    if (item instanceof Source) return this.#source(item);
    if (item === LEAVING) return ["leaving", null, []];
    if ("source" in item) return this.#node(item as Node);
    if ("kind" in item) return super.describe(item);
    return this.#machinery(item as Context | Choice | Menu | HostPause);
  }

  #machinery(item: Context | Choice | Menu | HostPause): Description {
    if ("tags" in item) return ["context", item.translates, [item.tags, item.resume]];
    if ("body" in item) {
      return ["option", item.disabled ?? false, [item.text, item.scope, item.body]];
    }
    if (item.type === "choice" && item.question) {
      const { default: fallback, isRepeated, typed } = item.question;
      const answer = this.#writing.keepsPick && item.picked !== null ? typed : null;
      return ["question", [fallback, isRepeated, answer], item.choices];
    }
    if (item.type === "choice") {
      return [
        "menu",
        this.#writing.keepsPick ? item.choices.indexOf(item.picked!) : -1,
        item.choices,
      ];
    }
    const thread = this.#writing.threads.find(({ frames }) =>
      frames.some(({ frame }) => frame.args?.[0] === item)
    );
    return ["pause", thread?.name ?? "", []];
  }

  #closure(closure: Closure): Description {
    const path = this.#writing.provided.paths.get(closure);
    if (path !== undefined) return ["provided function", path, []];
    const { depth, keepsReturn, template, scope, checks } = closure;
    return ["function", [depth, keepsReturn], [
      template,
      scope,
      ...checks?.filter((check) => check !== undefined) ?? [],
    ]];
  }

  #template({ form, name, origin, node, host }: Template): Description {
    if (host !== null) return ["template", [form, host.name, host.parameters], []];
    return ["template", [form, name], [origin?.node ?? node]];
  }

  #source(source: Source): Description {
    const path = this.#writing.sources.pathOf(source);
    if (path === undefined) return ["code", [source.name, source.firstLine, source.text], []];
    return ["file", [source.name, path, checksumOf(source), sieveOf(source)], []];
  }

  #line(row: Row): Description {
    const { sources, files } = this.#writing;
    if (sources.pathOf(row.source) === undefined) return ["line", [row.line.start], [row.source]];
    return ["line", [row.line.start, landmarksOf(files)(row)], [row.source, row.owner]];
  }

  #node(node: Node): Description {
    const rows = rowsOf(node.source);
    if (node === rows.body) return ["node", "file", [node.source]];
    if (isBlock(node)) {
      return rows.isWritten(node)
        ? ["node", "block", [rows.holderOf(node)]]
        : ["node", "alone", [rows.in(node)[0]]];
    }
    const row = rowOf(node);
    const name = row && nameNode(row.line, node);
    if (!name) throw new Unsavable();
    return ["node", name, [row]];
  }

  protected override describeMutable(item: object): Description {
    if ("target" in item) {
      const { state, target, outer, droppedMenu } = this.#resumes.get(item as Resume) ??
        item as Resume;
      return ["resume", state, [target, outer, droppedMenu]];
    }
    const { provided, past } = this.#writing;
    const library = item instanceof Variable ? this.#library.get(item) : undefined;
    const path = provided.paths.get(item);
    if (item instanceof Scope) {
      if (path === undefined) return this.#scope(item);
      return ["provided scope", path, this.#bindings(item, this.addedTo(item))];
    }
    const cell = item as Variable;
    const [kind, alias, items] = super.describeMutable(item);
    const isChanged = past.isChanged(cell);
    if (library !== undefined) return ["library", library, isChanged ? items : []];
    if (path !== undefined) return ["provided", [path, kind, isChanged], isChanged ? items : []];
    return [kind, [isChanged, alias ?? false], items];
  }

  /** What the story, or the game since `setup`, has defined in a scope of `setup`. */
  addedTo(scope: Scope): Binding[] {
    const { provided, past } = this.#writing;
    return past.bindings(scope).filter((binding) =>
      binding.own && !provided.bindings.has(binding) && !this.#library.has(binding.variable)
    );
  }

  #scope(scope: Scope): Description {
    const { past, blocks } = this.#writing;
    const { kind, parent, context, attached, caller, code, createdAt } = scope;
    if (parent === null) throw new Unsavable();
    const block = blocks.of(scope);
    const bindings = past.bindings(scope);
    const data = [
      kind,
      scope.depth - parent.depth,
      this.#statuses.get(scope) ?? false,
      createdAt,
      calledIn(scope)?.variables.map(({ text }) => text) ?? null,
      block === null ? null : blocks.skipped(scope, block),
    ];
    return ["scope", data, [
      parent,
      context === parent.context ? INHERITED : context,
      attached === parent.attached ? INHERITED : this.itemFor(attached),
      caller === parent.caller ? INHERITED : caller,
      this.itemFor(code),
      block,
      blocks.ended.get(scope) ?? null,
      blocks.calls.get(scope) ?? null,
      ...this.#bindings(scope, bindings),
    ]];
  }

  #bindings(scope: Scope, bindings: readonly Binding[]): Item[] {
    const items: Item[] = [];
    for (const binding of bindings) {
      const { name, time, variable, own } = binding;
      if (!own || !this.omitted.has(variable)) {
        items.push(name.text, this.#writing.blocks.originOf(scope, binding), time, variable);
      }
    }
    return items;
  }
}
