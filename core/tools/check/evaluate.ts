/** The type of each kind of node. */
import {
  BROKEN_LINE,
  type CallNode,
  isAttachedBlock,
  type Node,
  type StringNode,
  type StructNode,
  type TextNode,
} from "../../syntax/ast.ts";
import { printCode } from "../../syntax/print.ts";
import { evaluateBlock, runAttachedBlock } from "./blocks.ts";
import type { Argument } from "./callable.ts";
import type { Checker } from "./checker.ts";
import { makeFunction } from "./closures.ts";
import { isInsert, loseTrackOfLists } from "./contents.ts";
import { flush, noteInterpolation } from "./menus.ts";
import { warnIfNothingIsShown } from "./mistakes/values.ts";
import { attachedBlock, lookup, type Scope } from "./scope.ts";
import { warnIfUncalled } from "./silent_mistakes.ts";
import { smallCode } from "./syntax.ts";
import {
  detailed,
  isLiteral,
  isVague,
  literal,
  loosen,
  NIL,
  plain,
  sole,
  STRING,
  type Type,
} from "./types.ts";
import { readName } from "./variables.ts";

/** Code that lies deeper than this is not checked, so that JavaScript's stack is enough. */
const MOST_DEPTH = 800;
/** A pass that has spent its budget this many times over reads nothing more. */
const MOST_SPENT = 3;
/** A type takes more memory than a node. */
const WORK = 4;

export function evaluate(checker: Checker, node: Node, scope: Scope, isCallee = false): Type {
  checker.steps++;
  node.source.work(node.at, WORK);
  if (checker.depth > MOST_DEPTH || checker.spent > MOST_SPENT) return checker.abandon(node);
  const { clock } = checker;
  checker.depth++;
  const type = typeOfNode(checker, node, scope);
  checker.depth--;
  if (!isCallee && isInsert(type)) loseTrackOfLists(checker.memory);
  checker.recorder?.read(node, scope, clock, type);
  return type;
}

function typeOfNode(checker: Checker, node: Node, scope: Scope): Type {
  switch (node.kind) {
    case "nil":
      return NIL;
    case "number":
      return literal(node.value);
    case "string": {
      const [first = ""] = node.parts;
      if (node.parts.length <= 1 && typeof first === "string") return literal(first);
      interpolate(checker, node, scope);
      return STRING;
    }
    case "text":
      interpolate(checker, node, scope);
      return detailed({ kind: "text", node }, "some text");
    case "name":
      return readName(checker, node, scope);
    case "anchor":
      return detailed({ kind: "anchor", value: node.name }, `anchor ${node.name}`);
    case "symbol": {
      checker.straySymbols.add(node);
      const check = node.check === null ? undefined : evaluate(checker, node.check, scope);
      return detailed({ kind: "symbol", node, check });
    }
    case "tuple": {
      const items = node.items.map((item) => evaluate(checker, item, scope));
      return detailed({ kind: "tuple", items });
    }
    case "struct":
      return evaluateStruct(checker, node, scope);
    case "flush":
      flush(checker);
      return NIL;
    case "translatable": {
      // A translation may give another value.
      const type = evaluate(checker, node.code, scope);
      return sole(type, "string") ? STRING : type;
    }
    case "quote":
      return detailed({ kind: "quote", node: node.code });
    case "call":
      return evaluateCalls(checker, node, scope);
    case "function":
      return makeFunction(checker, node, scope);
    case "block":
      return evaluateBlock(checker, node, scope);
  }
}

function interpolate(checker: Checker, { kind, parts }: StringNode | TextNode, scope: Scope): void {
  for (const part of parts) {
    if (typeof part === "string") continue;
    const type = evaluate(checker, part, scope);
    warnIfUncalled(checker, part, type, scope);
    if (kind === "text") warnIfNothingIsShown(checker, part, type);
    noteInterpolation(checker, part, scope);
    checker.used.add(lookup(scope, "format", true)?.site);
  }
}

function evaluateStruct(checker: Checker, node: StructNode, scope: Scope): Type {
  const fields = new Map<string, Type>();
  const pairs: (readonly [Type, Type])[] = [];
  let known = true;
  for (const [i, item] of node.items.entries()) {
    const type = evaluate(checker, item, scope);
    const mayBePair = type.shapes.some((shape) => shape.kind === "pair" || isVague(shape));
    const [key, value] = mayBePair ? sole(type, "pair")?.sides ?? [] : [literal(i + 1), type];
    if (key !== undefined && value !== undefined) pairs.push([key, value]);
    if (value !== undefined && key?.shapes.length === 1 && isLiteral(key.shapes[0])) {
      fields.set(key.shapes[0].id, value);
    } else known = false;
  }
  if (known) return detailed({ kind: "struct", fields });
  return pairs.length === node.items.length ? detailed({ kind: "struct", pairs }) : plain("struct");
}

/** The operand that a chain such as `a + b + c` or `f()()` grows from. */
function stem(node: CallNode): CallNode | undefined {
  const { callee, args: [first] } = node;
  if (callee.kind === "call" && first?.kind !== "call") return callee;
  return first?.kind === "call" ? first : undefined;
}

/** Evaluates a chain from its far end with a loop, as it can be of any length. */
function evaluateCalls(checker: Checker, outermost: CallNode, scope: Scope): Type {
  const chain = [outermost];
  for (let node = stem(outermost); node !== undefined; node = stem(node)) chain.push(node);
  checker.steps += chain.length;
  let previous: Argument | undefined;
  for (const node of chain.reverse()) {
    const { clock } = checker;
    node.source.work(node.at, WORK);
    previous = { node, type: evaluateCall(checker, node, scope, previous) };
    checker.recorder?.read(node, scope, clock, previous.type);
  }
  return previous!.type;
}

function evaluateCall(checker: Checker, node: CallNode, scope: Scope, done?: Argument): Type {
  if (isAttachedBlock(node) && node.args.length === 0) {
    return runAttachedBlock(checker, node, scope);
  }
  const label = node.callee.kind === "name" ? node.callee.name : undefined;
  if (label === BROKEN_LINE && attachedBlock(scope) === undefined) return checker.unknownCall();
  const typeOf = (code: Node): Type =>
    code === done?.node ? done.type : evaluate(checker, code, scope, code === node.callee);
  const callee = typeOf(node.callee);
  const args = node.args.map((arg, i) => ({ node: arg, type: typeOf(arg), name: node.names?.[i] }));
  const assigned = node.assigned === null
    ? undefined
    : { node: node.assigned, type: typeOf(node.assigned) };
  const result = checker.call(callee, { at: node, scope, label, args, assigned });
  return result.shapes.length > 1 && !result.loose ? afterTests(checker, node, result) : result;
}

/** `if(l!find(x))` says something of the next `l!find(x)`, which is thus not worth a warning. */
function afterTests(checker: Checker, node: CallNode, result: Type): Type {
  const { tested, current } = checker;
  if ((tested.size === 0 && !current.trying) || smallCode(node) === undefined) return result;
  if (!current.trying) return tested.has(printCode(node)) ? loosen(result) : result;
  tested.add(printCode(node));
  return result;
}
