/**
 * Where a flow's variables are defined. In ink one lasts from its `temp` line on, whatever blocks
 * and diverts follow. Here it lasts to the end of its block, and a jump may pass over it.
 */
import type { Analysis } from "./analysis.ts";
import {
  allIn,
  blocksOf,
  type Flow,
  leaves,
  type Node,
  operandsOf,
  stepsIn,
  type Variable,
} from "./model.ts";

/** At its own line, at the top of its flow, or above the flow, where it outlasts a visit. */
export type Home = "line" | "top" | "file";

function variablesUsedBy(step: Node): Variable[] {
  const parts = [step, ...allIn(operandsOf(step))];
  return parts.flatMap((part) =>
    part.kind === "variable" || (part.kind === "assignment" && !part.declares) ? part.variable : []
  );
}

export function homesIn(flow: Flow, { jumps, doors, paths }: Analysis): Map<Variable, Home> {
  const steps = stepsIn(flow.body);
  const order = new Map(steps.map((step, index) => [step, index]));
  const uses = new Map<Variable, number[]>();
  steps.forEach((step, index) => {
    for (const variable of variablesUsedBy(step)) {
      if (!uses.has(variable)) uses.set(variable, []);
      uses.get(variable)!.push(index);
    }
  });
  const entries = steps.filter((step) => step.kind === "label" && doors.has(step.label));
  const isUsedAfterDoor = (variable: Variable): boolean => {
    const reached = paths.reach(entries, (from) => order.has(from));
    return uses.get(variable)?.some((index) => reached.has(steps[index])) ?? false;
  };

  const homes = new Map<Variable, Home>();
  for (const one of flow.parameters) homes.set(one, isUsedAfterDoor(one) ? "file" : "top");
  const visit = (block: readonly Node[], isOuterDead = false): void => {
    let isDead = isOuterDead;
    for (const step of block) {
      for (const { body } of blocksOf(step)) visit(body, isDead);
      // `check` takes any label to be a way in, even one below a line that leaves.
      isDead = step.kind !== "label" && (isDead || (step.kind !== "menu" && leaves([step])));
      if (step.kind !== "assignment" || !step.declares) continue;
      const from = order.get(step)!;
      const end = order.get(stepsIn(block.slice(-1)).at(-1)!)!;
      const used = uses.get(step.variable) ?? [];
      const isBelow = (index = -1): boolean => from < index && index <= end;
      // `jump to` keeps the variables of the scene's own lines that have run.
      const isSkipped = steps.slice(from, used.at(-1) ?? 0).some((at) =>
        at.kind === "label" &&
        (doors.has(at.label) || isDead ||
          jumps.get(at.label)?.some((jump) => block !== flow.body || !isBelow(order.get(jump))))
      );
      const home = used.every(isBelow) && !isSkipped ? "line" : entries.length > 0 ? "file" : "top";
      homes.set(step.variable, home);
    }
  };
  visit(flow.body);
  return homes;
}
