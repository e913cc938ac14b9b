/** How much each speaker says, counted in the story's text and not in a playthrough. */
import type { Node } from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";
import { groupBy } from "../groups.ts";
import { optionText } from "../outline/texts.ts";
import type { LoadGraph } from "../project/load_graph.ts";
import { isLine } from "../translation/line_ids.ts";
import { isListed, type Unit, unitsOf } from "../translation/units.ts";
import { isPlaceholder } from "../translation/wording.ts";

export interface SpeakerCount {
  /** Empty for narration, and `null` for the options, whoever says them. */
  readonly speaker: string | null;
  readonly lines: number;
  readonly words: number;
}

/** Those who say most come first. What stands in `{…}` counts only if it is a text itself. */
export function wordCounts({ programs, names }: LoadGraph): SpeakerCount[] {
  const options = new Set<Node | undefined>();
  for (const { body } of programs) walk(body, (node) => void options.add(optionText(node, names)));
  const optionPlaces = new Set([...options].map((node) => `${node?.source.name} ${node?.end}`));
  // The text of a line of the cast is another node, without the name, which ends where it does.
  const speakerOf = ({ node, speaker }: Unit): string | null =>
    optionPlaces.has(`${node.source.name} ${node.end}`) ? null : speaker;
  // Chinese and Japanese have no spaces to count by. A hyphen does not part words.
  const segmenter = new Intl.Segmenter("en", { granularity: "word" });
  const wordsIn = ({ pieces }: Unit): number => {
    const text = pieces.filter((piece) => !isPlaceholder(piece)).join("");
    return [...segmenter.segment(text.replace(/(?<=[\p{L}\p{N}])-(?=[\p{L}\p{N}])/gu, ""))]
      .filter(({ isWordLike }) => isWordLike).length;
  };
  const lines = unitsOf(programs).filter((unit) => isListed(unit) && isLine(unit));
  return [...groupBy(lines, speakerOf)].map(([speaker, units]) => ({
    speaker,
    lines: units.length,
    words: units.reduce((sum, unit) => sum + wordsIn(unit), 0),
  })).sort((a, b) => b.words - a.words);
}
