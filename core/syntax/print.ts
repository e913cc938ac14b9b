/**
 * Code as text. The usual form is the one that a function value shows and that translations are
 * matched by. The language fixes it, and in rare cases it reads back as other code: `t.(k)` prints
 * as `t . k`. The `unambiguous` form adds the parentheses, blanks and escapes that prevent this.
 *
 * Each node expands to pieces on a work stack, since a chain of operators is a very deep tree.
 */
import {
  type BlockNode,
  type CallNode,
  type FunctionNode,
  isAttachedBlock,
  type Node,
  type ParameterNode,
  type Part,
} from "./ast.ts";
import { assignedName, isBareTuple } from "./calls.ts";
import { formatNumber, numberLiteral } from "./number.ts";
import {
  ASSIGN_LEVEL,
  BANG_LEVEL,
  CHECK_LEVEL,
  FUNCTION_LEVEL,
  infixByName,
  LINE_LEVEL,
  type Operator,
  PREFIX_LEVEL,
  prefixByName,
  TUPLE_LEVEL,
} from "./operators.ts";

export interface PrintOptions {
  /** Parsing the result always gives code that prints the same. */
  unambiguous?: boolean;
}

/** A node that gets parentheses if its level is below `level`. */
interface Child {
  readonly node: Node;
  readonly level: number;
}

/** Opens or closes a bracket, which would end a text inside it. */
interface Bracket {
  readonly sign: string;
}

type Piece = string | Child | Bracket;

/** The pieces of a node, and its own level. */
interface Form {
  readonly level: number;
  readonly pieces: readonly Piece[];
}

const NO_LEVEL = 100;
const ALWAYS_PARENTHESISED = NO_LEVEL + 1;

const at = (level: number, node: Node): Child => ({ node, level });
const rightOf = (level: number, node: Node): Child => ({ node, level: level + 1 });
const form = (level: number, pieces: readonly Piece[]): Form => ({ level, pieces });
const atom = (...pieces: Piece[]): Form => form(NO_LEVEL, pieces);

export function printCode(node: Node, { unambiguous = false }: PrintOptions = {}): string {
  return new Printer(unambiguous).print(node);
}

/** The lines of a block, with those of their attached blocks indented by tabs. */
export function printBlockBody(
  block: BlockNode,
  { unambiguous = false }: PrintOptions = {},
): string {
  const printer = new Printer(unambiguous);
  const rows: string[] = [];
  const open = [block.lines.values()];
  while (open.length > 0) {
    const { value: line } = open[open.length - 1].next();
    if (line === undefined) {
      open.pop();
      continue;
    }
    const { attached } = line;
    const margin = "\t".repeat(open.length - 1);
    const code = printer.print(line.code);
    rows.push(margin + (attached !== null && code.endsWith(" _") ? code.slice(0, -2) : code));
    if (attached === null) continue;
    if (attached.lines.length === 0) rows.push(unambiguous ? `${margin}\t//` : "");
    open.push(attached.lines.values());
  }
  return rows.join("\n");
}

/** `content` as a string literal. */
export function printString(content: string): string {
  return `"${escaped(content, "")}"`;
}

function escaped(content: string, others: string): string {
  return content.replace(/[\\"{\n\t|)\]}]/g, (sign) => {
    if (sign === "\n") return "\\n";
    if (sign === "\t") return "\\t";
    return '\\"{'.includes(sign) || others.includes(sign) ? `\\${sign}` : sign;
  });
}

function enclosed(brackets: string, items: readonly (readonly Piece[])[], between = ", "): Piece[] {
  const inner = items.flatMap((item, i) => i === 0 ? item : [between, ...item]);
  return [{ sign: brackets[0] }, ...inner, { sign: brackets[1] }];
}

class Printer {
  readonly #unambiguous: boolean;
  /** The closing signs of the open brackets. */
  readonly #closers: string[] = [];

  constructor(unambiguous: boolean) {
    this.#unambiguous = unambiguous;
  }

  print(root: Node): string {
    const pending: Piece[] = [at(LINE_LEVEL, root)];
    let output = "";
    for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
      if (typeof piece === "string") {
        output += piece;
      } else if ("sign" in piece) {
        const kind = "([{".indexOf(piece.sign);
        if (kind < 0) this.#closers.pop();
        else this.#closers.push(")]}"[kind]);
        output += piece.sign;
      } else {
        const { level, pieces } = this.#formOf(piece.node);
        // A text escapes the closer around it, so its pieces are made again inside the parentheses.
        const next = level < piece.level ? enclosed("()", [[at(LINE_LEVEL, piece.node)]]) : pieces;
        for (let i = next.length - 1; i >= 0; i--) pending.push(next[i]);
      }
    }
    return output;
  }

  #formOf(node: Node): Form {
    const unambiguous = this.#unambiguous;
    switch (node.kind) {
      case "nil":
        return atom("()");
      case "flush":
        return atom("---");
      case "number":
        return atom(unambiguous ? numberLiteral(node.value) : formatNumber(node.value));
      case "name":
        return atom(node.name);
      case "anchor":
        return atom(`#${node.name}`);
      case "symbol": {
        const head = `:${node.alias ? "&" : ""}${node.exported ? "@" : ""}${node.name}`;
        return node.check === null ? atom(head) : form(CHECK_LEVEL, [head, ...checkOf(node.check)]);
      }
      case "string":
        return form(NO_LEVEL, ['"', ...content(node.parts, ""), '"']);
      case "text": {
        const closer = unambiguous ? this.#closers.at(-1) ?? "" : "";
        return form(NO_LEVEL, ["| ", ...content(node.parts, `|${closer}`), " |"]);
      }
      case "tuple":
        return this.#list("[]", node.items);
      case "struct":
        return this.#list("{}", node.items);
      case "translatable":
        return this.#prefixed("%", PREFIX_LEVEL, node.code);
      case "quote":
        return this.#formOf(node.code);
      case "call":
        return this.#call(node);
      case "function":
        return this.#function(node);
      case "block": {
        if (!node.chain) return atom(printBlockBody(node, { unambiguous }));
        const items = node.lines.map((line) => [at(LINE_LEVEL, line.code)]);
        return form(NO_LEVEL, enclosed("()", items, "; "));
      }
    }
  }

  #item(node: Node): Child {
    return this.#unambiguous ? rightOf(TUPLE_LEVEL, node) : at(TUPLE_LEVEL, node);
  }

  #list(brackets: string, items: readonly Node[]): Form {
    return form(NO_LEVEL, enclosed(brackets, items.map((item) => [this.#item(item)])));
  }

  #prefixed(sign: string, level: number, operand: Node): Form {
    return form(level, [this.#unambiguous ? `${sign} ` : sign, rightOf(level, operand)]);
  }

  /** The `=` of a named argument or a default, and its value. */
  #valued(value: Node): Piece[] {
    return [this.#unambiguous ? " = " : "=", rightOf(ASSIGN_LEVEL, value)];
  }

  #call(node: CallNode): Form {
    const { callee, args, assigned } = node;
    if (isAttachedBlock(node)) return atom("_");
    if (assigned === null) {
      return this.#operation(node) ??
        (args.length === 0 ? this.#banged(callee) : this.#listed(node));
    }
    const block = this.#unambiguous && callee.kind === "name" && callee.name === "_";
    const target = block ? ["_"] : this.#listed(node).pieces;
    return form(ASSIGN_LEVEL, [...target, " = ", rightOf(ASSIGN_LEVEL, assigned)]);
  }

  /** The callee and its arguments in parentheses. */
  #listed({ callee, args, names, assigned }: CallNode): Form {
    const items = args.map((arg, i) => {
      const name = names?.[i] ?? null;
      if (name !== null) return [name, ...this.#valued(arg)];
      const seemsNamed = this.#unambiguous && arg.kind === "call" && assignedName(arg) !== null;
      return seemsNamed ? this.#listed(arg).pieces : [this.#item(arg)];
    });
    const level = assigned === null || this.#unambiguous ? BANG_LEVEL : ASSIGN_LEVEL;
    return form(BANG_LEVEL, [at(level, callee), ...enclosed("()", items)]);
  }

  #banged(operand: Node): Form {
    return form(BANG_LEVEL, [at(BANG_LEVEL, operand), this.#unambiguous ? " !" : "!"]);
  }

  /** The call written with an operator's sign, if it can be. */
  #operation({ callee, args, names }: CallNode): Form | null {
    if (callee.kind !== "name" || names !== null || args.length === 0) return null;
    if (args.length === 1 && callee.name === "_!") return this.#banged(args[0]);
    const operator = [prefixByName, infixByName][args.length - 1]?.get(callee.name);
    if (operator === undefined || (this.#unambiguous && !isQuotedFor(operator, args))) return null;
    return args.length === 1
      ? this.#prefixed(operator.sign, operator.level, args[0])
      : this.#infixed(operator, args[0], args[1]);
  }

  #infixed({ sign, level }: Operator, left: Node, right: Node): Form {
    let first: readonly Piece[] = [at(level, left)];
    let second = rightOf(level, right);
    if (sign === "#" && isBareTuple(left)) {
      first = this.#list("()", left.items).pieces;
    } else if (this.#unambiguous && sign === "." && right.kind === "name") {
      second = at(ALWAYS_PARENTHESISED, right);
    } else if (this.#unambiguous && (sign === "::" || (sign === ":" && left.kind === "name"))) {
      first = [at(ALWAYS_PARENTHESISED, left)];
    }
    return form(level, [...first, ` ${sign} `, second]);
  }

  #function({ parameters, assigns, body }: FunctionNode): Form {
    const written = parameters.map((parameter) => this.#parameter(parameter));
    const assigned = assigns ? written.pop() : undefined;
    return form(FUNCTION_LEVEL, [
      "$(",
      ...written.flatMap((pieces, i) => i === 0 ? pieces : [", ", ...pieces]),
      ...(assigned === undefined ? [") "] : [") = ", ...assigned, "; "]),
      rightOf(FUNCTION_LEVEL, body),
    ]);
  }

  #parameter({ name, check, default: fallback }: ParameterNode): Piece[] {
    return [name, ...checkOf(check), ...(fallback === null ? [] : this.#valued(fallback))];
  }
}

/** Whether writing the operator's sign would pass `args` the way they are passed. */
function isQuotedFor({ name, quotesLeft, quotesRight }: Operator, args: readonly Node[]): boolean {
  const [left, right] = args.length === 1 ? [null, args[0]] : args;
  // Only the sign keeps a tuple bare, which shows in the usual form.
  if (name === "_#_" && isBareTuple(args[0])) return true;
  return name !== "%_" && quotesLeft === (left?.kind === "quote") &&
    quotesRight === (right.kind === "quote");
}

function checkOf(check: Node | null): Piece[] {
  return check === null ? [] : ["::", rightOf(CHECK_LEVEL, check)];
}

function content(parts: readonly Part[], alsoEscaped: string): Piece[] {
  return parts.flatMap((part) =>
    typeof part === "string" ? escaped(part, alsoEscaped) : enclosed("{}", [[at(LINE_LEVEL, part)]])
  );
}
