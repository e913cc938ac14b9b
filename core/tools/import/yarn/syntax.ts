/** The tree of a Yarn Spinner file. */
import type { Place } from "../report.ts";

export type Arithmetic = "+" | "-" | "*" | "/" | "%";
export type Operator = Arithmetic | "<" | "<=" | ">" | ">=" | "==" | "!=" | "and" | "or" | "xor";

export type Expression =
  & { readonly place: Place }
  & (
    | { readonly kind: "number" | "string" | "boolean"; readonly value: string }
    | { readonly kind: "variable"; readonly name: string }
    /** `Food.Apple`, or `.Apple`. */
    | { readonly kind: "case"; readonly owner: string | undefined; readonly name: string }
    | { readonly kind: "call"; readonly name: string; readonly args: readonly Expression[] }
    | { readonly kind: "not" | "minus"; readonly args: readonly [Expression] }
    | {
      readonly kind: "binary";
      readonly operator: Operator;
      readonly args: readonly [Expression, Expression];
    }
  );

export type Of<Kind extends string> = (Expression | Statement) & { readonly kind: Kind };

/** Stands for a value in a `Template`. No file may hold it. */
export const HOLE = "\0";

/** Words as a strings table has them: with their markup, and `\[`, `\]` and `\:` still escaped. */
export interface Template {
  readonly words: string;
  /** One for each `HOLE`. */
  readonly values: readonly Expression[];
  readonly place: Place;
}

/** `<<if …>>`, `<<once>>` or `<<once if …>>`. With neither part, it is `always`. */
export interface Guard {
  readonly test?: Expression;
  readonly once?: boolean;
}

export interface Line extends Template {
  readonly guard: Guard;
  /** Without their `#`. */
  readonly tags: readonly string[];
}

/** An option, or a line of a line group. */
export interface Item {
  readonly comments: Block;
  readonly line: Line;
  readonly body: Block;
}

/** A part of an `<<if>>` or a `<<once>>`. An `<<else>>` has an empty guard. */
export interface Arm {
  readonly guard: Guard;
  readonly body: Block;
  readonly place: Place;
}

export interface Case {
  readonly name: string;
  readonly value: Expression | undefined;
  readonly comments: Block;
  readonly place: Place;
}

export type Statement =
  & { readonly place: Place }
  & (
    | { readonly kind: "blank" | "return" | "stop" }
    | { readonly kind: "comment"; readonly text: string }
    | { readonly kind: "line"; readonly line: Line }
    | { readonly kind: "options" | "line group"; readonly items: readonly Item[] }
    | { readonly kind: "if"; readonly arms: readonly Arm[] }
    | {
      readonly kind: "set";
      readonly variable: Expression & { readonly kind: "variable" };
      readonly operator: Arithmetic | undefined;
      readonly value: Expression;
    }
    | { readonly kind: "run"; readonly value: Expression }
    | { readonly kind: "command"; readonly text: Template }
    | { readonly kind: "jump" | "detour"; readonly target: Expression }
    | {
      readonly kind: "declare";
      readonly name: string;
      readonly value: Expression;
      readonly type: string | undefined;
      readonly comments: Block;
    }
    | {
      readonly kind: "enum";
      readonly name: string;
      readonly cases: readonly Case[];
      readonly comments: Block;
    }
  );

export type Block = readonly Statement[];

export interface Header {
  readonly key: string;
  readonly value: string;
  readonly place: Place;
}

export interface YarnNode {
  readonly title: string;
  /** That of its title. */
  readonly place: Place;
  /** Those above it and among its headers. */
  readonly comments: Block;
  /** All but `title` and `when`. */
  readonly headers: readonly Header[];
  /** A node that has any is one of a node group. */
  readonly when: readonly Guard[];
  readonly body: Block;
}

export interface YarnFile {
  readonly name: string;
  readonly nodes: readonly YarnNode[];
  /** Those below the last node. */
  readonly comments: Block;
}

export const headerOf = ({ headers }: YarnNode, key: string): string | undefined =>
  headers.find((header) => header.key === key)?.value;

/** The blocks directly inside a statement. */
export function blocksIn(statement: Statement): Block[] {
  const parts = "items" in statement ? statement.items : "arms" in statement ? statement.arms : [];
  return parts.map(({ body }) => body);
}

/** At any depth, in the order of the file. */
export function statementsIn(block: Block): Statement[] {
  return block.flatMap((statement) => [statement, ...blocksIn(statement).flatMap(statementsIn)]);
}

export function linesOf(statement: Statement): Line[] {
  if (statement.kind === "line") return [statement.line];
  return "items" in statement ? statement.items.map(({ line }) => line) : [];
}

/** The expression and all those inside it. */
export function partsOf(expression: Expression): Expression[] {
  return [expression, ..."args" in expression ? expression.args.flatMap(partsOf) : []];
}
