/** Where scenes and storylets are kept, to be found again by name. */
import type { Branch } from "../../vm/branch.ts";
import { Cell } from "../../vm/cell.ts";
import type { Runtime } from "../../vm/runtime.ts";

type Shelf<T> = Map<string, Cell<T | null>>;

/**
 * Named code, such as scenes, in named groups. It follows branches like a variable, and is no
 * part of the persistent data, which holds only names.
 */
export class NamedCode<T> {
  readonly #groups = new WeakMap<Runtime, Map<string, Shelf<T>>>();

  define(branch: Branch, name: string, item: T, group = ""): null {
    const { runtime } = branch;
    let groups = this.#groups.get(runtime);
    if (groups === undefined) this.#groups.set(runtime, groups = new Map());
    let shelf = groups.get(group);
    if (shelf === undefined) groups.set(group, shelf = new Map());
    let cell = shelf.get(name);
    if (cell === undefined) shelf.set(name, cell = new Cell<T | null>(null, runtime.rootEpoch));
    branch.write(cell, item);
    return null;
  }

  get(branch: Branch, name: string, group = ""): T | null {
    const cell = this.#groups.get(branch.runtime)?.get(group)?.get(name);
    return cell === undefined ? null : branch.read(cell);
  }

  /** In the order in which they were first defined. */
  all(branch: Branch, group = ""): T[] {
    const cells = this.#groups.get(branch.runtime)?.get(group)?.values() ?? [];
    return Array.from(cells, (cell) => branch.read(cell)).filter((item) => item !== null);
  }

  groupNames(branch: Branch): string[] {
    const names = [...this.#groups.get(branch.runtime)?.keys() ?? []];
    return names.filter((group) => this.all(branch, group).length > 0);
  }
}

/** All that is defined, in all groups. */
export function definedIn<T>(code: NamedCode<T>, branch: Branch): [group: string, item: T][] {
  return code.groupNames(branch).flatMap((group) =>
    code.all(branch, group).map((item): [string, T] => [group, item])
  );
}
