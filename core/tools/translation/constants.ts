/** The code that gives a value, through variables and through a struct's entries. */
import type { Node, Program } from "../../syntax/ast.ts";
import { literalString, memberOf, operandsOf } from "../../syntax/forms.ts";
import { bindingsOf } from "../project/bindings.ts";
import { type Meaning, Resolver } from "../project/resolver.ts";

/** How far values are followed into one another, which also ends a circle of them. */
export const DEEPEST = 4;

/** `holder("key")`. */
function entryIn(node: Node): [holder: Node, key: string] | undefined {
  if (node.kind !== "call" || node.args.length !== 1) return undefined;
  const key = literalString(node.args[0]);
  return key === undefined ? undefined : [node.callee, key];
}

export class Constants {
  readonly names: Resolver;
  readonly #programs: readonly Program[];

  constructor(programs: readonly Program[]) {
    this.#programs = programs;
    this.names = new Resolver(programs);
  }

  /** Nothing for a variable that the story may assign. */
  valueOf(node: Node, depth = 0): Meaning | undefined {
    const name = node.kind === "name" ? node.name : memberOf(node)?.name;
    if (name && this.#programs.some((each) => bindingsOf(each).assigned.has(name))) return;
    const [holder, key] = entryIn(node) ?? [];
    const owner = holder && depth < DEEPEST && this.valueOf(holder, depth + 1);
    if (!owner || owner.kind !== "struct") return this.names.meaningOf(node);
    const [, value] = owner.items.map((item) => operandsOf(item, "_:_"))
      .findLast((pair) => literalString(pair?.[0]) === key) ?? [];
    return value && this.valueOf(value, depth + 1);
  }
}
