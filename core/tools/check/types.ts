/**
 * A type is a set of shapes. A shape is a kind of value with whatever else is known of it: a
 * literal's value, a struct's fields, a function's code. A shape without details is "plain".
 */
import type { Node, SymbolNode } from "../../syntax/ast.ts";
import type { Callable } from "./callable.ts";
import type { Scope } from "./scope.ts";

type Details =
  /** `failed` is what a reported fault gives: it fits anywhere, so one fault is one message. */
  | { kind: "unknown" | "failed" | "nil" | "range" }
  | { kind: "boolean"; value: boolean }
  | { kind: "number"; value?: number }
  | { kind: "string" | "anchor"; value?: string }
  | { kind: "symbol"; node?: SymbolNode; check?: Type }
  | { kind: "pair"; sides?: readonly [Type, Type] }
  /** Where its length is not known, `element` holds the type of any item. */
  | { kind: "tuple"; items?: readonly Type[]; element?: Type }
  /** `origin` is the place that made the list, and `element` what it held then. */
  | { kind: "list"; element?: Type; origin?: object }
  /** Fields are keyed by the id of a literal shape. An open struct may have more of them. */
  | { kind: "struct"; fields?: Fields; open?: boolean; variants?: Variants; pairs?: Pairs }
  /** `origin` is the place that made the table, and `fields` what it held then. */
  | { kind: "table"; fields?: Fields; open?: boolean; origin?: object }
  | { kind: "text" | "quote"; node?: Node }
  | { kind: "function" | "overload"; members?: readonly Callable[]; open?: boolean }
  | { kind: "environment"; scope?: Scope }
  | { kind: "script"; body?: Type }
  | { kind: "typed"; name: string; content: Type }
  | { kind: "return"; leaves: "function" | "loop"; content: Type };

export type Fields = ReadonlyMap<string, Type>;
/** The keys and values of a struct, in order, where some key is no literal. */
export type Pairs = readonly (readonly [Type, Type])[];
/** The cases of a tagged union, each with the check of its payload. */
export type Variants = ReadonlyMap<string, Type>;
/** Shapes with the same id are interchangeable. */
export type Shape = Readonly<Details & { id: string }>;
export type Kind = Shape["kind"];
export type ShapeOf<K extends Kind> = Shape & { kind: K };

export interface Type {
  readonly shapes: readonly Shape[];
  /** Some shapes are here only for want of knowledge, so none is worth a warning. */
  readonly loose: boolean;
}

/** Beyond this many shapes, a union forgets their details. */
const MOST_SHAPES = 12;

let lastId = 0;
const plainTypes = new Map<Kind, Type>();

export function only(shape: Shape): Type {
  return { shapes: [shape], loose: false };
}

export function detailed(details: Details, id = `#${++lastId}`): Type {
  return only({ ...details, id });
}

export function plain(kind: Exclude<Kind, "boolean" | "typed" | "return">): Type {
  let type = plainTypes.get(kind);
  if (type === undefined) plainTypes.set(kind, type = detailed({ kind }, kind));
  return type;
}

export const NEVER: Type = { shapes: [], loose: false };
export const UNKNOWN = plain("unknown");
export const FAILED = plain("failed");
export const NIL = plain("nil");
export const NUMBER = plain("number");
export const STRING = plain("string");
export const TRUE = detailed({ kind: "boolean", value: true }, "true");
export const FALSE = detailed({ kind: "boolean", value: false }, "false");
export const BOOLEAN = union(TRUE, FALSE);

export function literal(value: number | string): Type {
  return only(
    typeof value === "number"
      ? { kind: "number", value, id: `=${value}` }
      : { kind: "string", value, id: keyOf(value) },
  );
}

/** The id under which a struct or table has this string as a key. */
export function keyOf(name: string): string {
  return `"${name}`;
}

export function truth(answer: boolean | undefined): Type {
  return answer === undefined ? BOOLEAN : answer ? TRUE : FALSE;
}

export function isVague(shape: Shape): boolean {
  return shape.kind === "unknown" || shape.kind === "failed";
}

export function isCallable(shape: Shape): boolean {
  return shape.kind === "function" || shape.kind === "overload";
}

export function isLiteral(shape: Shape): boolean {
  return shape.kind === "nil" || "value" in shape;
}

/** The type's one shape, if it has just one and that is of this kind. */
export function sole<K extends Kind>(type: Type | undefined, kind: K): ShapeOf<K> | undefined {
  const shape = type?.shapes.length === 1 ? type.shapes[0] : undefined;
  return shape?.kind === kind ? shape as ShapeOf<K> : undefined;
}

export function has(type: Type, kind: Kind): boolean {
  return type.shapes.some((shape) => shape.kind === kind);
}

export function keep(type: Type, wanted: (shape: Shape) => boolean): Type {
  return type.shapes.every(wanted) ? type : { ...type, shapes: type.shapes.filter(wanted) };
}

export function without(type: Type, kind: Kind): Type {
  return keep(type, (shape) => shape.kind !== kind);
}

export function loosen(type: Type): Type {
  return type.loose || type.shapes.length < 2 ? type : { ...type, loose: true };
}

function covers(type: Type, shape: Shape): boolean {
  return type.shapes.some(({ id }) => id === shape.id || id === shape.kind);
}

export function includes(type: Type, part: Type): boolean {
  return part.shapes.every((shape) => covers(type, shape));
}

export function union(a: Type, b: Type): Type {
  if (a === b || b.shapes.length === 0) return a;
  if (a.shapes.length === 0) return b;
  const loose = a.loose || b.loose;
  if (includes(a, b)) return loose ? loosen(a) : a;
  const added = keep(b, (shape) => !covers(a, shape));
  const all = [...a.shapes.filter((shape) => !covers(added, shape)), ...added.shapes];
  let values: Shape[] = all.filter((shape) => shape.kind !== "return");
  if (values.some((shape) => shape.kind === "unknown")) values = [...UNKNOWN.shapes];
  if (values.length > 1) values = values.filter((shape) => shape.kind !== "failed");
  const merged = { shapes: values, loose };
  const shapes = values.length > MOST_SHAPES ? widen(merged).shapes : values;
  return { shapes: [...shapes, ...mergeReturns(all)], loose };
}

export function unionOf(types: Iterable<Type>): Type {
  let result = NEVER;
  for (const type of types) result = union(result, type);
  return result;
}

function mergeReturns(shapes: readonly Shape[]): Shape[] {
  const returns = shapes.filter((shape) => shape.kind === "return");
  if (returns.length < 2) return returns;
  return (["function", "loop"] as const).flatMap((leaves) => {
    const contents = returns.filter((shape) => shape.leaves === leaves).map((s) => s.content);
    return contents.length === 0 ? [] : returning(leaves, unionOf(contents)).shapes;
  });
}

export function returning(leaves: "function" | "loop", value: Type): Type {
  return detailed({ kind: "return", leaves, content: unwrap(value) });
}

/** What a function gives when its body has this type. */
export function unwrap(type: Type): Type {
  if (!has(type, "return")) return type;
  return mapShapes(type, (shape) => shape.kind === "return" ? shape.content : only(shape));
}

/** Whether a line of this type is sure to stop its block. */
export function alwaysLeaves(type: Type): boolean {
  return type.shapes.every((shape) => shape.kind === "return");
}

export function mapShapes(type: Type, convert: (shape: Shape) => Type): Type {
  const result = unionOf(type.shapes.map(convert));
  return type.loose ? loosen(result) : result;
}

/** The same kinds without details. There are finitely many such types, so passes come to rest. */
export function widen(type: Type): Type {
  const shapes = new Set<Shape>();
  for (const shape of type.shapes) {
    const { kind } = shape;
    if (kind === "unknown" || kind === "typed" || kind === "return") return UNKNOWN;
    shapes.add(kind === "boolean" ? shape : plain(kind).shapes[0]);
  }
  return { shapes: [...shapes], loose: type.loose };
}

/** Forgets the values of literals, and nothing else. */
export function blur(type: Type): Type {
  return mapShapes(type, (shape) => {
    if (shape.kind === "boolean") return BOOLEAN;
    return isLiteral(shape) ? widen(only(shape)) : only(shape);
  });
}

function isFalsy(shape: Shape): boolean {
  return shape.kind === "nil" || shape.id === "false";
}

export function falsyPart(type: Type): Type {
  return keep(type, (shape) => isFalsy(shape) || isVague(shape));
}

export function truthyPart(type: Type): Type {
  return keep(type, (shape) => !isFalsy(shape));
}

/** Whether values of this type are truthy, if they all agree. */
export function truthiness(type: Type): boolean | undefined {
  if (type.shapes.length === 0 || type.shapes.some(isVague)) return undefined;
  const falsy = isFalsy(type.shapes[0]);
  return type.shapes.every((shape) => isFalsy(shape) === falsy) ? !falsy : undefined;
}

/** What `type(value)` gives. */
export function typeName(shape: Shape): string | undefined {
  if (isVague(shape)) return undefined;
  return shape.kind === "typed" ? shape.name : shape.kind;
}
