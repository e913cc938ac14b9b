/** Running a little of the story aside, to see what it would give now. */
import { interceptors } from "../api/host_calls.ts";
import { machineFor } from "../api/runs.ts";
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { Fault } from "../diagnostics/fault.ts";
import { onlyOffers } from "../place/kinds.ts";
import { cached, type Row, rowsOf } from "../place/rows.ts";
import type { FunctionNode, Node } from "../syntax/ast.ts";
import { Branch } from "../vm/branch.ts";
import type { Choice } from "../vm/buffer.ts";
import { evaluate } from "../vm/calls.ts";
import { Code, Template } from "../vm/compiler/code.ts";
import type { Machine, Outcome } from "../vm/machine.ts";
import { blockScope, layer, Scope } from "../vm/scope.ts";
import { type Struct, Text, type Value } from "../vm/values/value.ts";

/** One for each node, so that opening a save again compiles nothing again. */
export const codeOf: (node: Node) => Code = cached((node) => new Code(node));

export const literalOf: (node: FunctionNode) => Template = cached((node) =>
  new Template(node, "literal")
);

/** Enough for any menu, and soon over if an edit has made a loop endless. */
const STEPS = 200_000;

function refuse(): never {
  throw new Fault("host-error", "Nothing may be asked of the game or of chance here.");
}

/** The branch that it ran in, if it did so without an error, a change, chance or the game. */
function runAside(
  parent: Branch,
  scope: Scope,
  begin: (vm: Machine) => Outcome,
): [Value, Branch] | null {
  // A checkpoint merges, so there has to be a branch between.
  const between = new Branch(parent.runtime, parent);
  const branch = new Branch(parent.runtime, between);
  const { runtime } = parent;
  const { services, trace } = runtime;
  const { random, print, load } = services;
  interceptors.set(branch, refuse);
  branch.meter.fuel = Math.min(branch.meter.fuel, STEPS);
  const vm = machineFor(branch, scope, undefined, false, begin);
  try {
    Object.assign(services, { random: refuse, print: refuse, load: null });
    Object.assign(runtime, { trace: null });
    vm.run();
    return branch.hasChanges || between.hasChanges ? null : [vm.pending ?? null, branch];
  } catch (error) {
    if (error instanceof Fault || error instanceof AnselmeError || error instanceof RangeError) {
      return null;
    }
    throw error;
  } finally {
    Object.assign(services, { random, print, load });
    Object.assign(runtime, { trace });
    branch.discard();
    between.discard();
  }
}

/** A condition in the code must not change what an `else` of `scope` finds. */
const below = (scope: Scope, branch: Branch): Scope => new Scope(scope, "plain", 0, branch.epoch);

export function valueAside(branch: Branch, node: Node, scope: Scope): Value | undefined {
  return runAside(branch, scope, (vm) => evaluate(vm, codeOf(node), below(scope, vm.branch)))?.[0];
}

export function textAside(branch: Branch, node: Node, scope: Scope, tags?: Struct): Text | null {
  const tagged = tags === undefined
    ? scope
    : layer(scope, { ...scope.context, tags }, branch.epoch);
  const text = valueAside(branch, node, tagged);
  return text instanceof Text ? text : null;
}

const codeOfRows = cached((rows: readonly Row[]) =>
  new Code({ ...rows[0].block, lines: rows.map(({ line }) => line) })
);

/** The options that these lines of the block of `scope` offer, if that is all that they do. */
export function optionsAside(branch: Branch, rows: readonly Row[], scope: Scope): Choice[] | null {
  if (rows.length === 0) return [];
  const lines = codeOfRows(rows);
  const ran = runAside(
    branch,
    scope,
    (vm) => void vm.push(lines, blockScope(scope, 0, vm.branch.epoch)),
  );
  return ran === null || ran[1].buffer.texts.length > 0 ? null : ran[1].buffer.choices;
}

/** The lines next to one another that only offer options, around `row`. None if it does more. */
export const offersAround: (row: Row) => readonly Row[] = cached((row) => {
  const rows = rowsOf(row.source).in(row.block);
  if (!onlyOffers(row.line)) return [];
  let first = rows.indexOf(row);
  let end = first + 1;
  while (first > 0 && onlyOffers(rows[first - 1].line)) first--;
  while (end < rows.length && onlyOffers(rows[end].line)) end++;
  return rows.slice(first, end);
});

export function isSameText(a: Text, b: Text): boolean {
  return a.site?.node === b.site?.node && a.parts.length === b.parts.length &&
    a.parts.every(({ text }, at) => text === b.parts[at].text);
}
