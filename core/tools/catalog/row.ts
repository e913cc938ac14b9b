/** What a row of the catalogue says of a built-in. */

type Kind =
  | "nil"
  | "boolean"
  | "number"
  | "string"
  | "text"
  | "tuple"
  | "struct"
  | "table"
  | "list";

/**
 * The type of a value, or of what a function gives. With `rule`, the checker has a rule of the same
 * name, in `check/library/` or `check/modules/`. A function that calls story code needs one.
 */
export type Result =
  | Kind
  | `${Kind} | ${Kind}`
  | ("tuple of string" | "range" | "true" | "false" | "unknown" | "never" | "rule");

/** A name that holds across the whole story, as a scene's does, and the parameter that takes it. */
export interface Label {
  readonly kind: "scene" | "pool" | "once";
  readonly parameter: string;
  readonly defines?: boolean;
}

export interface Traits {
  /**
   * What a call is to the outline and the graph. A `pick` runs one item of a tuple, a `place` makes
   * a script or scene, and a `transition` moves between scenes.
   */
  readonly role?: "branch" | "loop" | "leave" | "option" | "pick" | "place" | "transition";
  /** It takes the attached block, if it is given at most so many arguments. */
  readonly block?: number;
  /** It goes with the branch above it, as `else` does. */
  readonly follows?: boolean;
  readonly label?: Label;
  /** For a script's functions only: the library is asked for all other parameter lists. */
  readonly parameters?: string;
}

export type Row = readonly [result: Result, summary: string, traits?: Traits];

/** By English name. */
export type Rows = Readonly<Record<string, Row>>;
