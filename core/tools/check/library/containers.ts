/** Tuples, structs, lists and tables, and the persistent data. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { isUpdate } from "../../../syntax/forms.ts";
import { type BoundCall, functionType, type Rule } from "../callable.ts";
import { convertEach, type Site } from "../checks.ts";
import { ANY, PERSISTENT } from "../memory.ts";
import { writeText } from "../menus.ts";
import { noteKey } from "../mistakes/variables.ts";
import * as problems from "../problems.ts";
import {
  blur,
  BOOLEAN,
  detailed,
  type Fields,
  has,
  isLiteral,
  isVague,
  literal,
  loosen,
  mapShapes,
  NEVER,
  NIL,
  NUMBER,
  plain,
  type Shape,
  sole,
  truth,
  truthiness,
  type Type,
  union,
  unionOf,
  UNKNOWN,
  widen,
  without,
} from "../types.ts";
import { offer } from "./control.ts";
import { native } from "./natives.ts";
import { playScript } from "./scripts.ts";

/** The names of the string keys. */
export function keyNames(fields: Fields): string[] {
  return [...fields.keys()].filter((id) => id.startsWith('"')).map((id) => id.slice(1));
}

function keyText(key: Shape): string {
  return "value" in key ? String(key.value) : "()";
}

/** The type under the key of this id: `NEVER` if there is none, and with `nil` if there may be none. */
export function fieldOf({ checker: { memory } }: Site, map: Shape, key: string): Type {
  if ((map.kind !== "struct" && map.kind !== "table") || map.fields === undefined) return UNKNOWN;
  const first = map.fields.get(key) ?? (map.open ? UNKNOWN : undefined);
  if (map.kind === "struct") return first ?? NEVER;
  const stored = memory.stored(map.origin ?? ANY, key);
  if (stored === NEVER && first === undefined) return NEVER;
  const later = union(stored, memory.stored(map.origin ?? ANY, key, true));
  return later === NEVER ? first! : loosen(union(first === undefined ? NIL : widen(first), later));
}

function fieldAt(site: Site, map: Shape, key: Shape): Type {
  if (isLiteral(key)) return fieldOf(site, map, key.id);
  const fields = map.kind === "struct" && !map.open ? map.fields : undefined;
  return fields?.size ? loosen(union(unionOf(fields.values()), NIL)) : UNKNOWN;
}

function readKey(call: BoundCall): Type {
  const [maps, keys, fallback] = call.args.map((arg) => arg?.type);
  const read = (map: Shape, key: Shape): Type | undefined => {
    const field = fieldAt(call, map, key);
    const value = without(field, "nil");
    if (fallback === undefined) return value.shapes.length === 0 ? undefined : value;
    if (value.shapes.length === 0) return fallback;
    return value === field ? value : loosen(union(value, fallback));
  };
  const problem = (map: Shape, key: Shape): Problem => {
    const known = "fields" in map && map.fields !== undefined ? keyNames(map.fields) : [];
    return problems.missingKey(map.kind, keyText(key), known);
  };
  return convertBoth(call, maps!, keys!, read, problem);
}

/** As `convertEach`, for two operands: only one of them is ever blamed. */
function convertBoth(
  call: BoundCall,
  left: Type,
  right: Type,
  convert: (left: Shape, right: Shape) => Type | undefined,
  problem: (left: Shape, right: Shape) => Problem,
): Type {
  if (left.shapes.length === 1) {
    const [one] = left.shapes;
    return convertEach(
      call,
      right,
      (r) => convert(one, r),
      ({ shapes }) => problem(one, shapes[0]),
    );
  }
  const withAny = (shape: Shape): Type | undefined => {
    const results = right.shapes.flatMap((other) => convert(shape, other) ?? []);
    return results.length === 0 ? undefined : unionOf(results);
  };
  const result = convertEach(
    call,
    left,
    withAny,
    ({ shapes }) => problem(shapes[0], right.shapes[0]),
  );
  return right.shapes.length > 1 ? loosen(result) : result;
}

function itemsIn(shape: Shape): readonly Type[] | undefined {
  return shape.kind === "tuple" ? shape.items : undefined;
}

function readItem(call: BoundCall): Type {
  const indexIn = (shape: Shape): number | undefined =>
    shape.kind === "number" ? shape.value : undefined;
  const read = (tuple: Shape, position: Shape): Type | undefined => {
    const [items, index] = [itemsIn(tuple), indexIn(position)];
    if (items === undefined) return UNKNOWN;
    if (index === undefined) return items.length === 0 ? UNKNOWN : loosen(unionOf(items));
    return index === 0 || !Number.isInteger(index)
      ? undefined
      : items.at(index > 0 ? index - 1 : index);
  };
  const [tuple, position] = call.args;
  return convertBoth(call, tuple!.type, position!.type, read, (shape, index) => {
    return problems.badIndex(indexIn(index)!, itemsIn(shape)!.length);
  });
}

const callOperator: Rule = (call) => {
  const { checker, callee, args } = call;
  const target = args[0]!.type;
  if (has(target, "text")) {
    writeText(checker);
    return NIL;
  }
  if (has(target, "script")) return playScript(call, target);
  // Only a text or a script is called without a key, and this value may be either.
  if (args[1] === undefined) return checker.unknownCall();
  if (!callee.assigns) {
    return has(target, "tuple") || has(target, "list") ? readItem(call) : readKey(call);
  }
  const tables = target.shapes.filter((shape) => shape.kind === "table");
  const origins = tables.map((table) => ("origin" in table && table.origin) || ANY);
  for (const origin of origins) {
    checker.memory.store(
      origin,
      args[1]!.type,
      args.at(-1)!.type,
      isUpdate(call.at, args.at(-1)!.node),
    );
  }
  return NIL;
};

const persist: Rule = (call) => {
  const { checker, callee, args: [keys, value, assigned] } = call;
  noteKey(checker, keys!, assigned ?? value, callee.assigns);
  if (value === undefined) return UNKNOWN;
  checker.memory.store(PERSISTENT, keys!.type, (assigned ?? value).type);
  if (callee.assigns) return NIL;
  // `()` and `false` stand for "not yet", and another story or the game may store the real thing.
  if (truthiness(value.type) !== true) return UNKNOWN;
  return mapShapes(keys!.type, (key) => {
    return isLiteral(key) ? blur(checker.memory.stored(PERSISTENT, key.id)) : UNKNOWN;
  });
};

function keyType(id: string): Type {
  if (id.startsWith('"')) return literal(id.slice(1));
  return id.startsWith("=") ? NUMBER : UNKNOWN;
}

/** The type of what a container holds, or for a struct or table of its keys. */
export function elementsOf(type: Type): Type {
  return mapShapes(type, (shape) => {
    if (shape.kind === "range") return NUMBER;
    if (shape.kind === "struct" && shape.fields !== undefined && !shape.open) {
      return unionOf([...shape.fields.keys()].map(keyType));
    }
    return unionOf(itemsIn(shape) ?? [UNKNOWN]);
  });
}

const star: Rule = (call) => {
  const { at, args: [operand, body] } = call;
  const { type } = operand!;
  if (has(type, "text")) return offer(call, body);
  return mapShapes(type, (shape) => {
    if (shape.kind !== "struct") return plain("list");
    const { fields, open } = shape;
    return fields === undefined || open
      ? plain("table")
      : detailed({ kind: "table", fields, origin: at });
  });
};

export const containerRules: Record<string, Rule> = {
  "_!": callOperator,
  "*_": star,
  "persist": persist,
  "len": ({ args }) =>
    mapShapes(args[0]!.type, (shape) => {
      const items = itemsIn(shape);
      return items === undefined ? NUMBER : literal(items.length);
    }),
  "has": (call) => {
    const [maps, keys] = call.args;
    const answer = (map: Shape, key: Shape): Type => {
      const field = fieldAt(call, map, key);
      if (!isLiteral(key) || field.shapes.some(isVague)) return BOOLEAN;
      return truth(
        without(field, "nil").shapes.length > 0 && (has(field, "nil") ? undefined : true),
      );
    };
    return mapShapes(maps!.type, (map) => mapShapes(keys!.type, (key) => answer(map, key)));
  },
  "iter": ({ args }) => {
    const item = union(elementsOf(args[0]!.type), NIL);
    return functionType(native("iter", "()", () => item));
  },
  "_:_": ({ args: [name, value] }) => detailed({ kind: "pair", sides: [name!.type, value!.type] }),
  "name": ({ args }) => sole(args[0]!.type, "pair")?.sides?.[0] ?? UNKNOWN,
};
