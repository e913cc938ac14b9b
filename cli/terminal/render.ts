/** A story's lines as rows for the terminal. */
import { type Session, type TextLine, visible } from "../../mod.ts";
import {
  plainOption,
  shownStatusBar,
  speakerOf,
  spelledOption,
  spelledOut,
} from "../../core/tools/mod.ts";
import { ACCENT, DIM, type Style, styleOfSpeaker, styleOfTags } from "./style.ts";
import { type Layout, type Span, wrap } from "./wrap.ts";

export type StyledLine = Pick<TextLine, "text" | "parts">;
export type StyledOption = StyledLine & { readonly disabled?: boolean };

/** `above` is the line before it, whose picture is not named again. */
export function renderLine(line: StyledLine, layout: Layout, above?: StyledLine): string[] {
  return spelledOut(line, above).flatMap((words) => renderWords(words, layout));
}

/** Its items, set apart from the story. */
export function renderStatusBar(session: Session | undefined, layout: Layout): string[] {
  const items = (session ? shownStatusBar(session) : []).flatMap((line) => spelledOut(line));
  const spans = items.flatMap((item, index): Span[] => {
    const speaker = speakerOf(item);
    const name = speaker === undefined ? "" : `${visible(speaker)}: `;
    return [
      { text: index === 0 ? "" : " │ ", style: DIM },
      { text: name, style: "" },
      ...spansOf(item),
    ];
  });
  return items.length === 0 ? [] : wrap(spans, { ...layout, width: layout.width - 1 });
}

function renderWords(line: StyledLine, layout: Layout): string[] {
  const speaker = speakerOf(line);
  if (speaker === undefined) return wrap(spansOf(line), layout);
  const name = { text: `${visible(speaker)}:`, style: styleOfSpeaker(speaker) };
  return wrap([name, { text: " ", style: "" }, ...spansOf(line)], { ...layout, indent: 2 });
}

export function renderOption(given: StyledOption, layout: Layout): string[] {
  const option = spelledOption(given);
  if (!option.disabled) return wrap(spansOf(option), layout);
  return wrap([{ text: plainOption(option), style: DIM }], layout);
}

/** The option that was taken, as it stays in the story's text. */
export function renderChosen(option: StyledLine, layout: Layout): string[] {
  const { text } = spelledOption(option);
  return wrap([{ text: `> ${visible(text)}`, style: ACCENT }], { ...layout, indent: 2 });
}

/** The end of a session's history, in whole entries that take about `height` rows. */
export function renderHistory(
  history: Session["history"],
  layout: Layout,
  height: number,
): string[] {
  let rows: string[] = [];
  for (let index = history.length - 1; index >= 0; index--) {
    const { type, line, typed } = history[index];
    const entry = type === "line"
      ? renderLine(line, layout, history[index - 1]?.line)
      : [...typed ? [] : [""], ...renderChosen(line, layout), ...rows[0] === "" ? [] : [""]];
    if (rows.length > 0 && rows.length + entry.length > height) break;
    rows = entry.concat(rows);
  }
  return rows[0] === "" ? rows.slice(1) : rows;
}

/** Words of the player's own, set apart from the story's. */
export function renderNote(text: string, layout: Layout, style: Style = DIM): string[] {
  return wrap([{ text: visible(text), style }], layout);
}

function spansOf({ parts }: StyledLine): Span[] {
  return parts.map(({ text, tags }) => ({ text: visible(text), style: styleOfTags(tags) }));
}
