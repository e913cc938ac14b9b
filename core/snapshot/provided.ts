/**
 * What the game's `setup` made. It runs again before a save is opened, so a snapshot refers to its
 * functions and variables by the way to them, and holds only what the story has changed in them.
 */
import { definedIn } from "../library/modules/named_code.ts";
import { scenes } from "../library/modules/scene/scenes.ts";
import { storylets } from "../library/modules/story/storylets.ts";
import type { Branch } from "../vm/branch.ts";
import { Cell } from "../vm/cell.ts";
import { type Binding, Scope, Variable } from "../vm/scope.ts";
import { entriesOf, itemsOf } from "../vm/values/entries.ts";
import { Closure, Overload } from "../vm/values/functions.ts";
import { Environment, List, Pair, Struct, Table, Tuple, Typed } from "../vm/values/value.ts";

type Edge = [label: string | number, item: unknown];

export class Provided {
  /** Each thing that has an identity, with the way to it. */
  readonly paths: Map<object, string> = new Map();
  readonly bindings: Set<Binding> = new Set();
  /** Its scenes and storylets. */
  readonly entries: Set<object>;
  readonly #root: Branch;
  #byPath: Map<string, object> | null = null;

  constructor(root: Branch) {
    this.#root = root;
    const [allScenes, allStorylets] = [definedIn(scenes, root), definedIn(storylets, root)];
    this.entries = new Set([...allScenes, ...allStorylets].map(([, entry]) => entry));
    const pending: [string, unknown][] = [["", root.runtime.global], ["@", root.runtime.root]];
    for (const [, { name, handlers }] of allScenes) {
      for (const [handler, value] of Object.entries(handlers)) {
        pending.push([`scene ${name}/${handler}`, value]);
      }
    }
    for (const [, { script }] of allStorylets) pending.push([`storylet ${script.name}`, script]);
    const seen = new Set<object>();
    for (const [path, item] of pending) {
      if (typeof item !== "object" || item === null || seen.has(item)) continue;
      seen.add(item);
      // What `setup` changed, it will change again.
      if (item instanceof Cell) item.changed = false;
      if (item instanceof Cell || item instanceof Scope || item instanceof Closure) {
        this.paths.set(item, path);
      }
      for (const [label, inner] of this.#edges(item)) {
        if (typeof inner === "object") pending.push([`${path}/${label}`, inner]);
      }
    }
  }

  #edges(item: object): Edge[] {
    const root = this.#root;
    if (item instanceof Scope) {
      const bindings = root.bindings(item).filter((binding) =>
        !this.isLibrary(binding.variable, binding)
      );
      bindings.forEach((binding) => this.bindings.add(binding));
      const own = bindings.filter((binding) => binding.own);
      return [...own.map(({ name, variable }): Edge => [name.text, variable]), ["^", item.parent]];
    }
    if (item instanceof Variable || item instanceof Typed || item instanceof Pair) {
      return [["", item.value]];
    }
    if (item instanceof Closure || item instanceof Environment) return [["$", item.scope]];
    if (item instanceof Overload) return [...item.members.entries()];
    if (item instanceof Tuple || item instanceof List) return [...itemsOf(item, root).entries()];
    if (!(item instanceof Struct || item instanceof Table)) return [];
    return Array.from(
      entriesOf(item, root).values(),
      ({ name, value }, index): Edge => [typeof name === "string" ? name : index, value],
    );
  }

  /** Whether this is the library's variable of that name. Those are made as they are looked up. */
  isLibrary(variable: Variable, { name }: Binding): boolean {
    return this.#root.runtime.libraryBinding(name)?.variable === variable;
  }

  at(path: string): object | undefined {
    this.#byPath ??= new Map(Array.from(this.paths, ([item, way]) => [way, item]));
    return this.#byPath.get(path);
  }
}
