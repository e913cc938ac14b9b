/**
 * What a function takes and gives, for showing its type once the story has been read. A parameter
 * without a check takes each kind of value with which the function is not sure to fail.
 */
import { type Callable, type Closure, type Outcome } from "./callable.ts";
import type { Checker } from "./checker.ts";
import { outcomeOf } from "./closures.ts";
import { describe, type Signature } from "./describe.ts";
import { gameResult } from "./game_results.ts";
import { typeNamed } from "./library/natives.ts";
import { domainOf } from "./modules/patterns.ts";
import {
  blur,
  BOOLEAN,
  FALSE,
  loosen,
  NUMBER,
  only,
  type Type,
  union,
  unionOf,
  UNKNOWN,
} from "./types.ts";

const KINDS = "number string boolean nil text tuple list struct table range pair anchor function"
  .split(" ");
/** A parameter that takes more kinds than this is said to take anything. */
const MOST_KINDS = 6;
const MOST_TRIED_PARAMETERS = 6;
/** The steps that one function's trials may take. */
const MOST_STEPS = 20_000;

const known = new WeakMap<Callable, Signature>();

function fails(outcome: Outcome | undefined): boolean {
  return outcome?.findings.some(({ certain, severity }) => certain && severity === "error") ===
    true;
}

function inferred(checker: Checker, closure: Closure): Signature {
  const declared = closure.parameters.map(({ check }) => check ? domainOf(check) : UNKNOWN);
  const attempt = (types: Type[]): Outcome | undefined =>
    checker.steps > MOST_STEPS
      ? undefined
      : outcomeOf(checker, { ...closure, outcomes: new Map() }, types);
  const isSound = !fails(attempt(declared));
  const kinds = [...KINDS, ...checker.ownTypes].flatMap((name) => typeNamed(name).shapes.map(only));
  const parameters = declared.map((type, index) => {
    if (type !== UNKNOWN || !isSound || index >= MOST_TRIED_PARAMETERS) return type;
    const taken = kinds.filter((kind) => !fails(attempt(declared.with(index, kind))));
    return taken.length === 0 || taken.length > MOST_KINDS ? UNKNOWN : loosen(unionOf(taken));
  });
  checker.steps = 0;
  const withDefaults = closure.parameters.map(({ node }, index) => {
    if (node.default === null) return parameters[index];
    return loosen(union(parameters[index], blur(checker.evaluate(node.default, closure.scope))));
  });
  const result = attempt(withDefaults)?.result ?? UNKNOWN;
  return { parameters, result: closure.isOfGame ? gameResult(checker, closure, result) : result };
}

function signatureOf(checker: Checker, member: Callable): Signature {
  if (member.kind === "native") {
    const parameters = member.parameters.map(({ check }) => check ? domainOf(check) : UNKNOWN);
    const verdict = member.test &&
      (member.test.weight === undefined ? BOOLEAN : union(NUMBER, FALSE));
    return { parameters, result: verdict ?? member.result ?? UNKNOWN };
  }
  let signature = known.get(member);
  if (signature === undefined) {
    known.set(member, signature = checker.afterwards(() => inferred(checker, member)));
  }
  return signature;
}

/** The type in full. `checker` has made its last pass. */
export function typeText(checker: Checker, type: Type = UNKNOWN): string {
  return describe({ checker }, type, (member) => signatureOf(checker, member));
}
