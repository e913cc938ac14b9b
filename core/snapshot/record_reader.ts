/** The reverse of `record_writer.ts`. Scopes are made without their variables, which come later. */
import { Fault } from "../diagnostics/fault.ts";
import { LEAVING, ONCE_OPTION } from "../library/modules/story/menus.ts";
import { setterOf } from "../library/standard/functions.ts";
import { GETTER, SETTER } from "../library/standard/scripts.ts";
import type { SavedLine } from "../place/finder.ts";
import { cached, isBlock, rowOf } from "../place/rows.ts";
import { array, Decoder, inGroups, string } from "../save/decode.ts";
import type { Item } from "../save/encode.ts";
import { ensure } from "../save/envelope.ts";
import type { BlockNode, Node, TextNode } from "../syntax/ast.ts";
import { definitionIn } from "../syntax/forms.ts";
import type { Branch } from "../vm/branch.ts";
import type { Choice, HostPause, Menu } from "../vm/buffer.ts";
import { createClosure } from "../vm/calls.ts";
import { Cell } from "../vm/cell.ts";
import { type Code, Template } from "../vm/compiler/code.ts";
import { intern, type Name } from "../vm/compiler/names.ts";
import { TextSite } from "../vm/compiler/text_site.ts";
import { hostTemplate } from "../vm/host_functions.ts";
import { spreadChecks } from "../vm/instructions.ts";
import { type Context, type Resume, Scope, type ScopeKind, Variable } from "../vm/scope.ts";
import { Closure, GONE } from "../vm/values/functions.ts";
import { Script } from "../vm/values/script.ts";
import {
  Anchor,
  type Entries,
  List,
  Struct,
  Table,
  Text,
  Tuple,
  type Value,
} from "../vm/values/value.ts";
import { codeOf, literalOf } from "./aside.ts";
import type { Provided } from "./provided.ts";
import { INHERITED } from "./record_writer.ts";
import { lookUp, type SavedCode, SavedNode } from "./saved_code.ts";
import { ROOT, type Snapshot } from "./snapshot.ts";
import * as is from "./steps.ts";
import { asTranslatable } from "../syntax/prose.ts";
import { questionFrom } from "./question.ts";

export interface SavedBinding {
  readonly name: Name;
  /** One of `ORIGINS`. */
  readonly origin: string;
  readonly uses: string;
  readonly time: number;
  readonly variable: Variable;
}

export interface SavedScope {
  readonly scope: Scope;
  readonly bindings: readonly SavedBinding[];
  /** The block that it runs, if it does; its `node` is null if that is gone. */
  readonly block: SavedNode | null;
  readonly skipped: readonly string[];
  /** For the scope of a call. */
  readonly parameters: readonly string[] | null;
  /** For a block that ended on the way to an event. */
  readonly last: SavedLine | null;
  /** For a call that ended on the way to one, the line that made it. */
  readonly call: SavedLine | null;
  /** What it does not take from its parent. */
  readonly own: {
    readonly context?: Context;
    readonly attached?: Code | null;
    readonly caller?: Scope | null;
  };
  readonly levels: number;
}

export interface Reading {
  /** The branch that the story will play in. */
  readonly branch: Branch;
  readonly code: SavedCode;
  readonly provided: Provided;
  /** The custom event that a thread waits on, which the journal has. */
  pauseOf(thread: string): HostPause;
  /** What a persistent key, or the name of a script, has become. */
  newKey(key: string): string;
  newName(script: string): string;
}

const CODE_RECORDS: ReadonlySet<unknown> = new Set(["file", "code", "line", "node", "root"]);
const SCOPE_KINDS: readonly unknown[] = ["plain", "layer", "export", "workspace"];
const RESUME_STATES: readonly unknown[] = ["binding defaults", "seeking", "found"];

export const siteOf: (node: Node) => TextSite = cached((node) => new TextSite(node as TextNode));

export class RecordReader extends Decoder {
  readonly scopes: Map<Scope, SavedScope> = new Map();
  readonly closures: Closure[] = [];
  /** Where each text was written, also if that is gone. */
  readonly sites: Map<Text, SavedNode> = new Map();
  /** The tables and structs with a key that is, or may hold, a text. */
  readonly keyedByValues: Entries[] = [];
  readonly #reading: Reading;
  /** Variables that `setup` no longer makes. */
  readonly #missing = new Set<Item>();
  #gone: Template | null = null;

  constructor(reading: Reading) {
    super(reading.branch.parent!);
    this.#reading = reading;
  }

  protected override entries(references: readonly unknown[]): Entries {
    const entries = super.entries(references);
    if (entries.size > 0 && [...entries.values()].some(({ name }) => typeof name === "object")) {
      this.keyedByValues.push(entries);
    }
    return entries;
  }

  /** Gives the parts of the root record. */
  read(snapshot: Snapshot): Item[] {
    const { lines, nodes, files } = this.#reading.code;
    for (const { program } of files.values()) {
      if (program !== null) this.branch.runtime.admit(program);
    }
    const note = (item: Item, number: number): unknown => this.items.set(number, item);
    lines.forEach(note);
    nodes.forEach(note);
    this.decode(snapshot.entries.filter(({ record }) => !CODE_RECORDS.has(record[0])));
    this.#settleScopes();
    return array(snapshot.get(ROOT), "the snapshot").slice(2).map((part) => this.item(part));
  }

  *numbered(): Generator<[Item, number]> {
    for (const { 0: number, 1: item } of this.items) yield [item, number];
  }

  override item(reference: unknown): Item {
    if (!Array.isArray(reference)) return super.item(reference);
    if (reference.length === 0) return undefined;
    return Array.isArray(reference[0])
      ? reference[0].map((inner) => this.item(inner))
      : super.item(reference);
  }

  protected override isValue(item: Item): item is Value {
    return is.value(item);
  }

  /** Null for code that is gone. */
  codeFor(item: Item): Code | null {
    if (item === null || item instanceof Template) return item;
    ensure(item instanceof SavedNode, "a piece of code");
    return item.node && codeOf(item.node);
  }

  protected override readCode(reference: unknown): Code {
    return this.codeFor(this.item(reference)) ?? codeOf(this.#goneTemplate.node);
  }

  protected override readSite(reference: unknown): TextSite | null {
    const { node } = lookUp(this.#reading.code.nodes, reference);
    if (node === null) return null;
    if (node.kind === "string") return siteOf(asTranslatable(node));
    const isPlain = (node.kind === "text" || node.kind === "translatable") &&
      (reference as unknown[]).length === 1;
    return isPlain ? siteOf(node) : super.readSite(reference);
  }

  get #goneTemplate(): Template {
    return this.#gone ??= hostTemplate(this.branch.runtime, {
      name: GONE,
      parameters: "(a=(), b=(), c=(), d=(), e=(), f=())",
      run() {
        throw new Fault("undefined-name", `This comes from a save, and is ${GONE}.`);
      },
    });
  }

  protected override empty(kind: unknown, data: unknown): Item {
    const { provided, branch: { epoch, runtime } } = this.#reading;
    switch (kind) {
      case "resume":
        return { target: null };
      case "variable":
        return new Variable(null, epoch);
      case "scope": {
        const [scopeKind] = array(data, "a scope");
        ensure(SCOPE_KINDS.includes(scopeKind), "a scope");
        return new Scope(null, scopeKind as ScopeKind, 0, epoch);
      }
      case "provided scope": {
        const scope = provided.at(string(data));
        return scope instanceof Scope ? scope : new Scope(runtime.global, "plain", 1, epoch);
      }
      case "library":
        return runtime.libraryBinding(intern(string(data)))?.variable ?? this.#standIn("variable");
      case "provided": {
        const [path, cellKind] = array(data, "a variable");
        const cell = provided.at(string(path));
        const kindNow = cell instanceof List || cell instanceof Table ? cell.kind : "variable";
        return cell instanceof Cell && kindNow === cellKind ? cell : this.#standIn(cellKind);
      }
      default:
        return super.empty(kind, data);
    }
  }

  #standIn(kind: unknown): Item {
    const cell = this.empty(kind === "list" || kind === "table" ? kind : "variable", null);
    this.#missing.add(cell);
    return cell;
  }

  protected override build(kind: unknown, data: unknown, references: readonly unknown[]): Item {
    const items = (): Item[] => references.map((reference) => this.item(reference));
    const { provided, newKey, newName, pauseOf } = this.#reading;
    switch (kind) {
      case "leaving":
        return LEAVING;
      case "pause":
        return pauseOf(string(data));
      case "template":
        return this.#template(array(data, "a function"), items()[0]);
      case "function":
        return this.#closure(array(data, "a function"), items());
      case "provided function": {
        const closure = provided.at(string(data));
        const { global } = this.branch.runtime;
        return closure instanceof Closure
          ? closure
          : createClosure(this.#goneTemplate, global, null, this.branch);
      }
      case "script": {
        const [body, entry] = items();
        ensure(body instanceof Closure && entry instanceof Variable, "a script");
        return Object.assign(new Script(newName(string(data)), body, entry.epoch), { entry });
      }
      case "built-in": {
        const [key, ...others] = references;
        const hasKey = typeof key === "string" &&
          [GETTER, SETTER, ONCE_OPTION].includes(data as string);
        return super.build(kind, data, hasKey ? [newKey(key), ...others] : references);
      }
      case "text": {
        const text = super.build(kind, data, references) as Text;
        if (data !== null) this.sites.set(text, lookUp(this.#reading.code.nodes, data));
        return text;
      }
      case "context": {
        const [tags, resume] = items();
        ensure(tags instanceof Struct && (resume === null || is.resume(resume)), "a scope");
        return { tags, resume, translates: data === true };
      }
      case "option": {
        const [text, scope, body] = items();
        ensure(
          text instanceof Text && scope instanceof Scope && (body === undefined || is.value(body)),
          "an option",
        );
        return { text, scope, body, ...data === true && { disabled: true } };
      }
      case "menu": {
        const choices = items() as Choice[];
        ensure(choices.length > 0 && choices.every(is.choice), "a menu");
        return {
          type: "choice",
          choices,
          picked: (Number.isInteger(data) && choices[data as number]) || null,
        } satisfies Menu;
      }
      case "question":
        return questionFrom(data, items());
      default:
        return super.build(kind, data, references);
    }
  }

  #template([form, name, parameters]: readonly unknown[], item: Item): Template {
    if (form === "host") {
      return name === GONE
        ? this.#goneTemplate
        : this.hostTemplate(string(name), string(parameters));
    }
    const code = this.codeFor(item);
    if (code === null) return this.#goneTemplate;
    if (form === "setter") return setterOf(code) ?? this.#goneTemplate;
    if (form !== "literal") return code.asFunction;
    const { node } = code;
    ensure(node.kind === "function", "a function");
    const definition = definitionIn(rowOf(node)!.line.code);
    const isRenamed = name !== null && definition?.value === node;
    return Object.assign(literalOf(node), {
      name: isRenamed ? definition.symbol.name : name === null ? null : string(name),
    });
  }

  #closure(
    [depth, keepsReturn]: readonly unknown[],
    [template, scope, ...checks]: readonly Item[],
  ): Closure {
    ensure(
      template instanceof Template && scope instanceof Scope && typeof depth === "number",
      "a function",
    );
    ensure(checks.every(is.value), "a function");
    // An update may have changed the checks, and then works them out again.
    const fits =
      checks.length === template.node.parameters.filter(({ check }) => check !== null).length;
    const spread = fits && checks.length > 0 ? spreadChecks(template, checks as Value[], 0) : null;
    this.closures.push(new Closure(template, scope, spread, depth, keepsReturn === true));
    return this.closures.at(-1)!;
  }

  protected override fill(item: Item, references: readonly unknown[], data: unknown): void {
    if (item instanceof Scope) {
      return this.#fillScope(
        item,
        references.map((one) => this.item(one)),
        data,
      );
    }
    if (!(item instanceof Cell)) {
      return this.#fillResume(
        item as Resume,
        references.map((one) => this.item(one)),
        data,
      );
    }
    const [first, second, third] = Array.isArray(data) ? data : [];
    const isOwn = typeof first === "boolean";
    const isChanged = isOwn
      ? first
      : typeof data === "string"
      ? references.length > 0
      : third === true;
    if (!isOwn && !isChanged) return;
    if (typeof data === "string") this.branch.runtime.contest(intern(data));
    super.fill(item, references, data);
    item.changed = isChanged;
    if (isOwn && item instanceof Variable) item.alias = second === true;
  }

  #fillResume(resume: Resume, [target, outer, droppedMenu]: readonly Item[], state: unknown): void {
    ensure(target instanceof Anchor && RESUME_STATES.includes(state), "a resume");
    ensure(
      (outer === null || is.resume(outer)) &&
        (droppedMenu === null || droppedMenu instanceof Tuple),
      "a resume",
    );
    Object.assign(resume, { target, outer, state, droppedMenu });
    // The next one out is always older, so a save that says otherwise could make a circle.
    for (let next = resume.outer; next; next = next.outer) ensure(next !== resume, "a resume");
  }

  #fillScope(scope: Scope, items: readonly Item[], data: unknown): void {
    if (typeof data === "string") {
      const bindings = this.#bindings(items);
      this.scopes.set(scope, {
        scope,
        bindings,
        block: null,
        skipped: [],
        parameters: null,
        last: null,
        call: null,
        own: {},
        levels: -1,
      });
      return;
    }
    const [, levels, status, createdAt, parameters, skipped] = data as unknown[];
    const [parent, context, attached, caller, code, block, last, call, ...bindings] = items;
    const names = is.optional(is.listOf(is.string));
    ensure(
      typeof levels === "number" && levels >= 0 && typeof createdAt === "number" &&
        names(parameters) && names(skipped),
      "a scope",
    );
    ensure(parent instanceof Scope && (context === INHERITED || is.context(context)), "a scope");
    ensure(caller === INHERITED || caller === null || caller instanceof Scope, "a scope");
    ensure(
      (block === null || block instanceof SavedNode) && [last, call].every(is.optional(is.line)),
      "a scope",
    );
    ensure(block === null || block.node === null || isBlock(block.node), "a scope");
    Object.assign(scope, { parent, status: status === true, createdAt, code: this.codeFor(code) });
    const own = {
      ...context !== INHERITED && { context: context as Context },
      ...attached !== INHERITED && { attached: this.codeFor(attached) },
      ...caller !== INHERITED && { caller },
    };
    ensure(own.attached?.isBlock !== false, "an attached block");
    this.scopes.set(scope, {
      scope,
      bindings: this.#bindings(bindings),
      block,
      skipped: skipped as string[] | null ?? [],
      parameters: parameters as string[] | null,
      last: last as SavedLine | null,
      call: call as SavedLine | null,
      own,
      levels,
    });
  }

  #bindings(items: readonly Item[]): SavedBinding[] {
    return inGroups(items, 4).flatMap(([name, origin, time, variable]) => {
      ensure(
        typeof origin === "string" && typeof time === "number" && variable instanceof Variable,
        "a variable",
      );
      if (this.#missing.has(variable)) return [];
      return {
        name: intern(string(name)),
        origin: origin[0],
        uses: origin.slice(1),
        time,
        variable,
      };
    });
  }

  /** Gives each scope what it takes from its parent, parents first. */
  #settleScopes(): void {
    const settled = new Set<Scope>();
    for (const start of this.scopes.keys()) {
      const chain = new Set<SavedScope>();
      for (
        let saved = this.scopes.get(start);
        saved && saved.levels >= 0 && !settled.has(saved.scope);
      ) {
        ensure(!chain.has(saved), "a scope");
        chain.add(saved);
        saved = this.scopes.get(saved.scope.parent!);
      }
      for (const saved of [...chain].reverse()) {
        inherit(saved);
        settled.add(saved.scope);
      }
    }
  }

  /** The block of a scope, as it is now. */
  blockOf(scope: Scope): BlockNode | null {
    return this.scopes.get(scope)?.block?.node as BlockNode | null ?? null;
  }
}

export function inherit({ scope, own, levels }: SavedScope): void {
  const { context, attached, caller, depth } = scope.parent!;
  Object.assign(scope, { context, attached, caller, depth: depth + levels }, own);
}
