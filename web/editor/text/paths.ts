/** The places where a story names its own files. */
import type { ChangeSpec } from "@codemirror/state";
import { PROJECT_FILE, type Token, tokenize } from "../../../core/tools/mod.ts";
import { kindOf } from "../files/kinds.ts";
import type { StoryFile } from "../files/story_file.ts";

const quoted = (path: string): string => `"${path.replace(/[{}]/g, "\\$&")}"`;

const stringsOf = (text: string, path: string): Token[] =>
  tokenize(text).filter((token) => token.kind === "string" && token.text === quoted(path));

/** Adds a line after the last `include`. Nothing for a story that does not work with those. */
export function withInclude(entry: string, path: string): ChangeSpec | undefined {
  const last = [...entry.matchAll(/^include\(.*\).*$/gm)].at(-1);
  return last && { from: last.index + last[0].length, insert: `\ninclude(${quoted(path)})` };
}

/** Each line that only includes `path`. An indented one belongs to the block above, and stays. */
export function withoutIncludes({ name, text }: StoryFile, path: string): ChangeSpec[] {
  if (text === undefined || kindOf(name) !== "story") return [];
  return stringsOf(text, path).flatMap(({ at, end }) => {
    const from = text.lastIndexOf("\n", at) + 1;
    const rest = /^ *\)[ \t]*(\/\/.*)?(\n|$)/.exec(text.slice(end));
    return rest && /^include *\( *$/.test(text.slice(from, at))
      ? [{ from, to: end + rest[0].length }]
      : [];
  });
}

/** Each string in `file` that is the old path and nothing else. Prose is left alone. */
export function renamings({ name, text }: StoryFile, old: string, path: string): ChangeSpec[] {
  if (text === undefined) return [];
  if (name === PROJECT_FILE) {
    return [...text.matchAll(/"(?:[^"\\\n]|\\.)*"/g)].filter(([found]) => found === `"${old}"`)
      .map(({ index }) => ({ from: index + 1, to: index + 1 + old.length, insert: path }));
  }
  if (kindOf(name) !== "story") return [];
  return stringsOf(text, old).map(({ at, end }) => ({ from: at, to: end, insert: quoted(path) }));
}
