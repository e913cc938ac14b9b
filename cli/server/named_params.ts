/** Parameters that go by name. A method declares them, so that a misspelt one is never ignored. */
import type { Limits } from "../../mod.ts";
import { checked, invalid, type Kind, kind, OBJECT, quoted } from "./params.ts";
import { ensureDepth } from "./values.ts";

export const FLAG = kind<boolean>("true or false", (value) => typeof value === "boolean");
export const NAME = kind<string>(
  "a string that is not empty",
  (value) => typeof value === "string" && value !== "",
);
export const FINITE = kind<number>("a number", Number.isFinite);
export const ARRAY = kind<unknown[]>("an array", Array.isArray);
export const ANY = kind<unknown>("any value", () => true);

export const wholeFrom = (least: number): Kind<number> =>
  kind(
    `a whole number from ${least} up`,
    (value) => Number.isInteger(value) && (value as number) >= least,
  );

type Optional<T> = Kind<T | undefined> & { readonly isOptional: true };

export const optional = <T>(wanted: Kind<T>): Optional<T> => ({ ...wanted, isOptional: true });

export type Shape = Readonly<Record<string, Kind<unknown> & { readonly isOptional?: true }>>;

export type Given<S extends Shape> = {
  readonly [Name in keyof S]: S[Name] extends Kind<infer T> ? T : never;
};

/** `path` is the name of the parameter that holds these, if one does. */
export function named<S extends Shape>(value: unknown, shape: S, path?: string): Given<S> {
  const fields = checked(value, path ?? "params", OBJECT);
  const fullName = (name: string): string => path === undefined ? name : `${path}.${name}`;
  const stray = Object.keys(fields).find((name) => !Object.hasOwn(shape, name));
  if (stray !== undefined) {
    const known = Object.keys(shape).map((name) => `\`${name}\``).join(", ") || "none";
    throw invalid(`There is no parameter ${quoted(fullName(stray))}. Expected: ${known}.`);
  }
  return Object.fromEntries(
    Object.entries(shape).flatMap(([name, wanted]) =>
      wanted.isOptional && (fields[name] ?? null) === null
        ? []
        : [[name, checked(fields[name], fullName(name), wanted)]]
    ),
  ) as Given<S>;
}

/** Throws unless exactly one of the two is given. */
export function ensureEither<G>(given: G, one: keyof G & string, other: keyof G & string): void {
  if ((given[one] === undefined) !== (given[other] === undefined)) return;
  throw invalid(`Give either \`${one}\` or \`${other}\`.`);
}

/** Throws if one of `names` is given without `needed`, where it would have no effect. */
export function ensureOnlyWith<G>(
  given: G,
  needed: keyof G & string,
  ...names: (keyof G & string)[]
): void {
  const idle = names.find((name) => given[name] !== undefined && given[needed] === undefined);
  if (idle !== undefined) throw invalid(`\`${idle}\` only goes with \`${needed}\`.`);
}

/** Gives a value that is on its way into a story, unless it is nested too deep. */
export function shallow<T>(value: T, limits: Limits, depth = 0): T {
  if (typeof value !== "object" || value === null) return value;
  ensureDepth(depth, limits);
  for (const item of Object.values(value)) shallow(item, limits, depth + 1);
  return value;
}
