/** The saved variables, each waiting for the definition that is now its own. */
import { type Defined, definitionsIn } from "../place/definitions.ts";
import { verbOf } from "../place/kinds.ts";
import { rowOf } from "../place/rows.ts";
import { best } from "../place/search.ts";
import { likeness } from "../place/uses.ts";
import { calledIn } from "../snapshot/blocks.ts";
import { bindSaved } from "../snapshot/install.ts";
import type { LoadedFile, LoadedFiles } from "../snapshot/loaded_files.ts";
import type { SavedBinding, SavedScope } from "../snapshot/record_reader.ts";
import { exportScopeOf } from "../snapshot/rerun.ts";
import { ORIGINS } from "../snapshot/snapshot.ts";
import type { Branch } from "../vm/branch.ts";
import { Template } from "../vm/compiler/code.ts";
import { intern, type Name } from "../vm/compiler/names.ts";
import { outward, PARAMETER, type Scope, type Variable } from "../vm/scope.ts";
import type { Homes } from "./homes.ts";

export interface Renamed {
  readonly from: string;
  readonly to: string;
}

/** A variable whose definition is no longer where it was. */
interface Orphan {
  readonly scope: Scope;
  readonly binding: SavedBinding;
}

/** The variable of the `for` whose block has this definition scope. */
export function loopVariable({ code }: Scope): Name | undefined {
  const call = code instanceof Template && code.form === "block"
    ? rowOf(code.origin!.node)?.line.code
    : undefined;
  const symbol = call?.kind === "call" && verbOf(call) === "for" ? call.args[0] : undefined;
  return symbol?.kind === "symbol" ? intern(symbol.name) : undefined;
}

export class SavedVariables {
  readonly renamed: Renamed[] = [];
  readonly #homes: Homes;
  readonly #files: LoadedFiles;
  readonly #root: Branch;
  /** For a block that is running, how many of its lines are over. */
  readonly #reach: ReadonlyMap<Scope, number>;
  readonly #waiting = new Map<Scope, Map<string, SavedBinding>>();
  readonly #orphans = new Set<Orphan>();
  readonly #dropped: SavedBinding[] = [];

  /** Binds at once those that no line defines. */
  constructor(homes: Homes, files: LoadedFiles, reach: ReadonlyMap<Scope, number>, root: Branch) {
    this.#homes = homes;
    this.#files = files;
    this.#reach = reach;
    this.#root = root;
    const owned = new Set<Variable>();
    for (const { bindings } of homes.scopes.values()) {
      for (const { origin, time, variable } of bindings) {
        if (origin !== ORIGINS.remembered || time === PARAMETER) owned.add(variable);
      }
    }
    for (const saved of homes.scopes.values()) {
      for (const binding of saved.bindings) this.#sort(saved, binding, owned);
    }
  }

  /** The scope whose lines define this variable of `scope`. */
  #definer(scope: Scope, { text }: Name): Scope | undefined {
    if (scope.kind !== "export") return scope;
    const files = this.#files.exportersTo(scope);
    const exports = ({ block }: LoadedFile): boolean =>
      definitionsIn(block).get(text)?.some(({ symbol }) => symbol.exported) ?? false;
    return (files.find(exports) ?? files[0])?.scope;
  }

  #sort(saved: SavedScope, binding: SavedBinding, owned: ReadonlySet<Variable>): void {
    const { scope, parameters } = saved;
    const { name, origin, time, variable } = binding;
    if (
      time <= 0 && parameters?.includes(name.text) &&
      (time === PARAMETER || origin === ORIGINS.other)
    ) {
      return this.#bindParameter(saved, binding);
    }
    if (origin === ORIGINS.remembered) {
      // It will be looked up again, unless `import all` has left it here alone.
      const isImport = !owned.has(variable) && !this.#isOfGame(name, variable);
      if (isImport) bindSaved(scope, binding, this.#root, 0);
      return;
    }
    const definer = this.#definer(scope, name);
    const block = definer && this.#homes.blockOf(definer);
    const definitions = (block && definitionsIn(block).get(name.text) || [])
      .filter(({ symbol }) => symbol.exported === (scope.kind === "export"));
    if (definitions.some(({ row }) => row.index < (this.#reach.get(definer!) ?? Infinity))) {
      this.#waiting.set(scope, (this.#waiting.get(scope) ?? new Map()).set(name.text, binding));
      return;
    }
    const isDefinedByNoLine = origin === ORIGINS.other && definitions.length === 0;
    if (!isDefinedByNoLine) this.#orphans.add({ scope, binding });
    // What is left of a block that is gone may still be held by a function.
    if (isDefinedByNoLine || !block) {
      const isLoop = saved.levels === 0 && scope.kind === "plain";
      this.#bindAs(scope, binding, (isLoop && loopVariable(scope.parent!)) || name, 0);
    }
  }

  #isOfGame(name: Name, variable: Variable): boolean {
    const { global, root } = this.#root.runtime;
    return [global, root].some((scope) => scope.get(name)?.variable === variable);
  }

  #bindAs(scope: Scope, binding: SavedBinding, name: Name, time: number): void {
    if (name !== binding.name) this.renamed.push({ from: binding.name.text, to: name.text });
    bindSaved(scope, { ...binding, name }, this.#root, time);
  }

  /** One that is no longer there under its name has been renamed, if a new one has its place. */
  #bindParameter({ scope, parameters }: SavedScope, binding: SavedBinding): void {
    const { name, time } = binding;
    const template = calledIn(scope);
    const now = template === null || template.host !== null ? [name] : template.variables;
    const inPlace = now[parameters!.indexOf(name.text)];
    if (now.includes(name)) this.#bindAs(scope, binding, name, time);
    else if (inPlace && !parameters!.includes(inPlace.text)) {
      this.#bindAs(scope, binding, inPlace, time);
    } else this.#dropped.push(binding);
  }

  /** What the save has for a definition in the block of `scope`: there, elsewhere, or under another name. */
  claim(scope: Scope, definition: Defined): SavedBinding | undefined {
    const { name, exported } = definition.symbol;
    const waiting = this.#waiting.get(exported ? exportScopeOf(scope) : scope)?.get(name);
    if (waiting !== undefined || this.#orphans.size === 0) return waiting;
    const isOfFile = (one: Scope): boolean =>
      this.#files.of(one) !== undefined || one.parent === null;
    const nearness = ({ scope: other }: Orphan): number => {
      if (other === scope) return 3;
      if ([...outward(scope)].includes(other) || [...outward(other)].includes(scope)) return 2;
      return Number(isOfFile(scope) && isOfFile(other));
    };
    const orphans = [...this.#orphans];
    const found = best(orphans.filter(({ binding }) => binding.name.text === name), nearness) ??
      best(orphans, (orphan) => this.#likeness(orphan, definition) * Math.sign(nearness(orphan)));
    if (found === null) return undefined;
    this.#orphans.delete(found);
    if (found.binding.name.text !== name) {
      this.renamed.push({ from: found.binding.name.text, to: name });
    }
    return found.binding;
  }

  /** 0 unless no other new definition of its block is as like the variable. */
  #likeness({ scope, binding: { uses, name: old } }: Orphan, { row, symbol }: Defined): number {
    const score = uses === "" ? 0 : likeness(uses, row, symbol.name);
    if (score === 0) return 0;
    const known = this.#waiting.get(scope);
    for (const [name, [other]] of definitionsIn(row.block)) {
      if (name === old.text) return 0;
      const isRival = name !== symbol.name && other.row.index > row.index && !known?.has(name);
      if (isRival && likeness(uses, other.row, name) > score) return 0;
    }
    return score;
  }

  /** A file that was loaded is now included, so its exports, or copies of them, go elsewhere. */
  release(scope: Scope): void {
    for (const binding of this.#waiting.get(scope)?.values() ?? []) {
      if (binding.origin !== ORIGINS.literal) this.#orphans.add({ scope, binding });
    }
    this.#waiting.delete(scope);
  }

  drop(binding: SavedBinding): void {
    this.#dropped.push(binding);
  }

  /** Those whose values the player has lost. */
  get dropped(): SavedBinding[] {
    const kept = [...this.#orphans].map(({ binding }) => binding)
      .filter(({ origin }) => origin === ORIGINS.kept || origin === ORIGINS.other);
    return [...this.#dropped, ...kept];
  }
}
