/** Workspaces: an opaque handle for the host, with the scope behind it kept out of the API. */
import type { Branch } from "../vm/branch.ts";
import { Scope } from "../vm/scope.ts";

/**
 * A scope that outlives the scripts run in it, as a REPL needs: their top-level variables stay,
 * and a second definition replaces the first. Options that one of them leaves waiting are not sent
 * at its end, but by a later flush. It belongs to the state that first runs code in it.
 */
export class Workspace {}

const scopes = new WeakMap<Workspace, Scope>();

export function scopeOfWorkspace(workspace: Workspace, { runtime }: Branch): Scope {
  let scope = scopes.get(workspace);
  if (scope === undefined) {
    scopes.set(workspace, scope = new Scope(runtime.global, "workspace", 1, runtime.rootEpoch));
  }
  if (scope.parent !== runtime.global) throw new Error("This workspace belongs to another state.");
  return scope;
}
