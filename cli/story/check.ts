/** Running the checker on a story as the commands open it. */
import { check, type CheckOptions, type Diagnostic } from "../../mod.ts";
import { WAIT_PARAMETERS } from "../../core/tools/mod.ts";
import { pathWarnings } from "./portability.ts";
import type { Story } from "./story.ts";

/** The other warnings are about ways of writing Anselme 2, which the converter chose. */
const WARNINGS_FOR_CONVERTED = ["possible-mismatch", "unreachable", "unused-variable"];

function isAboutOriginal({ conversion }: Story, { severity, code, file }: Diagnostic): boolean {
  return severity === "error" || conversion?.textOf(file) === undefined ||
    WARNINGS_FOR_CONVERTED.includes(code);
}

/**
 * The faults of an open story, with paths that lead from the current folder. The files
 * that `more` names are checked as if a function at the end of the entry loaded them.
 */
export function checkStory(
  story: Story,
  globals: CheckOptions["globals"] = { wait: WAIT_PARAMETERS },
  more: readonly string[] = [],
): Diagnostic[] {
  const { entry, host, settings: { stdlib, limits } } = story;
  const loads = more.map((name) => `\n$() load("${name.replace(/["{\\]/g, "\\$&")}")`);
  const diagnostics = check(entry.text + loads.join(""), {
    source: entry.name,
    load: (name) => story.read(name)?.text,
    host: host?.text,
    hostSource: host?.name,
    globals,
    language: stdlib,
    limits,
  }).filter((diagnostic) => isAboutOriginal(story, diagnostic))
    .map((diagnostic) => story.locate(diagnostic));
  return [...diagnostics, ...story.conversion ? [] : pathWarnings(story)];
}
