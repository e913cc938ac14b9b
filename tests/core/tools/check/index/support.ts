import { CheckedStory, complete } from "../../../../../core/tools/editor/mod.ts";

export const MAIN = "main.ans";

export function indexed(entry, options) {
  const checked = complete(CheckedStory.of({ ...options, entry, included: [] }));
  return { index: complete(checked.index()), diagnostics: checked.diagnostics };
}

/** Indexes `marked`, in which `‸` stands for the cursor. */
export function indexOf(marked, files = {}, options = {}) {
  const above = marked.split("‸")[0].replace(/^\ufeff/, "").split(/\r\n?|\n/);
  const cursor = { line: above.length - 1, character: above.at(-1).length };
  const load = (path) => files[path];
  const index = indexed(marked.replace("‸", ""), { source: MAIN, load, ...options }).index;
  return { index, cursor, name: index.nameAt(MAIN, cursor) };
}

/** `line:character` of a name or a definition, with its file unless that is the first. */
export function placeOf({ location, origin }) {
  if (location === undefined) return origin;
  const { file, start } = location;
  return `${file === MAIN ? "" : `${file}:`}${start.line}:${start.character}`;
}

/** Nothing if there is an obstacle. */
export function namesToRename(index, name) {
  const names = index.namesToRename(name);
  return Array.isArray(names) ? names : undefined;
}
