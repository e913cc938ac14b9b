/** What the resolvers are told about a story. */
import type { Report } from "../report.ts";
import type { Language } from "./built_ins.ts";
import type { Dialect, Line } from "./syntax.ts";

export interface ResolveOptions {
  readonly dialect: Dialect;
  readonly language?: Language;
  /** The names that the game is known to define. */
  readonly gameNames: ReadonlySet<string>;
  /** Whether anything in the story looks like a map, or like a reference or class. */
  readonly mayHaveMaps: boolean;
  readonly mayHaveMembers: boolean;
  readonly report: Report;
  /** Gives the lines of this file of the inject directory, newly parsed each time. */
  readonly injection?: (name: string) => Line[];
}
