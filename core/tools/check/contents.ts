/** What a container may hold: what it was made with, and all that the story ever puts in it. */
import { spellings } from "../catalog/built_ins.ts";
import { ANY, type Memory, withStrays } from "./memory.ts";
import {
  detailed,
  FALSE,
  type Fields,
  has,
  literal,
  loosen,
  mapShapes,
  NEVER,
  NIL,
  NUMBER,
  plain,
  type Shape,
  TRUE,
  type Type,
  union,
  unionOf,
  UNKNOWN,
  widen,
  without,
} from "./types.ts";

/** Any site or call will do. */
export interface Reader {
  readonly checker: { readonly memory: Memory };
}

export const INSERT: readonly string[] = spellings("insert");

export function originOf(shape: Shape): object | typeof ANY {
  return ("origin" in shape && shape.origin) || ANY;
}

/** The names of the string keys. */
export function keyNames(fields: Fields): string[] {
  return [...fields.keys()].filter((id) => id.startsWith('"')).map((id) => id.slice(1));
}

export function keyText(key: Shape): string {
  return "value" in key ? String(key.value) : "()";
}

/** The key that has this id. */
export function keyType(id: string): Type {
  if (id.startsWith('"')) return literal(id.slice(1));
  if (id.startsWith("=")) return literal(Number(id.slice(1)));
  return [TRUE, FALSE, NIL].find(({ shapes }) => shapes[0].id === id) ?? UNKNOWN;
}

export function fieldsIn(shape: Shape): Fields | undefined {
  return "fields" in shape ? shape.fields : undefined;
}

export function itemsIn(shape: Shape): readonly Type[] | undefined {
  return shape.kind === "tuple" ? shape.items : undefined;
}

/** The type under the key of this id: `NEVER` if there is none, and with `nil` if there may be none. */
export function fieldOf({ checker: { memory } }: Reader, map: Shape, key: string): Type {
  if ((map.kind !== "struct" && map.kind !== "table") || map.fields === undefined) return UNKNOWN;
  const first = map.fields.get(key) ?? (map.open ? UNKNOWN : undefined);
  if (map.kind === "struct") return first ?? NEVER;
  const stored = memory.stored(originOf(map), key);
  if (stored === NEVER && first === undefined) return NEVER;
  const later = union(stored, memory.stored(originOf(map), key, true));
  if (map.origin === undefined) return later === NEVER ? first! : withStrays(first ?? NIL, later);
  return later === NEVER ? first! : loosen(union(first === undefined ? NIL : widen(first), later));
}

/** Every field that a struct or table may have. `ANY` stands for the keys that are not known. */
export function allFields(reader: Reader, map: Shape): Fields {
  const keys = [...fieldsIn(map)?.keys() ?? [ANY]];
  if ("open" in map && map.open) keys.push(ANY);
  else if (map.kind === "table") keys.push(...reader.checker.memory.addedKeys(originOf(map)));
  return new Map(keys.map((key) => [key, fieldOf(reader, map, key)]));
}

/**
 * The type of what a container holds, or for a struct or table of its keys. With `seenOnly`, a
 * list is taken to get nothing from the game, or from calls that were not followed.
 */
export function elementsOf(reader: Reader, type: Type, seenOnly = false): Type {
  return mapShapes(type, (shape) => {
    if (shape.kind === "range") return NUMBER;
    if (shape.kind === "struct" || shape.kind === "table") {
      const keys = unionOf([...allFields(reader, shape).keys()].map(keyType));
      return shape.kind === "table" ? loosen(keys) : keys;
    }
    const first = ("element" in shape && shape.element) || UNKNOWN;
    if (shape.kind !== "list") {
      return shape.kind === "tuple" && shape.items ? unionOf(shape.items) : loosen(first);
    }
    return reader.checker.memory.items(originOf(shape), first, seenOnly);
  });
}

/** The type of any value in a struct or table. */
export function valuesOf(reader: Reader, map: Shape): Type {
  return loosen(without(unionOf(allFields(reader, map).values()), "nil"));
}

/** A tuple of any length or, given the place that makes it, a list. */
export function sequenceOf(element: Type, origin?: object): Type {
  const kind = origin === undefined ? "tuple" : "list";
  const known = has(element, "return") ? UNKNOWN : element;
  return kind === "tuple" && known === UNKNOWN
    ? plain(kind)
    : detailed({ kind, element: known, origin });
}

/** The struct that has what a table may have now. */
export function structOf(reader: Reader, map: Shape, convert = (field: Type) => field): Type {
  const fields = new Map([...allFields(reader, map)].map(([key, field]) => [key, convert(field)]));
  const open = fields.delete(ANY);
  return open && fields.size === 0 ? plain("struct") : detailed({ kind: "struct", fields, open });
}

/** Notes that `value` is put in whichever list `lists` is. */
export function storeItem(
  { checker: { memory } }: Reader,
  lists: Type,
  value: Type,
  isUnseen = false,
): void {
  for (const shape of lists.shapes) {
    if (shape.kind === "list" || shape.kind === "unknown") {
      memory.storeItem(originOf(shape), value, isUnseen);
    }
  }
}

/** Code that is not followed may put anything in any list. */
export function loseTrackOfLists(memory: Memory): void {
  memory.storeItem(ANY, UNKNOWN);
}

/** Whether it is the library's `insert`, which as a value may be called out of sight. */
export function isInsert({ shapes: [shape] }: Type): boolean {
  return shape?.kind === "overload" &&
    shape.members?.some(({ kind, name }) => kind === "native" && name === "insert") === true;
}
