/** The manual's pages, for the tests and the fuzzer that run its examples. */
import { readdirSync, readFileSync } from "node:fs";

const ROOT = new URL("../", import.meta.url);

/** Each page's path from the project's root. */
export const PAGES: readonly string[] = [
  "README.md",
  ...readdirSync(new URL("docs", ROOT)).filter((name) => name.endsWith(".md")).sort()
    .map((name) => `docs/${name}`),
];

export interface Block {
  readonly language: string;
  /** The `name=value` words after the language. */
  readonly settings: Readonly<Record<string, string | undefined>>;
  readonly code: string;
  readonly line: number;
}

function withPlainLineEnds(text: string): string {
  return text.replaceAll("\r\n", "\n");
}

/** The same text whichever line ends the checkout has. */
export function readPage(page: string): string {
  return withPlainLineEnds(readFileSync(new URL(page, ROOT), "utf8"));
}

/** Throws if a fence belongs to no block, since an example that is not found is never tested. */
export function blocksIn(markdown: string): Block[] {
  const text = withPlainLineEnds(markdown);
  const blocks = Array.from(text.matchAll(/^```(\w*)(.*)\n([^]*?)^```$/gm), (match) => ({
    language: match[1],
    settings: Object.fromEntries(match[2].trim().split(" ").map((word) => word.split("="))),
    code: match[3],
    line: text.slice(0, match.index).split("\n").length,
  }));
  const fences = text.match(/^```/gm)?.length ?? 0;
  if (fences !== 2 * blocks.length) {
    throw new Error(`A page has ${fences} fences, but ${blocks.length} blocks were found.`);
  }
  return blocks;
}

/** The code of each of a page's blocks in `language`. */
export function codeIn(page: string, language: string): string[] {
  return blocksIn(readPage(page)).filter((block) => block.language === language)
    .map(({ code }) => code);
}

/** The blocks whose fences say `file=NAME`, by that name. */
export function filesIn(page: string): Record<string, string> {
  return Object.fromEntries(
    blocksIn(readPage(page)).flatMap(({ settings: { file }, code }) => file ? [[file, code]] : []),
  );
}
