/** The names of the converted story: the writer's own, unless one would hide something. */
import { BUILT_INS, builtInsNamed } from "../../catalog/built_ins.ts";
import { groupBy } from "../../groups.ts";
import { nameLike } from "../code.ts";
import { NamePool } from "../names.ts";
import {
  type Flow,
  type InkStory,
  isFunction,
  type Item,
  type Label,
  type List,
  stepsIn,
  type Variable,
} from "./model.ts";

/** Every scene has these, or the converted story always uses them. */
const RESERVED = [
  ...BUILT_INS.filter(({ origin }) => origin === "script").map(({ name }) => name),
  ...["format", "load", "wait", "true", "false"],
];

const words = (name: string): string => name.replace(/[_ ]+/g, " ").trim();

export class Naming {
  readonly #story = new NamePool();
  readonly #names = new Map<Variable | Flow | Item | List, string>();
  readonly #locals = new Map<Flow, NamePool>();
  readonly #labels = new Map<Label, string>();
  readonly #labelPools = new Map<Flow, NamePool>();
  readonly #namesakes: ReadonlyMap<string, readonly Label[]>;
  readonly #top: string;

  /** `used` are the built-ins that the converted story calls. */
  constructor({ flows, globals, lists }: InkStory, used: Iterable<string>) {
    for (const name of [...RESERVED, ...used]) this.#story.add(name);
    for (const flow of flows.filter(isFunction)) {
      // It would join the built-in as an overload, and might lose to it, except with a `ref`.
      const isSafe = (name: string): boolean =>
        flow.parameters[0]?.is === "reference" || builtInsNamed(name).length === 0;
      this.#names.set(flow, this.#story.take(wishesFor(flow.name), isSafe));
    }
    // `x` keeps its name, rather than `_x`.
    const isBare = ({ name }: Variable): number => Number(!/^_|_$|__/.test(name));
    for (const one of globals.toSorted((a, b) => isBare(b) - isBare(a))) {
      this.#names.set(one, this.#story.take(wishesFor(one.name)));
    }
    for (const list of lists) this.#names.set(list, this.take(`all ${words(list.variable.name)}`));
    const items = groupBy(lists.flatMap((list) => list.items), ({ name }) => name);
    for (const [item, other] of items.values()) {
      const isPlain = !other && nameLike(words(item.name)) === words(item.name) &&
        !this.#story.has(words(item.name)) && builtInsNamed(words(item.name)).length === 0;
      if (isPlain) this.#names.set(item, this.take(item.name));
    }
    const labels = flows.flatMap(({ body }) => stepsIn(body))
      .flatMap((step) => step.kind === "label" && step.label.name ? step.label : []);
    for (const label of labels) this.label(label);
    this.#namesakes = groupBy(labels, ({ name }) => name);
    const scenes = new Set(flows.map(({ name }) => name));
    this.#top = ["main", "top", "top of the story"].find((name) => !scenes.has(name))!;
  }

  /** A name for the whole story. Those of flows are given out first, and so avoided. */
  take(wish: string): string {
    const isFree = (name: string): boolean =>
      builtInsNamed(name).length === 0 && ![...this.#locals.values()].some((one) => one.has(name));
    return this.#story.take([words(wish)], isFree);
  }

  /** None for an item that is written with its list. */
  ofItem(item: Item): string | undefined {
    return this.#names.get(item);
  }

  of(named: Variable | Flow | List): string {
    return this.#names.get(named)!;
  }

  local(flow: Flow, wish: string): string {
    if (!this.#locals.has(flow)) this.#locals.set(flow, new NamePool(this.#story));
    return this.#locals.get(flow)!.take(wishesFor(wish));
  }

  define(variable: Variable, name: string): void {
    this.#names.set(variable, name);
  }

  scene(flow: Flow): string {
    return flow.is === "top" ? this.#top : flow.name;
  }

  /** `wish` is for one that has no name. */
  label(label: Label, wish = "gather"): string {
    const { flow, name } = label;
    if (!this.#labelPools.has(flow)) this.#labelPools.set(flow, new NamePool());
    if (!this.#labels.has(label)) {
      this.#labels.set(label, this.#labelPools.get(flow)!.take([words(name || wish)]));
    }
    return this.#labels.get(label)!;
  }

  /** The name of a once-only option holds across the whole story. */
  once({ flow, name }: Label): string {
    return this.#namesakes.get(name)!.length > 1 ? `${this.scene(flow)}.${name}` : name;
  }
}

const wishesFor = (name: string): string[] => [words(name), `my ${words(name)}`];
