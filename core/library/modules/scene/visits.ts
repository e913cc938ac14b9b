/** Counting the visits to a place: a scene, or a label of one, which is named `scene#label`. */
import type { Name } from "../../../vm/compiler/names.ts";
import type { Branch } from "../../../vm/branch.ts";
import { setting, settingName } from "../../../vm/settings.ts";
import { noteTurn, scriptTurnKey } from "../story/turns.ts";

/** Scenes are counted as ink counts knots and stitches. */
export const INK_VISITS: Name = settingName("ink/visits");

export const labelPlace = (scene: string, label: string): string => `${scene}#${label}`;

const visitsKey = (place: string): string => `std:scene/visits/${place}`;

export function visitsTo(place: string, branch: Branch): number {
  const visits = branch.persisted(visitsKey(place));
  return typeof visits === "number" ? visits : 0;
}

export function countVisit(place: string, branch: Branch): null {
  branch.persist(visitsKey(place), visitsTo(place, branch) + 1);
  noteTurn(scriptTurnKey(place), branch);
  return null;
}

export const knotOf = (scene: string): string => scene.split(".", 1)[0];

/** To ink, `inn.bar` is a part of `inn`, and only coming from outside a place is a visit. */
export function countEntry(scene: string, from: string | undefined, branch: Branch): void {
  if (!setting(branch, INK_VISITS)) return void countVisit(scene, branch);
  const knot = knotOf(scene);
  if (from === undefined || knotOf(from) !== knot) countVisit(knot, branch);
  if (scene !== knot && scene !== from) countVisit(scene, branch);
}
