/** What the writers of one converted story share: its names, and what turns out to be needed. */
import { builtInsNamed } from "../../catalog/built_ins.ts";
import { call, type Code } from "../code.ts";
import { NamePool } from "../names.ts";
import { type Place, Report } from "../report.ts";
import type { Helper } from "./helpers.ts";
import type { Model } from "./model.ts";
import type { Line } from "./syntax.ts";

/** A line with a `#line:` tag, as it was written out. */
export interface Said {
  readonly id: string;
  readonly line: Line;
  readonly hasSpeaker: boolean;
  /** What sets it apart from other lines of the same words, if anything. */
  readonly take: readonly Code[];
}

/** A name that is asked for in vain gets this after it. */
type Role = "variable" | "enum" | "function" | "command" | "nodes" | "headers";

/** Called by the engine, by the commands, by a translation alone, or by the menu that `main.ans` suggests. */
const ALWAYS_TAKEN = [
  "menu",
  "leave menu",
  "switch",
  "format",
  "iter",
  "wait",
  "plural",
  "ordinal",
  "select",
  "true",
  "false",
];

export class Context {
  readonly model: Model;
  readonly report: Report;
  readonly helpers = new Set<Helper>();
  /** By the place that its row has. */
  readonly said = new Map<Place, Said>();
  readonly #pool = new NamePool();
  readonly #names = new Map<string, string>();
  readonly #labels = new Map<string, number>();
  readonly #isDraft: boolean;

  /**
   * `used` are the library's names that the written code needs, which no variable may hide. Without
   * them it writes a draft to learn them from, whose own names are none of the library's.
   */
  constructor(model: Model, used?: Iterable<string>, report: Report = new Report()) {
    this.model = model;
    this.report = report;
    this.#isDraft = used === undefined;
    for (const name of [...ALWAYS_TAKEN, ...used ?? []]) this.#pool.add(name);
  }

  /** The Anselme name of one of the story's own. */
  nameOf(role: Role, name: string): string {
    const key = `${role} ${name}`;
    if (!this.#names.has(key)) {
      // The game's functions would not hide those of the library, but join them.
      const mayHide = role === "variable" || role === "enum";
      const isAllowed = (wish: string): boolean =>
        builtInsNamed(wish).every(({ origin }) => mayHide && origin !== "script");
      const wishes = this.#isDraft ? [`draft ${this.#names.size}`] : [name, `${name} ${role}`];
      this.#names.set(key, this.#pool.take(wishes, isAllowed));
    }
    return this.#names.get(key)!;
  }

  /** A string that nothing else of its kind is remembered by. */
  label(kind: "once" | "group", wish: string): string {
    const count = (this.#labels.get(kind + wish) ?? 0) + 1;
    this.#labels.set(kind + wish, count);
    return count === 1 ? wish : this.label(kind, `${wish} ${count}`);
  }

  helper(name: Helper, ...args: readonly Code[]): Code {
    this.helpers.add(name);
    return call(name, ...args);
  }
}
