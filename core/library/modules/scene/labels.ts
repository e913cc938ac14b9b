/**
 * `jump to`: going on at a `#label` of a scene. The label is given as a string, since a resume
 * would take an anchor in the call itself for the one that it seeks.
 */
import { Fault } from "../../../diagnostics/fault.ts";
import { anchorAsLabel, unknownEntry } from "../../../hints/problems.ts";
import type { Branch } from "../../../vm/branch.ts";
import { resolve } from "../../../vm/lookup.ts";
import type { Continuation, Machine } from "../../../vm/machine.ts";
import { Binding, outward, Scope } from "../../../vm/scope.ts";
import { Script } from "../../../vm/values/script.ts";
import { Anchor, type Value } from "../../../vm/values/value.ts";
import { callFrom } from "../../standard/resuming.ts";
import { endPerformance, type Mark, marks, settle, settled } from "../flow.ts";
import { added, type Export } from "../module.ts";
import { readStack, sceneNamed } from "./scenes.ts";
import { countVisit, labelPlace, visitsTo } from "./visits.ts";
import { destination, endStage, leave, type Stage, unwindTo } from "./transitions.ts";

export function labelIn(body: Value | undefined, name: string): Anchor {
  const { template, scope } = body instanceof Script ? body.value : {} as Partial<Script["value"]>;
  const codes = [template, scope?.attached];
  if (codes.some((code) => code?.mentions.anchors.has(name))) return new Anchor(name);
  const known = codes.flatMap((code) => [...code?.mentions.anchors ?? []]);
  throw Fault.of(unknownEntry("label", name, [...new Set(known)]));
}

/** The innermost stage, and the frame right above it of the scene that is played there. */
function sceneFrames(vm: Machine): [Mark<Stage>, Mark<[Script]>] {
  const stage = marks(vm, endStage).next().value;
  const played = [...marks(vm, endPerformance)].find(({ parent }) => parent === stage);
  if (stage && played) return [stage, played];
  throw new Fault("no-scene", "No scene is being played here, so there is no label to jump to.", {
    hint: 'name the scene too: `jump to("scene", "label")`',
  });
}

/** The scopes of the scene's own lines and parameters, innermost first, as seen from a call in it. */
function scopesOf({ value: { scope: home } }: Script, caller: Scope): Scope[] {
  for (let from: Scope | null = caller; from !== null; from = from.caller) {
    const around = [...outward(from)];
    const inside = around.slice(0, Math.max(0, around.indexOf(home)));
    // Below the scene's definition come its call and its block; the rest are those of its lines.
    if (inside.length > 0) return inside.filter(({ depth }) => depth <= home.depth + 2);
  }
  return [];
}

export const jump: Continuation<[Anchor, Scope]> = (_, vm, [label, caller]) => {
  const { branch } = vm;
  const [{ args: [, outer, height, loading] }, played] = sceneFrames(vm);
  const [script] = played.args;
  const body = script.value;
  const scopes = scopesOf(script, caller);
  // The lines above the label are not run again, so what they defined is handed on.
  const kept = new Scope(body.scope, "plain", 0, branch.epoch);
  for (const { name, variable, own } of scopes.flatMap((scope) => branch.bindings(scope))) {
    if (own && kept.get(name) === null) kept.set(new Binding(name, variable, true, 0));
  }
  const args = body.template.variables.map((name) =>
    branch.read(resolve(scopes[0] ?? kept, name, branch)!.variable)
  );
  unwindTo(vm, played, height, loading);
  vm.after(settle, [outer]);
  return callFrom(vm, body.below(kept), label, outer, args);
};

export const leaveForLabel: Continuation<[Value[], Anchor]> = (_, vm, args) => leave(vm, ...args);

function refuse([first, second = first]: [Value, Value?]): never {
  throw Fault.of(anchorAsLabel((second as Anchor).name));
}

function sceneHere(branch: Branch): string {
  const scene = readStack(branch).at(-1)?.items[0];
  if (scene !== undefined) return scene;
  throw new Fault("no-scene", "No scene is being played here, so this is no label of one.");
}

function labelVisits(scene: string, label: string, branch: Branch): number {
  labelIn(sceneNamed(scene, branch).handlers.enter, label);
  return visitsTo(labelPlace(scene, label), branch);
}

export const LABELS: readonly Export[] = [
  added("jump to", "(label::is string)", ([name]: [string], vm, caller) => {
    vm.after(jump, [labelIn(sceneFrames(vm)[1].args[0], name), caller]);
    return settled(vm, caller);
  }),
  added(
    "jump to",
    "(scene::is string, label::is string)",
    ([name, label]: [string, string], vm, caller) => {
      const { handlers: { enter } } = destination(vm.branch, name, []);
      vm.after(leaveForLabel, [[name], labelIn(enter, label)]);
      return settled(vm, caller);
    },
  ),
  added("jump to", "(label::is anchor)", refuse),
  added("jump to", "(scene::is string, label::is anchor)", refuse),
  added(
    "visit",
    "(label::is anchor)",
    ([{ name }]: [Anchor], { branch }) => countVisit(labelPlace(sceneHere(branch), name), branch),
  ),
  added(
    "label visits",
    "(label::is string)",
    ([label]: [string], { branch }) => labelVisits(sceneHere(branch), label, branch),
  ),
  added(
    "label visits",
    "(scene::is string, label::is string)",
    ([scene, label]: [string, string], { branch }) => labelVisits(scene, label, branch),
  ),
];
