/**
 * How a chosen option is written down. It is hashed from the story's source wherever that tells
 * lines apart, so it is the same in every language, and small enough for very long journals.
 */
import type { Template } from "../vm/compiler/code.ts";
import type { TextSite } from "../vm/compiler/text_site.ts";
import type { BlockNode } from "../syntax/ast.ts";
import { printCode } from "../syntax/print.ts";
import { Closure } from "../vm/values/functions.ts";
import type { Text } from "../vm/values/value.ts";
import type { Choice } from "../vm/buffer.ts";
import { codeDigest, hash } from "../place/digest.ts";
import { cached } from "../place/rows.ts";

export interface Fingerprint {
  /** The option's code. */
  readonly wording: number;
  /** The sum of the wordings of the menu's other options, whatever their order. */
  readonly others: number;
  /** The code that it runs; `NONE` if there is none, or if another option runs the same. */
  readonly body: number;
  /** The code of the last line shown since the choice before; `NONE` if there was none. */
  readonly lead: number;
  /** Its place in the menu, from 0. */
  readonly index: number;
  /** Among options with one wording, the part of its text that no other has, or `ALIKE`. */
  readonly mark: number;
  /** What was typed, if this is a question: see `describeAnswer`. */
  readonly answer?: string;
  /** Its text as it was shown. Saves leave it out. */
  readonly text?: string;
}

export const NONE = 0;
/** The wording of an option of which a save has kept only the place. */
export const UNKNOWN = -1;
/** The mark of an option that reads just like another. */
export const ALIKE = 1;

/** `wording`, `others` and `mark` have 24 bits. `body` and `lead` only back them up, with 18. */
export const LONG = 0xffffff;
export const SHORT = 0x3ffff;

/** A body can hold the whole rest of the story, and its start tells it apart well enough. */
const BODY_SAMPLE = 2000;

const LONE_NAME = /^\| \{[^{}()[\]!"|]+\} +\|$/;

export const shorten = (value: number): number => value & SHORT || 1;

const bodies = new WeakMap<Template, number>();

export function textOf({ parts }: Text): string {
  let text = "";
  for (let index = 0; index < parts.length; index++) text += parts[index].text;
  return text;
}

const summaryOf = cached(({ code }: TextSite) => (
  { wording: codeDigest(code), isLoneName: LONE_NAME.test(code) }
));

export function wordingOf(text: Text): number {
  const { site } = text;
  if (site === null) return hash(textOf(text));
  return summaryOf(site).wording;
}

export const phraseDigest = (words: string): number => shorten(hash(words.trim()));

/** Whether a line only shows words that were handed to it, as `| {question}` in a helper does. */
export function isRelay(line: Text): boolean {
  return line.site !== null && summaryOf(line.site).isLoneName && /\p{L}/u.test(textOf(line));
}

export function leadOf(line: Text | null): number {
  if (line === null) return NONE;
  return isRelay(line) ? phraseDigest(textOf(line)) : shorten(wordingOf(line));
}

export function blockDigest({ lines, source }: BlockNode): number {
  if (lines.length === 0) return NONE;
  const { start } = lines[0];
  const code = source.text.slice(start, Math.min(lines.at(-1)!.stop, start + BODY_SAMPLE));
  return shorten(hash(code.replace(/\s+/g, "")));
}

export function bodyOf({ body }: Choice): number {
  if (!(body instanceof Closure)) return NONE;
  const { template } = body;
  let digest = bodies.get(template);
  if (digest === undefined) {
    const node = template.origin?.node ?? template.node;
    digest = node.kind === "block" ? blockDigest(node) : shorten(hash(printCode(node)));
    bodies.set(template, digest);
  }
  return digest;
}

const markFor = (text: string): number => Math.max(hash(text), ALIKE + 1);

export function hasMark({ text }: Choice, mark: number): boolean {
  return text.parts.some((part) => markFor(part.text) === mark) || markFor(textOf(text)) === mark;
}

/** An interpolated name outlasts a translation or a change of prices better than the whole text. */
function markOf({ text }: Choice, twins: readonly Choice[]): number {
  const whole = textOf(text);
  if (twins.some((twin) => textOf(twin.text) === whole)) return ALIKE;
  const taken = new Set(twins.flatMap((twin) => twin.text.parts.map((part) => part.text)));
  const own = text.parts.map((part) => part.text).filter((part) => !taken.has(part));
  return markFor(own.find((part) => /\p{L}/u.test(part)) ?? own[0] ?? whole);
}

export function describe(menu: readonly Choice[], index: number, lead: Text | null): Fingerprint {
  const chosen = menu[index];
  const wording = wordingOf(chosen.text);
  let body = bodyOf(chosen);
  let others = 0;
  let twins: Choice[] | null = null;
  for (let at = 0; at < menu.length; at++) {
    if (at === index) continue;
    const other = wordingOf(menu[at].text);
    others = (others + other) & LONG;
    if (other === wording) (twins ??= []).push(menu[at]);
    if (body !== NONE && bodyOf(menu[at]) === body) body = NONE;
  }
  return {
    wording,
    others,
    body,
    lead: leadOf(lead),
    index,
    mark: twins === null ? NONE : markOf(chosen, twins),
    text: textOf(chosen.text),
  };
}
