/** The buffer. An option's body runs at the next flush, and only then do its assignments count. */
import type { Node } from "../../syntax/ast.ts";
import type { Checker } from "./checker.ts";
import { afterChoice, NO_MENU, withMenu } from "./flow.ts";
import * as problems from "./problems.ts";
import { lookup, type Scope } from "./scope.ts";
import { smallCode } from "./syntax.ts";

/** `---`. */
export function flush(checker: Checker): void {
  const { current, flow } = checker;
  current.effects.flushes = true;
  for (const option of flow.menu.options) {
    for (const finding of option.findings) {
      if (finding.certain && finding.excuse?.() === false) {
        current.findings.push({ ...finding, certain: checker.certain });
      }
    }
  }
  checker.flow = afterChoice(flow);
}

export function flushCompletely(checker: Checker): void {
  do flush(checker); while (checker.flow.menu.options.length > 0);
  checker.flow = withMenu(checker.flow, NO_MENU);
}

export function writeText(checker: Checker): void {
  checker.current.effects.showsText = true;
  warnOfStaleText(checker);
  flushCompletely(checker);
}

/** Notes the variables in `code` that a waiting option may change before they are shown. */
export function noteInterpolation(checker: Checker, code: Node, scope: Scope): void {
  const { options } = checker.flow.menu;
  if (options.length === 0) return;
  for (const node of smallCode(code) ?? []) {
    const variable = node.kind === "name" ? lookup(scope, node.name) : undefined;
    if (variable !== undefined && options.some(({ effects }) => effects.writes.has(variable))) {
      checker.interpolated.push({ at: node, variable });
    }
  }
}

export function warnOfStaleText(checker: Checker): void {
  const [first] = checker.interpolated;
  if (first === undefined) return;
  checker.advise(first.at, problems.staleText(first.variable.name));
  checker.interpolated = [];
}
