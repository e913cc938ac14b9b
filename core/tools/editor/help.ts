/** What to say of a definition: its form, its type, and its summary or the comment above it. */
import { type BuiltIn, builtInOf, builtInsNamed, inLibrary } from "../catalog/built_ins.ts";
import type { Definition } from "../check/index/types.ts";
import type { Page } from "./page.ts";

export interface Help {
  /** Lines that are shown as code. */
  readonly code: readonly string[];
  /** Paragraphs of plain text. */
  readonly words: readonly string[];
}

const MOST_COMMENT_LINES = 12;

/** The catalogue's row for a definition that is not the story's or the game's. */
export function builtInFor({ name, origin, kind }: Definition): BuiltIn | undefined {
  if (origin === "story" || origin === "game" || kind === "parameter") return undefined;
  if (origin !== "library") return builtInOf(origin, name);
  return inLibrary(name, "enUS") ?? inLibrary(name, "frFR") ?? builtInsNamed(name)[0];
}

function commentAbove({ lines }: Page, line: number): string {
  const found: string[] = [];
  for (let at = line - 1; at >= 0 && found.length < MOST_COMMENT_LINES; at--) {
    const words = /^[ \t]*\/\/+(.*)/.exec(lines[at] ?? "")?.[1].trim();
    if (words === undefined) break;
    if (!/^ignore( in file)? *:/.test(words)) found.unshift(words);
  }
  return found.join(" ").trim();
}

function formOf({ name, kind, signatures }: Definition, type: string): string[] {
  if (kind === "anchor") return [`#${name}`];
  if (kind === "scene" || kind === "pool" || kind === "once") return [`${kind} "${name}"`];
  return signatures.length > 0 ? signatures.map(({ label }) => label) : [`${name}: ${type}`];
}

export function summaryOf(definition: Definition, pageOf: (file: string) => Page): string {
  const { location, kind } = definition;
  if (location === undefined) return builtInFor(definition)?.summary ?? "";
  return kind === "parameter" ? "" : commentAbove(pageOf(location.file), location.start.line);
}

function originOf({ origin, location }: Definition): string {
  if (origin === "library") return "From the standard library.";
  if (location) return `Defined in ${location.file}, line ${location.start.line + 1}.`;
  return origin === "story" ? "" : `From ${origin === "game" ? "the game" : origin}.`;
}

/** `typeHere` is what the name holds at the place that is asked about. */
export function helpFor(
  definition: Definition,
  pageOf: (file: string) => Page,
  typeHere: string = definition.type,
): Help {
  const { type, signatures, location } = definition;
  const isNarrowed = signatures.length === 0 && ![type, "unknown", "never"].includes(typeHere);
  const words = [
    summaryOf(definition, pageOf),
    isNarrowed && type !== "unknown" ? `Elsewhere it may be ${type}.` : "",
    originOf(definition),
  ];
  const code = formOf(definition, isNarrowed ? typeHere : type);
  const hasInferredType = signatures.length > 0 && location !== undefined;
  return { code: hasInferredType ? [...code, type] : code, words: words.filter(Boolean) };
}
