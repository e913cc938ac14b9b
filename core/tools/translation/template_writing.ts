/** A translation in Anselme, brought up to date. With nothing to keep, it is the plain template. */
import { printCode, printString } from "../../syntax/print.ts";
import { contextOf, translationKey } from "../../syntax/template.ts";
import { groupBy } from "../groups.ts";
import { isTranslated } from "./matching.ts";
import {
  type EntryTags,
  type Template,
  type TemplateEntry,
  withBlank,
} from "./template_reading.ts";
import type { Unit } from "./units.ts";
import { type Carried, carried, carry } from "./update.ts";
import { ESCAPED_STAR, literalOf } from "./wording.ts";

function tagLine(tags: EntryTags): string | undefined {
  const given = Object.entries(tags).filter(([, value]) => value !== undefined);
  if (given.length === 0) return undefined;
  return `${given.map(([key, value]) => `"${key}":${printString(value)}`).join(", ")} #`;
}

function reviewTag({ review, previous }: Pick<TemplateEntry, "review" | "previous">): EntryTags {
  if (!review) return {};
  return { review: previous === undefined ? "is it right here too?" : `was: ${previous}` };
}

/** `rows` gives the entry's lines for the indentation that they get. */
function underTags(tags: EntryTags, rows: (margin: string) => string[]): string {
  const line = tagLine(tags);
  const margin = line === undefined ? "\t" : "\t\t";
  const body = rows(margin).map((row) => `${margin}${row}\n`).join("");
  return line === undefined ? body : `\t${line}\n${body}`;
}

function entryLine(left: string, right: string, from: TemplateEntry | undefined): string {
  return `${left} ->${right}${withBlank(from?.tail ?? "", right)}`;
}

function currentEntry(
  { node, position, pieces, hasMarkup }: Unit,
  isRepeated: boolean,
  file: string,
  match: Carried<TemplateEntry> | undefined,
): string {
  const key = translationKey(node);
  // Printed code has no `\*`, and the translator's copy needs it.
  const isEscaped = hasMarkup && node.kind === "text" && pieces.includes(ESCAPED_STAR);
  const copy = isEscaped ? literalOf(pieces, "text", true) : key;
  const { from, ...state } = carried(match);
  const review = reviewTag(state);
  // Taking the mark away must leave a line that is still valid, so it never stands alone.
  const place = isRepeated ? { source: contextOf(node) } : review.review ? { file } : {};
  return underTags({ ...place, ...review }, (margin) => {
    const old = match && isTranslated(match.entry) ? match.entry : undefined;
    const right = old ? old.right.join(margin) : ` ${copy}`;
    const comment = `/* ${position.replace(/\*(?=\/)|\/(?=\*)/g, "$& ")} */`;
    return [...from?.remarks ?? [], comment, entryLine(key, right, from)];
  });
}

function obsoleteEntry(entry: TemplateEntry): string {
  const { left, right, remarks, tags: { file, source } } = entry;
  return underTags(
    { file, source, ...reviewTag(entry) },
    (margin) => [...remarks, entryLine(left, right.join(margin), entry)],
  );
}

/** The lines that `old` has no code of its own for. */
export function unhandled(units: readonly Unit[], { handled }: Template): readonly Unit[] {
  return handled.size === 0 ? units : units.filter(({ node }) => !handled.has(printCode(node)));
}

export function writeTemplate(allUnits: readonly Unit[], old: Template): string {
  const units = unhandled(allUnits, old);
  const { matches, leftOver } = carry(units, old.entries);
  const sections = old.head.map((code) => `${code}\n`);
  for (const [name, inFile] of groupBy(units, ({ node }) => node.source.name)) {
    const [file] = name.split(":", 1);
    const repeats = groupBy(inFile, ({ node }) => printCode(node));
    const repeated = new Set([...repeats.values()].filter(({ length }) => length > 1).flat());
    const entries = inFile.map((u) => currentEntry(u, repeated.has(u), file, matches.get(u)));
    sections.push(`${tagLine({ file })}\n${entries.join("\n")}`);
  }
  if (leftOver.length > 0) {
    const heading = tagLine({ obsolete: "no longer in the story" });
    sections.push(`${heading}\n${leftOver.map(obsoleteEntry).join("\n")}`);
  }
  return [...sections, ...old.foot.map((remark) => `${remark}\n`)].join("\n");
}
