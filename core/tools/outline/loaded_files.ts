/** The files of a story, and which of them each `load` gives. */
import type { Loader } from "../../api/types.ts";
import { loadCandidates } from "../../files/paths.ts";
import type { Node, Program } from "../../syntax/ast.ts";
import { loadsIn, reachedFiles } from "../project/reached_files.ts";

export interface StoryFiles {
  /** The entry first. */
  readonly programs: readonly Program[];
  readonly loads: ReadonlyMap<Node, Program>;
  /** The built-in modules that are loaded anywhere. */
  readonly modules: ReadonlySet<string>;
}

/** A file that is missing is left out; whatever `load` or the parser throws is passed on. */
export function storyFiles(entry: Program, load: Loader = () => undefined): StoryFiles {
  const { programs } = reachedFiles([entry], load);
  const byName = new Map(programs.map((program) => [program.source.name, program]));
  const loads = new Map<Node, Program>();
  const modules = new Set<string>();
  for (const program of programs) {
    for (const { call, path } of loadsIn(program)) {
      if (path === undefined) continue;
      const found = loadCandidates(path, program.source.name).find((name) => byName.has(name));
      if (path.startsWith("std:")) modules.add(path);
      else if (found !== undefined) loads.set(call, byName.get(found)!);
    }
  }
  return { programs, loads, modules };
}
