/**
 * The syntax tree, already desugared: operators are calls of variables such as `_+_`, `:$f(x) body`
 * is `:f = $(x) body`, and `_` is a call without arguments of the variable `_`.
 */
import type { Source } from "./source.ts";

export interface Located {
  readonly source: Source;
  /** Offset of the node's position: a literal's first character, an operator's sign, a call's bracket. */
  readonly at: number;
  /** Offset just past the token at `at`; errors underline from `at` to here. */
  readonly end: number;
}

export interface NilNode extends Located {
  readonly kind: "nil";
}

export interface NumberNode extends Located {
  readonly kind: "number";
  readonly value: number;
}

/** Literal characters, or the code of an interpolation. */
export type Part = string | Node;

export interface StringNode extends Located {
  readonly kind: "string";
  /** Neighbouring literal characters are joined, and no part is empty. */
  readonly parts: readonly Part[];
}

/** Translatable by itself: it is not wrapped in a `TranslatableNode`. */
export interface TextNode extends Located {
  readonly kind: "text";
  /** Cut exactly as hosts see them, empty ones included. */
  readonly parts: readonly Part[];
}

export interface NameNode extends Located {
  readonly kind: "name";
  readonly name: string;
}

export interface AnchorNode extends Located {
  readonly kind: "anchor";
  readonly name: string;
}

export interface SymbolNode extends Located {
  readonly kind: "symbol";
  readonly name: string;
  readonly alias: boolean;
  readonly exported: boolean;
  readonly check: Node | null;
}

export interface TupleNode extends Located {
  readonly kind: "tuple";
  readonly items: readonly Node[];
  /** Written `a, b` rather than `[a, b]`. */
  readonly bare: boolean;
}

export interface StructNode extends Located {
  readonly kind: "struct";
  readonly items: readonly Node[];
}

export interface FlushNode extends Located {
  readonly kind: "flush";
}

/** `%code`. */
export interface TranslatableNode extends Located {
  readonly kind: "translatable";
  readonly code: Node;
}

/** An operand passed as unevaluated code. It has the position of that code. */
export interface QuoteNode extends Located {
  readonly kind: "quote";
  readonly code: Node;
}

export interface CallNode extends Located {
  readonly kind: "call";
  readonly callee: Node;
  /** Positional and named arguments, in written order. */
  readonly args: readonly Node[];
  /** The name of each argument, or null for a positional one; null as a whole if none is named. */
  readonly names: readonly (string | null)[] | null;
  readonly assigned: Node | null;
}

export interface ParameterNode extends Located {
  readonly name: string;
  readonly check: Node | null;
  readonly default: Node | null;
}

export interface FunctionNode extends Located {
  readonly kind: "function";
  readonly parameters: readonly ParameterNode[];
  /** Whether the last parameter is the assignment parameter. */
  readonly assigns: boolean;
  readonly body: Node;
}

/** One line of a block, or one item of a `;` chain. */
export interface Line {
  readonly code: Node;
  readonly attached: BlockNode | null;
  /** Offset of its first character, after the indentation. */
  readonly start: number;
  /** Offset just past its last character, its attached block included. */
  readonly stop: number;
}

/** A source, an attached block, or a `;` chain (which stands at its first `;`). */
export interface BlockNode extends Located {
  readonly kind: "block";
  readonly lines: readonly Line[];
  readonly chain: boolean;
}

export type Node =
  | NilNode
  | NumberNode
  | StringNode
  | TextNode
  | NameNode
  | AnchorNode
  | SymbolNode
  | TupleNode
  | StructNode
  | FlushNode
  | TranslatableNode
  | QuoteNode
  | CallNode
  | FunctionNode
  | BlockNode;

export interface WrittenName {
  readonly name: string;
  readonly at: number;
}

/** A parsed source. It is immutable, and any number of states may run it. */
export interface Program {
  readonly source: Source;
  readonly body: BlockNode;
  /** The name of every symbol and parameter: all that this source could ever define. */
  readonly declared: ReadonlySet<string>;
  /** Those declared more than once, unless always as a parameter: one may come to hide another. */
  readonly redeclared: ReadonlySet<string>;
  /** The names that follow a dot, and so reach into a scope from outside. */
  readonly dotted: ReadonlySet<string>;
  /** Each place where a name with a character outside ASCII is written, in order. */
  readonly nonAsciiNames?: readonly WrittenName[];
  /** The offset of a comment that is never closed, which is allowed after a complete line. */
  readonly endlessComment?: number;
}

/** Whether `node` is `_`, which runs the attached block. */
export function isAttachedBlock(node: Node): boolean {
  return node.kind === "call" && node.callee.kind === "name" && node.callee.name === "_" &&
    node.assigned === null;
}

/**
 * `parseAll` leaves a stand-in for each line with a syntax error: `?($(a, b) _, quote)`, a call of
 * the variable of this name, which no script can write. Take its result as unknown. The function
 * keeps the attached block in use, with the names that the line seemed to give that block. The quote
 * holds all that could be read of the line, with this name, of no length, where a value is missing.
 * If the line began by defining `x`, its code is `:x = ?(…)`.
 */
export const BROKEN_LINE = "?";

export function unquoted(node: Node): Node {
  return node.kind === "quote" ? node.code : node;
}
