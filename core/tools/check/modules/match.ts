/** `std:data`: which arms of a `match` a value may take, and whether it may take none. */
import { noted } from "../../../diagnostics/wording.ts";
import { closest } from "../../../hints/suggest.ts";
import { type BoundCall, type Rule, testOf } from "../callable.ts";
import type { Site } from "../checks.ts";
import { fieldsIn, itemsIn, keyNames, keyText, keyType } from "../contents.ts";
import { describe } from "../describe.ts";
import { changes } from "../flow.ts";
import * as problems from "../problems.ts";
import { lookup } from "../scope.ts";
import {
  detailed,
  FAILED,
  type Fields,
  has,
  isCallable,
  isLiteral,
  isVague,
  keyOf,
  loosen,
  mapShapes,
  only,
  type Pairs,
  type Shape,
  sole,
  type Type,
  unionOf,
  UNKNOWN,
  type Variants,
} from "../types.ts";
import { constructorName, domainOf, fits, isCaseNamed, patternDomain } from "./patterns.ts";
import { caseOf, payloadOf } from "./variants.ts";

/** A tuple or record is split into at most this many combinations of its parts. */
const MOST_COMBINATIONS = 64;
const MOST_NAMED = 6;

/** For a value of which nothing is known: the one union that most of the arms belong to. */
function guessUnion({ checker }: Site, arms: readonly string[]): Variants | undefined {
  checker.steps += checker.unions.size >> 2;
  if (checker.spent > 1) return undefined;
  const unions = [...checker.unions.values()];
  const scores = unions.map((variants) => arms.filter((arm) => variants.has(arm)).length);
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  const isClear = best * 2 >= arms.length && scores.indexOf(best) === scores.lastIndexOf(best);
  return best > 0 && isClear ? unions[scores.indexOf(best)] : undefined;
}

/** `possible` are the cases that the value may be, if that is known. */
function reportArms(
  { checker, at, args: [given, arms, fallback] }: BoundCall,
  names: readonly string[],
  variants: Variants | undefined,
  possible: readonly string[] | undefined,
): void {
  const known = [...variants?.keys() ?? possible ?? []];
  const strangers = variants === undefined ? [] : names.filter((name) => !variants.has(name));
  // A condition may have dealt with the other cases.
  const needed = (given!.type.loose && possible) || known;
  const missing = fallback === undefined ? needed.filter((name) => !names.includes(name)) : [];
  const isSerious = missing.some((name) => possible?.includes(name));
  const place = arms!.node ?? at;
  const slip = strangers.find((name) => closest(name, missing) !== undefined) ?? strangers[0];
  const problem = slip === undefined
    ? problems.missingCase(missing)
    : problems.unknownCase(slip, known);
  if (isSerious) {
    const isSure = possible!.every((name) => missing.includes(name));
    checker.report(place, problem, isSure ? "error" : "warning");
  } else if (missing.length + strangers.length > 0) checker.advise(place, problem);
}

/** `isSure` if no other arm may be taken. With `spreads`, several parameters take a tuple apart. */
function follow(
  { checker, at, scope }: BoundCall,
  arm: Type,
  payload: Type,
  isSure: boolean,
  spreads = false,
): Type {
  return mapShapes(arm, (shape) => {
    if (!isCallable(shape) && !isVague(shape)) return only(shape);
    const members = "members" in shape ? shape.members ?? [] : [];
    const most = Math.max(0, ...members.map(({ parameters }) => parameters.length));
    let types = most > 0 ? [payload] : [];
    if (
      spreads && most > 1 &&
      payload.shapes.some((one) => isVague(one) || /tuple|list/.test(one.kind))
    ) {
      const rows = payload.shapes.map(itemsIn);
      const [first] = rows;
      if (!first || rows.some((row) => row?.length !== first.length)) {
        return checker.unknownCall(false);
      }
      types = first.map((_, index) => loosen(unionOf(rows.map((row) => row![index]))));
    }
    const args = types.map((type) => ({ type }));
    const isOnly = isSure && arm.shapes.length === 1;
    return checker.perhaps(at, isOnly, () => checker.call(only(shape), { at, scope, args }));
  });
}

function armsOf(fields: Fields): string[] {
  return keyNames(fields).filter((name) => sole(fields.get(keyOf(name)), "nil") === undefined);
}

function matchCases(call: BoundCall, fields: Fields): Type {
  const { checker, args: [given, , fallback] } = call;
  const { shapes } = given!.type;
  const names = armsOf(fields);
  const cases = shapes.map(caseOf);
  const possible = cases.includes(undefined) ? undefined : cases as string[];
  const unions = new Set(
    shapes.map((shape) => shape.kind === "struct" ? shape.variants : undefined),
  );
  const [own] = unions.size === 1 ? unions : [];
  const variants = possible === undefined ? guessUnion(call, names) : own;
  if (shapes[0].kind !== "failed") reportArms(call, names, variants, possible);

  // An arm that this very value cannot take is still checked with its case's payload.
  const payload = (name: string): Type | undefined => {
    const held = shapes.filter((shape) => caseOf(shape) === name).map(payloadOf);
    if (possible !== undefined && held.length === 0 && checker.current.specific) return undefined;
    // The value may just as well be a string, or of another union.
    const check = shapes.some(isVague) ? undefined : variants?.get(name);
    const declared = check === undefined ? UNKNOWN : domainOf(check, call);
    return held.length === 0 || (given!.type.loose && declared !== UNKNOWN) ||
        unionOf(held) === UNKNOWN
      ? declared
      : unionOf(held);
  };
  const results = names.flatMap((name) => {
    const type = payload(name);
    const isSure = possible?.every((one) => one === name) === true;
    const result = type && follow(call, fields.get(keyOf(name))!, type, isSure);
    return result === undefined || possible?.includes(name) === false ? [] : [result];
  });
  if (fallback !== undefined && !possible?.every((name) => names.includes(name))) {
    const isSure = possible?.some((name) => names.includes(name)) === false;
    results.push(follow(call, fallback.type, UNKNOWN, isSure));
  }
  return results.length === 0 ? UNKNOWN : loosen(unionOf(results));
}

/** Whether each shape of `type` is there for a reason, and not for want of knowledge. */
function isDefinite({ loose, shapes }: Type): boolean {
  return !loose || shapes.every(({ id, kind }) => id !== kind);
}

/** `[a | b, c]` as `[a, c]` and `[b, c]`, and likewise for the fields of a struct. */
function combinations(shape: Shape): readonly Shape[] {
  const fields = shape.kind === "struct" ? shape.fields : undefined;
  const parts = itemsIn(shape) ?? [...fields?.values() ?? []];
  let rows: Type[][] = [[]];
  for (const part of parts) {
    const isSplit = isDefinite(part) && rows.length * part.shapes.length <= MOST_COMBINATIONS;
    const choices = isSplit && part.shapes.length > 1 ? part.shapes.map(only) : [part];
    rows = rows.flatMap((row) => choices.map((choice) => [...row, choice]));
  }
  if (rows.length === 1) return [shape];
  return rows.flatMap((items) => {
    if (shape.kind !== "struct") return detailed({ kind: "tuple", items }).shapes;
    const split = new Map([...fields!.keys()].map((key, index) => [key, items[index]]));
    return detailed({ ...shape, fields: split }).shapes;
  });
}

/** A value that no arm takes, as an arm for it would be written. */
function asPattern(site: Site, shape: Shape, depth = 0): string {
  const inner = (part: Type): string =>
    part.shapes.length === 1 && depth < 2
      ? asPattern(site, part.shapes[0], depth + 1)
      : describe(site, part);
  const [items, fields] = [itemsIn(shape), fieldsIn(shape)];
  if (isLiteral(shape)) {
    return shape.kind === "string" && depth > 0 ? JSON.stringify(shape.value) : keyText(shape);
  }
  if (items !== undefined) return `[${items.map(inner).join(", ")}]`;
  if (fields === undefined || caseOf(shape) !== undefined) {
    return caseOf(shape) ?? describe(site, only(shape));
  }
  return `{${
    keyNames(fields).map((key) => `${key}: ${inner(fields.get(keyOf(key))!)}`).join(", ")
  }}`;
}

function reportMissing(call: BoundCall, arms: Pairs, missing: Shape[], isAll: boolean): void {
  const { checker, at, scope, args: [given, written, fallback] } = call;
  const place = written!.node ?? at;
  const words = arms.flatMap(([pattern]) => sole(pattern, "string")?.value ?? []);
  const check = words.find((word) => testOf(lookup(scope, word)?.type) !== undefined);
  const names = [...new Set(missing.map((shape) => asPattern(call, shape)))].slice(0, MOST_NAMED);
  if (check !== undefined) checker.advise(place, problems.nameAsPattern(check));
  if (names.length === 0 || fallback !== undefined) return;
  const slip = words.find((word) =>
    !given!.type.shapes.some(({ id }) => id === keyOf(word)) && closest(word, names)
  );
  const problem = noted(problems.missingCase(names), slip && `Is ${problems.quoted(slip)} a slip?`);
  // A variable that never changes has only the shapes that its definition or its check gave it.
  const variable = given!.node?.kind === "name" ? lookup(scope, given!.node.name) : undefined;
  const isKnown = isDefinite(given!.type) || (variable !== undefined && !changes(variable));
  if (isAll) checker.error(place, problem);
  else if (isKnown) checker.report(place, problem, "warning");
}

/** For plain values, tuples and records. A case takes the arm of its name first, as ever. */
function matchPatterns(call: BoundCall, arms: Pairs): Type {
  const { checker, args: [given, , fallback] } = call;
  const shapes = given!.type.shapes.flatMap(combinations);
  checker.steps += (shapes.length * arms.length) >> 2;
  const payloads = arms.map((): Type[] => []);
  const [missing, left]: Shape[][] = [[], []];
  for (const shape of shapes) {
    const verdicts: (boolean | undefined)[] = [];
    const offer = (index: number, verdict: boolean | undefined, payload: Type): void => {
      if (verdicts.includes(true)) return;
      verdicts.push(
        sole(arms[index][1], "nil")
          ? false
          : has(arms[index][1], "nil")
          ? verdict && undefined
          : verdict,
      );
      if (verdicts.at(-1) !== false) payloads[index].push(payload);
    };
    const words = arms.map(([pattern]) => sole(pattern, "string"));
    words.forEach((word, index) => {
      if (word === undefined) return;
      const mayBe = shape.kind === "struct" || isVague(shape);
      offer(
        index,
        word.value === undefined ? mayBe && undefined : isCaseNamed(shape, word.value),
        payloadOf(shape),
      );
    });
    arms.forEach(([pattern], index) => {
      const isWord = shape.kind === "boolean" && words[index]?.value === shape.id;
      const payload = shape.kind === "unknown" && !words[index]
        ? loosen(patternDomain(pattern, call))
        : only(shape);
      offer(index, isWord || fits(call, pattern, shape), payload);
    });
    if (!verdicts.includes(true)) left.push(shape);
    if (verdicts.every((verdict) => verdict === false)) missing.push(shape);
  }
  reportMissing(call, arms, missing, missing.length === shapes.length);

  const reached = payloads.filter(({ length }) => length > 0).length;
  const results = arms.flatMap(([pattern, arm], index) => {
    if (payloads[index].length > 0) {
      const isSure = reached === 1 && left.length === 0;
      return [follow(call, arm, loosen(unionOf(payloads[index])), isSure, true)];
    }
    // Of two arms with equal patterns, the struct keeps the later.
    const mayRepeat = shapes.some((shape) => fits(call, pattern, shape) !== false);
    return mayRepeat ? [checker.quietly(() => follow(call, arm, UNKNOWN, false, true))] : [];
  });
  if (fallback !== undefined && left.length > 0) {
    const rest = unionOf(left.map((shape) => shape.kind === "struct" ? UNKNOWN : only(shape)));
    results.push(follow(call, fallback.type, loosen(rest), reached === 0));
  }
  return results.length === 0 ? FAILED : loosen(unionOf(results));
}

export const match: Rule = (call) => {
  const { checker, at, args: [given, arms] } = call;
  if (constructorName(given!.type) !== undefined) {
    checker.error(at, problems.notACase());
    return FAILED;
  }
  const { fields, pairs, open } = sole(arms!.type, "struct") ?? {};
  if (fields === undefined || open) {
    return pairs === undefined ? checker.unknownCall(false) : matchPatterns(call, pairs);
  }
  const mayBeCase = (shape: Shape): boolean => shape.kind === "struct" || isVague(shape);
  const isNamed = keyNames(fields).length === fields.size &&
    !keyNames(fields).some((name) => name.startsWith("is "));
  return isNamed && given!.type.shapes.every(mayBeCase)
    ? matchCases(call, fields)
    : matchPatterns(call, [...fields].map(([key, arm]) => [keyType(key), arm]));
};
