/**
 * Code as text. The usual form is the one that a function value shows and that translations are
 * matched by. The language fixes it, and in rare cases it reads back as other code: `t.(k)` prints
 * as `t . k`. `unambiguous.ts` has a form that prevents this, for the tools.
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
import { isBareTuple } from "./calls.ts";
import { formatNumber } from "./number.ts";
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

/** A node that gets parentheses if its level is below `level`. */
export interface Child {
  readonly node: Node;
  readonly level: number;
}

/** Opens or closes a bracket, which would end a text inside it. */
interface Bracket {
  readonly sign: string;
}

export type Piece = string | Child | Bracket;

/** The pieces of a node, and its own level. */
export interface Form {
  readonly level: number;
  readonly pieces: readonly Piece[];
}

const NO_LEVEL = 100;
export const ALWAYS_PARENTHESISED = NO_LEVEL + 1;

export const at = (level: number, node: Node): Child => ({ node, level });
export const rightOf = (level: number, node: Node): Child => ({ node, level: level + 1 });
const form = (level: number, pieces: readonly Piece[]): Form => ({ level, pieces });
export const atom = (...pieces: Piece[]): Form => form(NO_LEVEL, pieces);

export function printCode(node: Node): string {
  if (node.kind === "name") return node.name;
  return (node.kind === "text" && plainText(node.parts)) || new Printer().print(node);
}

/** Nothing unless all its code is names, as it is in most texts. */
function plainText(parts: readonly Part[]): string | undefined {
  let printed = "| ";
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (typeof part === "string") printed += escaped(part, "|");
    else if (part.kind === "name") printed += `{${part.name}}`;
    else return undefined;
  }
  return `${printed} |`;
}

/** The lines of a block, with those of their attached blocks indented by tabs. */
export function printBlockBody(block: BlockNode, printer: Printer = new Printer()): string {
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
    if (attached.lines.length === 0) rows.push(printer.emptyRow(margin));
    open.push(attached.lines.values());
  }
  return rows.join("\n");
}

const MAY_BE_ESCAPED = /[\\"{\n\t|)\]}]/;

/** `content` as a string literal. */
export function printString(content: string): string {
  return `"${escaped(content, "")}"`;
}

function escaped(content: string, others: string): string {
  if (!MAY_BE_ESCAPED.test(content)) return content;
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

export class Printer {
  /** Between a sign and its operand, where the usual form has nothing. */
  protected readonly gap: string = "";

  /** What stands for an empty block, below a line with this margin. */
  emptyRow(_margin: string): string {
    return "";
  }

  protected bracket(sign: string): string {
    return sign;
  }

  print(root: Node): string {
    const pending: Piece[] = [at(LINE_LEVEL, root)];
    let output = "";
    for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
      if (typeof piece === "string") {
        output += piece;
      } else if ("sign" in piece) {
        output += this.bracket(piece.sign);
      } else {
        const { level, pieces } = this.formOf(piece.node);
        // A text escapes the closer around it, so its pieces are made again inside the parentheses.
        const next = level < piece.level ? enclosed("()", [[at(LINE_LEVEL, piece.node)]]) : pieces;
        for (let i = next.length - 1; i >= 0; i--) pending.push(next[i]);
      }
    }
    return output;
  }

  protected formOf(node: Node): Form {
    switch (node.kind) {
      case "nil":
        return atom("()");
      case "flush":
        return atom("---");
      case "number":
        return atom(formatNumber(node.value));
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
      case "text":
        return textForm(node.parts, "|");
      case "tuple":
        return this.#list("[]", node.items);
      case "struct":
        return this.#list("{}", node.items);
      case "translatable":
        return this.#prefixed("%", PREFIX_LEVEL, node.code);
      case "quote":
        return this.formOf(node.code);
      case "call":
        return this.#call(node);
      case "function":
        return this.#function(node);
      case "block": {
        if (!node.chain) return atom(printBlockBody(node, this));
        const items = node.lines.map((line) => [at(LINE_LEVEL, line.code)]);
        return form(NO_LEVEL, enclosed("()", items, "; "));
      }
    }
  }

  protected item(node: Node): Child {
    return at(TUPLE_LEVEL, node);
  }

  #list(brackets: string, items: readonly Node[]): Form {
    return form(NO_LEVEL, enclosed(brackets, items.map((item) => [this.item(item)])));
  }

  #prefixed(sign: string, level: number, operand: Node): Form {
    return form(level, [sign + this.gap, rightOf(level, operand)]);
  }

  /** The `=` of a named argument or a default, and its value. */
  #valued(value: Node): Piece[] {
    return [`${this.gap}=${this.gap}`, rightOf(ASSIGN_LEVEL, value)];
  }

  #call(node: CallNode): Form {
    const { callee, args, assigned } = node;
    if (isAttachedBlock(node)) return atom("_");
    if (assigned === null) {
      return this.#operation(node) ??
        (args.length === 0 ? this.#banged(callee) : this.listed(node));
    }
    return form(ASSIGN_LEVEL, [...this.target(node), " = ", rightOf(ASSIGN_LEVEL, assigned)]);
  }

  /** What stands left of the `=` of an assigning call. */
  protected target(node: CallNode): readonly Piece[] {
    return this.listed(node, ASSIGN_LEVEL).pieces;
  }

  /** The callee, at `level`, and its arguments in parentheses. */
  protected listed({ callee, args, names }: CallNode, level = BANG_LEVEL): Form {
    const items = args.map((arg, i) => {
      const name = names?.[i] ?? null;
      return name === null ? this.argument(arg) : [name, ...this.#valued(arg)];
    });
    return form(BANG_LEVEL, [at(level, callee), ...enclosed("()", items)]);
  }

  protected argument(node: Node): readonly Piece[] {
    return [this.item(node)];
  }

  #banged(operand: Node): Form {
    return form(BANG_LEVEL, [at(BANG_LEVEL, operand), `${this.gap}!`]);
  }

  /** The call written with an operator's sign, if it can be. */
  #operation({ callee, args, names }: CallNode): Form | null {
    if (callee.kind !== "name" || names !== null || args.length === 0) return null;
    if (args.length === 1 && callee.name === "_!") return this.#banged(args[0]);
    const operator = [prefixByName, infixByName][args.length - 1]?.get(callee.name);
    return operator === undefined ? null : this.signed(operator, args);
  }

  protected signed({ sign, level }: Operator, [left, right]: readonly Node[]): Form | null {
    if (right === undefined) return this.#prefixed(sign, level, left);
    const first = sign === "#" && isBareTuple(left)
      ? this.#list("()", left.items).pieces
      : [at(level, left)];
    return form(level, [...first, ` ${sign} `, rightOf(level, right)]);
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

export function textForm(parts: readonly Part[], alsoEscaped: string): Form {
  return form(NO_LEVEL, ["| ", ...content(parts, alsoEscaped), " |"]);
}

function checkOf(check: Node | null): Piece[] {
  return check === null ? [] : ["::", rightOf(CHECK_LEVEL, check)];
}

function content(parts: readonly Part[], alsoEscaped: string): Piece[] {
  return parts.flatMap((part) =>
    typeof part === "string" ? escaped(part, alsoEscaped) : enclosed("{}", [[at(LINE_LEVEL, part)]])
  );
}
