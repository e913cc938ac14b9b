/** JSON data back to values: see `encode.ts` for the layout. Nothing in the data is trusted. */
import { type Code, Template } from "../vm/compiler/code.ts";
import { intern } from "../vm/compiler/names.ts";
import { TextSite } from "../vm/compiler/text_site.ts";
import { Fault } from "../diagnostics/fault.ts";
import { setterOf } from "../library/standard/functions.ts";
import { remake } from "../library/standard/native.ts";
import { setEntry } from "../vm/values/entries.ts";
import { Closure, isMember, Overload } from "../vm/values/functions.ts";
import { Script } from "../vm/values/script.ts";
import {
  Anchor,
  type Entries,
  Environment,
  List,
  Pair,
  Quote,
  Return,
  Struct,
  Sym,
  Table,
  Text,
  Tuple,
  Typed,
  type Value,
} from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import { hostTemplate } from "../vm/host_functions.ts";
import { spreadChecks } from "../vm/instructions.ts";
import { Binding, Scope, Variable } from "../vm/scope.ts";
import type { Item } from "./encode.ts";
import { damaged, ensure } from "./envelope.ts";
import { SnippetReader } from "./snippets.ts";

const SPECIAL_NUMBERS = new Map<unknown, number>([["nan", NaN], ["inf", Infinity], [
  "-inf",
  -Infinity,
], ["-0", -0]]);

export function array(data: unknown, what: string): unknown[] {
  ensure(Array.isArray(data), what);
  return data;
}

export function string(data: unknown): string {
  ensure(typeof data === "string", "a name");
  return data;
}

export function inGroups<T>(items: readonly T[], size: number): T[][] {
  ensure(items.length % size === 0, "a list of entries");
  const groups = [];
  for (let at = 0; at < items.length; at += size) groups.push(items.slice(at, at + size));
  return groups;
}

export function decode(data: unknown, branch: Branch): Value {
  const { value, objects, code } = (data ?? {}) as Record<string, unknown>;
  const decoder = new Decoder(branch, array(code, "the code"));
  const records = array(objects, "the list of objects");
  decoder.decode(records.map((record, number) => ({ number, record })));
  return decoder.value(value);
}

export class Decoder {
  declare readonly branch: Branch;
  readonly items: Map<number, Item> = new Map();
  readonly #code: SnippetReader;
  readonly #templates = new Map<Code, Template>();

  constructor(branch: Branch, snippets: readonly unknown[] = []) {
    this.branch = branch;
    this.#code = new SnippetReader(snippets, branch.runtime);
  }

  /** Makes the objects of these records, which come with their numbers and in that order. */
  decode(records: readonly { readonly number: number; readonly record: unknown }[]): void {
    const mutable: { item: Item; record: unknown[] }[] = [];
    const immutable: { index: number; record: unknown[] }[] = [];
    for (const { number: index, record: json } of records) {
      const record = array(json, "an object");
      const item = this.empty(record[0], record[1]);
      if (item === undefined) immutable.push({ index, record });
      else {
        this.items.set(index, item);
        mutable.push({ item, record });
      }
    }
    for (const { index, record } of immutable) {
      this.items.set(index, this.build(record[0], record[1], record.slice(2)));
    }
    for (const { item, record } of mutable) this.fill(item, record.slice(2), record[1]);
  }

  item(reference: unknown): Item {
    if (reference === null || (typeof reference !== "object" && reference !== undefined)) {
      return reference as Value;
    }
    const index = array(reference, "a value")[0];
    const item = typeof index === "number" ? this.items.get(index) : SPECIAL_NUMBERS.get(index);
    ensure(item !== undefined, "a reference");
    return item;
  }

  protected isValue(item: Item): item is Value {
    return !(item instanceof Variable || item instanceof Scope);
  }

  value(reference: unknown): Value {
    const item = this.item(reference);
    ensure(this.isValue(item), "a value");
    return item;
  }

  protected readCode(reference: unknown): Code {
    return this.#code.read(reference);
  }

  protected values(references: readonly unknown[]): Value[] {
    return references.map((reference) => this.value(reference));
  }

  protected entries(references: readonly unknown[]): Entries {
    const entries: Entries = new Map();
    const { meter } = this.branch;
    for (const [key, value] of inGroups(this.values(references), 2)) {
      meter.apart(() => setEntry(entries, new Pair(key, value), meter));
    }
    return entries;
  }

  protected empty(kind: unknown, data: unknown): Item {
    const { epoch, runtime } = this.branch;
    if (kind === "list") return new List([], epoch);
    if (kind === "table") return new Table(new Map(), epoch);
    if (kind === "variable") {
      return Object.assign(new Variable(null, epoch), { alias: data === true });
    }
    if (kind !== "scope") return undefined;
    const scope = new Scope(runtime.global, data === null ? "export" : "plain", 1, epoch);
    if (data === null) return scope;
    const [form, name, code, attached] = array(data, "a function");
    scope.code = form === "host"
      ? this.hostTemplate(string(name), string(code))
      : this.#template(form, name, this.readCode(code));
    scope.attached = attached ? this.readCode(attached) : null;
    ensure(scope.attached?.isBlock !== false, "an attached block");
    scope.createdAt = runtime.clock++;
    return scope;
  }

  #template(form: unknown, name: unknown, code: Code): Template {
    if (form === "block" || form === "getter") return code.asFunction;
    const { node } = code;
    const template = form === "setter"
      ? setterOf(code)
      : node.kind === "function"
      ? this.#templates.get(code) ?? new Template(node, "literal")
      : null;
    ensure(template !== null, "a function");
    if (form !== "setter") this.#templates.set(code, template);
    template.name = typeof name === "string" ? name : null;
    return template;
  }

  /** The game may define its function after loading the save, so it is looked for at each call. */
  protected hostTemplate(name: string, parameters: string): Template {
    return hostTemplate(this.branch.runtime, {
      name,
      parameters,
      run(args, vm, caller) {
        const defined = vm.runtime.hostFunctions.get(name + parameters);
        if (defined !== undefined) return defined.run(args, vm, caller);
        throw new Fault(
          "undefined-name",
          `The save uses the game's function \`${name}${parameters}\`, which is not defined.`,
        );
      },
    });
  }

  protected build(kind: unknown, data: unknown, references: readonly unknown[]): Item {
    if (kind === "function") return this.#closure(array(data, "a function"), references);
    if (kind === "struct") return new Struct(this.entries(references));
    if (kind === "environment") {
      const scope = this.item(references[0]);
      ensure(scope instanceof Scope && scope.kind === "export", "an environment");
      return new Environment(scope);
    }
    const values = this.values(references);
    const { 0: first = null, 1: second = null } = values;
    switch (kind) {
      case "anchor":
        return new Anchor(string(data));
      case "symbol": {
        const [name, alias, exported] = array(data, "a symbol");
        return new Sym(intern(string(name)), alias === true, exported === true, values[0]);
      }
      case "pair":
        return new Pair(first, second);
      case "tuple":
        return new Tuple(values, data === true);
      case "text":
        return this.#text(data, values);
      case "typed":
        return new Typed(first, second);
      case "script":
        ensure(first instanceof Closure, "a script");
        return new Script(string(data), first, this.branch.epoch);
      case "return":
        ensure(data === "return" || data === "break" || data === "continue", "a return value");
        return new Return(first, data);
      case "quote":
        return new Quote(this.readCode(data));
      case "overload":
        ensure(values.every(isMember), "an overload");
        return new Overload(values);
      case "built-in": {
        const made = remake(string(data), values);
        if (made === undefined) throw damaged(`there is no built-in function \`${data}\``);
        return made;
      }
      default:
        throw damaged("it holds an object of an unknown kind");
    }
  }

  #text(code: unknown, values: readonly Value[]): Text {
    const parts = [];
    for (let at = 0; at < values.length; at += 2) {
      const text = values[at];
      const tags = values[at + 1];
      ensure(typeof text === "string" && tags instanceof Struct, "a text");
      parts.push({ text, tags });
    }
    return new Text(parts, code === null ? null : this.readSite(code));
  }

  protected readSite(code: unknown): TextSite | null {
    const { node } = this.readCode(code);
    ensure(node.kind === "text" || node.kind === "translatable", "a text");
    const last = (code as unknown[]).at(-1);
    const variant = typeof last === "string" ? last : "";
    ensure(/^(-\d+)*$/.test(variant), "a text");
    return new TextSite(node, variant);
  }

  #closure(
    [depth, keepsReturn]: readonly unknown[],
    [scopeReference, ...checks]: readonly unknown[],
  ): Closure {
    const scope = this.item(scopeReference);
    ensure(
      scope instanceof Scope && scope.code instanceof Template && typeof depth === "number",
      "a function",
    );
    const template = scope.code;
    ensure(
      checks.length === template.node.parameters.filter(({ check }) => check !== null).length,
      "a function",
    );
    const spread = checks.length === 0 ? null : spreadChecks(template, this.values(checks), 0);
    return new Closure(template, scope, spread, depth, keepsReturn === true);
  }

  protected fill(item: Item, references: readonly unknown[], _data: unknown): void {
    if (item instanceof List) item.value = this.values(references);
    else if (item instanceof Table) item.value = this.entries(references);
    else if (item instanceof Variable) [item.value = null, item.check] = this.values(references);
    else if (item instanceof Scope) {
      for (const binding of inGroups(references, 3)) this.#bind(item, binding);
    }
  }

  #bind(scope: Scope, [text, own, reference]: readonly unknown[]): void {
    const name = intern(string(text));
    const variable = this.item(reference);
    ensure(variable instanceof Variable, "a variable");
    // The copy may differ from the library's own, now or after an assignment.
    if (name.slot >= 0) this.branch.runtime.contest(name);
    scope.set(new Binding(name, variable, own === true, 0));
  }
}
