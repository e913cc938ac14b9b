/**
 * Expressions, by precedence climbing. A chain of operators is a loop, so only nesting, which is
 * limited, uses JavaScript's stack.
 */
import type { Line, Node } from "./ast.ts";
import { assignment, callWithArguments, callWithFirst, itemsOf } from "./calls.ts";
import {
  afterBlanks,
  BANG,
  BAR,
  COLON,
  COMMA,
  DOLLAR,
  END,
  endsLine,
  EQUALS,
  HASH,
  isBlank,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  SEMICOLON,
  startsPlainName,
  UNDERSCORE,
} from "./characters.ts";
import { expectedValue } from "./errors.ts";
import {
  readFunction,
  readNameAfter,
  readSymbolOrDefinition,
  takeSymbolFlags,
} from "./functions.ts";
import { readNumber, readString, readText, startsNumber } from "./literals.ts";
import {
  blockNode,
  callNode,
  lineOf,
  nameNode,
  nilNode,
  NO_NODES,
  operation,
  quoted,
  stringNode,
  tupleNode,
} from "./nodes.ts";
import {
  BANG_LEVEL,
  BRACKET_LEVEL,
  CHAIN_LEVEL,
  infixOrCompoundAt,
  type Operator,
  prefixAt,
  PRODUCT_LEVEL,
  TUPLE_LEVEL,
} from "./operators.ts";
import { Scanner } from "./scanner.ts";

export class ExpressionReader extends Scanner {
  read(level: number): Node {
    const first = this.peek();
    const { offset: start, repeated } = this;
    let left = this.#readOperand(first);
    for (;;) {
      const code = this.peek();
      this.source.work(this.tokenEnd - 1, 2);
      if (endsLine(code) || code === this.closer) return left;
      const at = this.offset;
      if (code === OPEN_PAREN || code === OPEN_BRACKET || code === OPEN_BRACE) {
        if (level >= BRACKET_LEVEL) return left;
        left = code === OPEN_PAREN
          ? callWithArguments(at, left, itemsOf(this.readEnclosed(true)), this.lenient)
          : callNode(at, at + 1, left, [this.#readOperand(code)]);
      } else if (code === COMMA) {
        if (level >= TUPLE_LEVEL) return left;
        const items = [left];
        while (this.take(COMMA)) items.push(this.read(TUPLE_LEVEL));
        left = tupleNode(this.source, at, items, true);
      } else if (code === SEMICOLON) {
        if (level >= CHAIN_LEVEL) return left;
        left = this.#readChain(lineOf(left, start, this.tokenEnd));
      } else if (code === BANG && this.text.charCodeAt(at + 1) !== EQUALS) {
        if (level >= BANG_LEVEL) return left;
        left = this.#readBang(left);
      } else if (startsPlainName(code)) {
        if (level >= PRODUCT_LEVEL) return left;
        const factor = this.#readOperand(code);
        left = operation(this.source, at, factor.end, "_*_", [left, factor]);
      } else {
        const operator = infixOrCompoundAt(this.text, at);
        if (operator === null || level >= operator.level) return left;
        if (operator.compound) this.repeat(at - start + this.repeated - repeated, at);
        left = this.#readInfix(operator, left, start);
      }
    }
  }

  #readOperand(code: number): Node {
    const { source, text, offset: at } = this;
    if (startsPlainName(code)) {
      const name = this.takePlainName();
      return nameNode(source, at, this.offset, name);
    }
    switch (code) {
      case BAR:
        return readText(this);
      case QUOTE:
        return readString(this);
      case COLON:
        return readSymbolOrDefinition(this);
      case DOLLAR:
        return readFunction(this);
      case OPEN_PAREN:
        return this.readEnclosed(true) ?? nilNode(source, at, this.offset);
      case OPEN_BRACKET:
        return tupleNode(source, at, itemsOf(this.readEnclosed(true)), false);
      case OPEN_BRACE:
        return { kind: "struct", source, at, end: at + 1, items: itemsOf(this.readEnclosed(true)) };
      case HASH: {
        this.offset++;
        const name = readNameAfter(this, "anchor", at);
        if (name === null) return this.missing();
        return { kind: "anchor", source, at, end: this.offset, name };
      }
      case SEMICOLON:
        this.offset++;
        return this.readNested(CHAIN_LEVEL, at);
      case LF:
      case END:
        if (this.opener >= 0) return this.#lackValue();
        this.refuseEndlessComment();
        return operation(source, this.tokenEnd, this.tokenEnd, "_", NO_NODES);
      default:
        return startsNumber(text, at) ? readNumber(this) : this.#readSignedOperand(code);
    }
  }

  /** An operator's name, `_`, a flush, or a prefix operator with its operand. */
  #readSignedOperand(code: number): Node {
    const { source, text, offset: at } = this;
    const name = this.takeName();
    if (name !== null) return nameNode(source, at, this.offset, name);
    if (code === UNDERSCORE) return operation(source, at, ++this.offset, "_", NO_NODES);
    if (text.startsWith("---", at)) return { kind: "flush", source, at, end: this.takeSign(3) };
    const prefix = prefixAt(text, at);
    if (prefix === null) return this.#lackValue();
    const end = ++this.offset;
    const operand = this.readNested(prefix.level, at);
    if (prefix.sign === "%") return { kind: "translatable", source, at, end, code: operand };
    const argument = prefix.quotesRight ? quoted(operand) : operand;
    return operation(source, at, end, prefix.name, [argument]);
  }

  #lackValue(): Node {
    if (!this.lenient) throw expectedValue(this);
    return this.missing();
  }

  /** `start` is where the code of `left` starts, parentheses included. */
  #readInfix(operator: Operator, left: Node, start: number): Node {
    const { source, offset: at } = this;
    const { sign, name } = operator;
    const end = this.takeSign(sign.length);
    let right = this.read(operator.level);
    if (this.lenient && left.kind === "call" && left.assigned !== null) {
      return operation(source, at, end, name, [left, right]);
    }
    if (operator.compound) {
      return assignment(at, end, left, operation(source, at, end, name, [left, right]));
    }
    if (sign === "=") return assignment(at, end, left, right);
    if (sign === "." && (right.kind === "symbol" || right.kind === "name")) {
      this.dotted.add(right.name);
    }
    if (sign === ":") left = asKey(left, start);
    else if (sign === ".") right = asKey(right, afterBlanks(this.text, end));
    if (operator.quotesLeft) left = quoted(left);
    if (operator.quotesRight) right = quoted(right);
    return operation(source, at, end, name, [left, right]);
  }

  #readBang(left: Node): Node {
    const { text, multiline } = this;
    const at = this.offset++;
    let next = this.offset;
    while (isBlank(text.charCodeAt(next)) || (multiline && text.charCodeAt(next) === LF)) next++;
    return this.startsName(next)
      ? callWithFirst(at, left, this.read(BANG_LEVEL))
      : callNode(at, at + 1, left, NO_NODES);
  }

  #readChain(first: Line): Node {
    const { source, offset: at } = this;
    const lines = [first];
    while (this.take(SEMICOLON)) {
      const end = this.offset;
      if (!this.#operandFollows()) {
        lines.push(lineOf(nilNode(source, end - 1, end), end - 1, end));
        break;
      }
      const start = this.offset;
      lines.push(lineOf(this.read(CHAIN_LEVEL), start, this.tokenEnd));
    }
    return blockNode(source, at, lines, true);
  }

  #operandFollows(): boolean {
    const code = this.peek();
    const { text, offset } = this;
    if (endsLine(code)) return false;
    if (code !== COLON && code !== HASH) {
      return '"|([{_;$'.includes(text[offset]) || startsPlainName(code) ||
        startsNumber(text, offset) || prefixAt(text, offset) !== null;
    }
    let follows = false;
    this.attempt(() => {
      if (code === COLON) takeSymbolFlags(this);
      else this.offset++;
      follows = code === COLON && text.charCodeAt(this.offset) === DOLLAR;
      this.peek();
      follows ||= this.startsName(this.offset);
      return null;
    });
    return follows;
  }
}

/** A name that stands right at `offset`, so without parentheses, is its own spelling. */
function asKey(node: Node, offset: number): Node {
  if (node.kind !== "name" || node.at !== offset) return node;
  return stringNode(node.source, node.at, node.end, [node.name]);
}
