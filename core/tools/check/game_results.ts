/**
 * What a function of the game may give. Its stand-in gives one example, so that says the kind of the
 * result but not its value; a check on the stand-in's last line says exactly.
 */
import { operandsOf, resultOf } from "../../syntax/forms.ts";
import type { Closure } from "./callable.ts";
import type { Checker } from "./checker.ts";
import { elementsOf, sequenceOf } from "./contents.ts";
import { domainOf } from "./modules/patterns.ts";
import { attachedBlock } from "./scope.ts";
import { blur, detailed, keep, mapShapes, only, type Type, UNKNOWN, widen } from "./types.ts";

const MOST_DEPTH = 4;

function likeThis(checker: Checker, example: Type, depth: number): Type {
  if (example.shapes.length === 0 || depth > MOST_DEPTH) return UNKNOWN;
  const inner = (part: Type): Type => {
    const type = likeThis(checker, part, depth + 1);
    return type.shapes.every(({ kind }) => kind === "nil") ? UNKNOWN : type;
  };
  return mapShapes(example, (shape) => {
    if (shape.kind === "tuple") return sequenceOf(inner(elementsOf({ checker }, only(shape))));
    if (shape.kind === "list" || shape.kind === "table") return widen(only(shape));
    if (shape.kind !== "struct") return blur(only(shape));
    if (shape.fields === undefined || shape.variants !== undefined) return widen(only(shape));
    const fields = new Map([...shape.fields].map(([key, field]) => [key, inner(field)]));
    return detailed({ kind: "struct", fields, open: true });
  });
}

/** `example` is what the stand-in itself gives. */
export function gameResult(checker: Checker, { body, scope }: Closure, example: Type): Type {
  const check = operandsOf(resultOf(body, attachedBlock(scope) ?? null), "_::_")?.[1];
  if (check === undefined) return likeThis(checker, example, 0);
  const site = { checker, at: check, scope };
  const domain = checker.hypothetically(() => domainOf(checker.evaluate(check, scope), site));
  // The game's arrays and objects arrive as tuples and structs.
  const { shapes } = keep(domain, ({ kind }) => kind !== "list" && kind !== "table");
  return shapes.length === 0 ? domain : { shapes, loose: false };
}
