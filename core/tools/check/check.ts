/** The checker's entry points: the faults of a story, and the type of an expression. */
import { AnselmeError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isOutOfMemory } from "../../diagnostics/memory.ts";
import type { Program } from "../../syntax/ast.ts";
import { parse } from "../../syntax/parse.ts";
import { complete, type Work } from "../work.ts";
import { evaluateLines } from "./blocks.ts";
import { oneForEachCause } from "./causes.ts";
import type { Checker } from "./checker.ts";
import { checkByLine } from "./programs.ts";
import { inReadingOrder, toDiagnostics } from "./findings.ts";
import type { Recorder } from "./index/recorder.ts";
import { findMistakes } from "./mistakes/mistakes.ts";
import { analyse, type CheckOptions, type Prepare } from "./passes.ts";
import { Scope } from "./scope.ts";
import { typeText } from "./signatures.ts";
import { plain, type Type } from "./types.ts";

/** A story and the files that it loads. `others` are read as if it loaded them. */
export function wholeStory(
  source: string | Program,
  options: CheckOptions,
  others: readonly Program[] = [],
): Prepare<void> {
  return (sources) => {
    const roots = [source, ...others].map((code) => sources.add(code, options.source));
    for (const root of roots) sources.register(root);
    return function* (checker): Work {
      for (const root of roots) yield* checkRoot(checker, root, root === roots[0]);
    };
  };
}

/** Reads a file that no `load` names, unless one has turned out to. */
export function* checkRoot(checker: Checker, root: Program, isEntry = false): Work {
  if (!isEntry && checker.modules.has(root.source.name)) return;
  const outer = isEntry ? checker.global : new Scope(checker.global, "export");
  checker.modules.set(root.source.name, plain("environment"));
  yield* checkByLine(checker, root, new Scope(outer));
}

/** The last pass over a whole story. */
export function analyseStory(
  source: string | Program,
  options: CheckOptions,
  makeRecorder?: (checker: Checker) => Recorder,
  others: readonly Program[] = [],
): Checker {
  return analyse(options, wholeStory(source, options, others), makeRecorder).checker;
}

export function* diagnosticsOf(checker: Checker): Work<Diagnostic[]> {
  const { findings, sources } = checker;
  const mistakes = yield* findMistakes(checker);
  const all = [...sources.diagnostics, ...toDiagnostics(findings), ...mistakes];
  const files = sources.parsed.map(({ program }) => program.source);
  return oneForEachCause(inReadingOrder(all, sources.names), files);
}

/**
 * Finds the faults of a story, and of the files that it loads, without running it. An error is code
 * that must fail if it is reached; a warning is code that probably does not do what was meant.
 */
export function check(source: string | Program, options: CheckOptions = {}): Diagnostic[] {
  try {
    return complete(diagnosticsOf(analyseStory(source, options)));
  } catch (error) {
    if (isOutOfMemory(error)) return [error.diagnostic];
    throw error;
  }
}

/**
 * The types that `expression` may have, such as `number | nil`, without running it. `context` is
 * the code that came before, all in one scope where a second definition replaces the first. Throws
 * an `AnselmeError` if the expression is sure to fail.
 */
export function inferType(
  expression: string,
  context: readonly string[] = [],
  options: CheckOptions = {},
): string {
  const program = parse(expression, options.source, { limits: options.limits });
  const { checker, result } = analyse(options, (sources) => {
    const earlier = context.map((code) => sources.add(code, undefined));
    sources.add(program, undefined);
    return function* (checker): Work<Type> {
      const scope = new Scope(checker.global);
      scope.redefines = true;
      for (const { body } of earlier) {
        evaluateLines(checker, body.lines, scope);
        yield;
      }
      const { lines } = program.body;
      // Alone on its line, a text would be shown and give nothing.
      const isText = lines.length === 1 && lines[0].code.kind === "text";
      return isText ? checker.evaluate(lines[0].code, scope) : evaluateLines(checker, lines, scope);
    };
  });
  const own = checker.findings.filter(({ at, calls, severity }) =>
    severity === "error" && (calls.at(-1)?.at ?? at).source === program.source
  );
  const [error] = toDiagnostics(own);
  if (error !== undefined) throw new AnselmeError(error);
  return typeText(checker, result);
}
