/** A story with all that a player needs, for `compile` and for an editor's preview. */
import type { Diagnostic } from "../../mod.ts";
import { editionOf, type Pack } from "../../core/tools/mod.ts";
import type { ProjectFlags } from "../story/project.ts";
import { type Assets, mediaOf } from "./assets.ts";
import { type GatherOptions, gatherStory } from "./gather.ts";
import { defaultTitle, idNameFor, saveNameFor } from "./names.ts";
import type { Dressing } from "./page.ts";
import { packStyleSheet } from "./style_sheet.ts";

export interface PackOptions extends ProjectFlags, Pick<GatherOptions, "onShare"> {
  readonly saveName?: string;
}

export interface Packed {
  readonly pack: Pack;
  readonly dressing: Dressing;
}

/** A page shows nothing until all of it has arrived. */
export const LARGE_PAGE = 10e6;

export function titleOf(file: string, { title }: PackOptions): string {
  return title?.trim() || defaultTitle(file);
}

/** Reports the story's faults, and gives nothing if one is an error. Only a page has `assets`. */
export async function packStory(
  file: string,
  options: PackOptions,
  report: (diagnostic: Diagnostic) => void,
  assets?: Assets,
): Promise<Packed | undefined> {
  const media = new Map<string, string>();
  let css = "";
  let ownTitle: string | undefined;
  const onGathered: GatherOptions["onGathered"] = (story, gathered) => {
    ownTitle = story.conversion?.settings.title;
    if (assets === undefined) return;
    for (const [name, path] of mediaOf(story, gathered, report)) media.set(name, assets.add(path));
    if (options.css !== undefined) css = packStyleSheet(story, options.css, assets);
  };
  const gathered = await gatherStory(file, { ...options, onGathered }, report);
  if (gathered === undefined) return undefined;
  const { id, stdlib, seed, limits } = options;
  const title = titleOf(file, { ...options, title: options.title ?? ownTitle });
  const saveName = saveNameFor(options.saveName ?? title);
  const idName = id === undefined ? undefined : idNameFor(id);
  const edition = editionOf([gathered.entry, gathered.host, ...gathered.files]);
  return {
    pack: { ...gathered, title, saveName, idName, id, edition, stdlib, seed, limits },
    dressing: { media, css, source: assets?.beside.size ? "'self'" : undefined },
  };
}
