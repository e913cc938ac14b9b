/** The ways in which a weave must be rearranged before it can be written as nested options. */
import type { Effects } from "./effects.ts";
import { writersIn } from "./lines.ts";
import {
  allIn,
  blocksOf,
  type Expression,
  type Flow,
  jumpTo,
  type Label,
  leaves,
  menuAfter,
  type Node,
  type NodeOf,
  operandsOf,
  optionsBefore,
  stepsIn,
} from "./model.ts";
import type { Paths } from "./paths.ts";
import { HELD, THREAD, WAITING, type Waiting } from "./waiting.ts";

/** Makes the options of the menu `block[at]` jump to what follows it. Gives the label, if any do. */
function leadOn(block: Node[], at: number, options: readonly Node[], flow: Flow): Label[] {
  const next = block[at + 1];
  const label: Label = next?.kind === "label" ? next.label : { is: "label", name: "", flow };
  const isExit = next !== undefined && ["done", "end", "back"].includes(next.kind);
  const open = options.flatMap(blocksOf).filter(({ body }) => !leaves(body));
  for (const { body } of open) body.push(isExit ? { ...next } : jumpTo(label, body.at(-1)!.place));
  if (isExit || open.length === 0) return [];
  if (next?.kind !== "label") {
    block.splice(at + 1, 0, { kind: "label", label, place: block[at].place });
  }
  return [label];
}

/** An option that may be held is not picked at its own menu, so it has to say where it leads. */
export function loosenMenus(
  flow: Flow,
  waiting: Waiting,
  effects: Effects,
  block = flow.body,
): boolean {
  const inner = block.flatMap(blocksOf).filter(({ body }) =>
    loosenMenus(flow, waiting, effects, body)
  );
  let isChanged = inner.length > 0;
  for (let at = block.length - 1; at >= 0; at--) {
    const { kind, place } = block[at];
    if (kind !== "menu") continue;
    const options = optionsBefore(block, at);
    const isBroken = options.some((option, index) =>
      block[at - options.length + index] !== option ||
      (index > 0 && option.test && writersIn(option.test, effects).length > 0)
    );
    if (!isBroken && !(waiting.at(block[at]) & THREAD)) continue;
    leadOn(block, at, options, flow);
    const isOver = ["done", "end", "back"].includes(block[at + 1]?.kind);
    block.splice(at, isOver ? 2 : 1, { kind: "done", place });
    isChanged = true;
  }
  return isChanged;
}

/**
 * A jump into an option works out its words and condition, and those of the options after it. Where
 * that would show, the option's body moves to the end of the flow. `entered` gains the new labels.
 */
export function moveOutBodies(flow: Flow, entered: Set<Label>, effects: Effects): boolean {
  const isTouchy = (step: Node): boolean => {
    const parts = operandsOf(step);
    return effects.change(parts) ||
      allIn(parts).some((part) =>
        part.kind === "variable" && !["global", "constant"].includes(part.variable.is)
      );
  };
  const moved: Node[] = [];
  const moveOut = (option: NodeOf<"option">): Node => {
    const { label, isOnce, test, place } = option;
    for (const step of option.body) moved.push(step);
    entered.add(label);
    if (isOnce) effects.counted.add(label);
    const operation = (name: string, ...args: Expression[]): Expression => (
      { kind: "operation", name, args, place }
    );
    const isNew = operation("!", { kind: "count", target: label });
    const own: Label = { is: "label", name: "", flow };
    return {
      ...option,
      label: own,
      isOnce: false,
      test: !isOnce ? test : test ? operation("&&", test, isNew) : isNew,
      body: [{ kind: "label", label: own, place }, jumpTo(label, place)],
    };
  };
  const visit = (block: Node[], isUnderTouchy: boolean): void => {
    let isBeforeTouchy = false;
    for (let at = block.length - 1; at >= 0; at--) {
      const step = block[at];
      const isOption = step.kind === "option";
      const isTouched = isUnderTouchy || (step.kind === "condition" && isTouchy(step));
      for (const { body } of blocksOf(step)) visit(body, !isOption && isTouched);
      isBeforeTouchy = isOption && (isBeforeTouchy || isTouchy(step));
      const isEntered = isOption &&
        stepsIn(step.body).some((one) => one.kind === "label" && entered.has(one.label));
      if (!isEntered || !(isTouched || isBeforeTouchy)) continue;
      const menu = menuAfter(block, at);
      const isGathered = optionsBefore(block, menu).includes(step);
      for (const label of isGathered ? leadOn(block, menu, [step], flow) : []) entered.add(label);
      block[at] = moveOut(step);
    }
  };
  visit(flow.body, false);
  flow.body = [...flow.body, ...moved];
  return moved.length > 0;
}

/**
 * A held option may be picked when the call of the tunnel that wrote it is over. If it can then
 * return from that tunnel, the call needs a label to come back to.
 */
export function addWaysBack(
  flows: readonly Flow[],
  paths: Paths,
  waiting: Waiting,
): Map<Node, Label> {
  const waysBack = new Map<Node, Label>();
  const returns = (step: Node): boolean =>
    step.kind === "back" || (step.kind === "move" && step.how === "onward");
  const isNeeded = (call: NodeOf<"move">): boolean => {
    const entries = paths.targetsOf(call).map((target) => paths.entryOf(target));
    const inside = [...paths.reach(entries, (from, way) => way !== "return" && !returns(from))];
    const outlasts = waiting.at(call) & THREAD ||
      inside.some((step) => returns(step) && waiting.at(step) & (WAITING | HELD));
    if (!outlasts) return false;
    const bodies = inside.flatMap((step) => step.kind === "option" ? step.body[0] : []);
    const after = paths.reach(bodies, (_, way) => way !== "return" && way !== "enter");
    return [...after].some(returns);
  };
  const mayHold = paths.steps.some((step) =>
    returns(step) || step.kind === "move" ? waiting.at(step) & (WAITING | HELD | THREAD) : false
  );
  const visit = (block: Node[], flow: Flow): void => {
    for (let at = block.length - 1; at >= 0; at--) {
      const step = block[at];
      for (const { body } of blocksOf(step)) visit(body, flow);
      if (step.kind !== "move" || step.how !== "tunnel" || !isNeeded(step)) continue;
      const label: Label = { is: "label", name: "", flow };
      waysBack.set(step, label);
      block.splice(at + 1, 0, { kind: "label", label, place: step.place });
    }
  };
  for (const flow of mayHold ? flows : []) visit(flow.body, flow);
  return waysBack;
}
