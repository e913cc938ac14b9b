/** Each wording that the variations in a line's `{…}` can give, without playing it. */
import type { CallNode, Node } from "../../syntax/ast.ts";
import { operandsOf } from "../../syntax/forms.ts";
import { printCode } from "../../syntax/print.ts";
import { children } from "../../syntax/walk.ts";
import { variationName } from "../../vm/variants.ts";
import type { Constants } from "./constants.ts";

/** The item that each variation gives, counted from 1; 0 if it does not run. */
export type Picks = ReadonlyMap<CallNode, number>;

/** More than anyone would record for one line. */
const MOST_VARIANTS = 256;

/** `$item` stands for its result. */
const forced = (item: Node): Node => item.kind === "function" ? item.body : item;

export class Variants {
  readonly #constants: Constants;

  constructor(constants: Constants) {
    this.#constants = constants;
  }

  /** Nothing if there are too many, or if some items are only known when the story runs. */
  picksIn(line: Node): Picks[] | undefined {
    const found: Picks[] = [];
    const pending: Picks[] = [new Map()];
    for (let picks = pending.pop(); picks !== undefined; picks = pending.pop()) {
      const [call, mayNotRun] = this.#firstOpen(line, picks) ?? [];
      if (call === undefined) {
        found.push(picks);
        continue;
      }
      const items = this.#itemsOf(call);
      if (items === undefined) return undefined;
      const last = items.length + Number(items.length > 0 && this.#nameOf(call) === "once");
      for (let item = last; item >= (mayNotRun || last === 0 ? 0 : 1); item--) {
        pending.push(new Map(picks).set(call, item));
      }
      if (found.length + pending.length > MOST_VARIANTS) return undefined;
    }
    return found;
  }

  /** What is said, with `{code}` for each value that is only known then. */
  wordsOf(written: Node, picks: Picks): string {
    const node = written.kind === "translatable" ? written.code : written;
    if (node.kind === "text" || node.kind === "string") {
      return node.parts.map((part) => typeof part === "string" ? part : this.wordsOf(part, picks))
        .join("");
    }
    const [, tagged] = operandsOf(node, "_#_") ?? [];
    if (tagged) return this.wordsOf(tagged, picks);
    if (node.kind !== "call" || !picks.has(node)) return `{${printCode(node)}}`;
    const item = this.#itemsOf(node)![picks.get(node)! - 1];
    return item ? this.wordsOf(forced(item), picks) : "";
  }

  /** The name of the variation that `call` is, unless the story has its own function of that name. */
  #nameOf(call: CallNode): string | undefined {
    const name = variationName(call);
    const meaning = name && this.#constants.valueOf(call.callee);
    return !meaning || meaning.kind === "builtIn" ? name : undefined;
  }

  #itemsOf({ args: [items] }: CallNode): readonly Node[] | undefined {
    const known = this.#constants.valueOf(items);
    return known?.kind === "tuple" ? known.items : undefined;
  }

  /** The first variation without a pick, and whether it stands in code that may not run. */
  #firstOpen(line: Node, picks: Picks): [CallNode, boolean] | undefined {
    const pending: [Node, boolean][] = [[line, false]];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [node, mayNotRun] = next;
      if (node.kind === "call" && this.#nameOf(node)) {
        if (!picks.has(node)) return [node, mayNotRun];
        const [items] = node.args;
        const item = items.kind === "tuple" && items.items[picks.get(node)! - 1];
        if (item) pending.push([forced(item), false]);
        continue;
      }
      const isPutOff = mayNotRun || node.kind === "function" || node.kind === "quote";
      const inner = operandsOf(node, "_#_") ?? children(node);
      for (const child of inner.toReversed()) pending.push([child, isPutOff]);
    }
    return undefined;
  }
}
