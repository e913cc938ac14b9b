/**
 * How lines are put together after `ink spacing!`: a blank one is dropped, and one may be left open
 * for the next to go on with it. `lines` are those that wait in the buffer, or a function's `words`.
 */
import type { Name } from "./compiler/names.ts";
import { settingName } from "./settings.ts";
import { GLUE, tagNamed } from "./prose.ts";
import { overlay } from "./values/entries.ts";
import { EMPTY_STRUCT, Pair, type Part, Struct, Text } from "./values/value.ts";

export const INK_SPACING: Name = settingName("ink/spacing");

/** Beside the tag of glue: the end of a line undoes it, which it does not do to real glue. */
const OPEN = "std:open";

const BLANK = /^[ \t]*$/;
const LOOSE = /[\t\n]| {2}/;

const isMark = ({ tags }: Part): boolean => tags !== EMPTY_STRUCT && tags.entries.has(GLUE);
/** A mark's own text is the blanks that were written after it. */
const gapOf = ({ tags, text }: Part): string => tags.entries.get(GLUE)!.value + text;
const isBlank = (part: Part): boolean => part.tags.entries.size === 0 && BLANK.test(part.text);
const plain = (text: string): Part => ({ text, tags: EMPTY_STRUCT });

/** Nearly every mark is one of these. */
const USUAL_MARKS = [false, true].map((isOpen) => ["", " "].map((gap) => newMark(gap, isOpen)));

function mark(gap: string, isOpen: boolean): Part {
  return gap === "" || gap === " " ? USUAL_MARKS[Number(isOpen)][gap.length] : newMark(gap, isOpen);
}

function newMark(gap: string, isOpen: boolean): Part {
  const tags = tagNamed(GLUE, gap);
  return { text: "", tags: isOpen ? overlay(tags, tagNamed(OPEN, true)) : tags };
}

function endOf(lines: readonly Text[]): Part | undefined {
  if (lines.length === 0 || lines[lines.length - 1].isSpaced) return undefined;
  const last = lines[lines.length - 1].parts.at(-1);
  return last !== undefined && isMark(last) ? last : undefined;
}

function replaceEnd(lines: Text[], end: Part): void {
  const had = endOf(lines) !== undefined;
  const { parts, site } = lines.pop()!;
  lines.push(new Text([...had ? parts.slice(0, -1) : parts, end], site));
}

export function addGlue(lines: Text[], gap: string): void {
  const end = endOf(lines);
  if (lines.length === 0) return;
  const before = end?.tags.entries.get(GLUE)?.value ?? "";
  replaceEnd(lines, { ...mark(`${before}${gap}`, false), text: end?.text ?? "" });
}

/** What a function's `words` start from. A line end before their first word counts for nothing. */
export const noWords = (): Text[] => [new Text([mark("", true)], null)];

export function endLine(lines: Text[]): void {
  const end = endOf(lines);
  if (!end?.tags.entries.has(OPEN) || lines[lines.length - 1].parts.length === 1) return;
  replaceEnd(lines, plain(gapOf(end)));
}

/** The tags of both pieces. Those without a name are numbered on. */
function bothTags(first: Struct, second: Struct): Struct {
  const entries = new Map(first.entries);
  for (const [key, entry] of second.entries) {
    let free = key;
    while (typeof free === "number" && entries.has(free)) free++;
    entries.set(free, free === key ? entry : new Pair(free as number, entry.value));
  }
  return new Struct(entries);
}

function withoutSpeaker({ text, tags }: Part): Part {
  if (!tags.entries.has("speaker")) return { text, tags };
  return {
    text,
    tags: new Struct(new Map([...tags.entries].filter(([key]) => key !== "speaker"))),
  };
}

/** In the middle of a line, `Ide:` is only words. */
function unspoken({ parts, site }: Text): readonly Part[] {
  const speaker = site?.speech ? parts[0].tags.entries.get("speaker")?.value : undefined;
  if (typeof speaker !== "string") return parts;
  return [plain(`${speaker}: `), ...parts.map(withoutSpeaker)];
}

/** Leaves the line open. */
function addPiece(lines: Text[], piece: Text): void {
  const end = endOf(lines);
  if (piece.parts.every(isBlank)) {
    const gap = piece.parts.map(({ text }) => text).join("");
    if (end) replaceEnd(lines, { text: end.text + gap, tags: end.tags });
    return;
  }
  if (end === undefined) {
    lines.push(new Text([...piece.parts, mark("", true)], piece.site));
    return;
  }
  const { parts, site } = lines.pop()!;
  // Glue at the start of `words` stays, for the line that they go into.
  const isLeading = parts.length === 1 && !end.tags.entries.has(OPEN);
  const before = [...parts.slice(0, -1), isLeading ? end : plain(gapOf(end))];
  const hasOnlyTags = parts.length > 1 && parts.every(({ text }) => text === "");
  const after = hasOnlyTags ? piece.parts : unspoken(piece);
  if (after[0].tags.entries.size > 0 && !isLeading) {
    before.unshift({ text: "", tags: bothTags(before[0].tags, after[0].tags) });
  }
  lines.push(
    new Text([...before, ...after, mark("", true)], hasOnlyTags ? piece.site : site ?? piece.site),
  );
}

/** Writes without ending the line. The text may hold the glue and the line ends of `words`. */
export function addText(lines: Text[], { parts, site }: Text): void {
  let piece: Part[] = [];
  let isFirst = true;
  const cut = (): void => {
    // The line's tags went with its first piece, and do not make words of a later blank one.
    const isGap = !isFirst &&
      piece.every(({ text, tags }) => tags === parts[0].tags && BLANK.test(text));
    addPiece(
      lines,
      new Text(
        isFirst ? piece : piece.map(isGap ? ({ text }) => plain(text) : withoutSpeaker),
        site,
      ),
    );
    [piece, isFirst] = [[], false];
  };
  for (const part of parts) {
    if (isMark(part)) {
      cut();
      addGlue(lines, gapOf(part));
      continue;
    }
    if (!part.text.includes("\n")) {
      piece.push(part);
      continue;
    }
    part.text.split("\n").forEach((text, index) => {
      if (index > 0) {
        cut();
        endLine(lines);
      }
      piece.push({ text, tags: part.tags });
    });
  }
  cut();
}

/** Whether it has words, no glue, and no blank that `spaced` would drop. */
export function isSpaced(line: Text): boolean {
  if (line.isSpaced) return true;
  let isAfterGap = true;
  for (let index = 0; index < line.parts.length; index++) {
    const part = line.parts[index];
    const { text } = part;
    if (isMark(part) || LOOSE.test(text) || (isAfterGap && text.startsWith(" "))) return false;
    if (text !== "") isAfterGap = text.endsWith(" ");
  }
  return line.isSpaced = !isAfterGap;
}

export function addLine(lines: Text[], text: Text): void {
  if (isSpaced(text) && endOf(lines) === undefined) return void lines.push(text);
  const { parts } = text;
  const isSimple = endOf(lines) === undefined &&
    !parts.some((part) => isMark(part) || part.text.includes("\n"));
  if (!isSimple) {
    addText(lines, text);
    endLine(lines);
  } else if (!parts.every(isBlank)) lines.push(text);
}

/** What a function wrote, as one text, without the blanks and the line end that it ends in. */
export function asWords(lines: readonly Text[]): Text {
  const parts = lines.flatMap((line, index) =>
    index ? [plain("\n"), ...unspoken(line)] : line.parts
  );
  const end = endOf(lines);
  if (end) parts.pop();
  while (parts.length > 0 && isBlank(parts.at(-1)!)) parts.pop();
  if (end && !end.tags.entries.has(OPEN)) parts.push({ text: "", tags: end.tags });
  return new Text(parts, lines[0].site);
}

/** With one space for each run of blanks, and none at either end. */
export function spaced(line: Text): Text {
  return isSpaced(line) ? line : respaced(line);
}

function respaced(line: Text): Text {
  let isAfterGap = true;
  const parts = line.parts.map((part) => isMark(part) ? plain(gapOf(part)) : part).map((part) => {
    let text = part.text.replace(/[ \t\n]+/g, " ");
    if (isAfterGap) text = text.replace(/^ /, "");
    if (text !== "") isAfterGap = text.endsWith(" ");
    return { text, tags: part.tags };
  });
  const last = parts.findLast(({ text }) => text !== "");
  if (last) last.text = last.text.replace(/ $/, "");
  return new Text(parts, line.site);
}
