/** The places where a story names its own files. */
import type { ChangeSpec } from "@codemirror/state";
import { PROJECT_FILE, tokenize } from "../../../core/tools/mod.ts";
import { kindOf } from "../files/kinds.ts";
import type { StoryFile } from "../files/story_file.ts";

const quoted = (path: string): string => `"${path.replace(/[{}]/g, "\\$&")}"`;

/** Adds a line after the last `include`. Nothing for a story that does not work with those. */
export function withInclude(entry: string, path: string): ChangeSpec | undefined {
  const last = [...entry.matchAll(/^include\(.*\).*$/gm)].at(-1);
  return last && { from: last.index + last[0].length, insert: `\ninclude(${quoted(path)})` };
}

/** Each string in `file` that is the old path and nothing else. Prose is left alone. */
export function renamings({ name, text }: StoryFile, old: string, path: string): ChangeSpec[] {
  if (text === undefined) return [];
  if (name === PROJECT_FILE) {
    return [...text.matchAll(/"(?:[^"\\\n]|\\.)*"/g)].filter(([found]) => found === `"${old}"`)
      .map(({ index }) => ({ from: index + 1, to: index + 1 + old.length, insert: path }));
  }
  if (kindOf(name) !== "story") return [];
  return tokenize(text).filter((token) => token.kind === "string" && token.text === quoted(old))
    .map(({ at, end }) => ({ from: at, to: end, insert: quoted(path) }));
}
