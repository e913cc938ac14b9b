/** Lines and options as plain text. */
import type { TextLine } from "../../api/types.ts";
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

/** `1. text` for each option, safe to print. */
export function plainOptions(options: readonly Pick<TextLine, "text">[]): string[] {
  return options.map(({ text }, index) => `${index + 1}. ${visible(text)}`);
}

/** The index of the option that `answer` names, by its number or else by its text. */
export function findOption(
  options: readonly Pick<TextLine, "text">[],
  answer: string,
): number | undefined {
  const typed = answer.trim();
  if (/^\d+$/.test(typed) && Number(typed) >= 1 && Number(typed) <= options.length) {
    return Number(typed) - 1;
  }
  const exact = options.findIndex(({ text }) => text.trim() === typed);
  if (exact >= 0) return exact;
  const loosely = (text: string): string => text.trim().normalize().toLowerCase();
  const near = options.findIndex(({ text }) => loosely(text) === loosely(typed));
  return near >= 0 ? near : undefined;
}
