/** Which items the variations in a text's `{…}` gave, as the end of its line ID: `-2`, or `-2-1`. */
import type { CallNode, Node } from "../syntax/ast.ts";
import { calledName, memberOf } from "../syntax/forms.ts";
import { walk } from "../syntax/walk.ts";
import type { TextSite } from "./compiler/text_site.ts";
import type { Machine } from "./machine.ts";

export interface Pick {
  /** Counted from 1. */
  readonly item: number;
  /** The texts around it that have been built since, and must not take it for a new one. */
  readonly users: Node[];
}

export function notePick(vm: Machine, call: Node, item: number): void {
  (vm.picks ??= new Map()).set(call, { item, users: [] });
}

/** It goes by the written name alone, so that the tools find the same variations as playing does. */
export function variationName(call: CallNode): string | undefined {
  const name = calledName(call) ?? memberOf(call.callee)?.name ?? "";
  return call.args.length === 1 && /^(sequence|cycle|shuffle|once)$/.test(name) ? name : undefined;
}

/** A number for each variation in written order, without those in items that were passed over. */
export function variantOf(root: Node, pickOf: (call: CallNode) => number | undefined): string {
  let variant = "";
  const visit = (node: Node): boolean => {
    if (node.kind !== "call" || !variationName(node)) return true;
    // One that did not run keeps its place, or the next would be taken for it.
    const item = pickOf(node) ?? 0;
    variant += `-${item}`;
    const [items] = node.args;
    const picked = items?.kind === "tuple" && items.items[item - 1];
    if (picked) walk(picked, visit);
    return false;
  };
  walk(root, visit);
  return variant.replace(/(-0)+$/, "");
}

/** `site` with the variant that its evaluation has just given. */
export function withVariant(site: TextSite, { picks }: Machine): TextSite {
  return picks === null ? site : varied(site, picks);
}

function varied(site: TextSite, picks: Map<Node, Pick>): TextSite {
  if (!site.calls.some((call) => picks.has(call))) return site;
  return site.varied(variantOf(site.node, (call) => {
    const pick = picks.get(call);
    if (pick === undefined || pick.users.includes(site.node)) return undefined;
    pick.users.push(site.node);
    return pick.item;
  }));
}
