/** The longer parts of instructions, which the library shares where it does the same work. */
import type { BlockSite, Code, Template } from "./compiler/code.ts";
import { Fault } from "../diagnostics/fault.ts";
import { missingBlock } from "../hints/problems.ts";
import { overlay, tagsOf } from "./values/entries.ts";
import type { Checks } from "./values/functions.ts";
import type { Value } from "./values/value.ts";
import type { Branch } from "./branch.ts";
import type { Runtime } from "./runtime.ts";
import { layer, type Scope } from "./scope.ts";

export function attachedBlockOf({ attached }: Scope): Code {
  if (attached !== null) return attached;
  throw Fault.of(missingBlock());
}

export function tagLayer(scope: Scope, added: Value, branch: Branch): Scope {
  const { tags, resume, translates } = scope.context;
  const merged = overlay(tags, tagsOf(added, branch));
  branch.meter.spendOnBulk(merged.entries.size);
  return layer(scope, { tags: merged, resume, translates }, branch.epoch);
}

/** Gives each parameter that has a check its value, from `values[first]` on. */
export function spreadChecks({ node }: Template, values: readonly Value[], first: number): Checks {
  return node.parameters.map(({ check }) => check === null ? undefined : values[first++]);
}

export function traceLine({ trace }: Runtime, { node }: BlockSite, line: number): void {
  if (!node.chain) trace?.(node.source.name, node.source.lineAt(node.lines[line].start));
}
