/** Variables and scopes as the checker sees them, and how a name is looked up in them. */
import type { BlockNode, Located } from "../../syntax/ast.ts";
import type { Activation } from "./callable.ts";
import type { Flow } from "./flow.ts";
import type { Summary } from "./memory.ts";
import type { Type } from "./types.ts";

export interface Variable {
  readonly name: string;
  /** Where it is defined; nowhere for what the library and the game define. */
  readonly site: Located | undefined;
  /** When it was defined, by the checker's clock. */
  readonly born: number;
  readonly owner: Activation | undefined;
  /** Its first value; for an alias, the function behind it. */
  type: Type;
  /** What it was before each definition that added functions to it. */
  earlier?: { readonly until: number; readonly type: Type }[];
  /** It is read by code that may run after more functions are added. */
  isReadAhead?: boolean;
  readonly check?: Type;
  readonly alias?: boolean;
  /** It belongs to the library, or is one of the names that a script provides. */
  readonly builtIn?: boolean;
  /** It is a name that a module has gained: any other variable beats it, and none extends it. */
  readonly yields?: boolean;
  /** Its definition may have been skipped. */
  readonly tentative?: boolean;
  /** Present if anything assigns it. */
  summary: Summary | undefined;
  /** A checkpoint further down its script, and the block of that checkpoint. */
  skippedBy?: { readonly at: Located; readonly block: Scope };
}

/** Where a run of `if`, `else if` and `else` stands. `null` is a path that nothing takes. */
export interface Chain {
  /** After a branch that was taken. */
  readonly taken: Flow | null;
  /** If none was taken. */
  readonly rest: Flow | null;
  /** Both together: while the flow is still this one, nothing has happened in between. */
  readonly joined: Flow;
}

export class Scope {
  parent: Scope | undefined;
  /** `imports` holds what `import all` brought to the scope below it. */
  readonly role: "ordinary" | "layer" | "export" | "imports";
  variables: Map<string, Variable> | undefined;
  /** For a function's definition scope or a file's: when it was made. Its code may run later. */
  createdAt: number | undefined;
  /** What `_` is from here down; `null` inside the block itself. */
  attached: BlockNode | null | undefined;
  /** For the layer of an attached block: the code that its line is part of, and the flow there. */
  origin: { readonly author: Activation; readonly flow: Flow } | undefined;
  /** For a call scope: the scope of the call, while defaults are evaluated. */
  caller: Scope | null | undefined;
  chain: Chain | undefined;
  /** By name, the definitions further out that code in here has read, and that may come too late. */
  lateReads: Map<string, Located> | undefined;
  /** For the exports of a loaded file: its name, and all that it defines anywhere. */
  file: { readonly name: string; readonly declared: ReadonlySet<string> } | undefined;
  /** Above 0 while the right side of a `&` or `|` is read in it. */
  conditions = 0;
  /** It may hold names that the checker cannot see. */
  open = false;
  /** A second definition replaces the first, as in the REPL. */
  redefines = false;

  constructor(parent: Scope | undefined, role: Scope["role"] = "ordinary") {
    this.parent = parent;
    this.role = role;
  }

  add(variable: Variable): void {
    (this.variables ??= new Map()).set(variable.name, variable);
  }
}

export function enclosing(from: Scope, wanted: (scope: Scope) => boolean): Scope | undefined {
  let scope: Scope | undefined = from;
  while (scope !== undefined && !wanted(scope)) scope = scope.parent;
  return scope;
}

/** `outer` if `inner` lies within it, and otherwise `inner`. */
export function outermost(inner: Scope, outer: Scope | undefined): Scope {
  return enclosing(inner, (scope) => scope === outer) ?? inner;
}

/** The scope that takes definitions made in `from`. */
export function ordinary(from: Scope): Scope {
  return enclosing(from, (scope) => scope.role !== "layer") ?? from;
}

export function attachedBlock(from: Scope): BlockNode | undefined {
  return enclosing(from, (scope) => scope.attached !== undefined)?.attached ?? undefined;
}

/** A variable that was visible when the enclosing function was made beats one defined since. */
export function lookup(from: Scope, name: string, late = false): Variable | undefined {
  let cutoff = Infinity;
  let nearest: Variable | undefined;
  let yielding: Variable | undefined;
  for (let scope: Scope | undefined = from; scope !== undefined; scope = scope.parent) {
    const variable = scope.variables?.get(name);
    if (variable?.yields) yielding = variable;
    else if (variable !== undefined) {
      if (late || variable.born < cutoff) return variable;
      nearest ??= variable;
    }
    if (scope.createdAt !== undefined) cutoff = Math.min(cutoff, scope.createdAt);
  }
  return nearest ?? yielding;
}

/** The scope of the enclosing function or file: what lies above it may change before code runs. */
export function boundary(from: Scope): Scope | undefined {
  return enclosing(from, (scope) => scope.createdAt !== undefined);
}

export function visibleNames(from: Scope): string[] {
  const names: string[] = [];
  for (let scope: Scope | undefined = from; scope !== undefined; scope = scope.parent) {
    for (const name of scope.variables?.keys() ?? []) names.push(name);
  }
  return names;
}
