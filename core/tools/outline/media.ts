/** The pictures, sounds and links that a story names, found without running it. */
import type { Diagnostic, Problem } from "../../diagnostics/diagnostic.ts";
import type { Limits } from "../../limits.ts";
import type { Node } from "../../syntax/ast.ts";
import { argumentFor, literalString, operandsOf } from "../../syntax/forms.ts";
import { parseAll } from "../../syntax/tolerant.ts";
import { walkOnce } from "../check/syntax.ts";
import { safeLink } from "../playing/media.ts";
import { type MediaKind, mediaKindOf } from "../playing/media_types.ts";
import type { SourceFile } from "../playing/pack.ts";
import { type NameOptions, Resolver } from "../project/resolver.ts";

export interface MediaUse {
  readonly kind: MediaKind;
  /** Nothing if it is only known when the story runs. */
  readonly file: string | undefined;
  /** Whether it is given to a function of `std:story`. A tag may be meant for a game. */
  readonly isCalled: boolean;
  warning(problem: Problem): Diagnostic;
}

export interface MediaSurvey {
  readonly uses: readonly MediaUse[];
  readonly badLinks: readonly Diagnostic[];
  /** The tags `alt` that no translator will see. */
  readonly plainAlts: readonly Diagnostic[];
}

/** The tags, and the functions, that name a file. */
export const MEDIA_TAGS: ReadonlyMap<string, MediaKind> = new Map([
  ["image", "image"],
  ["sound", "audio"],
  ["music", "audio"],
]);

const warningAt = ({ source, at, end }: Node) => (problem: Problem): Diagnostic =>
  source.diagnostic(problem, at, end, "warning");

/** `key: value`. */
function tagIn(node: Node): [key: string, value: Node] | undefined {
  const [left, value] = operandsOf(node, "_:_") ?? [];
  const key = literalString(left);
  return key === undefined ? undefined : [key, value!];
}

/** A game may use the tag `link` for names of its own, which look like no address. */
function badLink(node: Node, link: string): Diagnostic[] {
  if (safeLink(link) || !/^\s*(\w+:\S|\/\/|[\w@.-]+\.[a-z]{2,}(\/|$))/i.test(link)) return [];
  return [
    warningAt(node)({
      code: "bad-link",
      message:
        "A link must start with https://, http:// or mailto:, so this one will be plain text.",
    }),
  ];
}

function plainAlt(items: readonly Node[]): Diagnostic[] {
  const tags = new Map(items.map(tagIn).filter((tag) => tag !== undefined));
  const alt = tags.get("alt");
  if (!tags.has("image") || alt?.kind !== "string" || literalString(alt) === "") return [];
  return [
    warningAt(alt)({
      code: "untranslated-alt",
      message: "Translators will not get this description.",
      hint: 'put `%` before it, as in `alt: %"A boat"`',
    }),
  ];
}

/** The entry comes first in `files`. They may have syntax errors. */
export function surveyMedia(
  files: readonly SourceFile[],
  options: Pick<NameOptions, "language"> & { readonly limits: Limits; readonly host?: SourceFile },
): MediaSurvey {
  const [uses, badLinks, plainAlts]: [MediaUse[], Diagnostic[], Diagnostic[]] = [[], [], []];
  const all = options.host ? [...files, options.host] : files;
  if (!all.some(({ text }) => /\b(image|sound|music|link)\b/.test(text))) {
    return { uses, badLinks, plainAlts };
  }
  const programs = all.map(({ name, text }) => parseAll(text, name, options).program);
  const host = programs[files.length];
  const names = new Resolver(programs.slice(0, files.length), { ...options, host });
  const strings: Node[] = [];
  const counted = new Set<Node>();
  const joinedOn = new Set<Node>();
  const unknown: { kind: MediaKind; node: Node }[] = [];
  const use = (kind: MediaKind, node: Node, file: string | undefined, isCalled = false): void =>
    void uses.push({ kind, file, isCalled, warning: warningAt(node) });
  const given = (kind: MediaKind, node: Node, isCalled: boolean): void => {
    const known = names.stringsOf(node);
    if (known) known.filter(Boolean).forEach((file) => use(kind, node, file, isCalled));
    else if (node.kind === "string") use(kind, node, undefined);
    else if (!["number", "nil"].includes(node.kind) && !names.builtIn(node)) {
      unknown.push({ kind, node });
    }
    counted.add(node);
  };
  const visit = (node: Node): void => {
    if (node.kind === "string" && !counted.has(node)) strings.push(node);
    if (node.kind === "struct" || node.kind === "tuple") plainAlts.push(...plainAlt(node.items));
    if (node.kind !== "call") return;
    const [key = "", value] = tagIn(node) ?? [];
    if (MEDIA_TAGS.has(key)) given(MEDIA_TAGS.get(key)!, value!, false);
    if (key === "link") {
      names.stringsOf(value)?.forEach((to) => badLinks.push(...badLink(value!, to)));
    }
    const called = MEDIA_TAGS.get(names.called(node)?.name ?? "");
    const file = called && argumentFor(node, "file", 0);
    if (file) given(called, file, true);
    const [, suffix] = operandsOf(node, "_+_") ?? [];
    if (suffix) joinedOn.add(suffix);
  };
  const seen = new Set<Node>();
  for (const { body } of programs) walkOnce(body, seen, visit);

  // A name that comes from a variable or a table is likely to be written somewhere in the story.
  for (const kind of new Set(unknown.map(({ kind }) => kind))) {
    const likely = strings.filter((node) =>
      node.kind === "string" && mediaKindOf(String(node.parts.at(-1))) === kind
    );
    for (const node of likely) {
      use(kind, node, joinedOn.has(node) ? undefined : literalString(node));
    }
    if (likely.length > 0) continue;
    for (const each of unknown) if (each.kind === kind) use(kind, each.node, undefined);
  }
  return { uses, badLinks, plainAlts };
}
