/** Scenes and pools of storylets are named by strings, and known to every file once defined. */
import type { BoundCall } from "../callable.ts";
import type { Checker } from "../checker.ts";
import * as problems from "../problems.ts";
import type { Type } from "../types.ts";

type Shelf = keyof Checker["catalog"];

export function defineEntry(checker: Checker, shelf: Shelf, names: Type, entry: Type): void {
  for (const name of names.shapes) {
    if (name.kind !== "string" || name.value === undefined) checker.sawEverything = false;
    else checker.catalog[shelf].set(name.value, entry);
  }
}

/** Puts off a look at a call as it is written until the whole story is read. */
export function afterReading({ checker }: BoundCall, look: () => void): void {
  const { specific, trying, name } = checker.current;
  if (specific || trying) return;
  checker.postpone("last", () => {
    checker.current = { ...checker.current, name };
    look();
  });
}

/** Looks for what the call's first argument names, and uses it. */
export function requireEntry(call: BoundCall, shelf: Shelf, use?: (entry: Type) => void): void {
  const { checker, args: [names] } = call;
  afterReading(call, () => {
    const entries = checker.catalog[shelf];
    for (const name of names!.type.shapes) {
      if (name.kind !== "string" || name.value === undefined) continue;
      const entry = entries.get(name.value);
      if (entry !== undefined) use?.(entry);
      else if (checker.sawEverything && checker.sources.broken.size === 0) {
        const known = checker.maySuggest() ? [...entries.keys()] : [];
        checker.error(names!.node ?? call.at, problems.unknownEntry(shelf, name.value, known));
      }
    }
  });
}
