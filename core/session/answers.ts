/** How a typed answer is written down, and how its question is known again in an edited story. */
import { hash } from "../place/digest.ts";
import { literalWords } from "../syntax/forms.ts";
import type { Menu } from "../vm/buffer.ts";
import type { Text } from "../vm/values/value.ts";
import { type Fingerprint, leadOf, NONE, phraseDigest, shorten, textOf } from "./fingerprint.ts";
import type { StoryFiles } from "./story_files.ts";

/** What stands before the prompt on its line, such as `:name = ask(`. It says what the answer is for. */
function purposeOf({ site }: Text): number {
  if (site === null) return NONE;
  const { source: { text }, at } = site.node;
  const before = text.slice(text.lastIndexOf("\n", at) + 1, at);
  return shorten(hash(before.replace(/[\s%]+/g, "")));
}

/** `wording` is that of the prompt, and `body` its purpose. */
export function describeAnswer({ choices, question }: Menu, lead: Text | null): Fingerprint {
  const [{ text: prompt }] = choices;
  const { site } = prompt;
  return {
    wording: phraseDigest(site === null ? textOf(prompt) : literalWords(site.node) ?? site.code),
    others: 0,
    body: purposeOf(prompt),
    lead: leadOf(lead),
    index: 0,
    mark: NONE,
    answer: question!.typed,
  };
}

/** An answer that went to another question would go unnoticed, so in doubt it is not the same. */
export function isSameQuestion(
  old: Fingerprint,
  now: Fingerprint,
  next: Fingerprint | undefined,
  files: StoryFiles,
): boolean {
  const timesWritten = files.timesPhrased(old.wording);
  const hasPurpose = now.body === old.body && (old.body !== NONE || now.lead === old.lead);
  if (now.wording === old.wording) return hasPurpose || timesWritten < 2;
  const isNext = next?.answer !== undefined && next.wording === now.wording &&
    next.wording !== old.wording;
  return hasPurpose && timesWritten === 0 && !isNext;
}
