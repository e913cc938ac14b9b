/** Lines and options as plain text. */
import type { ChoiceOption, TextLine } from "../../api/types.ts";
import { visible } from "../../diagnostics/terminal_text.ts";

/** Who says a line: its `speaker` or `from` tag. A quotation further along does not count. */
export function speakerOf(line: Pick<TextLine, "parts">): string | undefined {
  for (const { text, tags } of line.parts) {
    const speaker = tags.speaker ?? tags.from;
    if (typeof speaker === "number") return String(speaker);
    if (typeof speaker === "string" && speaker !== "") return speaker;
    if (text !== "") break;
  }
  return undefined;
}

/** `Name: line`, safe to print. */
export function plainLine(line: Pick<TextLine, "text" | "parts">): string {
  const speaker = speakerOf(line);
  return visible(speaker === undefined ? line.text : `${speaker}: ${line.text}`);
}

type PlainOption = Pick<ChoiceOption, "text"> & Partial<Pick<ChoiceOption, "disabled">>;

/** Follows an option that cannot be taken. Saved transcripts hold it. */
const DISABLED_MARK = "(unavailable)";

/** An option's text, safe to print, with its mark if it cannot be taken. */
export function plainOption({ text, disabled }: PlainOption): string {
  return disabled ? `${visible(text).trimEnd()} ${DISABLED_MARK}` : visible(text);
}

/** `1. text` for each option. */
export function plainOptions(options: readonly PlainOption[]): string[] {
  return options.map((option, index) => `${index + 1}. ${plainOption(option)}`);
}

/**
 * The index of the option that `answer` names, by its number or else by its text. It may be a
 * disabled one, unless another has the same text.
 */
export function findOption(
  options: readonly PlainOption[],
  answer: string,
): number | undefined {
  const typed = answer.trim();
  if (/^\d+$/.test(typed) && Number(typed) >= 1 && Number(typed) <= options.length) {
    return Number(typed) - 1;
  }
  const find = (fits: (text: string) => boolean): number => {
    const enabled = options.findIndex(({ text, disabled }) => !disabled && fits(text));
    return enabled >= 0 ? enabled : options.findIndex(({ text }) => fits(text));
  };
  const exact = find((text) => text.trim() === typed);
  if (exact >= 0) return exact;
  const loosely = (text: string): string => text.trim().normalize().toLowerCase();
  const near = find((text) => loosely(text) === loosely(typed));
  return near >= 0 ? near : undefined;
}

/** Why an answer is refused. */
export function describeDisabled(options: readonly PlainOption[], index: number): string {
  return `Option ${index + 1}, "${visible(options[index].text)}", is shown but cannot be taken.`;
}

/** The tags that the terminal and the page act on. */
export const PLAYED_TAGS: readonly string[] =
  "speaker from color bold italic image alt sound music link class".split(" ");
