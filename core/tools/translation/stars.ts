/** Stars in the translation of a story that has `markup`. */
import type { Node, TextNode } from "../../syntax/ast.ts";
import { spansIn } from "../../syntax/prose.ts";
import { ESCAPED_STAR, isPlaceholder, type Piece } from "./wording.ts";

/** Whether a player would see a star that is not written as `\*`. */
export function hasLoneStar(pieces: readonly Piece[], node: TextNode): boolean {
  const parts: (string | Node)[] = [""];
  for (const piece of pieces) {
    if (isPlaceholder(piece)) parts.push(piece.code, "");
    else parts.push(parts.pop() + piece.replaceAll(ESCAPED_STAR, "x"));
  }
  const shown = spansIn({ ...node, parts })?.map(({ part }) => part) ?? parts;
  return shown.some((part) => typeof part === "string" && part.includes("*"));
}
