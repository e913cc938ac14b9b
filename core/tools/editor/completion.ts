/** What may be written at a cursor: names, members, scenes, anchors, speakers, tags and paths. */
import { COMMON_MODULES } from "../../library/modules/registry.ts";
import type { Definition } from "../check/index/types.ts";
import { SPEAKER_TAGS } from "../check/index/tags.ts";
import { MEDIA_TAGS } from "../outline/media.ts";
import { mediaKindOf } from "../playing/media_types.ts";
import { PLAYED_TAGS } from "../playing/plain_text.ts";
import { builtInFor } from "./help.ts";
import type { Lookout, OpenCall } from "./lookout.ts";
import { onLine, type Piece, type Range } from "./page.ts";

export interface Offer {
  readonly label: string;
  readonly kind: Definition["kind"] | "speaker" | "tag" | "value" | "file" | "module";
  /** What is written, if that is more than the label. */
  readonly text?: string;
  readonly definition?: Definition;
}

export interface Completions {
  /** What each offer replaces. A name may hold spaces, so editors cannot tell. */
  readonly range: Range;
  /** The likeliest first. */
  readonly offers: readonly Offer[];
}

const offer = (definition: Definition): Offer => (
  { label: definition.name, kind: definition.kind, definition }
);

const isBuiltIn = (definition: Definition): boolean => builtInFor(definition) !== undefined;

const inString = (label: string): string => label.replace(/["{\\]/g, "\\$&");

function builtInCalled(call: OpenCall | undefined): string {
  return call?.definitions.map(builtInFor).find(Boolean)?.name ?? "";
}

function callsBuiltIn(call: OpenCall | undefined, ...names: string[]): boolean {
  return names.includes(builtInCalled(call));
}

function takesPath(call: OpenCall | undefined): boolean {
  return callsBuiltIn(call, "load", "include") && call!.position === 0;
}

function anchors({ index, file }: Lookout, isOfAnyFile: boolean): Offer[] {
  return index.labels("anchor").filter(({ location }) => isOfAnyFile || location?.file === file)
    .map(offer);
}

/** The scenes, pools or `once`s that the cursor's argument may name. */
function labels(lookout: Lookout, call: OpenCall): Offer[] {
  const { index } = lookout;
  if (callsBuiltIn(call, "jump to")) {
    const scenes = call.position === 0 ? index.labels("scene").map(offer) : [];
    return [...anchors(lookout, call.position > 0), ...scenes];
  }
  return call.definitions.flatMap((definition) => {
    const label = builtInFor(definition)?.label;
    const isGiven = definition.signatures.some(({ parameters }) =>
      (call.named ?? parameters[call.position]) === label?.parameter
    );
    // A new scene needs a new name.
    const isNew = label?.kind === "scene" && label.defines;
    return label && isGiven && !isNew ? index.labels(label.kind).map(offer) : [];
  });
}

function tagValues({ index: { tags } }: Lookout, key: string): Offer[] {
  const isSpeaker = SPEAKER_TAGS.includes(key);
  const values = (isSpeaker ? SPEAKER_TAGS : [key]).flatMap((
    one,
  ) => [...tags.values.get(one) ?? []]);
  return [...isSpeaker ? tags.cast : [], ...values]
    .map((label) => ({ label, kind: isSpeaker ? "speaker" : "value" }));
}

function forString(lookout: Lookout, paths: () => readonly string[]): Offer[] {
  const { call, pieces, file } = lookout;
  const key = pieces.at(-2)?.text === ":" ? pieces.at(-3)?.text ?? "" : undefined;
  const media = MEDIA_TAGS.get(key ?? (call?.position === 0 ? builtInCalled(call) : ""));
  const files = (isWanted: (path: string) => boolean): Offer[] =>
    paths().filter(isWanted).map((label) => ({ label, kind: "file" }));
  const pictures = media ? files((path) => mediaKindOf(path) === media) : [];
  if (key !== undefined) return [...pictures, ...tagValues(lookout, key)];
  if (media) return pictures;
  if (!takesPath(call)) return call ? labels(lookout, call) : [];
  const modules = callsBuiltIn(call, "load") ? [...COMMON_MODULES.keys()] : [];
  return [
    ...files((path) => /\.ans$/i.test(path) && path !== file),
    ...modules.map((label): Offer => ({ label, kind: "module" })),
  ];
}

/** Prose is left alone, but for the start of a name of the cast. */
function forText(lookout: Lookout, piece: Piece): Completions | undefined {
  const { index, cursor: { line, character }, page } = lookout;
  const typed = /^\|[ \t]*([^|:{]*)$/.exec(lookout.typedOf(piece))?.[1];
  if (typed === undefined) return undefined;
  const hasColon = /^ ?[:：]/.test(page.lines[line].slice(character));
  const offers = [...index.tags.cast]
    .filter((name) => name.toLowerCase().startsWith(typed.toLowerCase()))
    .map((label): Offer => ({ label, kind: "speaker", text: hasColon ? label : `${label}: ` }));
  return { range: onLine(line, character - typed.length, character), offers };
}

/** `before` is the place, among the pieces, of what stands before the name. */
function forCode(lookout: Lookout, before: number): Offer[] {
  const { pieces, call, cursor, index, page } = lookout;
  const previous = pieces[before]?.line === cursor.line ? pieces[before].text : undefined;
  if (previous === ".") return lookout.membersAfter(before).map(offer);
  const startsItem = previous === undefined || ["(", ",", "{"].includes(previous);
  const parameters = startsItem && call
    ? call.definitions.flatMap(({ signatures }) => signatures.flatMap((one) => one.parameters))
    : [];
  const isTagged = /^[^|"]*#/.test(page.lines[cursor.line].slice(cursor.character));
  const mayBeTag = startsItem &&
    (call === undefined || isTagged || callsBuiltIn(call, "cast", "tag"));
  const tags = mayBeTag ? [...index.tags.values.keys(), ...PLAYED_TAGS] : [];
  return [
    ...lookout.newNames.map((label): Offer => ({ label, kind: "variable" })),
    // `std:all` may lie nearer than the exports of an included file.
    ...lookout.visible.toSorted((a, b) => Number(isBuiltIn(a)) - Number(isBuiltIn(b))).map(offer),
    ...parameters.map((name): Offer => ({ label: `${name}=`, kind: "parameter" })),
    ...tags.map((key): Offer => ({ label: `${key}:`, kind: "tag", text: `${key}: ` })),
  ];
}

function find(lookout: Lookout, paths: () => readonly string[]): Completions | undefined {
  const { last, pieces, cursor: { line, character } } = lookout;
  const from = (start: number, offers: Offer[], end = character): Completions => (
    { range: onLine(line, start, end), offers }
  );
  const code = (): Completions => from(character, forCode(lookout, pieces.length - 1));
  if (last === undefined) return code();
  const typed = lookout.typedOf(last);
  const isInside = typed.length <= last.text.length;
  switch (last.kind) {
    case "text":
      return forText(lookout, last);
    case "string": {
      if (!isInside || !/^"[^"]*$/.test(typed)) return undefined;
      const isClosed = /^"[^"]*"$/.test(last.text);
      const end = isClosed ? last.character + last.text.length - 1 : character;
      const offers = forString(lookout, paths).map((one) => ({
        ...one,
        text: inString(one.label),
      }));
      return from(last.character + 1, offers, end);
    }
    case "anchor":
      return from(last.character + 1, anchors(lookout, false));
    case "name":
      // The blank after `go` may be the middle of `go to`.
      return from(last.character, forCode(lookout, pieces.length - 2));
    case "interpolation":
      return last.text === "{" ? code() : undefined;
    case "operator":
    case "open":
    case "invalid":
      if (typed !== "#") return code();
      return /[(,!]$/.test(pieces.at(-2)?.text ?? "")
        ? from(character, anchors(lookout, false))
        : undefined;
    default:
      return undefined;
  }
}

/** `paths` lists the files below the root. */
export function completionsAt(
  lookout: Lookout,
  paths: () => readonly string[],
): Completions | undefined {
  const found = find(lookout, paths);
  const seen = new Set<string>();
  const offers = found?.offers.filter(({ label }) => seen.size < seen.add(label).size);
  return offers?.length ? { range: found!.range, offers } : undefined;
}
