/** Which script, function or file a name stands for, by the places where names are defined. */
import type { Node, Program } from "../../syntax/ast.ts";
import { calledName, memberOf } from "./forms.ts";
import type { Unit } from "./steps.ts";

/** A unit, or the exports of a file. */
export type Meaning = Unit | Names;

/** Other names are followed this far, which also ends a circle of them. */
const MOST_HOPS = 16;

type Definition = (hops: number) => Meaning | undefined;

export class Names {
  readonly #parent: Names | null;
  readonly #definitions = new Map<string, Definition>();

  constructor(parent: Names | null) {
    this.#parent = parent;
  }

  define(name: string, definition: Definition = () => undefined): void {
    this.#definitions.set(name, definition);
  }

  has(name: string): boolean {
    return this.#definitions.has(name) || (this.#parent?.has(name) ?? false);
  }

  own(name: string, hops = 0): Meaning | undefined {
    return hops < MOST_HOPS ? this.#definitions.get(name)?.(hops + 1) : undefined;
  }

  find(name: string, hops = 0): Meaning | undefined {
    return this.#definitions.has(name) ? this.own(name, hops) : this.#parent?.find(name, hops);
  }
}

export function asUnit(meaning: Meaning | undefined): Unit | undefined {
  return meaning instanceof Names ? undefined : meaning;
}

export class Resolver {
  /** The entry's exports, which every file sees. */
  readonly global: Names = new Names(null);
  /** The unit that each script or function literal makes. */
  readonly made: Map<Node, Unit> = new Map();
  readonly #loads: ReadonlyMap<Node, Program>;
  readonly #exports = new Map<Program, Names>();

  constructor(entry: Program, loads: ReadonlyMap<Node, Program>) {
    this.#loads = loads;
    this.#exports.set(entry, this.global);
  }

  exportsOf(program: Program): Names {
    if (!this.#exports.has(program)) this.#exports.set(program, new Names(this.global));
    return this.#exports.get(program)!;
  }

  meaning(node: Node, names: Names, hops = 0): Meaning | undefined {
    if (hops >= MOST_HOPS) return undefined;
    if (node.kind === "name") return names.find(node.name, hops);
    const [made, loaded, member] = [this.made.get(node), this.#loads.get(node), memberOf(node)];
    if (loaded) return this.exportsOf(loaded);
    if (member) return this.member(member.owner, member.name, names, hops);
    const isImport = node.kind === "call" && node.args.length > 0 && calledName(node) === "import";
    return isImport ? this.meaning(node.args[0], names, hops + 1) : made;
  }

  member(owner: Node, name: string, names: Names, hops = 0): Meaning | undefined {
    const meaning = this.meaning(owner, names, hops + 1);
    return meaning instanceof Names ? meaning.own(name, hops) : undefined;
  }
}
