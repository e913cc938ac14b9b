/** The project's own stories: the examples, and those in the docs. */
import { readdirSync, readFileSync } from "node:fs";
import { parseAll } from "../../../core/syntax/tolerant.ts";

const ROOT = new URL("../../../", import.meta.url);

function textsIn(folder, extension) {
  return readdirSync(new URL(folder, ROOT), { recursive: true })
    .filter((name) => name.endsWith(extension) && !name.includes("node_modules"))
    .map((name) => readFileSync(new URL(`${folder}/${name}`, ROOT), "utf8"));
}

export const parses = (code) => parseAll(code).diagnostics.length === 0;

export const EXAMPLES = textsIn("examples", ".ans");

export const DOC_EXAMPLES = textsIn("docs", ".md")
  .flatMap((page) => Array.from(page.matchAll(/^```anselme.*\n([^]*?)^```/gm), (match) => match[1]))
  .filter(parses);
