/**
 * Code as text that always reads back as code that prints the same: the usual form, with the
 * parentheses, blanks and escapes that this takes. The tools write it; a game has no use for it.
 */
import type { CallNode, Node } from "./ast.ts";
import { assignedName, isBareTuple } from "./calls.ts";
import { numberLiteral } from "./number.ts";
import { type Operator, TUPLE_LEVEL } from "./operators.ts";
import {
  ALWAYS_PARENTHESISED,
  at,
  atom,
  type Child,
  type Form,
  type Piece,
  Printer,
  rightOf,
  textForm,
} from "./print.ts";

export function printUnambiguous(node: Node): string {
  return new UnambiguousPrinter().print(node);
}

export class UnambiguousPrinter extends Printer {
  protected override readonly gap = " ";
  /** The closing signs of the open brackets. */
  readonly #closers: string[] = [];

  override emptyRow(margin: string): string {
    return `${margin}\t//`;
  }

  protected override bracket(sign: string): string {
    const kind = "([{".indexOf(sign);
    if (kind < 0) this.#closers.pop();
    else this.#closers.push(")]}"[kind]);
    return sign;
  }

  protected override formOf(node: Node): Form {
    if (node.kind === "number") return atom(numberLiteral(node.value));
    if (node.kind === "text") return textForm(node.parts, `|${this.#closers.at(-1) ?? ""}`);
    return super.formOf(node);
  }

  protected override item(node: Node): Child {
    return rightOf(TUPLE_LEVEL, node);
  }

  protected override target(node: CallNode): readonly Piece[] {
    const { callee } = node;
    return callee.kind === "name" && callee.name === "_" ? ["_"] : this.listed(node).pieces;
  }

  protected override argument(node: Node): readonly Piece[] {
    const seemsNamed = node.kind === "call" && assignedName(node) !== null;
    return seemsNamed ? this.listed(node).pieces : super.argument(node);
  }

  protected override signed(operator: Operator, args: readonly Node[]): Form | null {
    if (!isQuotedFor(operator, args)) return null;
    const { sign, level } = operator;
    const [left, right] = args;
    if (sign === "." && right.kind === "name") {
      return { level, pieces: [at(level, left), " . ", at(ALWAYS_PARENTHESISED, right)] };
    }
    if (sign === "::" || (sign === ":" && left.kind === "name")) {
      return {
        level,
        pieces: [at(ALWAYS_PARENTHESISED, left), ` ${sign} `, rightOf(level, right)],
      };
    }
    return super.signed(operator, args);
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
