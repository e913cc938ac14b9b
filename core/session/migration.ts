/** The game's own say in an update: the `migrate` option. */
import { fromHost, toHostOrOpaque } from "../api/convert.ts";
import { forHost } from "../api/runs.ts";
import { like, storyVariables } from "../api/variables.ts";
import { inside } from "../api/state.ts";
import type { Contents } from "../snapshot/read.ts";
import type { SavedBinding } from "../snapshot/record_reader.ts";
import { runSilently } from "../snapshot/rerun.ts";
import { ORIGINS } from "../snapshot/snapshot.ts";
import type { Updated } from "../update/update.ts";
import { nameOf } from "../vm/compiler/names.ts";
import { resolve } from "../vm/lookup.ts";
import { outward, PARAMETER, type Scope } from "../vm/scope.ts";
import { assign } from "../vm/variables.ts";
import type { Playthrough } from "./playthrough.ts";
import type { Migration } from "./types.ts";

/** Gives the variables that are still dropped: those that `migrate` has not asked for. */
export function migrate(
  play: Playthrough,
  { reader, persistent }: Contents,
  { dropped, threads: [main] }: Updated,
  from: Migration["from"] | null,
): readonly SavedBinding[] {
  const { branch, story: { options } } = play;
  if (options.migrate === undefined) return dropped;
  const places = [
    main.buffer.lastScope,
    inside.currentScope(play.state),
    ...play.marker.files.latest.map(({ scope }) => scope),
  ]
    .filter((scope): scope is Scope => scope !== null);
  // Read beforehand, so that `get` gives what was saved also after a `set`.
  const saved = new Map(persistent.map(({ name, value }) => [name, value]));
  for (const scope of places.flatMap((place) => [...outward(place)]).reverse()) {
    for (const { name, variable, origin, time } of reader.scopes.get(scope)?.bindings ?? []) {
      if (!variable.alias && (origin !== ORIGINS.remembered || time === PARAMETER)) {
        saved.set(name.text, branch.read(variable));
      }
    }
  }
  // What `setup` defines is in no saved scope, and has its saved value by now.
  for (const [name, variable] of storyVariables(branch)) {
    if (play.marker.provided.paths.has(variable) && !variable.alias && !saved.has(name)) {
      saved.set(name, branch.read(variable));
    }
  }
  const asked = new Set<string>();
  options.migrate({
    from: from ?? undefined,
    get(name) {
      asked.add(name);
      return saved.has(name) ? toHostOrOpaque(saved.get(name)!, branch) : undefined;
    },
    set(text, given) {
      const name = nameOf(text);
      const variable = places.map((scope) => resolve(scope, name, branch)?.variable)
        .find((found) =>
          found !== undefined && found !== branch.runtime.libraryBinding(name)?.variable
        );
      const old = variable === undefined ? branch.persisted(text) : branch.read(variable);
      const value = forHost(branch, "migrate", () => like(old, fromHost(given, branch), branch));
      if (variable === undefined) branch.persist(text, value);
      else runSilently(branch, places[0], (vm) => assign(vm, name, variable, value, places[0]));
    },
  });
  return dropped.filter(({ name }) => !asked.has(name.text));
}
