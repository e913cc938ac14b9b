/** `std:data`: code that may fail without ending the story. */
import type { Rule } from "../callable.ts";
import { changes, FOREIGN_MENU, forget, joinMenus, withMenu } from "../flow.ts";
import { runBody } from "../library/control.ts";
import { POSSIBLE_MISMATCH } from "../problems.ts";
import { attachedBlock } from "../scope.ts";
import { detailed, keyOf, STRING, type Type, union, UNKNOWN, unwrap } from "../types.ts";
import { caseValue } from "./variants.ts";

/** For `match`, which only needs to know that these two cases belong together. */
const OUTCOMES: ReadonlyMap<string, Type> = new Map([["ok", UNKNOWN], ["failed", UNKNOWN]]);

const FAILURE = detailed({
  kind: "struct",
  fields: new Map([[keyOf("code"), STRING], [keyOf("message"), STRING]]),
});

export const attempt: Rule = (call) => {
  const { checker, scope, args: [body] } = call;
  const { current, flow } = checker;
  if (body === undefined && attachedBlock(scope) === undefined) return runBody(call, body);
  const { doubt, findings, findings: { length } } = current;
  current.doubt++;
  const value = unwrap(runBody(call, body));
  current.doubt = doubt;
  // What may fail here is expected to; what must fail is still worth a word.
  for (const finding of findings.splice(length)) {
    const { problem } = finding;
    if (typeof problem !== "function" && problem.code === POSSIBLE_MISMATCH) continue;
    findings.push({ ...finding, severity: "warning" });
  }
  // It may have stopped at any line.
  checker.flow = withMenu(forget(flow, changes), joinMenus(checker.flow.menu, FOREIGN_MENU));
  const ok = caseValue(OUTCOMES, "ok", value.shapes.length === 0 ? UNKNOWN : value);
  return union(ok, caseValue(OUTCOMES, "failed", FAILURE));
};
