/** Anselme 1 as it is written: the tree that the parser gives, before any name is looked up. */
import type { Place } from "../report.ts";

/** Named by the language version. */
export type Dialect = 25 | 23 | 22 | 19 | 18;

/** Newest first. */
export const DIALECTS: readonly Dialect[] = [25, 23, 22, 19, 18];

/** The dialect that a version is read as: 24 as 25, and 20 and 21 as 22. */
export function dialectOf(version: number): Dialect | undefined {
  if (!Number.isInteger(version) || version < 18 || version > 25) return undefined;
  return DIALECTS.findLast((dialect) => dialect >= version);
}

export type Expression =
  & { readonly place: Place }
  & (
    | { readonly kind: "nil" }
    | { readonly kind: "number" | "literal"; readonly text: string }
    | { readonly kind: "name"; readonly path: readonly string[] }
    /** The items of a `string` and of `words` are literals, subtexts and inserted values. */
    | {
      readonly kind: "string" | "words" | "list" | "map" | "commas";
      readonly items: readonly Expression[];
    }
    | { readonly kind: "group" | "inserted" | "subtext" | "buffer"; readonly inner: Expression }
    | { readonly kind: "prefix"; readonly sign: string; readonly operand: Expression }
    | {
      readonly kind: "infix";
      readonly sign: string;
      readonly left: Expression;
      readonly right: Expression;
    }
    /** `f!` resumes at a checkpoint, and `f()` does not. */
    | {
      readonly kind: "call";
      readonly callee: Expression;
      readonly args: readonly Expression[];
      readonly hasBrackets: boolean;
    }
    | { readonly kind: "lambda"; readonly parameters?: Parameters; readonly body: Expression }
  );

/** A variable or a parameter, or just the name of a function. */
export interface Declared {
  readonly place: Place;
  readonly name: string;
  readonly alias?: string;
  readonly constraint?: Expression;
  readonly value?: Expression;
}

export interface Parameters {
  readonly list: readonly Declared[];
  /** Whether the last one collects the remaining arguments. */
  readonly collects: boolean;
  /** The `v` of `f(a) := v`. */
  readonly assigned?: Declared;
}

export type BlockKind = "if" | "else" | "while" | "tags" | "return" | "option" | "text";
export type NamespaceKind = "function" | "class" | "checkpoint";

export type Line =
  & { readonly place: Place; children: Line[] }
  & (
    | { readonly kind: "flush" }
    | { readonly kind: "comment"; readonly lines: readonly string[] }
    | { readonly kind: BlockKind; readonly expression?: Expression }
    | {
      readonly kind: "variable";
      readonly declared: Declared;
      readonly isConstant: boolean;
      readonly isSaved: boolean;
    }
    | {
      readonly kind: NamespaceKind;
      readonly declared: Declared;
      readonly parameters?: Parameters;
    }
  );
