/** Giving out names that are valid in Anselme, and that nothing else has. */
import { nameLike } from "./code.ts";

export class NamePool {
  readonly #taken = new Set<string>();
  readonly #outer: NamePool | undefined;

  /** A pool also avoids the names of `outer`. */
  constructor(outer?: NamePool) {
    this.#outer = outer;
  }

  has(name: string): boolean {
    return this.#taken.has(name) || (this.#outer?.has(name) ?? false);
  }

  add(name: string): string {
    this.#taken.add(name);
    return name;
  }

  /** The first of `wishes` that is free and allowed, or else the first with a number. */
  take(wishes: readonly string[], isAllowed: (name: string) => boolean = () => true): string {
    const names = wishes.map(nameLike);
    const isFree = (name: string): boolean => !this.has(name) && isAllowed(name);
    let name = names.find(isFree);
    for (let number = 2; name === undefined; number++) {
      if (isFree(`${names[0]} ${number}`)) name = `${names[0]} ${number}`;
    }
    return this.add(name);
  }
}
