/** What the panels show of the whole story, and its export: the work of the commands of those names. */
import type { Diagnostic } from "../../../mod.ts";
import {
  diagramOf,
  graphOf,
  type LoadGraph,
  loadGraph,
  mediaKindOf,
  sceneGraphOf,
} from "../../../core/tools/mod.ts";
import { type SpeakerCount, wordCounts } from "../../../core/tools/editor/mod.ts";
import type { Explored, Exported, Named } from "../../../web/editor/engine.ts";
import type { PageCode } from "../../../web/editor/setup.ts";
import { buildArchive } from "../../compile/archive.ts";
import { Assets } from "../../compile/assets.ts";
import { LARGE_PAGE, packStory } from "../../compile/pack.ts";
import { renderPage } from "../../compile/page.ts";
import { DEFAULT_SEED } from "../../explore/progress.ts";
import { stretches } from "../../explore/report.ts";
import { explore } from "../../explore/search.ts";
import { toBareSvg } from "../../graph/svg.ts";
import { statOf } from "../../story/find_project.ts";
import { openLocated } from "../../story/locate.ts";
import type { Story } from "../../story/story.ts";
import { faultAt } from "./faults.ts";
import { contents } from "./memory_disk.ts";
import { FLAGS, locateWhole } from "./opening.ts";

let latest: Story;

/** It stays the same function, since parses are remembered for each loader. */
const load = (name: string): string | undefined => latest.read(name)?.text;

/** Broken files are read as far as they can be, so that a panel stays while a line is typed. */
async function read(path: string): Promise<[Story, LoadGraph]> {
  const story = latest = await openLocated(path, FLAGS);
  const host = story.host && loadGraph([story.host.name], () => story.host!.text).programs[0];
  return [story, loadGraph([story.entry.name], load, { host })];
}

export async function scenesIn(path: string): Promise<Named[]> {
  const [story, files] = await read(path);
  return sceneGraphOf(files).nodes.filter(({ kind }) => kind === "scene").map((
    { label, position },
  ) => ({ text: label, place: { ...position, file: story.displayPath(position.file) } }));
}

/** Of a story without scenes, it draws the options. */
export async function graphIn(path: string): Promise<string> {
  const [story, files] = await read(path);
  const scenes = sceneGraphOf(files);
  const graph = scenes.nodes.length > 1 ? scenes : graphOf(files);
  const { boxes, ...diagram } = diagramOf(graph);
  const placeOf = (id: number): string => {
    const { file, line } = graph.nodes[id].position;
    return `${story.displayPath(file)}:${line}`;
  };
  return toBareSvg({ ...diagram, boxes: boxes.map((box) => ({ ...box, place: placeOf(box.id) })) });
}

export async function wordsIn(path: string): Promise<SpeakerCount[]> {
  return wordCounts((await read(path))[1]);
}

export async function exploreIn(path: string): Promise<Explored> {
  const story = await openLocated(path, { ...FLAGS, seed: DEFAULT_SEED });
  const observer = { progress(): void {}, isInterrupted: (): boolean => false };
  const { coverage, findings, deadEnds, runs, exhaustive } = await explore(
    story,
    { jobs: 1 },
    observer,
  )
    .catch((error) => {
      throw story.locateError(error);
    });
  return {
    faults: [...findings, ...deadEnds].map(({ diagnostic }) => faultAt(story.locate(diagnostic))),
    unreached: stretches(coverage).map(({ 0: { file, outline }, length }) => ({
      text: outline.code,
      place: { file: story.displayPath(file), line: outline.line },
      count: length,
    })),
    reached: coverage.linesReached,
    total: coverage.lines.length,
    runs,
    isExhaustive: exhaustive,
  };
}

/** One page or, if its pictures and sounds would make that large, an archive. */
export async function exportGame(path: string, code: PageCode): Promise<Exported> {
  const { file, options } = await locateWhole(path);
  const size = [...contents.keys()].filter(mediaKindOf)
    .reduce((sum, name) => sum + statOf(name)!.size, 0);
  // In a page, three bytes take four.
  const isArchive = size * 4 / 3 > LARGE_PAGE;
  const found: Diagnostic[] = [];
  const assets = new Assets(isArchive);
  const packed = await packStory(file, options, (fault) => found.push(fault), assets);
  const faults = found.map(faultAt);
  if (packed === undefined) return { faults };
  const page = renderPage(packed.pack, packed.dressing, code);
  const content = isArchive ? buildArchive(page, assets.beside) as BlobPart : page;
  const [extension, type] = isArchive ? ["zip", "application/zip"] : ["html", "text/html"];
  return { game: new File([content], `${packed.pack.saveName}.${extension}`, { type }), faults };
}
