/** Symbols, functions and definitions: the operands that start with `:` or `$`. */
import type { FunctionNode, Node, ParameterNode } from "./ast.ts";
import {
  AMPERSAND,
  AT,
  BANG,
  CLOSE_PAREN,
  COLON,
  COMMA,
  DOLLAR,
  endsLine,
  EQUALS,
  OPEN_PAREN,
  startsPlainName,
  UNDERSCORE,
  unitsAt,
} from "./characters.ts";
import { badParameters, badSignature, expectedName } from "./errors.ts";
import {
  functionNode,
  operation,
  parameterNode,
  quoted,
  type SymbolFlags,
  symbolNode,
} from "./nodes.ts";
import {
  ASSIGN_LEVEL,
  CHECK_LEVEL,
  FUNCTION_LEVEL,
  infixAt,
  infixOrCompoundAt,
  prefixAt,
} from "./operators.ts";
import type { Scanner, TokenKind } from "./scanner.ts";
import { definedSigns, type Span } from "./spans.ts";

interface Parameters {
  readonly list: readonly ParameterNode[];
  readonly assigns: boolean;
}

interface Signature {
  readonly name: string;
  /** Just past the name, or past the whole signature of an operator. */
  readonly end: number;
  readonly parameters: Parameters;
  readonly sign?: Span;
}

const NO_PARAMETERS: Parameters = { list: [], assigns: false };

/** Takes the `:` at the cursor and the flags after it. */
export function takeSymbolFlags(scanner: Scanner): SymbolFlags {
  const { text } = scanner;
  const alias = text.charCodeAt(++scanner.offset) === AMPERSAND;
  if (alias) scanner.offset++;
  const exported = text.charCodeAt(scanner.offset) === AT;
  if (exported) scanner.offset++;
  return { alias, exported };
}

export function readSymbolOrDefinition(scanner: Scanner): Node {
  const { source, text, offset: at } = scanner;
  const flags = takeSymbolFlags(scanner);
  if (text.charCodeAt(scanner.offset) === DOLLAR) return readDefinition(scanner, at, flags);
  const name = readNameAfter(scanner, "symbol", at);
  if (name === null) return scanner.missing();
  scanner.declare(name, "symbol");
  const end = scanner.offset;
  return symbolNode(source, at, end, name, flags, readCheck(scanner));
}

/** Reads the name after the sign that runs from `at` to the cursor. A broken line may lack it. */
export function readNameAfter(scanner: Scanner, kind: TokenKind, at: number): string | null {
  const end = scanner.mark(kind, at);
  scanner.peek();
  const name = scanner.takeName();
  if (name === null && !scanner.lenient) throw expectedName(scanner.text, at, end);
  if (name === null) return null;
  const start = scanner.offset - name.length;
  scanner.mark(kind, start === end ? at : start);
  return name;
}

export function readFunction(scanner: Scanner): FunctionNode {
  const at = scanner.offset++;
  const listed = scanner.text.charCodeAt(scanner.offset) === OPEN_PAREN;
  return readBody(scanner, at, at + 1, listed ? readParameters(scanner) : NO_PARAMETERS);
}

function readBody(scanner: Scanner, at: number, end: number, parameters: Parameters): FunctionNode {
  const { list, assigns } = parameters;
  for (const { name } of list) scanner.declare(name, "parameter");
  return functionNode(at, end, list, assigns, scanner.readNested(FUNCTION_LEVEL, at));
}

function readDefinition(scanner: Scanner, at: number, flags: SymbolFlags): Node {
  const { source } = scanner;
  const signEnd = scanner.mark("symbol", at, ++scanner.offset);
  const signature = readSignature(scanner);
  if (signature === null && scanner.lenient) return scanner.missing();
  if (signature === null) throw badSignature(at, signEnd);
  const { name, end, parameters, sign } = signature;
  scanner.declare(name, "symbol");
  const symbol = symbolNode(source, at, end, name, flags, null);
  if (sign !== undefined) definedSigns.set(symbol, sign);
  else scanner.mark("symbol", end - name.length === signEnd ? at : end - name.length, end);
  const value = readBody(scanner, at, end, parameters);
  return operation(source, at, end, "_=_", [quoted(symbol), value]);
}

function readSignature(scanner: Scanner): Signature | null {
  const { text } = scanner;
  const start = scanner.peek();
  const prefix = prefixAt(text, scanner.offset);
  if (prefix !== null && text.charCodeAt(scanner.offset + 1) !== UNDERSCORE) {
    const at = scanner.offset++;
    const operand = readOperandParameter(scanner);
    return operand && operatorSignature(scanner, prefix.name, at, [operand]);
  }

  const first = readOperandParameter(scanner);
  if (first === null) return null;
  const next = scanner.peek();
  const at = scanner.offset;
  const infix = infixAt(text, at);
  // A broken `:$greet | Hello?` was hardly meant to define an operator.
  const isNamed = scanner.lenient && start !== OPEN_PAREN;
  if (infix !== null && !isNamed) {
    const second = scanner.attempt(() => {
      scanner.takeSign(infix.sign.length);
      return readOperandParameter(scanner);
    });
    if (second !== null) return operatorSignature(scanner, infix.name, at, [first, second]);
  }
  if (!isNamed && scanner.take(BANG)) return operatorSignature(scanner, "_!", at, [first]);

  if (start === OPEN_PAREN || (first.check !== null && !isNamed)) return null;
  const { name, end } = first;
  const listed = next === OPEN_PAREN && (startsPlainName(start) || scanner.offset === end);
  return { name, end, parameters: listed ? readParameters(scanner) : NO_PARAMETERS };
}

/** `at` is where the sign stands. */
function operatorSignature(
  scanner: Scanner,
  name: string,
  at: number,
  list: ParameterNode[],
): Signature {
  const sign = { source: scanner.source, at, end: at + name.replaceAll("_", "").length };
  scanner.peek();
  return { name, end: scanner.tokenEnd, parameters: { list, assigns: false }, sign };
}

/** An operator's parameter, in parentheses or not. */
function readOperandParameter(scanner: Scanner): ParameterNode | null {
  if (!scanner.take(OPEN_PAREN)) return readParameter(scanner, false);
  const parameter = readParameter(scanner, false);
  return scanner.take(CLOSE_PAREN) ? parameter : null;
}

function readParameters(scanner: Scanner): Parameters {
  const at = scanner.offset++;
  const list: ParameterNode[] = [];
  while (scanner.peek() !== CLOSE_PAREN) {
    const parameter = readParameter(scanner, true);
    if (parameter !== null) list.push(parameter);
    if (parameter !== null && (scanner.take(COMMA) || scanner.peek() === CLOSE_PAREN)) continue;
    if (!scanner.lenient) throw badParameters(scanner, at);
    if (endsLine(scanner.peek())) return { list, assigns: false };
    if (parameter === null) scanner.offset += unitsAt(scanner.text, scanner.offset);
  }
  scanner.source.parameterListEnds.push(scanner.offset++);
  if (!scanner.take(EQUALS)) return { list, assigns: false };
  const sign = scanner.offset - 1;
  const assigned = readParameter(scanner, false);
  if (assigned === null && scanner.lenient) return { list, assigns: false };
  if (assigned === null) throw expectedName(scanner.text, sign, sign + 1);
  list.push(assigned);
  return { list, assigns: true };
}

function readParameter(scanner: Scanner, mayHaveDefault: boolean): ParameterNode | null {
  scanner.peek();
  const at = scanner.offset;
  const name = scanner.takeName();
  if (name === null) return null;
  const check = readCheck(scanner);
  const hasDefault = mayHaveDefault && scanner.take(EQUALS);
  const fallback = hasDefault ? scanner.readNested(ASSIGN_LEVEL, at) : null;
  return parameterNode(scanner.source, at, name, check, fallback);
}

function readCheck(scanner: Scanner): Node | null {
  if (scanner.peek() !== COLON) return null;
  const at = scanner.offset;
  if (infixOrCompoundAt(scanner.text, at)?.sign !== "::") return null;
  scanner.takeSign(2);
  return scanner.readNested(CHECK_LEVEL, at);
}
