/** Which way a line is written, as a story may mix languages or be only partly translated. */
import type { PageLine } from "./messages.ts";

/** The blocks of Hebrew, Arabic, Syriac, Thaana, N'Ko, Adlam and their like. */
const RIGHT_TO_LEFT =
  /^[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/**
 * The attribute for the direction of most of its words, or none where the page's will do.
 * `dir="auto"` goes by the first letter, and so turns round a line that starts with a foreign name.
 */
export function directionOf({ spans }: PageLine): { dir?: string } {
  const words = spans.map(({ text }) => text).join("").match(/\p{L}[\p{L}\p{M}]*/gu) ?? [];
  const lead = words.reduce((sum, word) => sum + (RIGHT_TO_LEFT.test(word) ? 1 : -1), 0);
  return lead === 0 ? {} : { dir: lead > 0 ? "rtl" : "ltr" };
}
