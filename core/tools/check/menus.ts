/** The buffer. An option's body runs at the next flush, and only then do its assignments count. */
import type { Node } from "../../syntax/ast.ts";
import type { Checker } from "./checker.ts";
import { afterChoice, type Menu, NO_MENU, withMenu } from "./flow.ts";
import * as problems from "./problems.ts";
import { lookup, type Scope } from "./scope.ts";
import { smallCode } from "./syntax.ts";
import type { Type } from "./types.ts";

/** `---`. */
export function flush(checker: Checker): void {
  const { current, flow } = checker;
  current.effects.flushes = true;
  for (const option of flow.menu.options) {
    for (const finding of option.findings) {
      if (finding.certain && finding.excuse?.() === false) {
        // Where this flush may be skipped, the option may still run after the definition.
        const severity = current.doubt > 0 ? "warning" : finding.severity;
        current.findings.push({ ...finding, severity, certain: checker.certain });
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

/** The variables in `code` that a waiting option may change. */
function changedByOptions({ options }: Menu, code: Node, scope: Scope): Checker["interpolated"] {
  if (options.length === 0) return [];
  return (smallCode(code) ?? []).flatMap((at) => {
    const variable = at.kind === "name" ? lookup(scope, at.name) : undefined;
    const option = variable && options.find(({ effects }) => effects.writes.has(variable));
    return option ? [{ at, variable, option }] : [];
  });
}

export function noteInterpolation(checker: Checker, code: Node, scope: Scope): void {
  checker.interpolated.push(...changedByOptions(checker.flow.menu, code, scope));
}

/**
 * Checks the `body` of a condition. One that adds to the waiting menu is rightly decided before the
 * choice; one that goes on with the story was meant to come after it.
 */
export function underCondition(
  checker: Checker,
  condition: Node | undefined,
  scope: Scope,
  body: () => Type,
): Type {
  const [stale] = condition ? changedByOptions(checker.flow.menu, condition, scope) : [];
  if (stale === undefined) return body();
  const { effects } = checker.current;
  const { flushes, offers } = effects;
  effects.flushes = effects.offers = false;
  const type = body();
  if (effects.flushes && !effects.offers) {
    checker.advise(stale.at, problems.staleCondition(stale.variable.name, stale.at, stale.option));
  }
  effects.flushes ||= flushes;
  effects.offers ||= offers;
  return type;
}

export function warnOfStaleText(checker: Checker): void {
  const [first] = checker.interpolated;
  if (first === undefined) return;
  checker.advise(first.at, problems.staleText(first.variable.name, first.at, first.option));
  checker.interpolated = [];
}
