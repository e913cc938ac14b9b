/** Opening the story in the editor as a command would. */
import { defaultLimits } from "../../../mod.ts";
import type { PackOptions } from "../../compile/pack.ts";
import { locateStory } from "../../story/locate.ts";
import type { OpenOptions } from "../../story/open.ts";

/** Warnings are the language server's to show. The editor's worker sets the limits as it starts. */
export const FLAGS = { limits: { ...defaultLimits }, warn: (): void => {} };

/** The story's entry, and all that its project says of it. */
export async function locateWhole(
  path: string,
  flags: OpenOptions = FLAGS,
): Promise<{ file: string; options: PackOptions }> {
  const { file, project, options } = await locateStory(path, flags);
  return { file, options: { ...options, ...project?.packingOptions() } };
}
