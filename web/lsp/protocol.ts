/** Places and help in the protocol's terms. */
import type { Location as Link, MarkupContent, Position } from "vscode-languageserver";
import type { Cursor, Help, Location, Page, Range } from "../../core/tools/editor/mod.ts";
import type { Version } from "./story.ts";
import type { Texts } from "./texts.ts";

/** An editor that hands a BOM over counts it, and the parser does not. */
function shift({ text }: Page, line: number): number {
  return line === 0 && text.startsWith("\ufeff") ? 1 : 0;
}

export function toCursor(page: Page, { line, character }: Position): Cursor {
  return page.clamp({ line, character: character - shift(page, line) });
}

export function toPosition(page: Page, { line, character }: Cursor): Position {
  return { line, character: character + shift(page, line) };
}

export function toRange(page: Page, { start, end }: Range): Range {
  return { start: toPosition(page, start), end: toPosition(page, end) };
}

export function toLink(texts: Texts, version: Version, location: Location): Link {
  const uri = texts.uriOf(version.addressOf(location.file));
  return { uri, range: toRange(version.pageOf(location.file), location) };
}

/** A story's words stay words. Only the spans between backquotes are kept, as code. */
function escaped(words: string): string {
  if (words.includes("``")) return words.replace(/[!-/:-@[-`{-~]/g, "\\$&");
  return words.replace(
    /`[^`]+`|[\\`*_[\]<>#~&|]|:(?=\/\/)/g,
    (found) => found.length > 1 ? found : `\\${found}`,
  );
}

export function toMarkup(helps: readonly Help[], isMarkdown: boolean): MarkupContent {
  const parts = helps.flatMap(({ code, words }) => {
    const lines = code.join("\n");
    if (!isMarkdown) return [lines, ...words];
    let fence = "```";
    while (lines.includes(fence)) fence += "`";
    return [lines && `${fence}anselme\n${lines}\n${fence}`, ...words.map(escaped)];
  });
  return { kind: isMarkdown ? "markdown" : "plaintext", value: parts.filter(Boolean).join("\n\n") };
}
