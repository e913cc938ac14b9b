/** Making one definition of the edited story, with the value that the table in docs/updating.md gives it. */
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { type Defined, isLiteral } from "../place/definitions.ts";
import type { Row } from "../place/rows.ts";
import { codeOf } from "../snapshot/aside.ts";
import type { SavedBinding } from "../snapshot/record_reader.ts";
import { exportScopeOf, named, runSilently, scopeOfLine } from "../snapshot/rerun.ts";
import { ORIGINS } from "../snapshot/snapshot.ts";
import type { CallNode, Node } from "../syntax/ast.ts";
import { Branch } from "../vm/branch.ts";
import { flushCompletely } from "../vm/buffer.ts";
import { evaluate } from "../vm/calls.ts";
import { intern, type Name } from "../vm/compiler/names.ts";
import { lookup } from "../vm/lookup.ts";
import type { Machine, Outcome } from "../vm/machine.ts";
import { sameSignature } from "../vm/overloads.ts";
import { Binding, type Scope, type Variable } from "../vm/scope.ts";
import { entriesOf } from "../vm/values/entries.ts";
import {
  Closure,
  isFunctionLike,
  isGone,
  type Member,
  membersOf,
  Overload,
} from "../vm/values/functions.ts";
import { Script } from "../vm/values/script.ts";
import { Environment, Struct, Sym, Table, Tuple, type Value } from "../vm/values/value.ts";
import { assign, declare, define, givesWay, read, variableNamed } from "../vm/variables.ts";
import { retuned } from "./retune.ts";
import type { SavedVariables } from "./variables.ts";

/** A new variable whose first value takes an event, so that the story has to be stepped for it. */
export interface Late {
  readonly variable: Variable;
  readonly value: Node;
  readonly scope: Scope;
  readonly name: string;
}

export class Definer {
  readonly late: Late[] = [];
  readonly #branch: Branch;
  readonly #variables: SavedVariables;
  readonly #load: Machine["fileStandIn"];
  /** What each variable that follows its literal held in the save. */
  readonly #before = new Map<Variable, Value>();
  /** The variables that have been defined anew. */
  readonly #made = new Set<Variable>();
  /** The value of a line that defines several variables. */
  #shared: { readonly row: Row; readonly scope: Scope; readonly value: Value } | null = null;

  constructor(branch: Branch, variables: SavedVariables, load: Machine["fileStandIn"]) {
    this.#branch = branch;
    this.#variables = variables;
    this.#load = load;
  }

  #run(scope: Scope, begin: (vm: Machine) => Outcome): Value {
    return runSilently(this.#branch, scope, begin);
  }

  /** Runs code that the player is past: its lines are not shown, and if it fails it changes nothing. */
  evaluate(node: Node, scope: Scope): Value {
    const aside = new Branch(this.#branch.runtime, this.#branch);
    aside.owner = this.#branch.owner;
    const value = runSilently(aside, scope, (vm) => {
      vm.fileStandIn = this.#load;
      // A promise then counts as an event, which makes the definition a late one.
      vm.awaits = true;
      vm.after((result) => aside.buffer.choices.length === 0 ? result : flushCompletely(vm, scope));
      return evaluate(vm, codeOf(node), scope);
    });
    aside.merge();
    return value;
  }

  /** `isWanted` says whether a variable that the save does not have should be made. */
  define(scope: Scope, definition: Defined, isWanted: boolean): void {
    const { symbol, form, value: written, row } = definition;
    const home = symbol.exported ? exportScopeOf(scope) : scope;
    const name = intern(symbol.name);
    const saved = this.#claim(scope, definition);
    const bound = this.#branch.binding(home, name);
    const isBound = bound?.own === true && !givesWay(bound.variable, name, this.#branch);
    const isKept = saved !== undefined && saved.origin !== ORIGINS.literal &&
      saved.origin !== ORIGINS.imported;
    if (
      isBound
        ? isKept || (form === "value" && written.kind !== "function")
        : saved === undefined && !isWanted
    ) return;
    const line = scopeOfLine(row, scope, this.#branch);
    const sym = symbol.check === null
      ? new Sym(name, symbol.alias, symbol.exported)
      : this.evaluate(symbol, line) as Sym;
    if (isKept && saved.variable.alias === symbol.alias) {
      return this.#keep(home, sym, saved.variable);
    }
    const old = saved && this.#branch.read(saved.variable);
    const value = this.#firstValue(definition, line, saved);
    if (value === undefined) {
      const variable = Object.assign(declare(home, name, null, this.#branch), { check: sym.check });
      this.late.push({ variable, value: written, scope: line, name: name.text });
      return;
    }
    // What an inner block has exported comes back from the save, with the old definition.
    const isStale = isBound && symbol.exported && !this.#made.has(bound.variable) && name.slot < 0;
    if (symbol.exported && name.slot >= 0) this.#dropFormerMember(scope, name, value);
    if (isStale) this.#branch.write(bound.variable, value);
    else this.#run(line, (vm) => define(vm, line, sym, value));
    const variable = variableNamed(scope, name, this.#branch);
    this.#made.add(variable);
    if (saved === undefined) return;
    if (saved.origin === ORIGINS.literal) this.#before.set(variable, old!);
    this.#carryOverAlias(saved, variable, line);
  }

  /** An export that joined a function of the library is still in that one's overload, as saved. */
  #dropFormerMember(scope: Scope, name: Name, value: Value): void {
    const branch = this.#branch;
    const variable = lookup(scope, name, branch);
    const old = variable && branch.read(variable);
    if (!(old instanceof Overload) || !isFunctionLike(value)) return;
    const isFormer = (member: Member): boolean =>
      isGone(member) || membersOf(value).some((own) => sameSignature(own, member, branch));
    const others = membersOf(old).filter((member) =>
      !(member instanceof Closure && isFormer(member))
    );
    branch.write(variable!, new Overload(others));
  }

  #claim(scope: Scope, definition: Defined): SavedBinding | undefined {
    const saved = this.#variables.claim(scope, definition);
    if (saved === undefined || !isGone(this.#branch.read(saved.variable))) return saved;
    if (saved.origin === ORIGINS.kept) this.#variables.drop(saved);
    return undefined;
  }

  #keep(home: Scope, { name, check }: Sym, variable: Variable): void {
    const { runtime } = this.#branch;
    if (name.slot >= 0) runtime.contest(name);
    variable.check = check;
    // An export may have taken a built-in's name, which the global scope may remember.
    const isStoryWide = home === runtime.root;
    this.#branch.parent!.bind(
      home,
      new Binding(name, variable, true, isStoryWide ? 0 : runtime.clock),
    );
    if (isStoryWide && this.#branch.binding(runtime.global, name)?.own === false) {
      runtime.global.set(new Binding(name, variable, false, 0));
    }
  }

  /** Between `:gold = 0` and `:&gold => persist("gold", 0)`, the player keeps their gold. */
  #carryOverAlias(saved: SavedBinding, variable: Variable, line: Scope): void {
    if (saved.variable.alias === variable.alias) return;
    const value = variable.alias
      ? this.#branch.read(saved.variable)
      : this.#branch.persisted(saved.name.text);
    if (!variable.alias && value === null) return this.#variables.drop(saved);
    if (variable.alias && saved.origin !== ORIGINS.kept) return;
    try {
      this.#run(line, (vm) => assign(vm, saved.name, variable, value, line));
    } catch (error) {
      if (!(error instanceof AnselmeError)) throw error;
      this.#variables.drop(saved);
    }
  }

  /** Nothing if it has to wait for an event. */
  #firstValue(
    definition: Defined,
    line: Scope,
    saved: SavedBinding | undefined,
  ): Value | undefined {
    const { form, value: written, symbol, row } = definition;
    const old = saved === undefined ? null : this.#branch.read(saved.variable);
    if (form !== "value") return this.#partOfShared(definition, line, saved);
    // Whatever else holds the function or script must go on holding the same one.
    const same = isFunctionLike(old)
      ? membersOf(old).find((one) => one instanceof Closure && one.template.node === written)
      : undefined;
    if (same !== undefined) return same;
    if (
      old instanceof Script && row.kind === "script" &&
      old.value.template.origin?.node === row.line.attached
    ) return old;
    const needsLate = !isLiteral(written) &&
      this.late.some(({ name }) => codeOf(written).mentions.names.has(name));
    try {
      if (needsLate) return undefined;
      const value = named(this.evaluate(written, line), written, symbol.name);
      return this.#branch.meter.apart(() =>
        retuned(saved?.origin === ORIGINS.literal ? old : null, value, this.#branch)
      );
    } catch (error) {
      if (error instanceof AnselmeError && error.diagnostic.code === "event-in-eval") {
        return undefined;
      }
      throw error;
    }
  }

  #partOfShared(
    { form, value: written, index, symbol, row }: Defined,
    line: Scope,
    saved: SavedBinding | undefined,
  ): Value {
    if (this.#shared?.row !== row || this.#shared.scope !== line) {
      this.#shared = { row, scope: line, value: this.evaluate(written, line) };
    }
    const { value } = this.#shared;
    if (form === "item") return value instanceof Tuple ? value.items[index] ?? null : null;
    if (form === "field") {
      const fallback = (row.line.code as CallNode).args[2];
      const isMap = value instanceof Struct || value instanceof Table;
      const field = isMap ? entriesOf(value, this.#branch).get(symbol.name)?.value : undefined;
      return field ?? (fallback ? this.evaluate(fallback, line) : null);
    }
    let source: Variable | undefined;
    const fresh = this.#run(line, (vm) => {
      source = variableNamed(
        value instanceof Environment ? value.scope : line,
        intern(symbol.name),
        vm.branch,
      );
      return saved === undefined || !source.alias ? read(vm, source, line) : null;
    });
    if (saved === undefined) return fresh;
    // An import is a copy. It follows the file only if it is a copy of what that file's line said.
    const old = this.#branch.read(saved.variable);
    const follows = this.#before.get(source!) === old ||
      (isFunctionLike(old) && isFunctionLike(fresh) && !source!.changed);
    return follows ? fresh : old;
  }
}
