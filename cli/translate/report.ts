/** The state of a translation, for a person or a program. */
import { type Diagnostic, type TranslationStatus, visible } from "../../mod.ts";
import { writeJson, writeOut } from "../io/streams.ts";
import type { Progress } from "./work.ts";

const LABELS: Readonly<Record<string, string>> = {
  "missing-translation": "missing",
  "untranslatable-string": "not extracted",
  "stale-translation": "stale",
  "unused-translation": "stale",
};

const labelOf = ({ code }: Diagnostic): string => LABELS[code] ?? "faulty";

export function summaryOf({ total, finished, diagnostics }: TranslationStatus): string {
  const counts = ["missing", "not extracted", "stale", "faulty"].flatMap((label) => {
    const { length } = diagnostics.filter((diagnostic) => labelOf(diagnostic) === label);
    return length > 0 ? `${length} ${label}` : [];
  });
  const lines = `${finished} of ${total} ${total === 1 ? "line" : "lines"} translated`;
  return `${[lines, ...counts].join(", ")}.`;
}

/** One line for each finding, as there may be thousands; a faulty entry is also quoted. */
export function printStatus({ label: name, locale, status }: Progress, json: boolean): void {
  if (json) {
    for (const { severity, code, message, file, line, column, hint } of status.diagnostics) {
      writeJson({ severity, code, message, file, line, column, hint, locale });
    }
    return;
  }
  const advice = new Set<string>();
  const rows = status.diagnostics.flatMap((diagnostic) => {
    const { file, line, message, excerpt, hint } = diagnostic;
    const label = labelOf(diagnostic);
    const row = `${file}:${line}: ${label}: ${message}`;
    if (label === "faulty") {
      return [row, ...excerpt ? [`    ${excerpt.text}`] : [], `    hint: ${hint}`];
    }
    if (hint) advice.add(`hint: ${hint}`);
    return [row];
  });
  writeOut(`${visible([...rows, `${name}: ${summaryOf(status)}`, ...advice].join("\n"))}\n`);
}
