import { Catalog, parse, reachedFiles } from "../../../../mod.ts";
import { linesOf } from "../../../support/engine.ts";

export function catalogOf(story, files = {}) {
  return new Catalog(reachedFiles([parse(story, "story.ans")], (name) => files[name]).programs);
}

/** The entries of `story`, with `translations` in their order. */
export function translated(story, translations, files = {}) {
  return catalogOf(story, files).entries()
    .map((entry, index) => ({ ...entry, translation: translations[index] ?? "", line: index + 1 }));
}

export function playWith(story, code, options = {}) {
  return linesOf(story, { ...options, setup: (state) => state.eval(code, { source: "fr" }) });
}

export function playEntries(story, entries, options = {}) {
  const { code, warnings } = catalogOf(story, options.files).code(entries, "fr");
  return { lines: playWith(story, code, options), warnings: warnings.map((d) => [d.code, d.line]) };
}

export const findings = ({ diagnostics }) =>
  diagnostics.map((d) => `${d.file}:${d.line} ${d.code}`);
