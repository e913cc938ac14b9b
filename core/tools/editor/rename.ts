/** Renaming: why a name may not change, what it may become, and proof that the story means the same. */
import { tokenize } from "../../syntax/tokens.ts";
import { isLabel, type StoryIndex } from "../check/index/story_index.ts";
import type { Definition, Location, Name, Obstacle } from "../check/index/types.ts";
import { groupBy } from "../groups.ts";
import type { Edit } from "./page.ts";

const OBSTACLES: Readonly<Record<Obstacle, string>> = {
  library: "it belongs to the library",
  game: "it belongs to the game",
  called: "the library or the game calls it by this name",
  broken: "a file that uses it has a syntax error. Mend that first",
  unseen: "a file or a scene of the story is missing, or is only known when the story runs",
  computed: "the story computes names of this kind, and one of them may be this one",
  string: "it is also written as a string, which may stand for it",
  doubtful: "somewhere it is not clear what a name spelt like this stands for",
};

export function obstacleText(obstacle: Obstacle): string {
  return OBSTACLES[obstacle];
}

/** What is wrong with `wanted` as a new name for `definition`, if anything. */
export function faultOfName(wanted: string, { kind }: Definition): string | undefined {
  if (wanted === "") return "the new name is empty";
  if (isLabel(kind) && kind !== "anchor") {
    const isPlain = !/["{\\\p{Cc}]/u.test(wanted);
    return isPlain ? undefined : 'the new name may not hold `"`, `{`, `\\` or a line break';
  }
  const [first, ...rest] = tokenize(kind === "anchor" ? `#${wanted}` : wanted);
  const isName = first?.kind === (kind === "anchor" ? "anchor" : "name") && rest.length === 0;
  return isName && !wanted.includes("_")
    ? undefined
    : "a name is made of letters, digits and spaces, and starts with a letter";
}

/** By file. */
export function editsFor(names: readonly Name[], newText: string): Map<string, Edit[]> {
  const byFile = groupBy(names.map(({ location }) => location), ({ file }) => file);
  return new Map(
    [...byFile].map(([file, places]) => [
      file,
      places.map(({ start, end }) => ({ range: { start, end }, newText })),
    ]),
  );
}

/** What each name of each file stands for, in terms that renaming does not change. */
function meanings(index: StoryIndex): Map<string, string[]> {
  const keyOf = ({ file, start }: Location): string => `${start.line}:${start.character}:${file}`;
  const all = index.files.flatMap((file) => index.namesIn(file));
  const numbers = new Map(all.map(({ location }, number) => [keyOf(location), number]));
  const identity = ({ location, origin, name }: Definition): number | string =>
    (location && numbers.get(keyOf(location))) ?? `${origin} ${name}`;
  return new Map(index.files.map((file) => [
    file,
    index.namesIn(file).map(({ definitions }) => definitions.map(identity).sort().join()),
  ]));
}

/** The first name of `before` that stands for something else in `after`. */
export function changeOfMeaning(before: StoryIndex, after: StoryIndex): Name | undefined {
  const now = meanings(after);
  for (const [file, old] of meanings(before)) {
    const at = old.findIndex((meaning, at) => meaning !== now.get(file)?.[at]);
    if (at >= 0) return before.namesIn(file)[at];
  }
  return undefined;
}
