/** One cause gives one diagnostic: those that only echo it are left out, as are silenced warnings. */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { NEW_VARIABLE_HINT } from "../../hints/other_languages.ts";
import { LOAD_ALL_ADVICE } from "../../hints/suggest.ts";
import { type Habit, habitIn, HABITUAL, reworded } from "../../syntax/habits.ts";
import { PROSE_HINT } from "../../syntax/line_hints.ts";
import { silencerOf } from "../../syntax/silencing.ts";
import type { Source } from "../../syntax/source.ts";
import { groupBy } from "../groups.ts";
import { EXPORT_HINT } from "./problems.ts";

/** The parser's warnings that account for any other on their line. */
const MISREAD = ["stray-colon", "uncalled-function", "divert-in-text", "unused-value"];

interface Cause {
  readonly diagnostic: Diagnostic;
  readonly habit?: Habit;
}

/** Such a line breaks many rules at once, and one diagnostic says it all. */
function causeAmong(diagnostics: readonly Diagnostic[], line: string): Cause | undefined {
  for (const diagnostic of diagnostics.filter(({ severity }) => severity === "error")) {
    const habit = habitIn(line, Array.from(line).slice(0, diagnostic.column - 1).join("").length);
    if (habit && HABITUAL.includes(diagnostic.code)) {
      return { diagnostic: { ...diagnostic, ...reworded(diagnostic, habit, line) }, habit };
    }
    if (diagnostic.hint === PROSE_HINT || diagnostic.hint === habit?.hint && habit) {
      return { diagnostic, habit };
    }
  }
  const header = diagnostics.find(({ code, stack }) =>
    MISREAD.includes(code) && stack.length === 0
  );
  // An error must not give way to a warning.
  const isAlone = diagnostics.every(({ severity }) => severity === "warning");
  return header && isAlone ? { diagnostic: header, habit: habitIn(line, 0) } : undefined;
}

/** A variable whose `:` or `@` is missing, or the lack of `std:all`, is reported where it first shows. */
function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const lacking = new Set<string>();
  let lacksModules = false;
  return diagnostics.filter(({ code, message, hint, notes }) => {
    if (code !== "undefined-name") return true;
    const isOfModule = notes?.[0]?.endsWith(LOAD_ALL_ADVICE) === true;
    if (lacking.has(message) || (isOfModule && lacksModules)) return false;
    if (hint?.startsWith(NEW_VARIABLE_HINT) || hint?.startsWith(EXPORT_HINT)) lacking.add(message);
    lacksModules ||= isOfModule;
    return true;
  });
}

function withoutEchoesIn(diagnostics: readonly Diagnostic[], source: Source): Diagnostic[] {
  const lines = source.text.split("\n");
  const textOf = (line: number): string => lines[line - source.firstLine] ?? "";
  const causes = new Map<number, Cause>();
  for (const [line, onLine] of groupBy(diagnostics, ({ line }) => line)) {
    const cause = causeAmong(onLine, textOf(line));
    if (cause !== undefined) causes.set(line, cause);
  }
  const meant = [...causes.values()].flatMap(({ habit }) => habit?.defines ?? []);
  const misread = [...causes.keys()].map(textOf).join("\n");
  const unknownNames = new Set(
    diagnostics.filter(({ code }) => code === "undefined-name").map(({ line }) => line),
  );
  const isEcho = ({ code, line, excerpt }: Diagnostic): boolean => {
    if (code === "unused-block") return causes.has(line - 1);
    // `1 in bag` is read as a product.
    if (code === "number-as-condition") return unknownNames.has(line);
    if (HABITUAL.includes(code)) {
      return meant.some((name) => wordsOf(textOf(line)).includes(wordsOf(name)));
    }
    const name = excerpt?.text.slice(excerpt.start, excerpt.end).replace(/^[:@&$]+/, "");
    return code === "unused-variable" && !!name && wordsOf(misread).includes(wordsOf(name));
  };
  const shown = new Set<number>();
  return withoutRepeats(diagnostics).flatMap((diagnostic) => {
    const cause = causes.get(diagnostic.line);
    if (cause === undefined) return isEcho(diagnostic) ? [] : diagnostic;
    return shown.size < shown.add(diagnostic.line).size ? cause.diagnostic : [];
  });
}

const wordsOf = (text: string): string => ` ${text.replace(/[^\p{L}\d]+/gu, " ").trim()} `;

/** `diagnostics` are in reading order. */
export function oneForEachCause(
  diagnostics: readonly Diagnostic[],
  sources: readonly Source[],
): Diagnostic[] {
  const byName = new Map(sources.map((source) => [source.name, source]));
  return [...groupBy(diagnostics, ({ file }) => file)].flatMap(([file, inFile]) => {
    const source = byName.get(file);
    if (source === undefined) return inFile;
    const isSilenced = silencerOf(source);
    return withoutEchoesIn(inFile, source).filter((diagnostic) => !isSilenced(diagnostic));
  });
}
