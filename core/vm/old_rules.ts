/** The two settings by which `std:anselme1` changes how the buffer works. */
import type { Name } from "./compiler/names.ts";
import { settingName } from "./settings.ts";
import { Text } from "./values/value.ts";

/** Lines and options are `tidied` as they are sent. */
export const TIDY: Name = settingName("anselme1/tidy");

/** Every option is dropped until an event is sent, as after a resume inside one. */
export const SKIPPING: Name = settingName("anselme1/skipping");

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
