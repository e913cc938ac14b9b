/** The load graph of a story as the commands open it. */
import type { Loader, Program } from "../../mod.ts";
import { editionOf, intact, type LoadGraph, loadGraph, parseAll } from "../../core/tools/mod.ts";
import { StoryFolder } from "./folder.ts";
import type { OpenOptions } from "./open.ts";
import type { Story } from "./story.ts";

/** Reads all that the entry and `others` load. Throws if a file is refused or has a syntax error. */
export function reach(story: Story, others: readonly Program[] = []): LoadGraph {
  return intact(graphOf(story, others, story.load));
}

/** With the files `others` too. A loaded file may be broken, and no warning about one is shown. */
export function tolerantGraph(story: Story, others: readonly string[] = []): LoadGraph {
  const { entry, host, settings: { stdlib: language, limits } } = story;
  const load: Loader = (name) => story.read(name)?.text;
  const options = {
    language,
    limits,
    host: host && parseAll(host.text, host.name, { limits }).program,
  };
  return loadGraph([entry.name, ...others], load, options);
}

/** A file that play has not got to may be broken, and its warnings wait until play does. */
export function editionOnDisk(story: Story): string {
  const { programs } = graphOf(story, [], (name) => story.read(name)?.text);
  return editionOf([story.host, ...programs.map(({ source }) => story.read(source.name))]);
}

/** The paths of `entries` and of all that they load. Broken files are read as far as they can be. */
export function filesReached(
  entries: readonly string[],
  root: string,
  { limits, stdlib: language }: OpenOptions,
): string[] {
  const folder = new StoryFolder(root, { limits, warn: () => {} });
  const names = entries.map((path) => folder.nameOf(path));
  const { programs } = loadGraph(names, (name) => folder.read(name), { language, limits });
  return programs.map(({ source }) => folder.displayPath(source.name));
}

function graphOf(story: Story, others: readonly Program[], load: Loader): LoadGraph {
  const { host, settings: { stdlib: language, limits } } = story;
  const options = { language, limits, host: host && story.program(host) };
  return loadGraph([story.program(), ...others], load, options);
}

/** The paths of a story's own files, as far as they are known without playing it. */
export function inputsOf(story: Story): string[] {
  const { entry, host, translation } = story;
  const loaded = tolerantGraph(story, [...story.loaded.keys()]).programs.map(({ source }) =>
    source
  );
  return [entry, host, translation, ...loaded].flatMap((file) =>
    file ? story.displayPath(file.name) : []
  );
}
