/** The setting by which a story from Anselme 1 has the spaces of its lines tidied as they are sent. */
import { Text } from "./values/value.ts";

export const TIDY = "anselme1/tidy";

/** Without spaces at its end, and with one at most where two parts meet. No part is left empty. */
export function tidied({ parts, site }: Text): Text {
  const kept: Text["parts"][number][] = [];
  const trimLast = (spaces: string): void => {
    const { text, tags } = kept.pop()!;
    let end = text.length;
    while (text[end - 1] === " ") end--;
    if (end > 0 || spaces) kept.push({ text: text.slice(0, end) + spaces, tags });
  };
  for (const part of parts) {
    let { text } = part;
    if (kept.at(-1)?.text.endsWith(" ")) {
      text = text.replace(/^ +/, "");
      trimLast(" ");
    }
    if (text) kept.push({ text, tags: part.tags });
  }
  if (kept.length > 0) trimLast("");
  return new Text(kept, site);
}
