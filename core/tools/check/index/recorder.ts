/**
 * What the checker notes during a pass when an index is wanted. It calls these methods as it goes,
 * and they only take notes. Code is read many times, so notes are filed by node and merged.
 */
import type { Line, Located, Node, Program, SymbolNode } from "../../../syntax/ast.ts";
import { builtInsNamed } from "../../catalog/built_ins.ts";
import type { Label } from "../../catalog/row.ts";
import type { Argument, Call, Callable, Parameter } from "../callable.ts";
import type { Checker } from "../checker.ts";
import type { Choice } from "../matching.ts";
import type { Scope, Variable } from "../scope.ts";
import { sole, type Type, union } from "../types.ts";

/** A scope as it stood at some time. */
export interface Place {
  readonly scope: Scope;
  /** The checker's clock: before a node, or after a line. */
  readonly clock: number;
}

/** Where a piece of code was read, and what it gave. */
interface Reading extends Place {
  readonly type: Type;
  /** It followed one particular call, and so gives way to a reading for any call. */
  readonly specific: boolean;
}

/** Each reading of a definition makes a new variable, so the place that defines it stands for it. */
export type Binding = Located | Variable;

export function bindingOf(variable: Variable): Binding {
  return variable.site ?? variable;
}

export function addTo<Key, Item>(sets: Map<Key, Set<Item>>, key: Key, item: Item): void {
  const set = sets.get(key);
  if (set === undefined) sets.set(key, new Set([item]));
  else set.add(item);
}

export class Recorder {
  readonly checker: Checker;
  /** Each file with its outermost scope, the host script first. */
  readonly files = new Map<Program, Scope>();
  readonly readings = new Map<Node | Line, Reading>();
  /** The variable of each binding, in the scope that holds it. */
  readonly variables = new Map<Binding, Reading & { readonly variable: Variable }>();
  /** The value that each symbol was defined with, before it joined any overload. */
  readonly values = new Map<Located, Reading>();
  /** What each name, member and imported symbol was found to be. */
  readonly uses = new Map<Located, Set<Binding>>();
  /** The other functions that a use of a binding reaches. */
  readonly overloads = new Map<Binding, Set<Binding>>();
  /** The parameters that each named argument goes to, by the argument's value. */
  readonly parameters = new Map<Node, Set<Parameter>>();
  /** The function that each parameter of a native belongs to. */
  readonly natives = new Map<Located, Callable>();
  /** The arguments that name a scene or the like. */
  readonly labels = new Map<Node, Label>();
  readonly assigned = new Set<Node>();
  /** The uses that may stand for something that the checker cannot see. */
  readonly doubtful = new Set<Located>();
  /** Likewise the named arguments, by their values. */
  readonly doubtfulArguments = new Set<Node>();
  /** The scopes made for code whose real scope is not known. It is read after all the rest. */
  readonly guesses = new Set<Scope>();

  constructor(checker: Checker) {
    this.checker = checker;
  }

  file(program: Program, scope: Scope): void {
    this.files.set(program, scope);
  }

  read(code: Node | Line, scope: Scope, clock: number, type: Type): void {
    const { specific, trying } = this.checker.current;
    if (!trying) merge(this.readings, code, { scope, clock, type, specific });
  }

  declare(variable: Variable, scope: Scope): void {
    const { born: clock, type } = variable;
    const { specific } = this.checker.current;
    merge(this.variables, bindingOf(variable), { variable, scope, clock, type, specific });
  }

  define(symbol: SymbolNode, scope: Scope, type: Type): void {
    const { clock, current: { specific } } = this.checker;
    merge(this.values, symbol, { scope, clock, type, specific });
  }

  /** `symbol` has been added to the functions of `old`, which gave `type`. */
  overload(symbol: SymbolNode, old: Variable, type: Type, existing: Variable | undefined): void {
    if (existing !== undefined) addTo(this.overloads, bindingOf(existing), symbol);
    else if (sole(type, "overload")) addTo(this.overloads, symbol, bindingOf(old));
  }

  assign(target: Node, scope: Scope, type: Type): void {
    this.assigned.add(target);
    this.read(target, scope, this.checker.clock, type);
  }

  use(at: Located, variable: Variable | undefined): void {
    if (variable !== undefined) addTo(this.uses, at, bindingOf(variable));
    if (this.guesses.size > 0 || variable?.tentative) this.doubtful.add(at);
  }

  member(at: Located, variable: Variable | undefined): void {
    // In `f.(key)`, the name `key` is not the member's.
    if ((at as Node).kind === "name") return;
    this.use(at, variable);
    if (variable === undefined) this.doubtful.add(at);
  }

  /** A call that fits nothing is often half typed, so its arguments go to any of the `members`. */
  call({ args }: Call, members: readonly Callable[], choices: readonly Choice[]): void {
    for (const { name, node } of args) {
      if (!name || node === undefined) continue;
      for (const member of choices.length > 0 ? choices.map(({ member }) => member) : members) {
        const parameter = member.parameters.find((parameter) => parameter.node.name === name);
        if (parameter === undefined) continue;
        addTo(this.parameters, node, parameter);
        if (member.kind === "native") this.natives.set(parameter.node, member);
      }
    }
    for (const { member, args } of choices) {
      const rows = member.kind === "native" ? builtInsNamed(member.name ?? "") : [];
      const label = rows.find((row) => row.label)?.label;
      if (label === undefined || this.isOfGame(member)) continue;
      const index = member.parameters.findIndex(({ node }) => node.name === label.parameter);
      const node = args[index]?.node;
      if (node !== undefined) this.labels.set(node, label);
    }
  }

  unknownCall(args: readonly Argument[]): void {
    for (const { name, node } of args) if (name && node) this.doubtfulArguments.add(node);
  }

  isOfGame(native: Callable): boolean {
    const global = this.checker.global.variables?.get(native.name ?? "");
    return sole(global?.type, "function")?.members?.[0] === native;
  }
}

function merge<Key, Note extends Reading>(notes: Map<Key, Note>, key: Key, note: Note): void {
  const old = notes.get(key);
  if (old === undefined || (old.specific && !note.specific)) notes.set(key, note);
  else if (old.specific === note.specific) {
    // Code is read again for any call only when more is known, so that reading replaces the last.
    notes.set(key, note.specific ? { ...old, type: union(old.type, note.type) } : note);
  }
}
