/** What the writers of one converted story share. */
import { call, type Code, string } from "../code.ts";
import type { Analysis } from "./analysis.ts";
import type { Routine } from "./model.ts";
import type { Naming } from "./naming.ts";

export class Context {
  readonly story: Analysis;
  readonly names: Naming;
  /** Every name of the library or of the helpers that has been written. */
  readonly used = new Set<string>();
  /** The helpers of the file that is being written. */
  helpers = new Set<string>();
  /** Whether some line may have a gap, or be empty. */
  needsTidying = false;
  /** Whether the line that is being written has an `if` that Anselme 1 did not count as one. */
  setsStatus = false;

  constructor(story: Analysis, names: Naming) {
    this.story = story;
    this.names = names;
  }

  /** Gives `name`, which is the standard library's. */
  use(name: string): string {
    this.used.add(name);
    return name;
  }

  library(name: string, ...args: readonly Code[]): Code {
    return call(this.use(name), ...args);
  }

  /** Gives `name`, which is a helper of `std:anselme1`. */
  useHelper(name: string): string {
    this.helpers.add(name);
    return this.use(name);
  }

  helper(name: string, ...args: readonly Code[]): Code {
    return call(this.useHelper(name), ...args);
  }
}

export const keyOf = ({ key }: Pick<Routine, "key">): Code => string(key);
