/** `std:data`: the copies that `with` and `freeze` make, and the names that `unpack` defines. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import type { Argument, BoundCall, Rule } from "../callable.ts";
import { convertEach } from "../checks.ts";
import {
  allFields,
  elementsOf,
  fieldOf,
  fieldsIn,
  keyNames,
  keyText,
  sequenceOf,
  structOf,
} from "../contents.ts";
import { readKey, warnIfMisspelt } from "../library/containers.ts";
import { ANY } from "../memory.ts";
import * as problems from "../problems.ts";
import { ordinary } from "../scope.ts";
import {
  detailed,
  FAILED,
  isLiteral,
  isVague,
  literal,
  loosen,
  mapShapes,
  NIL,
  only,
  type Shape,
  sole,
  type Type,
  union,
  UNKNOWN,
  widen,
  without,
} from "../types.ts";
import { define } from "../variables.ts";

const MOST_DEPTH = 6;

function replaced(call: BoundCall, holder: Type, path: readonly Argument[], value: Type): Type {
  if (path.length === 0) return value;
  if (path.length > MOST_DEPTH || call.checker.spent > 1) return UNKNOWN;
  const [step, ...rest] = path;
  const [key, ...others] = step.type.shapes;
  if (key === undefined || others.length > 0 || isVague(key)) return widen(holder);
  if (rest.length === 0) warnIfMisspelt(call, holder, step);
  // A fault further in is sure only if the way there is.
  const inner = (part: Type): Type =>
    holder.shapes.length === 1
      ? replaced(call, part, rest, value)
      : call.checker.quietly(() => replaced(call, part, rest, value));
  const convert = (shape: Shape): Type | undefined => {
    call.checker.steps++;
    if (isVague(shape)) return only(shape);
    if (shape.kind === "struct" || shape.kind === "table") {
      if (shape.fields === undefined || !isLiteral(key)) return widen(only(shape));
      const old = without(fieldOf(call, shape, key.id), "nil");
      if (rest.length > 0 && old.shapes.length === 0) return undefined;
      const fields = new Map([...allFields(call, shape), [key.id, inner(old)]]);
      const open = fields.delete(ANY);
      return detailed({ kind: shape.kind, fields, open, origin: call.at });
    }
    if ((shape.kind !== "tuple" && shape.kind !== "list") || key.kind !== "number") {
      return undefined;
    }
    const items = "items" in shape ? shape.items : undefined;
    if (items === undefined || key.value === undefined) {
      const old = elementsOf(call, only(shape));
      const element = union(old, inner(old.shapes.length === 0 ? FAILED : loosen(old)));
      return sequenceOf(element, shape.kind === "list" ? call.at : undefined);
    }
    const offset = key.value > 0 ? key.value - 1 : items.length + key.value;
    return items[offset] &&
      detailed({ kind: "tuple", items: items.with(offset, inner(items[offset])) });
  };
  const problem = (misfit: Type): Problem => {
    const [shape] = misfit.shapes;
    const fields = fieldsIn(shape);
    if (fields !== undefined) {
      return problems.missingStep(shape.kind, keyText(key), keyNames(fields));
    }
    return shape.kind === "tuple" && key.kind === "number"
      ? problems.badIndex(key.value!, shape.items!.length)
      : problems.cannotReplace(isLiteral(key) ? keyText(key) : "…", problems.inWords(misfit));
  };
  return convertEach({ ...call, at: step.node ?? call.at }, holder, convert, problem);
}

const withRule: Rule = (call) => {
  const [holder, given, value] = call.args;
  const { type, node } = given!;
  const items = sole(type, "tuple")?.items;
  if (
    items === undefined && type.shapes.some((shape) => shape.kind === "tuple" || isVague(shape))
  ) {
    // The path may be empty.
    return loosen(union(widen(holder!.type), value!.type));
  }
  const nodes = node?.kind === "tuple" ? node.items : [];
  const path = items?.map((step, index) => ({ type: step, node: nodes[index] })) ?? [given!];
  return replaced(call, holder!.type, path, value!.type);
};

function frozen(call: BoundCall, type: Type, depth: number): Type {
  if (depth > MOST_DEPTH || call.checker.spent > 1) return UNKNOWN;
  const inner = (part: Type): Type => frozen(call, part, depth + 1);
  return mapShapes(type, (shape) => {
    call.checker.steps++;
    switch (shape.kind) {
      case "tuple":
      case "list":
        return "items" in shape && shape.items !== undefined
          ? detailed({ kind: "tuple", items: shape.items.map(inner) })
          : sequenceOf(inner(elementsOf(call, only(shape))));
      case "struct":
      case "table":
        return structOf(call, shape, inner);
      case "typed":
        return detailed({ kind: "typed", name: shape.name, content: inner(shape.content) });
      case "pair":
        return widen(only(shape));
      default:
        return only(shape);
    }
  });
}

const unpack: Rule = (call) => {
  const { checker, at, scope, args: [record, names, fallback] } = call;
  for (const item of sole(names!.type, "tuple")?.items ?? [UNKNOWN]) {
    const { node, check } = sole(item, "symbol") ?? {};
    if (node !== undefined) {
      const key = { type: literal(node.name), node };
      const field = readKey({ ...call, at: node, args: [record, key, fallback] });
      define(checker, node, check, field, scope, field !== FAILED);
    } else if (item.shapes.some((shape) => shape.kind === "symbol" || isVague(shape))) {
      ordinary(scope).open = true;
    } else checker.error(at, problems.notASymbol());
  }
  return NIL;
};

export const copyRules: Record<string, Rule> = {
  with: withRule,
  freeze: (call) => frozen(call, call.args[0]!.type, 0),
  unpack,
};
