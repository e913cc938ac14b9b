/** The project's own stories: the examples, and those in the docs. */
import { readdirSync, readFileSync } from "node:fs";
import { codeIn, PAGES } from "../../../scripts/manual.ts";
import { parseAll } from "../../../core/syntax/tolerant.ts";

const FOLDER = new URL("../../../examples/", import.meta.url);

export const parses = (code) => parseAll(code).diagnostics.length === 0;

export const EXAMPLES = readdirSync(FOLDER, { recursive: true })
  .filter((name) => name.endsWith(".ans") && !name.includes("node_modules"))
  .map((name) => readFileSync(new URL(name, FOLDER), "utf8"));

export const DOC_EXAMPLES = PAGES.flatMap((page) => codeIn(page, "anselme")).filter(parses);
