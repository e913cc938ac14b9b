/** Whether the definitions of a file or a scoped function can stay among its other lines. */
import {
  type Definition,
  eachStatement,
  eachTerm,
  Routine,
  type Statement,
  type Term,
  termOf,
} from "./model.ts";
import { eachTermOf } from "./targets.ts";

function eachDefinition(block: readonly Statement[], visit: (defined: Definition) => void): void {
  eachStatement(block, (statement) => {
    if (statement.kind === "variable") visit(statement.variable);
    if (statement.kind !== "function") return;
    visit(statement.routine);
    eachDefinition(statement.routine.body, visit);
  });
}

/** Whether a line needs, by itself or through what it calls, something that is defined below it. */
export function usesLaterDefinition(block: readonly Statement[]): boolean {
  const later = new Set<Definition>();
  eachDefinition(block, (defined) => later.add(defined));
  const needed = new Set<Definition>();
  const pending: Definition[] = [];
  const need = (defined: Definition): void => {
    if (needed.size < needed.add(defined).size) pending.push(defined);
  };
  const note = (term: Term): void => {
    if ("callee" in term) { for (const { host } of term.callee.routines) need(host); }
    if (!("variable" in term)) return;
    // A counter is defined with its function.
    need(term.variable.role === "counter" ? term.variable.owner.host : term.variable);
  };
  for (const statement of block) {
    eachDefinition([statement], (defined) => later.delete(defined));
    eachStatement([statement], (each) => eachTerm(termOf(each), note));
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (later.has(next)) return true;
      if (next instanceof Routine) {
        eachTermOf(next, note);
        next.parameters?.forEach(need);
      } else {
        eachTerm(next.constraint, note);
        if (next.start) need(next.start);
      }
    }
  }
  return false;
}
