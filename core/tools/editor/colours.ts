/** What to colour each token as: the parser's kind, and for a name what the index knows of it. */
import type { TokenKind } from "../../syntax/tokens.ts";
import type { Cursor, Definition, Name, StoryIndex } from "../check/index/story_index.ts";
import { builtInFor } from "./help.ts";
import type { Page, Piece } from "./page.ts";

export interface Colour extends Cursor {
  readonly length: number;
  readonly kind:
    | Definition["kind"]
    | ("comment" | "string" | "number" | "operator" | "keyword" | "speaker" | "key");
  readonly isDefinition?: boolean;
  readonly isBuiltIn?: boolean;
}

/** Prose and brackets stay plain. */
const PLAIN: Partial<Record<TokenKind, Colour["kind"]>> = {
  comment: "comment",
  string: "string",
  number: "number",
  operator: "operator",
  interpolation: "operator",
  symbol: "variable",
  anchor: "anchor",
};

function ofName({ role, definitions: [definition] }: Name): Partial<Colour> {
  if (definition === undefined) return {};
  const builtIn = builtInFor(definition);
  const isKeyword = builtIn?.role !== undefined && builtIn.role !== "pick";
  return {
    kind: isKeyword ? "keyword" : definition.kind,
    isDefinition: role === "definition",
    isBuiltIn: builtIn !== undefined,
  };
}

/** The bar that starts a text, and a name of the cast after it. */
function ofText({ text, line, character }: Piece, cast: ReadonlySet<string>): Colour[] {
  if (!text.startsWith("|")) return [];
  const bar: Colour = { line, character, length: 1, kind: "operator" };
  const [, lead, words] = /^(\|[ \t]*)([^ \t:：][^:：]{0,80})[:：]/.exec(text) ?? [];
  const name = words?.trimEnd();
  if (!cast.has(name)) return [bar];
  return [bar, { line, character: character + lead.length, length: name.length, kind: "speaker" }];
}

/** In reading order, and none overlaps another. */
export function colours(index: StoryIndex, file: string, page: Page): Colour[] {
  const names = new Map(
    index.namesIn(file).map((
      name,
    ) => [`${name.location.end.line}:${name.location.end.character}`, name]),
  );
  return page.pieces().flatMap((piece, at, pieces): Colour | Colour[] => {
    const { text, line, character } = piece;
    if (piece.kind === "text") return ofText(piece, index.tags.cast);
    const { length } = text;
    // Sigils stand before a name, and quotes around a scene's.
    const end = character + length - (piece.kind === "string" ? 1 : 0);
    const name = piece.kind === "string" && length < 3 ? undefined : names.get(`${line}:${end}`);
    const isKey = piece.kind === "name" && pieces[at + 1]?.text === ":";
    const known = name && ofName(name);
    const kind = known?.kind ?? (isKey ? "key" : PLAIN[piece.kind]);
    return kind === undefined ? [] : { ...known, line, character, length, kind };
  });
}
