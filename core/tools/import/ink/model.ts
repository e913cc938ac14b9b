/** An ink story with its names resolved and its weave nested. `cli/story/ink/` reads one. */
import type { Source } from "../../../syntax/source.ts";
import type { Place } from "../report.ts";

export interface InkStory {
  /** The first includes the others. */
  readonly sources: readonly Source[];
  /** The first is the top of the story, before any knot. */
  readonly flows: readonly Flow[];
  readonly globals: readonly Variable[];
  readonly lists: readonly List[];
}

export interface Flow {
  readonly is: "top" | "knot" | "function" | "external";
  /** A stitch is a knot named `knot.stitch`. */
  readonly name: string;
  readonly place: Place;
  readonly parameters: readonly Variable[];
  /** That of an external function is its fallback, if it has one. */
  body: Node[];
}

export interface Label {
  readonly is: "label";
  /** Empty for one that the conversion adds. */
  readonly name: string;
  readonly flow: Flow;
}

export type Target = Flow | Label;

export interface Variable {
  readonly is: "global" | "constant" | "temporary" | "parameter" | "reference";
  readonly name: string;
  readonly place: Place;
  initial?: Expression;
}

export interface List {
  readonly variable: Variable;
  readonly items: Item[];
}

export interface Item {
  readonly list: List;
  readonly name: string;
  readonly rank: number;
}

export interface Call {
  readonly kind: "call";
  readonly callee: Flow | Expression;
  readonly args: readonly Expression[];
}

/** An operator is named by its sign, and one of ink's own functions by its name. */
export interface Operation {
  readonly kind: "operation";
  readonly name: string;
  readonly args: readonly Expression[];
  readonly place: Place;
}

export type Expression =
  | { readonly kind: "number"; readonly value: number; readonly isFloat: boolean }
  | { readonly kind: "boolean"; readonly value: boolean }
  | { readonly kind: "string"; readonly pieces: readonly Node[] }
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "count" | "address"; readonly target: Target }
  | { readonly kind: "items"; readonly items: readonly Item[] }
  /** `Fruit(2)`, or `Fruit()`. */
  | { readonly kind: "ranked"; readonly list: List; readonly args: readonly Expression[] }
  | Operation
  | Call;

export interface Branch {
  /** None for `else`. */
  readonly test?: Expression;
  readonly place: Place;
  body: Node[];
}

export interface Condition {
  readonly kind: "condition";
  /** What the tests are compared with, in a switch. */
  readonly subject?: Expression;
  readonly branches: readonly Branch[];
}

export type Order = "sequence" | "cycle" | "once" | "shuffle" | "shuffle once" | "shuffle stopping";

export interface Sequence {
  readonly kind: "sequence";
  readonly order: Order;
  readonly branches: readonly Branch[];
}

export interface Option {
  readonly kind: "option";
  /** None for a fallback. What comes before the brackets is at the start of the body too. */
  readonly text?: readonly Node[];
  readonly test?: Expression;
  readonly isOnce: boolean;
  /** A fallback that ends the story, where ink does that without one. */
  readonly isImplied?: true;
  readonly label: Label;
  /** It starts with its label. Unless it leaves, the story goes on after the next `menu`. */
  body: Node[];
}

export interface Move {
  readonly kind: "move";
  /** `onward` is `->-> target`. */
  readonly how: "divert" | "tunnel" | "thread" | "onward";
  readonly to: Target | Expression;
  readonly args: readonly Expression[];
}

export interface Assignment {
  readonly kind: "assignment";
  readonly variable: Variable;
  readonly value: Expression;
  readonly declares: boolean;
}

/** `lines.ts` gathers the pieces of a line into one of these. */
export interface Line {
  readonly kind: "line";
  readonly pieces: readonly Node[];
  readonly tags: readonly (readonly Node[])[];
  /** No line end follows it. */
  readonly isOpen: boolean;
}

export type Unplaced =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "tag"; readonly pieces: readonly Node[] }
  | { readonly kind: "print" | "do"; readonly value: Expression }
  | { readonly kind: "return"; readonly value?: Expression }
  | { readonly kind: "glue"; readonly gap: string }
  | { readonly kind: "label"; readonly label: Label }
  /** At a `menu` the flow stops for the player. `back` is `->->`. */
  | { readonly kind: "newline" | "menu" | "back" | "end" }
  /** It is implied where a flow runs out. */
  | { readonly kind: "done"; readonly isImplied?: boolean }
  | Line
  | Condition
  | Sequence
  | Option
  | Move
  | Assignment;

export type Node = Unplaced & { readonly place: Place };

export type NodeOf<Kind> = Node & { readonly kind: Kind };

export type Part = Node | Expression;

export const isTarget = (to: Target | Expression): to is Target => "is" in to;

export const flowOf = (target: Target): Flow => target.is === "label" ? target.flow : target;

export const isFunction = ({ is }: Target): boolean => is === "function" || is === "external";

/** The blocks of statements right inside a node. */
export function blocksOf(node: Node): readonly { body: Node[] }[] {
  return node.kind === "option" ? [node] : "branches" in node ? node.branches : [];
}

/** What a part works out itself, without its blocks. */
export function operandsOf(part: Part): readonly Part[] {
  const given = (...parts: (Part | Target | undefined)[]): Part[] =>
    parts.filter((each) => each !== undefined && "kind" in each);
  switch (part.kind) {
    case "string":
    case "tag":
      return part.pieces;
    case "line":
      return [...part.pieces, ...part.tags.flat()];
    case "operation":
    case "ranked":
      return part.args;
    case "call":
      return given(part.callee, ...part.args);
    case "move":
      return given(part.to, ...part.args);
    case "condition":
      return given(part.subject, ...part.branches.map(({ test }) => test));
    case "option":
      return given(...part.text ?? [], part.test);
    case "print":
    case "do":
    case "return":
    case "assignment":
      return given(part.value);
    default:
      return [];
  }
}

/** These parts and all that is inside them, in the order of the source. */
export function allIn(parts: readonly Part[], found: Part[] = []): Part[] {
  for (const part of parts) {
    found.push(part);
    allIn(operandsOf(part), found);
    if ("place" in part && part.kind !== "operation") {
      for (const { body } of blocksOf(part)) allIn(body, found);
    }
  }
  return found;
}

/** The statements of a block and of those inside it, in the order of the source. */
export function stepsIn(block: readonly Node[], found: Node[] = []): Node[] {
  for (const step of block) {
    found.push(step);
    for (const { body } of blocksOf(step)) stepsIn(body, found);
  }
  return found;
}

/** Whether one of its branches runs in any case. */
export function takesOne(node: Condition | Sequence): boolean {
  return node.kind === "sequence" ? !node.order.endsWith("once") : !node.branches.at(-1)!.test;
}

/** Whether the flow never reaches the end of the block. */
export function leaves(block: readonly Node[]): boolean {
  const at = block.findLastIndex(({ kind }) => kind !== "newline");
  const last = block[at];
  switch (last?.kind) {
    case "move":
      return last.how === "divert" || last.how === "onward";
    case "condition":
    case "sequence":
      return takesOne(last) && last.branches.every(({ body }) => leaves(body));
    case "menu":
      return optionsBefore(block, at).every(({ body }) => leaves(body));
    default:
      return ["back", "end", "done", "return"].includes(last?.kind);
  }
}

/** The options that lead on to what follows the menu at `at`. */
export function optionsBefore(block: readonly Node[], at: number): NodeOf<"option">[] {
  const options: NodeOf<"option">[] = [];
  for (let index = at - 1; index >= 0 && !["menu", "done"].includes(block[index].kind); index--) {
    const step = block[index];
    if (step.kind === "option") options.unshift(step);
  }
  return options;
}

/** The index of the next menu in the block, or -1. */
export function menuAfter(block: readonly Node[], at: number): number {
  while (at < block.length && block[at].kind !== "menu") at++;
  return at < block.length ? at : -1;
}

export function jumpTo(label: Label, place: Place): Node {
  return { kind: "move", how: "divert", to: label, args: [], place };
}
