/** The script for a recording session: all that each speaker says, under the IDs that games get. */
import { counterpart } from "../../library/modules/story/memory.ts";
import type { Node, Program, TextNode } from "../../syntax/ast.ts";
import { literalWords } from "../../syntax/forms.ts";
import { walk } from "../../syntax/walk.ts";
import { variantOf } from "../../vm/variants.ts";
import { groupBy } from "../groups.ts";
import { optionText } from "../outline/texts.ts";
import type { Resolver } from "../project/resolver.ts";
import { Constants } from "./constants.ts";
import type { TranslationEntry } from "./entry.ts";
import { idOf, isLine, type KeptLines } from "./line_ids.ts";
import { isTranslated, matchEntries } from "./matching.ts";
import { PlaceholderCheck } from "./placeholders.ts";
import { isListed, type Unit, unitsOf } from "./units.ts";
import { Variants } from "./variants.ts";
import { ESCAPED_STAR, isPlaceholder } from "./wording.ts";

/** One recording. */
export interface Take {
  readonly speaker: string;
  /** A `*` stands for what is only known when the story runs. */
  readonly id: string;
  readonly kind: "line" | "option";
  readonly text: string;
  /** The original words of a stale recording. */
  readonly recordedAs?: string;
  /** Each place where it is said. */
  readonly positions: readonly string[];
  readonly notes: readonly string[];
}

const NOTES = {
  speaker: "the speaker is only known when the story runs",
  variants: "its variants cannot be listed",
  values: "holds a value that is only known when the story runs",
  untranslated: "not translated yet",
  shared: "shares its ID with other words",
  namesake: "another name has the same translation as this speaker's, so the ID may be wrong",
};

/** The finished translation of each unit that has one, as the text that is played in its place. */
function translatedTexts(
  units: readonly Unit[],
  entries: readonly TranslationEntry[],
  check: PlaceholderCheck,
): Map<Unit, TextNode> {
  const texts = new Map<Unit, TextNode>();
  const live = entries.filter(({ obsolete }) => !obsolete);
  for (const [unit, { entry }] of matchEntries(units, live)) {
    if (entry.review || !isTranslated(entry)) continue;
    const parts = check.judge(unit, entry).pieces?.map((piece) =>
      isPlaceholder(piece)
        ? piece.code
        : unit.hasMarkup
        ? piece.replaceAll(ESCAPED_STAR, "*")
        : piece
    );
    if (parts === undefined) continue;
    const { source, at, end } = unit.node;
    texts.set(unit, { kind: "text", source, at, end, parts });
  }
  return texts;
}

/** The names that a game cannot tell from another once they are translated. */
function namesakes(units: readonly Unit[], texts: ReadonlyMap<Unit, TextNode>): Set<string> {
  const shown = new Map(units.map(({ speakerName = "" }) => [speakerName, speakerName]));
  for (const [unit, text] of texts) {
    if (!isLine(unit)) shown.set(literalWords(unit.node) ?? "", literalWords(text) ?? "");
  }
  const alike = groupBy(shown.keys(), (name) => name ? shown.get(name) : undefined);
  return new Set([...alike.values()].filter((names) => names.length > 1).flat());
}

function optionsIn(story: readonly Program[], names: Resolver): Set<Node | undefined> {
  const options = new Set<Node | undefined>();
  for (const { body } of story) walk(body, (node) => void options.add(optionText(node, names)));
  return options;
}

/** The end of the ID, and the words, for each variant of `line` when it is played as `played`. */
function readings(line: Node, played: Node, variants: Variants): [string, string][] {
  return variants.picksIn(played)?.map((picks) => {
    const inLine = new Map(
      Array.from(picks, ([call, item]) => [counterpart(call, played, line), item]),
    );
    return [variantOf(line, (call) => inLine.get(call)), variants.wordsOf(played, picks)];
  }) ?? [["-*", variants.wordsOf(played, new Map())]];
}

/** One take for the same words under the same ID. */
function merged(takes: readonly Take[]): Take[] {
  return [...groupBy(takes, ({ id }) => id).values()].flatMap((sameId) => {
    const wordings = [...groupBy(sameId, ({ text }) => text).values()];
    return wordings.map((same): Take => ({
      ...same[0],
      kind: same.some(({ kind }) => kind === "line") ? "line" : "option",
      positions: [...new Set(same.flatMap(({ positions }) => positions))],
      notes: [...same[0].notes, ...wordings.length > 1 ? [NOTES.shared] : []],
    }));
  });
}

/** By speaker, and then in the story's order. With `translation`, it has that one's words. */
export function recordingScript(
  story: readonly Program[],
  lines: KeptLines = {},
  translation?: readonly TranslationEntry[],
): Take[] {
  const units = unitsOf(story).filter(isListed);
  const constants = new Constants(story);
  const variants = new Variants(constants);
  const options = optionsIn(story, constants.names);
  const texts = translatedTexts(units, translation ?? [], new PlaceholderCheck(story, {}));
  const confused = namesakes(units, texts);
  const takes = units.filter(isLine).flatMap((unit) => {
    const { node, speaker, speakerName, position } = unit;
    return readings(node, texts.get(unit) ?? node, variants).map(([variant, text]): Take => ({
      speaker,
      id: idOf(unit, { lines }) + variant,
      kind: options.has(node.kind === "text" ? node : node.code) ? "option" : "line",
      text,
      recordedAs: lines[idOf(unit)]?.recordedAs,
      positions: [position],
      notes: [
        speakerName === undefined && NOTES.speaker,
        variant === "-*" ? NOTES.variants : /\{.+\}/s.test(text) && NOTES.values,
        translation !== undefined && !texts.has(unit) && NOTES.untranslated,
        confused.has(speakerName ?? "") && NOTES.namesake,
      ].filter((note) => note !== false),
    }));
  });
  const spoken = merged(takes.filter(({ text }) => text.trim() !== ""));
  return [...groupBy(spoken, ({ speaker }) => speaker.toLowerCase()).values()].flat();
}
