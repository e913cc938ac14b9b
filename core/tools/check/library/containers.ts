/** Tuples, structs, lists and tables, and the persistent data. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { nearlySame } from "../../../hints/suggest.ts";
import { isUpdate } from "../../../syntax/forms.ts";
import { type Argument, type BoundCall, functionType, type Rule } from "../callable.ts";
import { convertEach, type Site } from "../checks.ts";
import {
  elementsOf,
  fieldOf,
  fieldsIn,
  itemsIn,
  keyNames,
  keyText,
  originOf,
  sequenceOf,
  storeItem,
  structOf,
  valuesOf,
} from "../contents.ts";
import { PERSISTENT } from "../memory.ts";
import { writeText } from "../menus.ts";
import { noteKey } from "../mistakes/variables.ts";
import * as problems from "../problems.ts";
import { lookup } from "../scope.ts";
import {
  blur,
  BOOLEAN,
  detailed,
  FAILED,
  has,
  isLiteral,
  isVague,
  keyOf,
  literal,
  loosen,
  mapShapes,
  NIL,
  NUMBER,
  only,
  plain,
  type Shape,
  sole,
  truth,
  truthiness,
  type Type,
  union,
  unionOf,
  UNKNOWN,
  without,
} from "../types.ts";
import { offer } from "./control.ts";
import { native } from "./natives.ts";
import { playScript } from "./scripts.ts";

function fieldAt(site: Site, map: Shape, key: Shape): Type {
  if (isLiteral(key)) return fieldOf(site, map, key.id);
  const values = valuesOf(site, map);
  return values.shapes.length > 0 ? loosen(union(values, NIL)) : UNKNOWN;
}

/** A shorter key, such as `mp` beside `hp`, is seldom a slip. */
const SHORTEST_SLIP = 4;

/** For a key that may be new, so that nothing fails: warns if it is nearly one that `maps` have. */
export function warnIfMisspelt({ checker, at }: Site, maps: Type, { type, node }: Argument): void {
  const key = sole(type, "string")?.value ?? "";
  const all = maps.shapes.map(fieldsIn);
  if (key.length < SHORTEST_SLIP || all.some((fields) => fields?.has(keyOf(key)) !== false)) return;
  // `coin` and `coins`, or `door 1` and `door 2`, are usually both meant.
  const stem = (name: string): string => name.replace(/s$|\d+/g, "");
  const known = all.flatMap((fields) => keyNames(fields!)).filter((one) => stem(one) !== stem(key));
  const near = nearlySame(key, known);
  if (near !== undefined) checker.advise(node ?? at, problems.misspeltKey(key, near));
}

export function readKey(call: BoundCall): Type {
  const [maps, keys, fallback] = call.args.map((arg) => arg?.type);
  if (fallback !== undefined || maps!.shapes.some((map) => "open" in map && map.open)) {
    warnIfMisspelt(call, maps!, call.args[1]!);
  }
  const read = (map: Shape, key: Shape): Type | undefined => {
    const field = fieldAt(call, map, key);
    const value = without(field, "nil");
    if (fallback === undefined) return value.shapes.length === 0 ? undefined : value;
    if (value.shapes.length === 0) return fallback;
    return value === field ? value : loosen(union(value, fallback));
  };
  const problem = (map: Shape, key: Shape): Problem => {
    return problems.missingKey(map.kind, keyText(key), keyNames(fieldsIn(map) ?? new Map()));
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

export function readItem(call: BoundCall): Type {
  const indexIn = (shape: Shape): number | undefined =>
    shape.kind === "number" ? shape.value : undefined;
  const read = (tuple: Shape, position: Shape): Type | undefined => {
    const [items, index] = [itemsIn(tuple), indexIn(position)];
    if (items === undefined) {
      // If nothing is ever put in it, nothing can be read.
      const element = elementsOf(call, only(tuple));
      return element.shapes.length === 0 ? FAILED : element;
    }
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
  const value = args.at(-1)!;
  storeItem(call, target, value.type);
  for (const table of target.shapes.filter(({ kind }) => kind === "table")) {
    checker.memory.store(originOf(table), args[1].type, value.type, isUpdate(call.at, value.node));
    warnIfMisspelt(call, only(table), args[1]);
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

const star: Rule = (call) => {
  const { at, args: [operand, body] } = call;
  const { type } = operand!;
  if (has(type, "text")) return offer(call, body);
  return mapShapes(type, (shape) => {
    if (shape.kind !== "struct") return sequenceOf(elementsOf(call, only(shape)), at);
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
  "insert": (call) => {
    const { node, type } = call.args.at(-1)!;
    const site = node?.kind === "name" ? lookup(call.scope, node.name)?.site : undefined;
    const isParameter = site !== undefined && "default" in site;
    storeItem(call, call.args[0]!.type, type, isParameter && !call.checker.current.specific);
    return NIL;
  },
  "to tuple": (call) => sequenceOf(elementsOf(call, call.args[0]!.type)),
  "to struct": (call) => mapShapes(call.args[0]!.type, (table) => structOf(call, table)),
  "iter": (call) => {
    const item = union(elementsOf(call, call.args[0]!.type), NIL);
    return functionType(native("iter", "()", () => item));
  },
  "_:_": ({ args: [name, value] }) => detailed({ kind: "pair", sides: [name!.type, value!.type] }),
  "name": ({ args }) => sole(args[0]!.type, "pair")?.sides?.[0] ?? UNKNOWN,
};
