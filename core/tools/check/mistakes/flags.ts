/** Whether an option has a say in the conditions below its menu. It goes by names alone. */
import type { CallNode, Line, Node } from "../../../syntax/ast.ts";
import { calledName, definitionIn, memberOf, operandsOf } from "../../../syntax/forms.ts";
import { walk } from "../../../syntax/walk.ts";

type Definitions = ReadonlyMap<string, readonly Line[]>;

/** The story's names in `code`, and in the definitions of those. */
function namesIn(
  code: readonly (Node | null | undefined)[],
  definitions: Definitions,
): Set<string> {
  const names = new Set<string>();
  const pending = new Set(code);
  for (const root of pending) {
    if (!root) continue;
    walk(root, (node) => {
      const name = node.kind === "name" ? node.name : memberOf(node)?.name ?? "";
      // `seen` reads what `once` writes.
      if (name === "seen" || name === "once") names.add("seen");
      if (!definitions.has(name) || names.has(name)) return;
      names.add(name);
      for (const { code, attached } of definitions.get(name)!) pending.add(code).add(attached);
    });
  }
  return names;
}

const booleanIn = (node: Node | undefined): boolean | undefined =>
  node?.kind === "name" && /^(true|false)$/.test(node.name) ? node.name === "true" : undefined;

/** For a `test` that is `flag` or `!flag`, its answer if the flag is as `option` plainly leaves it. */
function plainAnswer(option: Line, test: Node, definitions: Definitions): boolean | undefined {
  const isNegated = calledName(test) === "!_";
  const flag = isNegated ? (test as CallNode).args[0] : test;
  if (flag.kind !== "name") return undefined;
  const last = option.attached?.lines.findLast(({ code, attached }) =>
    namesIn([code, attached], definitions).has(flag.name)
  );
  const [first] = definitions.get(flag.name) ?? [];
  const [target, assigned] = (last && operandsOf(last.code, "_=_")) ?? [];
  const isSet = target?.kind === "name" && target.name === flag.name;
  const value = booleanIn(
    isSet ? assigned : last ? undefined : first && definitionIn(first.code)?.value,
  );
  return value === undefined ? undefined : value !== isNegated;
}

/** The answers that `test` may be sure to have after `option`: none if the option has no say. */
export function answersAfter(
  option: Line,
  test: Node | undefined,
  definitions: Definitions,
): boolean[] {
  const answer = test && plainAnswer(option, test, definitions);
  if (answer !== undefined) return [answer];
  const used = namesIn([option.code, option.attached], definitions);
  return [...namesIn([test], definitions)].some((name) => used.has(name)) ? [true, false] : [];
}
