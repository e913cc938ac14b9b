/**
 * Line IDs, as `speaker_words-variant`. The tools work out the same ones from the source, and games
 * name recordings after them, so the way they are made must never change.
 */
import { lineHash } from "../syntax/line_hash.ts";
import { literalWords } from "../syntax/forms.ts";
import type { Branch } from "../vm/branch.ts";
import { castOf } from "../vm/prose.ts";
import { getEntry } from "../vm/values/entries.ts";
import { EMPTY_STRUCT, type Struct, Text, type Value } from "../vm/values/value.ts";
import type { LineIds } from "./types.ts";

/** Stands in the tools' IDs for a speaker who is only known when the story runs. */
export const ANY_SPEAKER = "*_";

const PLAIN_NAME = /^[a-z\d]+( [a-z\d]+)*$/;
const LONGEST_NAME = 32;

/** Fit for a file's name. A name that would lose anything but its case also gets a hash. */
export function speakerPrefix(speaker: string): string {
  if (speaker === "") return "";
  const name = speaker.toLowerCase();
  if (name.length <= LONGEST_NAME && PLAIN_NAME.test(name)) return `${name.replaceAll(" ", "-")}_`;
  const words = name.normalize("NFD").replace(/\p{M}/gu, "").slice(0, LONGEST_NAME)
    .match(/[a-z\d]+/g) ?? [];
  return `${[...words, lineHash(name.normalize()).slice(0, 6)].join("-")}_`;
}

/** The ID that `kept` has carried over to these words, or else their own. */
export function keptId(prefix: string, words: string, kept: LineIds["lines"] | null): string {
  if (kept === null) return prefix + words;
  const id = (kept[prefix + words] ?? kept[ANY_SPEAKER + words])?.id ?? prefix + words;
  // One that an import has brought along names no speaker.
  return id.startsWith(ANY_SPEAKER) ? prefix + id.slice(ANY_SPEAKER.length) : id;
}

/** The lines of a file of IDs. Throws a `TypeError` for anything else. */
export function keptLines(ids: LineIds | undefined): LineIds["lines"] | null {
  if (ids === undefined) return null;
  const lines = ids?.lines;
  const isTable = typeof lines === "object" && lines !== null && !Array.isArray(lines);
  if (isTable && Object.values(lines).every((line) => typeof line?.id === "string")) return lines;
  throw new TypeError("`lineIds` must be the content of a .ids.json file, after `JSON.parse`.");
}

function wordsOf({ parts }: Text): string {
  return parts.map(({ text }) => text).join("");
}

/** As it is in the story's own language. */
function nameOf(speaker: Value | undefined, { runtime }: Branch): string {
  if (typeof speaker === "string") return runtime.untranslated.get(speaker) ?? speaker;
  if (speaker instanceof Text) {
    return (speaker.site && literalWords(speaker.site.node)) ?? wordsOf(speaker);
  }
  return typeof speaker === "number" ? String(speaker) : "";
}

/** The same few speakers say line after line. */
const prefixes = new Map<string, string>();
const MOST_PREFIXES = 256;

function prefixUnder({ entries }: Struct, branch: Branch): string {
  const speaker = getEntry(entries, "speaker", branch.meter) ??
    getEntry(entries, "from", branch.meter);
  if (speaker === undefined) return "";
  const name = nameOf(speaker, branch);
  let prefix = prefixes.get(name);
  if (prefix !== undefined) return prefix;
  if (prefixes.size === MOST_PREFIXES) prefixes.clear();
  prefix = speakerPrefix(name);
  if (name.length <= LONGEST_NAME) prefixes.set(name, prefix);
  return prefix;
}

export function lineId(text: Text, branch: Branch): string {
  const { parts, site } = text;
  // The first part has the line's own tags, wherever a translation puts a quotation.
  const tags = parts.length === 0 ? EMPTY_STRUCT : parts[0].tags;
  const prefix = tags === EMPTY_STRUCT ? "" : prefixUnder(tags, branch);
  if (site === null) return prefix + lineHash(wordsOf(text));
  const { hash } = castOf(site, branch) === null ? site : site.speech!.site;
  const { lineIds } = branch.runtime.services;
  // Even joining an empty string allocates.
  const id = prefix === "" && lineIds === null ? hash : keptId(prefix, hash, lineIds);
  return site.variant === "" ? id : id + site.variant;
}
