/**
 * Values to JSON data. Every object gets a record in one flat list, so sharing and cycles are kept
 * and no depth is too much. A value that cannot change comes after what it holds, and can be built
 * in one pass; a cycle always runs through a list, table, variable or scope, which are made empty
 * first and filled last.
 */
import { Template } from "../vm/compiler/code.ts";
import { nameOf } from "../vm/compiler/names.ts";
import { limitFault } from "../diagnostics/fault.ts";
import type { Node } from "../syntax/ast.ts";
import { formatNumber } from "../syntax/number.ts";
import { Script } from "../vm/values/script.ts";
import { type Composite, type Entries, List, Table, type Value } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import { laterImport } from "../vm/later_exports.ts";
import { mentionedNames, resolve } from "../vm/lookup.ts";
import { Cell } from "../vm/cell.ts";
import { Scope, type Variable } from "../vm/scope.ts";
import { type Snippet, SnippetWriter } from "./snippets.ts";

export interface Encoded {
  readonly value: unknown;
  readonly objects: unknown[][];
  readonly code: Snippet[];
}

/** A value, or a part of the machinery around values, such as a variable or a scope. */
export type Item = Value | object | undefined;

/** A record: its kind, one field of plain data, and the items that it holds. */
export type Description = [kind: string, data: unknown, items: readonly Item[]];

export function flatten(entries: Pick<Entries, "values">): Value[] {
  const items: Value[] = [];
  for (const { name, value } of entries.values()) items.push(name, value);
  return items;
}

export function encode(root: Value, branch: Branch): Encoded {
  const encoder = new Encoder(branch);
  const value = encoder.refer(root);
  encoder.fill();
  return { value, objects: [...encoder.records.values()], code: encoder.snippets.snippets };
}

const UNFILLED: unknown[] = [];

export class Encoder {
  declare readonly branch: Branch;
  readonly records: Map<number, unknown[]> = new Map();
  readonly snippets: SnippetWriter = new SnippetWriter();
  protected readonly indexes: Map<object, number> = new Map();
  #unfilled: object[] = [];
  /** A lower bound on the length of the save, to give up before memory runs out. */
  #size = 0;

  constructor(branch: Branch) {
    this.branch = branch;
  }

  /** Writes what the lists, tables, variables and scopes that were met so far hold. */
  fill(): void {
    for (const mutable of this.#unfilled) {
      this.records.set(this.indexes.get(mutable)!, this.record(this.describeMutable(mutable)));
    }
    this.#unfilled = [];
  }

  protected record(description: Description): unknown[] {
    const record = [description[0], description[1]];
    const items = description[2];
    for (let at = 0; at < items.length; at++) record.push(this.refer(items[at]));
    return record;
  }

  /** Whether it can be referred to before anything that it holds has a record. */
  protected standsAlone(item: object): boolean {
    return this.isMutable(item);
  }

  protected isMutable(item: object): boolean {
    return item instanceof Cell || item instanceof Scope;
  }

  protected numberOf(_item: object): number {
    return this.records.size;
  }

  #add(item: object, record: unknown[]): number {
    const index = this.numberOf(item);
    this.indexes.set(item, index);
    this.records.set(index, record);
    return index;
  }

  protected grow(characters: number): void {
    const { limits } = this.branch.runtime;
    if ((this.#size += characters) > limits.saveSize) throw limitFault("saveSize", limits);
  }

  refer(item: Item): unknown {
    this.grow(typeof item === "string" ? item.length + 2 : 2);
    if (typeof item === "number" && (!Number.isFinite(item) || Object.is(item, -0))) {
      return [formatNumber(item)];
    }
    if (typeof item !== "object" || item === null) return item;
    const index = this.indexes.get(item);
    if (index !== undefined) return [index];
    if (!this.isMutable(item)) return [this.#addImmutable(item)];
    this.#unfilled.push(item);
    return [this.#add(item, UNFILLED)];
  }

  #addImmutable(root: object): number {
    const pending = [{ value: root, description: null as Description | null }];
    let index = 0;
    while (pending.length > 0) {
      const top = pending[pending.length - 1];
      if (this.indexes.has(top.value)) pending.pop();
      else if (top.description !== null) {
        index = this.#add(pending.pop()!.value, this.record(top.description));
      } else {
        const items = (top.description = this.describe(top.value))[2];
        for (let at = 0; at < items.length; at++) {
          const value = items[at];
          if (typeof value !== "object" || value === null || Array.isArray(value)) continue;
          if (!this.standsAlone(value)) pending.push({ value, description: null });
        }
      }
    }
    return index;
  }

  protected referToCode(node: Node): unknown[] {
    return this.snippets.refer(node);
  }

  protected describe(item: object): Description {
    const value = item as Exclude<Composite, List | Table>;
    switch (value.kind) {
      case "anchor":
        return ["anchor", value.name, []];
      case "symbol":
        return [
          "symbol",
          [value.name.text, value.alias, value.exported],
          value.check === undefined ? [] : [value.check],
        ];
      case "pair":
        return ["pair", null, [value.name, value.value]];
      case "tuple":
        return ["tuple", value.bare, value.items];
      case "struct":
        return ["struct", null, flatten(value.entries)];
      case "text": {
        const { site, parts } = value;
        const code = site && this.referToCode(site.node);
        const items: Value[] = [];
        for (const { text, tags } of parts) items.push(text, tags);
        return ["text", site?.variant ? [...code!, site.variant] : code, items];
      }
      case "typed":
        return value instanceof Script
          ? ["script", value.name, [value.value]]
          : ["typed", null, [value.value, value.type]];
      case "return":
        return ["return", value.exit, [value.value]];
      case "quote":
        return ["quote", this.referToCode(value.code.node), []];
      case "environment":
        return ["environment", null, [value.scope]];
      case "function": {
        const checks = value.checks?.filter((check) => check !== undefined) ?? [];
        return ["function", [value.depth, value.keepsReturn], [value.scope, ...checks]];
      }
      case "native":
      case "overload":
        if (value.recipe !== null) return ["built-in", value.recipe.id, value.recipe.args];
        if (value.kind === "native") {
          throw new Error(`The native function "${value.name}" has no recipe.`);
        }
        return ["overload", null, value.members];
    }
  }

  protected describeMutable(item: object): Description {
    const branch = this.branch;
    if (item instanceof List) return ["list", null, branch.read(item)];
    if (item instanceof Table) return ["table", null, flatten(branch.read(item))];
    if (item instanceof Scope) return ["scope", this.#codeOf(item), this.#bindingsOf(item)];
    const { alias, check } = item as Variable;
    const value = branch.read(item as Variable);
    return ["variable", alias, check === undefined ? [value] : [value, check]];
  }

  /** For a definition scope, the function that it belongs to. */
  #codeOf({ code, attached }: Scope): unknown {
    if (!(code instanceof Template)) return null;
    if (code.host !== null) return ["host", code.host.name, code.host.parameters];
    const { form, origin, node, name } = code;
    const usesBlock = form !== "block" && attached !== null && code.mentions.names.has("_");
    return [
      form,
      name,
      this.referToCode(origin?.node ?? node),
      usesBlock ? this.referToCode(attached.node) : null,
    ];
  }

  /** Name, whether it is the scope's own, and variable, for each binding that goes into the save. */
  #bindingsOf(scope: Scope): Item[] {
    const branch = this.branch;
    const own = branch.bindings(scope).filter((binding) => binding.own);
    const items: Item[] = own.flatMap(({ name, variable }) => [name.text, true, variable]);
    const mentioned = new Set(mentionedNames(scope).flatMap((names) => [...names]));
    for (const text of mentioned) {
      const name = nameOf(text);
      const kept = branch.binding(scope, name);
      const found = kept?.own ? null : resolve(scope, name, branch);
      const imported = kept === null && found === null && laterImport(scope, text, branch);
      if (imported) items.push(text, false, imported);
      if (found === null) continue;
      const isGlobal = found.variable === resolve(branch.runtime.global, name, branch)?.variable;
      const isLate = kept === null && resolve(scope, name, branch, scope.createdAt) === null;
      if (!isGlobal || !isLate) items.push(text, false, found.variable);
    }
    return items;
  }
}
