/** Putting a type through a check, or through any operation that only some shapes survive. */
import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { Located } from "../../syntax/ast.ts";
import { testOf } from "./callable.ts";
import type { Checker } from "./checker.ts";
import * as problems from "./problems.ts";
import type { Scope } from "./scope.ts";
import {
  FAILED,
  isVague,
  loosen,
  mapShapes,
  NEVER,
  only,
  type Shape,
  truthiness,
  type Type,
} from "./types.ts";

export interface Site {
  readonly checker: Checker;
  readonly at: Located;
  readonly scope: Scope;
}

export interface Verdict {
  readonly passes: boolean | undefined;
  /** What passing adds to a function's priority; `NaN` if that is not known. */
  readonly weight: number;
}

export function judge(site: Site, check: Type, shape: Shape): Verdict {
  const { checker, at, scope } = site;
  const test = testOf(check);
  if (test !== undefined) return { passes: test.accepts(shape, site), weight: test.weight ?? 1 };
  const args = [{ type: only(shape) }];
  const result = checker.hypothetically(() => checker.call(check, { at, scope, args }));
  const addsOne = result.shapes.every((part) => part.kind !== "number" && !isVague(part));
  return { passes: truthiness(result), weight: addsOne ? 1 : NaN };
}

/** What a value of this shape is known to be, once it has passed `check`. */
export function afterCheck(check: Type | null, shape: Shape): Type {
  const domain = shape.kind === "unknown" ? testOf(check)?.domain : undefined;
  return domain === undefined || domain === NEVER ? only(shape) : loosen(domain);
}

/**
 * Converts each shape of `type`. Those for which `convert` gives nothing make the operation fail:
 * an error if they all do, a warning if only some.
 */
export function convertEach(
  { checker, at }: Site,
  type: Type,
  convert: (shape: Shape) => Type | undefined,
  problem: (misfit: Type) => Problem,
): Type {
  const misfits: Shape[] = [];
  const result = mapShapes(type, (shape) => {
    const converted = convert(shape);
    if (converted === undefined) misfits.push(shape);
    return converted ?? NEVER;
  });
  if (misfits.length === 0) return result;
  const fault = problem({ shapes: misfits, loose: false });
  if (misfits.length === type.shapes.length) {
    checker.error(at, fault);
    return FAILED;
  }
  if (!type.loose) checker.report(at, problems.mayFail(fault), "warning");
  return result;
}

/** The part of `type` that passes `check`. */
export function passing(
  site: Site,
  check: Type,
  type: Type,
  problem: (misfit: Type) => Problem,
): Type {
  const convert = (shape: Shape): Type | undefined =>
    judge(site, check, shape).passes === false ? undefined : afterCheck(check, shape);
  return convertEach(site, type, convert, problem);
}
