/** Definitions that a `from` or a `jump to` goes past. Those of checkpoints are in `library/scripts.ts`. */
import type { Located, Node } from "../../../syntax/ast.ts";
import { definitionIn } from "../../../syntax/forms.ts";
import type { Closure } from "../callable.ts";
import type { Checker } from "../checker.ts";
import { attachedBlock, lookup } from "../scope.ts";
import { anchorsIn, walkOnce } from "../syntax.ts";
import * as problems from "./problems.ts";

/** `jump` starts `closure` at `anchor`. With `isInside`, the lines above `jump` have run. */
export function warnOfJumpedDefinitions(
  checker: Checker,
  { body, scope }: Closure,
  anchor: string,
  jump: Located,
  isInside = false,
): void {
  let block: Node | null | undefined = body.kind === "block" ? body : attachedBlock(scope);
  const skipped = new Set<string>();
  const below: Node[] = [];
  while (block?.kind === "block") {
    const lines: typeof block.lines = block.lines;
    const index = lines.findIndex(({ code, attached }) =>
      anchorsIn(code).has(anchor) || anchorsIn(attached).has(anchor)
    );
    if (index < 0) break;
    for (const { code, start } of lines.slice(0, index)) {
      const symbol = definitionIn(code)?.symbol;
      const hasRun = isInside && start < jump.at;
      if (symbol && !hasRun && lookup(scope, symbol.name) === undefined) skipped.add(symbol.name);
    }
    below.unshift(
      ...lines.slice(index + 1).flatMap(({ code, attached }) => attached ? [code, attached] : code),
    );
    block = lines[index].attached;
  }
  for (const code of skipped.size === 0 ? [] : below) {
    walkOnce(code, new Set(), (node) => {
      if (node.kind === "symbol") skipped.delete(node.name);
      if (node.kind !== "name" || !skipped.delete(node.name)) return;
      checker.advise(node, problems.jumpedDefinition(node.name, node, anchor, jump));
    });
  }
}
