/** Functions and calls, as the checker sees them. */
import type { Located, Node, ParameterNode } from "../../syntax/ast.ts";
import type { Checker } from "./checker.ts";
import type { Site } from "./checks.ts";
import type { Finding } from "./findings.ts";
import type { Effects, Fact, Flow } from "./flow.ts";
import type { Scope } from "./scope.ts";
import { detailed, type Shape, sole, type Type, type Variants } from "./types.ts";

export interface Parameter {
  readonly node: ParameterNode;
  readonly check: Type | null;
}

interface Signature {
  name: string | undefined;
  readonly parameters: readonly Parameter[];
  /** Whether the last parameter is the assignment parameter. */
  readonly assigns: boolean;
}

/** A function written in a story, or made from an attached block. */
export interface Closure extends Signature {
  readonly kind: "closure";
  readonly body: Node;
  /** Its definition scope. */
  readonly scope: Scope;
  readonly keepsReturn: boolean;
  /** Made while one particular call was followed, so never checked for its own sake. */
  readonly specific: boolean;
  /** For a block, the function that it is part of. */
  readonly home: Activation | undefined;
  /** What conditions around it had shown of variables that never change. */
  readonly guards: readonly Fact[];
  /** By the types of the arguments; `null` while that call is being followed. */
  readonly outcomes: Map<string, Outcome | null>;
  running: number;
  /** It was checked in place, as the body of a condition or loop. */
  inlined: boolean;
  /** Nothing in the story can call it, so its faults are only warnings. */
  isData?: boolean;
  /** It stands in for a function of the game. */
  isOfGame?: boolean;
}

/** A function of the library, a module or the game. */
export interface Native extends Signature {
  readonly kind: "native";
  readonly run: Rule;
  /** Present if it is a check that can be decided from a shape. */
  readonly test?: Test;
  /** What `.` finds in it. */
  readonly fields?: ReadonlyMap<string, Type>;
  /** It makes the case of a union that has its name. */
  readonly isCase?: boolean;
  /** What it gives, if that does not depend on its arguments. */
  readonly result?: Type;
}

export interface Test {
  /** `undefined` if some values of that shape pass and others do not. */
  accepts(shape: Shape, site: Site): boolean | undefined;
  /** A type that holds every value that passes. */
  readonly domain: Type;
  /** A closer `domain`, for a check that refers to others defined after it. */
  domainAt?(site: Site): Type;
  /** What passing adds to a function's priority, if not 1; `NaN` if that varies. */
  readonly weight?: number;
  /** It is `is equal`, which counts double inside a record. */
  readonly isOneValue?: boolean;
  /** For a tagged union, its cases. */
  readonly variants?: Variants;
}

export type Callable = Closure | Native;

export interface Argument {
  readonly type: Type;
  readonly node?: Node;
  readonly name?: string | null;
}

export interface Call {
  readonly at: Located;
  readonly scope: Scope;
  /** The name that the callee is written as. */
  readonly label?: string;
  readonly args: readonly Argument[];
  readonly assigned?: Argument;
}

/** A call that fits. `args` follows the parameters, with holes where defaults apply. */
export interface BoundCall {
  readonly checker: Checker;
  readonly callee: Callable;
  readonly at: Located;
  readonly scope: Scope;
  readonly args: readonly (Argument | undefined)[];
}

/** Checks a call of a native function, and gives the type of its result. */
export type Rule = (call: BoundCall) => Type;

/** One reading of a file, a function or an option's body. */
export interface Activation {
  readonly name: string | undefined;
  /** It follows one particular call, so branches that this call cannot take are skipped. */
  readonly specific: boolean;
  readonly home: Activation | undefined;
  /** The code that calls it, if this reading is for that one moment only. */
  caller?: Activation;
  readonly isFile: boolean;
  readonly findings: Finding[];
  readonly effects: Effects;
  /** Above 0 where the code may be skipped. */
  doubt: number;
  /** A condition is being tried out on one shape of a variable. */
  trying: boolean;
}

export interface Outcome {
  readonly result: Type;
  readonly exit: Flow;
  readonly effects: Effects;
  /** The faults that depend on the call. */
  readonly findings: readonly Finding[];
  readonly generation: number;
}

export function functionType(member: Callable): Type {
  return detailed({ kind: "function", members: [member] });
}

export function overloadType(members: readonly Callable[], open = false): Type {
  if (members.length === 1 && !open) return functionType(members[0]);
  return detailed({ kind: "overload", members, open });
}

export function closureOf(type: Type | undefined): Closure | undefined {
  const member = sole(type, "function")?.members?.[0];
  return member?.kind === "closure" ? member : undefined;
}

export function testOf(check: Type | null | undefined): Test | undefined {
  const member = sole(check ?? undefined, "function")?.members?.[0];
  return member?.kind === "native" ? member.test : undefined;
}
