/**
 * Lines that an update has taken into or out of a function, scene or file. The saved frames cannot
 * follow them: what comes after such a line would be skipped, or played a second time.
 */
import type { Finder, SavedLine } from "../place/finder.ts";
import { KINDS } from "../place/kinds.ts";
import type { Row } from "../place/rows.ts";
import { ancestry, optionAt } from "../snapshot/blocks.ts";
import { isStep } from "../snapshot/install.ts";
import type { SavedThread } from "../snapshot/read.ts";
import type { RecordReader } from "../snapshot/record_reader.ts";
import { type Choice, heldChoice, heldText, type Menu, takeChoice } from "../vm/buffer.ts";
import type { Text } from "../vm/values/value.ts";
import { canBeEntered } from "./wrappers.ts";

/** From one scene to another, a line has simply left the first. */
type Move = "none" | "between scenes" | "other";

const isHome = (kind: string): boolean => kind === KINDS.definition || kind === KINDS.script;

export function moveOf(line: SavedLine, finder: Finder): Move {
  const row = line.isEdited ? finder.find(line) : null;
  if (row === null) return "none";
  const around = new Set<Row | null>();
  let was = line.owner;
  for (; was !== null && !isHome(was.mark.kind); was = was.owner) around.add(finder.find(was));
  let [inner, now, isShutIn] = [row, row.parent, false];
  for (; now !== null && !isHome(KINDS[now.kind]); [inner, now] = [now, now.parent]) {
    isShutIn ||= !around.has(now) && !canBeEntered(now, inner);
  }
  const isAtHome = was === null
    ? now === null && (line.source ?? row.source) === row.source
    : now !== null && finder.find(was) === now;
  if (isAtHome) return isShutIn ? "other" : "none";
  return was?.mark.kind === KINDS.script && now?.kind === "script" ? "between scenes" : "other";
}

/** The line that wrote a text, unless that is a function on one line, which may go anywhere. */
export function writerOf(text: Text, reader: RecordReader): SavedLine | null {
  const line = reader.sites.get(text)?.line;
  return line && !isHome(line.mark.kind) ? line : null;
}

/** The lines that are under way, that have written what waits, or that ended on the way to it. */
export function linesInPlay(
  { frames, stop, buffer }: SavedThread,
  reader: RecordReader,
): SavedLine[] {
  const lines: (SavedLine | null | undefined)[] = [];
  const options: Choice[] = [...buffer.choices, ...stop?.type === "choice" ? stop.choices : []];
  const texts: Text[] = [...buffer.texts, ...stop?.type === "text" ? stop.texts : []];
  const scopes = [];
  for (const frame of frames) {
    if (!isStep(frame)) lines.push(frame.line);
    else if (frame.continuation === heldText) texts.push(frame.args[0] as Text);
    else if (frame.continuation === heldChoice) options.push(frame.args[0] as Choice);
    else if (frame.continuation === takeChoice) options.push(...(frame.args[0] as Menu).choices);
    else options.push(...[optionAt(frame) ?? []].flat());
  }
  if (stop?.type !== "custom" && buffer.lastText !== null && buffer.lastScope !== null) {
    texts.push(buffer.lastText);
    scopes.push(buffer.lastScope);
  }
  for (const { text, scope } of options) {
    texts.push(text);
    scopes.push(scope);
  }
  for (const scope of scopes.flatMap((inner) => [...ancestry(inner)])) {
    const { call, last } = reader.scopes.get(scope) ?? {};
    lines.push(call, last && !isHome(last.mark.kind) ? last : null);
  }
  return [...lines, ...texts.map((text) => writerOf(text, reader))].filter((line) => !!line);
}
