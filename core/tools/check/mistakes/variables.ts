/** Variables that are not the ones that their writer means: second ones, copies, and near namesakes. */
import { typeInWords } from "../../../diagnostics/wording.ts";
import { closest } from "../../../hints/suggest.ts";
import type { Located, SymbolNode } from "../../../syntax/ast.ts";
import { groupBy } from "../../groups.ts";
import type { Argument } from "../callable.ts";
import type { Checker } from "../checker.ts";
import { lookup, ordinary, type Scope, type Variable } from "../scope.ts";
import { has, sole, type Type } from "../types.ts";
import * as problems from "./problems.ts";
import type { Mistake } from "./problems.ts";

const isCode = (type: Type): boolean =>
  (["function", "overload", "script", "environment"] as const).some((kind) => has(type, kind));

/** For `:name = value`. A function's variables are its own, whatever their names. */
export function noteIfHiding(
  checker: Checker,
  symbol: SymbolNode,
  value: Type,
  scope: Scope,
): void {
  // In brackets, a definition is meant to be local.
  const hidden = ordinary(scope).attached === null ? lookup(scope, symbol.name) : undefined;
  if (hidden?.site === undefined || symbol.exported || isCode(value)) return;
  if (!hidden.alias && isCode(hidden.type)) return;
  const [here, there] = [checker.current, hidden.owner].map((owner) => owner?.home ?? owner);
  const isExport = (hidden.site as SymbolNode).exported === true;
  if (here === there || (here!.isFile && isExport)) checker.hiding.set(symbol, hidden);
}

/** A second variable that is never used has a warning of its own. */
export function* hiddenVariables({ hiding, used }: Checker): Generator<Mistake> {
  for (const [at, { name, site }] of hiding) {
    const isBelow = site!.source !== at.source || site!.at < at.at;
    if (isBelow && used.has(at)) yield { at, problem: problems.hiddenVariable(name, at, site!) };
  }
}

/** For an assignment to `variable`. */
export function warnIfImported(
  checker: Checker,
  { name, site, alias }: Variable,
  at: Located,
): void {
  const file = site && checker.imports.get(site);
  if (file && !alias && !file.startsWith("std:")) {
    checker.advise(at, problems.assignedImport(name, file));
  }
}

export function* filesLoadedTwice(
  { loads, modules }: Checker,
  changedInPlace: ReadonlySet<string>,
): Generator<Mistake> {
  for (const [file, [first, ...others]] of loads) {
    const exports = sole(modules.get(file), "environment")?.scope?.variables?.values() ?? [];
    const name = [...exports].find(({ name, summary, alias, type }) =>
      !alias &&
      (summary !== undefined ||
        (changedInPlace.has(name) && (has(type, "list") || has(type, "table"))))
    )?.name;
    if (name === undefined) continue;
    for (const at of others) yield { at, problem: problems.loadedTwice(file, name, at, first) };
  }
}

export interface KeyUse {
  readonly key: string;
  readonly at: Located;
  /** Of its default, or of what is stored. */
  readonly kind: string | undefined;
  readonly isStored: boolean;
}

/** For a call of `persist`. A store through an alias is put at the assignment that makes it. */
export function noteKey(
  checker: Checker,
  keys: Argument,
  value: Argument | undefined,
  isStored: boolean,
): void {
  const key = sole(keys.type, "string")?.value;
  const at = (isStored && checker.assigning) || keys.node;
  if (key === undefined) checker.hasComputedKeys ||= isStored;
  if (key === undefined || at === undefined || checker.current.trying) return;
  const [kind, other] = new Set(value?.type.shapes.map(({ kind }) => kind));
  // `()` and `false` stand for "not yet".
  const isTelling = other === undefined && !["unknown", "failed", "nil"].includes(kind) &&
    value?.type.shapes[0].id !== "false";
  checker.keyUses.push({ key, at, kind: isTelling ? kind : undefined, isStored });
}

export function* misusedKeys({ keyUses, hasComputedKeys }: Checker): Generator<Mistake> {
  const byKey = groupBy(keyUses, ({ key }) => key);
  const stored = [...byKey].filter(([, uses]) => uses.some(({ isStored }) => isStored))
    .map(([key]) => key);
  const withoutDigits = (key: string): string => key.replace(/\d+/g, "");
  for (const [key, uses] of byKey) {
    const [first, ...rest] = uses.filter(({ kind }) => kind !== undefined)
      .sort((a, b) => Number(a.isStored) - Number(b.isStored));
    const odd = rest.find(({ kind, at }) => kind !== first.kind && at !== first.at);
    if (odd !== undefined) {
      const [kind, old] = [odd, first].map(({ kind }) => typeInWords(kind!, false));
      yield { at: odd.at, problem: problems.retypedKey(key, kind, odd.at, old, first.at) };
    }
    if (hasComputedKeys || uses.some(({ isStored }) => isStored)) continue;
    const near = closest(
      key,
      stored.filter((other) => withoutDigits(other) !== withoutDigits(key)),
    );
    if (near !== undefined) yield { at: uses[0].at, problem: problems.misspeltKey(key, near) };
  }
}
