/** Yarn's markup, such as `[wave size=2]so[/wave]`, read into stretches of a line. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import * as problems from "./problems.ts";
import { type Expression, HOLE, type Template } from "./syntax.ts";

export type Content = string | Expression;

export interface Property {
  readonly isQuoted: boolean;
  readonly pieces: readonly Content[];
}

export interface Marker {
  readonly name: string;
  /** In `[wave=2]`, the marker's own name is that of a property. */
  readonly properties: ReadonlyMap<string, Property>;
}

export interface Span {
  /** A marker here closes itself. */
  readonly content: Content | Marker;
  /** The outermost first. */
  readonly within: readonly Marker[];
}

/** These are replaced by one of their properties. */
export const isForm = ({ name, properties }: Marker): boolean =>
  ["select", "plural", "ordinal"].includes(name) && properties.has("value");

const WORD = String.raw`[\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_.-]*`;
const VALUE = String.raw`"(?:[^"\\]|\\.)*"|(?:[^\s"[\]/]|/(?!\s*\]))+`;
const PROPERTY = new RegExp(String.raw`(${WORD})\s*=\s*(${VALUE})`, "gu");
const OPENING = new RegExp(
  String
    .raw`\[\s*(?=(${WORD}))(?:\1(?=[\s/\]]))?((?:\s*${WORD}\s*=\s*(?:${VALUE})(?=[\s/\]]|(?<=")))*)\s*(/?)\s*\]`,
  "uy",
);
const CLOSING = new RegExp(String.raw`\[\s*/\s*(${WORD})?\s*\]`, "uy");

function matchAt(pattern: RegExp, words: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(words);
}

export function readMarkup({ words, values }: Template, warn: (problem: Problem) => void): Span[] {
  const spans: Span[] = [];
  let within: readonly Marker[] = [];
  let next = 0;
  const filled = (text: string): Content[] =>
    text.split(HOLE).flatMap((piece, at) => at === 0 ? [piece] : [values[next++], piece])
      .filter((piece) => piece !== "");
  const add = (text: string): void => {
    for (const content of filled(text)) spans.push({ content, within });
  };
  const propertyOf = ([, name, value]: RegExpMatchArray): [string, Property] => {
    const isQuoted = value.startsWith('"');
    const text = isQuoted ? value.slice(1, -1).replace(/\\(["\\:[\]])/g, "$1") : value;
    return [name, { isQuoted, pieces: filled(text) }];
  };

  /** Each of these reads what starts at `at`, and gives where that ends. */
  function open(found: RegExpExecArray): number {
    const [{ length }, name, written, closesItself] = found;
    const end = found.index + length;
    const properties = new Map(Array.from(written.matchAll(PROPERTY), propertyOf));
    const trims = properties.get("trimwhitespace")?.pieces[0];
    properties.delete("trimwhitespace");
    const marker = { name, properties };
    if (closesItself) spans.push({ content: marker, within });
    else if (name !== "nomarkup") within = [...within, marker];
    else {
      const [raw] = words.slice(end).split(/\[\s*\/\s*(?:nomarkup)?\s*\]/, 1);
      add(raw);
      return end + raw.length + (matchAt(CLOSING, words, end + raw.length)?.[0].length ?? 0);
    }
    // So that `a [pause/] b` has one space.
    const isTrimmed = trims === undefined ? closesItself && !isForm(marker) : trims === "true";
    const followsSpace = !/\S/.test(words[found.index - 1] ?? "");
    return end + Number(Boolean(isTrimmed) && followsSpace && /\s/.test(words[end] ?? ""));
  }

  function close({ 0: written, 1: name, index }: RegExpExecArray): number {
    const at = within.findLastIndex((marker) => marker.name === name);
    if (name === undefined) within = [];
    else if (at >= 0) within = within.toSpliced(at, 1);
    else {
      warn(problems.unopenedMarkup(name));
      add(written);
    }
    return index + written.length;
  }

  function plain(at: number): number {
    const [run] = matchAt(/\\[[\]:]|[^\\[]+|[^]/y, words, at)!;
    if (run === "[") warn(problems.badMarkup());
    add(/^\\./.test(run) ? run[1] : run);
    return at + run.length;
  }

  for (let at = 0; at < words.length;) {
    const [opening, closing] = [OPENING, CLOSING].map((pattern) => matchAt(pattern, words, at));
    at = opening ? open(opening) : closing ? close(closing) : plain(at);
  }
  for (const { name } of within) warn(problems.unclosedMarkup(name));
  return spans;
}
