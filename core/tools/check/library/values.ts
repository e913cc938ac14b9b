/** The results of the library's functions on plain values and on functions. */
import {
  type Argument,
  type BoundCall,
  closureOf,
  functionType,
  overloadType,
  type Rule,
  type Test,
} from "../callable.ts";
import { passing } from "../checks.ts";
import { makeClosure } from "../closures.ts";
import { warnIfNumber } from "../mistakes/values.ts";
import * as problems from "../problems.ts";
import {
  FALSE,
  isLiteral,
  isVague,
  literal,
  mapShapes,
  NUMBER,
  only,
  plain,
  type Shape,
  sole,
  truth,
  truthiness,
  type Type,
  typeName,
  union,
  UNKNOWN,
  widen,
} from "../types.ts";
import {
  checkFunction,
  isBuiltInType,
  quoteTest,
  typeNamed,
  typeTest,
  UNDECIDED,
} from "./natives.ts";

export function areEqual(a: Shape, b: Shape): boolean | undefined {
  if (isVague(a) || isVague(b)) return undefined;
  if (a.kind !== b.kind) return false;
  if (!isLiteral(a) || !isLiteral(b)) return undefined;
  // Numbers are equal if they print alike.
  const isExact = a.kind !== "number" ||
    [a, b].every((n) => "value" in n && Number.isInteger(n.value));
  return a.id === b.id || (isExact ? false : undefined);
}

function equality(wanted: boolean): Rule {
  return ({ args: [a, b] }) =>
    mapShapes(a!.type, (left) =>
      mapShapes(b!.type, (right) => {
        const answer = areEqual(left, right);
        return truth(answer === undefined ? undefined : answer === wanted);
      }));
}

const NUMBER_OR_FALSE = union(NUMBER, FALSE);

function comparison(holds: (a: number, b: number) => boolean): Rule {
  return ({ checker: { current }, args: [left, right] }) => {
    if (truthiness(left!.type) === false) return FALSE;
    const [a, b] = [sole(left!.type, "number")?.value, sole(right!.type, "number")?.value];
    if (a === undefined || b === undefined || !(current.specific || current.trying)) {
      return NUMBER_OR_FALSE;
    }
    return holds(a, b) ? right!.type : FALSE;
  };
}

function nameIn(arg: Argument | undefined): string | undefined {
  return sole(arg?.type, "string")?.value;
}

const typeRule: Rule = ({ checker, args: [value, type] }) => {
  if (type === undefined) {
    return mapShapes(value!.type, (shape) => {
      const name = typeName(shape);
      return name === undefined ? UNKNOWN : literal(name);
    });
  }
  const name = nameIn(type);
  if (name === undefined || isBuiltInType(name)) return UNKNOWN;
  checker.ownTypes.add(name);
  return typeNamed(name, value!.type);
};

const valueRule: Rule = ({ args }) =>
  mapShapes(args[0]!.type, (shape) => {
    if (shape.kind === "typed") return shape.content;
    if (shape.kind === "pair") return shape.sides?.[1] ?? UNKNOWN;
    // A value that is only known to have passed a check may be a typed one in disguise.
    return shape.id === shape.kind || shape.kind === "script" ? UNKNOWN : only(shape);
  });

function checkMaker(make: (name: string) => Test, signature: string): Rule {
  return ({ args }) => {
    const name = nameIn(args[0]);
    return checkFunction(name === undefined ? UNDECIDED : make(name), undefined, signature);
  };
}

const isEqual: Rule = ({ args }) => {
  const { type } = args[0]!;
  const accepts = (shape: Shape): boolean | undefined =>
    truthiness(mapShapes(type, (other) => truth(areEqual(shape, other))));
  return checkFunction(
    { domain: type.shapes.some(isVague) ? UNKNOWN : type, accepts, isOneValue: true },
    undefined,
    "(y)",
  );
};

/** The arguments that `call` makes of a tuple, if they are known. */
function spread(tuple: Type): Argument[] | undefined {
  const args: Argument[] = [];
  for (const type of sole(tuple, "tuple")?.items ?? [UNKNOWN]) {
    const sides = sole(type, "pair")?.sides;
    const name = sole(sides?.[0], "string")?.value;
    if (name !== undefined) args.push({ name, type: sides![1] });
    else if (type.shapes.some((shape) => shape.kind === "pair" || isVague(shape))) return undefined;
    else args.push({ type });
  }
  return args;
}

const callRule: Rule = ({ checker, at, scope, args: [callee, tuple, assigned] }) => {
  const args = spread(tuple!.type);
  const call = { at, scope, args: args ?? [{ type: UNKNOWN }], assigned };
  return checker.call(args === undefined ? UNKNOWN : callee!.type, call);
};

const overloadRule: Rule = ({ args }) => {
  const members = sole(args[0]!.type, "tuple")?.items?.map((item) =>
    sole(item, "function")?.members
  );
  if (members === undefined || members.length < 2 || members.includes(undefined)) {
    return plain("overload");
  }
  return overloadType(members.flatMap((member) => member!));
};

function keepReturn({ checker, args }: BoundCall): Type {
  const closure = closureOf(args[0]!.type);
  if (closure === undefined) return plain("function");
  const { body, parameters, assigns, home, scope } = closure;
  const code = { body, parameters, assigns, home, keepsReturn: true };
  return functionType({ ...makeClosure(checker, code, scope, true), scope });
}

export const valueRules: Record<string, Rule> = {
  "_+_": ({ args }) => widen(args[0]!.type),
  "-_": ({ args }) => {
    const value = sole(args[0]!.type, "number")?.value;
    return value === undefined ? NUMBER : literal(-value);
  },
  "!_": ({ checker, scope, args }) => {
    warnIfNumber(checker, args[0]!.node, args[0]!.type, scope, true);
    const answer = truthiness(args[0]!.type);
    return truth(answer === undefined ? undefined : !answer);
  },
  "_==_": equality(true),
  "_!=_": equality(false),
  "_<_": comparison((a, b) => a < b),
  "_<=_": comparison((a, b) => a <= b),
  "_>_": comparison((a, b) => a > b),
  "_>=_": comparison((a, b) => a >= b),
  "_::_": (call) => {
    const [value, check] = call.args;
    return passing(
      call,
      check!.type,
      value!.type,
      (misfit) => problems.failedCheck(undefined, misfit),
    );
  },
  "type": typeRule,
  "value": valueRule,
  "is": checkMaker(typeTest, "(x)"),
  "is quoted": checkMaker(quoteTest, "(quote::is quote)"),
  "is equal": isEqual,
  "call": callRule,
  "overload": overloadRule,
  "keep return": keepReturn,
};
