/**
 * What a name stands for, for the tools that read the tree. A definition of the story or the host
 * script hides a built-in, but for operators, which stories overload and do not replace.
 */
import { COMMON_MODULES } from "../../library/modules/registry.ts";
import { loadCandidates } from "../../files/paths.ts";
import type { Language } from "../../library/library.ts";
import type { CallNode, NameNode, Node, Program, SymbolNode } from "../../syntax/ast.ts";
import { argumentFor, literalString, memberOf } from "../../syntax/forms.ts";
import type { Source } from "../../syntax/source.ts";
import { laterExports } from "../../vm/later_exports.ts";
import { type BuiltIn, builtInOf, builtInsNamed, inLibrary } from "../catalog/built_ins.ts";
import { type Bindings, bindingsOf, type Definition, type Scope } from "./bindings.ts";

export interface NameOptions {
  /** The language of the standard library; by default, that of which the story uses more names. */
  readonly language?: Language;
  /** A script that runs first, and whose exports stand in for what the game defines. */
  readonly host?: Program;
}

/** A built-in, a loaded file or module, or else the code that gives the value. */
export type Meaning =
  | BuiltIn
  | { readonly kind: "file"; readonly program: Program }
  | { readonly kind: "module"; readonly path: string }
  | Node;

/** Other names are followed this far, which also ends a circle of them. */
const MOST_HOPS = 16;

export class Resolver {
  /** The paths of each `load` that the load graph has looked at. */
  readonly paths: Map<Node, readonly string[]> = new Map();
  /** The strings that the checker found some code to give, once the load graph has asked it. */
  checkedStrings?: (node: Node) => string[] | undefined;
  readonly #programs: readonly Program[];
  /** The entry and the host script. */
  readonly #outermost: readonly Program[];
  #read: Map<Source, Bindings> | undefined;
  readonly #byName = new Map<string, Program>();
  /** The exports of the entry, the host script and the included files, which every file sees. */
  readonly #globals = new Map<string, { definition: Definition; home: Scope }>();
  /** Whether the story loads `std:all`. */
  #hasAll = false;
  #language: Language | undefined;
  #isImporting = false;

  /** The entry comes first in `programs`. */
  constructor(programs: readonly Program[], { language, host }: NameOptions = {}) {
    const hosts = host ? [host] : [];
    this.#programs = [...hosts, ...programs];
    this.#outermost = [...programs.slice(0, 1), ...hosts];
    for (const program of this.#programs) this.#byName.set(program.source.name, program);
    this.#language = language;
  }

  /** Many questions need no scopes, so the files are read at the first that does. */
  get #files(): Map<Source, Bindings> {
    if (this.#read !== undefined) return this.#read;
    this.#read = new Map(this.#programs.map((program) => [program.source, bindingsOf(program)]));
    this.#hasAll = [...this.#files.values()].some(({ loadsAll }) => loadsAll);
    const included = this.#hasAll ? this.mentionsOf("include") : [];
    const files = included.flatMap(({ call }) => {
      const path = literalString(call?.args[0]);
      return path === undefined ? [] : this.#fileAt(path, call!) ?? [];
    });
    for (const program of new Set([...this.#outermost, ...files])) {
      const home = bindingsOf(program).exports;
      for (const [name, definition] of home.definitions) {
        if (!this.#globals.has(name)) this.#globals.set(name, { definition, home });
      }
    }
    return this.#read;
  }

  #fileAt(path: string, { source }: Node): Program | undefined {
    const name = loadCandidates(path, source.name).find((name) => this.#byName.has(name));
    return name === undefined ? undefined : this.#byName.get(name);
  }

  get language(): Language {
    if (this.#language !== undefined) return this.#language;
    // Each name votes once: a game's own `casser` may be called more often than any built-in.
    const votes = new Map<string, number>();
    for (const [name, nodes] of [...this.#files.values()].flatMap((file) => [...file.mentions])) {
      const vote = Number(!inLibrary(name, "enUS")) - Number(!inLibrary(name, "frFR"));
      const isFree = (node: Node): boolean => node.kind === "name" && !this.definitionOf(node);
      if (vote !== 0 && nodes.some(isFree)) votes.set(name, vote);
    }
    const lead = [...votes.values()].reduce((sum, vote) => sum + vote, 0);
    return this.#language = lead > 0 ? "frFR" : "enUS";
  }

  /** Each node that mentions `name`, alone or after a dot, with its call if it is a callee. */
  mentionsOf(name: string): { node: Node; call: CallNode | undefined }[] {
    if (this.#read === undefined && /^[a-z]+$/.test(name)) {
      const word = new RegExp(`\\b${name}\\b`);
      if (!this.#programs.some(({ source }) => word.test(source.text))) return [];
    }
    return [...this.#files.values()].flatMap(({ mentions, calls }) =>
      (mentions.get(name) ?? []).map((node) => ({ node, call: calls.get(node) }))
    );
  }

  /** The built-in that `node` is, be it written `si`, `once` or `story.once`. */
  builtIn(node: Node, hops = 0): BuiltIn | undefined {
    if (node.kind === "name" && node.name.includes("_")) return builtInOf("library", node.name);
    const meaning = this.meaningOf(node, hops);
    return meaning?.kind === "builtIn" ? meaning : undefined;
  }

  /** The built-in that `node` calls. */
  called(node: Node, hops = 0): BuiltIn | undefined {
    return node.kind === "call" ? this.builtIn(node.callee, hops) : undefined;
  }

  /** Follows variables to their first value, and goes through `load`, `import` and dots. */
  meaningOf(node: Node, hops = 0): Meaning | undefined {
    if (hops++ > MOST_HOPS) return undefined;
    if (node.kind === "name" || node.kind === "symbol") return this.#named(node, hops);
    if (node.kind !== "call" || node.args.length === 0) return node;
    const member = memberOf(node);
    if (member) return this.member(member.owner, member.name, hops);
    const called = this.paths.has(node) ? "load" : this.called(node, hops)?.name;
    if (called === "import") return this.meaningOf(node.args[0], hops);
    if (called !== "load") return node;
    const [path, other] = this.paths.get(node) ?? this.stringsOf(node.args[0]) ?? [];
    if (path === undefined || other !== undefined) return undefined;
    if (path.startsWith("std:")) return { kind: "module", path };
    const program = this.#fileAt(path, node);
    return program && { kind: "file", program };
  }

  member(owner: Node, name: string, hops = 0): Meaning | undefined {
    const held = this.meaningOf(owner, hops);
    if (held?.kind === "module") return builtInOf(held.path, name);
    const exported = held?.kind === "file" && bindingsOf(held.program).exports.find(name);
    return exported ? this.#defined(exported, hops) : undefined;
  }

  definitionOf(node: NameNode | SymbolNode): Definition | undefined {
    const file = this.#files.get(node.source);
    const place = file?.places.get(node);
    const global = this.#globals.get(node.name);
    return place?.scope.find(node.name, place.order) ??
      (global?.home === file?.exports ? undefined : global?.definition);
  }

  #named(node: NameNode | SymbolNode, hops: number): Meaning | undefined {
    const { name } = node;
    const definition = this.definitionOf(node);
    if (definition) return this.#defined(definition, hops);
    const home = this.#files.get(node.source)?.places.get(node)?.scope;
    // The block of an option or a scene runs later, and finds what is defined below it.
    const below = home?.find(name);
    const imported = home && !(below && laterExports.has(name)) && this.#imported(name, home);
    if (imported) return imported;
    const english = inLibrary(name, "enUS");
    return (english === inLibrary(name, "frFR") ? english : inLibrary(name, this.language)) ??
      (below ? this.#defined(below, hops) : builtInOf("script", name));
  }

  /** What an `import all` in reach gives under `name`. */
  #imported(name: string, home: Scope): Meaning | undefined {
    const inModule = builtInsNamed(name).find(({ origin }) => origin.startsWith("std:"));
    if (this.#hasAll && (!inModule || COMMON_MODULES.has(inModule.origin))) return inModule;
    // No module is itself imported so, and looking for one here would go round in circles.
    if (!inModule || this.#isImporting) return undefined;
    this.#isImporting = true;
    let found: Meaning | undefined;
    for (let scope: Scope | undefined = home; scope && !found; scope = scope.parent) {
      for (const owner of scope.imports) found ??= this.member(owner, name);
    }
    this.#isImporting = false;
    return found;
  }

  #defined(definition: Definition, hops: number): Meaning | undefined {
    const { name, value, from } = definition;
    if (from) return this.member(from, name, hops);
    const meaning = value && this.meaningOf(value, hops);
    // `:stop = break` is another name for it, but `:open = true` is only a start.
    const isStart = meaning?.kind === "builtIn" && (!meaning.role || this.#changes(definition));
    return isStart ? undefined : meaning;
  }

  #changes({ name, repeated }: Definition): boolean {
    return repeated || [...this.#files.values()].some(({ assigned }) => assigned.has(name));
  }

  /** All that `node` can be, if it is a string, a constant, or a parameter given only those. */
  stringsOf(node: Node | undefined, seen: Set<Definition> = new Set()): string[] | undefined {
    const text = literalString(node);
    if (text !== undefined) return [text];
    const definition = node?.kind === "name" ? this.definitionOf(node) : undefined;
    if (!definition || this.#changes(definition)) return node && this.checkedStrings?.(node);
    if (seen.size > MOST_HOPS ** 2) return undefined;
    if (seen.size === seen.add(definition).size) return [];
    const { name, value, parameterOf: owner } = definition;
    if (owner === undefined) return this.stringsOf(value, seen);
    const index = owner.parameters.findIndex((parameter) => parameter.name === name);
    const title = this.#files.get(owner.source)!.functionNames.get(owner) ?? "";
    // A function that is mentioned without being called may be given anything.
    const given = this.mentionsOf(title).map(({ call }) =>
      call &&
      this.stringsOf(argumentFor(call, name, index) ?? owner.parameters[index].default!, seen)
    );
    return given.length === 0 || given.includes(undefined) ? undefined : given.flatMap((s) => s!);
  }
}
