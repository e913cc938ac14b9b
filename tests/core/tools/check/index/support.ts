import { StoryIndex } from "../../../../../core/tools/check/index/story_index.ts";

export const MAIN = "main.ans";

/** Indexes `marked`, in which `‸` stands for the cursor. */
export function indexOf(marked, files = {}, options = {}) {
  const above = marked.split("‸")[0].replace(/^\ufeff/, "").split(/\r\n?|\n/);
  const cursor = { line: above.length - 1, character: above.at(-1).length };
  const load = (path) => files[path];
  const index = new StoryIndex(marked.replace("‸", ""), { source: MAIN, load, ...options });
  return { index, cursor, name: index.nameAt(MAIN, cursor) };
}

/** `line:character` of a name or a definition, with its file unless that is the first. */
export function placeOf({ location, origin }) {
  if (location === undefined) return origin;
  const { file, start } = location;
  return `${file === MAIN ? "" : `${file}:`}${start.line}:${start.character}`;
}
