/** What the index answers with: plain data, in which a definition is always the same object. */

/** As editors count: both from 0, `character` in UTF-16 units, and nothing for a BOM. */
export interface Cursor {
  readonly line: number;
  readonly character: number;
}

/** A stretch of one line. `end` is just past it. */
export interface Location {
  readonly file: string;
  readonly start: Cursor;
  readonly end: Cursor;
}

/** What is named in no scope, but across the whole story. */
export type LabelKind = "scene" | "pool" | "once" | "anchor";

export interface Signature {
  /** Such as `pay(price, tip=0)`. */
  readonly label: string;
  /** The names by which arguments can be given. */
  readonly parameters: readonly string[];
}

export interface Definition {
  readonly name: string;
  readonly kind: "variable" | "function" | "parameter" | "case" | LabelKind;
  /** `game` is the host script and the option `globals`. */
  readonly origin: "story" | "game" | "library" | `std:${string}`;
  /** Where its name is written, if it is. For an operator, its sign. */
  readonly location: Location | undefined;
  /** All that it may ever hold, such as `number | nil`. */
  readonly type: string;
  readonly signatures: readonly Signature[];
  readonly exported: boolean;
}

/** One place where a name is written. */
export interface Name {
  readonly name: string;
  /** Exactly the name, without sigils or quotes. */
  readonly location: Location;
  /** An `argument` is the `tip` of `pay(3, tip=1)`. */
  readonly role: "definition" | "read" | "write" | "import" | "argument";
  /** What it stands for: several for an overload, none if unknown. An import is looked through. */
  readonly definitions: readonly Definition[];
  /** What it holds at this place. */
  readonly type: string;
  /** False if `definitions` is a guess, or may lack some. */
  readonly sure: boolean;
}

/** Why a name cannot be renamed. `editor/rename.ts` words each. */
export type Obstacle =
  | "library"
  | "game"
  | "called"
  | "broken"
  | "unseen"
  | "computed"
  | "string"
  | "doubtful";
