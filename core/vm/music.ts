/** The music that is playing. It is a setting, so that a save knows it however long ago it began. */
import type { Branch } from "./branch.ts";
import { changeSetting, setting } from "./settings.ts";
import type { Text } from "./values/value.ts";

export const MUSIC = "music";

export function musicIn(branch: Branch): string | null {
  const file = setting(branch, MUSIC);
  return typeof file === "string" ? file : null;
}

/** For a line that is sent or an option that is taken. `false` and `""` stand for silence. */
export function followMusic({ parts }: Text, branch: Branch): void {
  for (let index = 0; index < parts.length; index++) {
    const { entries } = parts[index].tags;
    const tag = entries.size === 0 ? undefined : entries.get(MUSIC)?.value;
    if (typeof tag !== "string" && tag !== false) continue;
    if ((tag || null) !== musicIn(branch)) changeSetting(branch, MUSIC, tag || null);
  }
}
