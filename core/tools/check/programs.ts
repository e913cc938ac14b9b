/** Checking a whole file: the story's own, the host script, or one that `load` names. */
import { AnselmeError } from "../../diagnostics/diagnostic.ts";
import type { Program } from "../../syntax/ast.ts";
import type { StoryFile } from "../project/project_files.ts";
import { evaluateLines, warnOfDroppedValue } from "./blocks.ts";
import { type BoundCall, closureOf } from "./callable.ts";
import { activation, type Checker } from "./checker.ts";
import { inherit, settle } from "./closures.ts";
import { FOREIGN_MENU } from "./flow.ts";
import * as problems from "./problems.ts";
import { Scope } from "./scope.ts";
import { detailed, FAILED, plain, sole, type Type } from "./types.ts";

/** Code that a story only hands over as its result is there to be printed or stored. */
function markAsData(result: Type): void {
  for (const type of sole(result, "tuple")?.items ?? [result]) {
    const closure = closureOf(type);
    if (closure === undefined || closure.outcomes.size > 0) continue;
    closure.isData = closure.name === undefined || closure.home !== undefined;
  }
}

export function checkProgram(checker: Checker, program: Program, scope: Scope): void {
  const { body } = program;
  checker.recorder?.file(program, scope);
  const value = evaluateLines(checker, body.lines, scope);
  warnOfDroppedValue(checker, body.lines.at(-1), value);
  markAsData(value);
}

function findFile({ checker, at }: BoundCall, path: string): StoryFile | undefined {
  let cause: string | undefined;
  try {
    const file = checker.sources.find(path, at.source.name);
    if (file !== undefined) return file;
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    cause = error instanceof AnselmeError ? error.diagnostic.message : error.message;
  }
  checker.error(at, problems.missingFile(path, cause));
  return undefined;
}

/** A file is checked once, however often it is loaded. */
export function loadFile(call: BoundCall, path: string | undefined): Type {
  const { checker, at } = call;
  checker.unknownCall(false);
  const canLoad = path !== undefined && checker.sources.canLoad;
  const file = canLoad ? findFile(call, path) : undefined;
  if (file === undefined) {
    checker.sawEverything = false;
    return canLoad ? FAILED : plain("environment");
  }
  const known = checker.modules.get(file.path);
  if (known !== undefined) return known;

  checker.modules.set(file.path, plain("environment"));
  const { current, flow } = checker;
  const { program } = file;
  const exports = new Scope(checker.global, "export");
  exports.createdAt = Infinity;
  exports.file = { name: file.path, declared: program.declared };
  checker.current = activation({ isFile: true });
  checker.flow = { facts: [], menu: FOREIGN_MENU };
  checkProgram(checker, program, new Scope(exports));
  const findings = settle(checker);
  checker.current = current;
  checker.flow = flow;
  inherit(checker, findings, { at, within: current.name });

  const environment = detailed({ kind: "environment", scope: exports });
  checker.modules.set(file.path, environment);
  return environment;
}
