/** From a name to its definitions and its uses, and from a path to its file. */
import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type Location as Link,
} from "vscode-languageserver";
import type { Cursor, Name } from "../../core/tools/editor/mod.ts";
import { toLink, toRange } from "./protocol.ts";
import type { Texts } from "./texts.ts";
import type { Place } from "./workspace.ts";

const START: Cursor = { line: 0, character: 0 };

export function definitions(texts: Texts, { version, name }: Place, cursor: Cursor): Link[] {
  const index = version.index!;
  const places =
    index.nameAt(name, cursor)?.definitions.flatMap(({ location }) => location ?? []) ??
      index.filesAt(name, cursor).map((file) => ({ file, start: START, end: START }));
  return places.map((location) => toLink(texts, version, location));
}

function usesAt({ version, name }: Place, cursor: Cursor): Name[] {
  const index = version.index!;
  const found = index.nameAt(name, cursor);
  return found ? index.namesLike(found) : [];
}

export function references(
  texts: Texts,
  place: Place,
  cursor: Cursor,
  withDefinitions: boolean,
): Link[] {
  return usesAt(place, cursor).filter(({ role }) => withDefinitions || role !== "definition")
    .map(({ location }) => toLink(texts, place.version, location));
}

export function highlights(place: Place, cursor: Cursor): DocumentHighlight[] {
  const { Read, Write } = DocumentHighlightKind;
  return usesAt(place, cursor).filter(({ location }) => location.file === place.name)
    .map(({ location, role }) => ({
      range: toRange(place.version.pageOf(place.name), location),
      kind: role === "definition" || role === "write" ? Write : Read,
    }));
}
