/** Checking a whole file: the story's own, the host script, or one that `load` names. */
import { AnselmeError } from "../../diagnostics/diagnostic.ts";
import { isOutOfMemory } from "../../diagnostics/memory.ts";
import type { CallNode, Program } from "../../syntax/ast.ts";
import type { StoryFile } from "../project/project_files.ts";
import { complete, type Work } from "../work.ts";
import { LineRun, warnOfDroppedValue } from "./blocks.ts";
import { type BoundCall, closureOf } from "./callable.ts";
import { activation, type Checker } from "./checker.ts";
import { inherit, settle } from "./closures.ts";
import { loseTrackOfLists } from "./contents.ts";
import { FOREIGN_MENU } from "./flow.ts";
import * as problems from "./problems.ts";
import { Scope } from "./scope.ts";
import { detailed, FAILED, NIL, plain, sole, type Type } from "./types.ts";

/** What going into a file takes of JavaScript's stack, in the measure of `Checker.depth`. */
const FILE_DEPTH = 2;

/** Code that a story only hands over as its result is there to be printed or stored. */
function markAsData(result: Type): void {
  for (const type of sole(result, "tuple")?.items ?? [result]) {
    const closure = closureOf(type);
    if (closure === undefined || closure.outcomes.size > 0) continue;
    closure.isData = closure.name === undefined || closure.home !== undefined;
  }
}

export function checkProgram(checker: Checker, program: Program, scope: Scope): void {
  complete(checkByLine(checker, program, scope));
}

export function* checkByLine(checker: Checker, program: Program, scope: Scope): Work {
  const { body } = program;
  checker.recorder?.file(program, scope);
  const run = new LineRun(checker, body.lines, scope);
  while (run.next()) yield;
  const value = run.end();
  warnOfDroppedValue(checker, body.lines.at(-1), value);
  markAsData(value);
}

function findFile({ checker, at }: BoundCall, path: string): StoryFile | undefined {
  let cause: string | undefined;
  try {
    const file = checker.sources.find(path, at.source.name);
    if (file !== undefined) return file;
  } catch (error) {
    if (!(error instanceof Error) || isOutOfMemory(error)) throw error;
    cause = error instanceof AnselmeError ? error.diagnostic.message : error.message;
  }
  checker.error(
    at,
    cause === undefined ? problems.missingFile(path, at) : problems.failedLoad(path, cause),
  );
  return undefined;
}

/** The file of a `load` or an `include`, or else the type that the call gives without one. */
function fileFor(call: BoundCall, path: string | undefined): StoryFile | Type {
  const { checker } = call;
  checker.unknownCall(false);
  const canLoad = path !== undefined && checker.sources.canLoad;
  const file = canLoad ? findFile(call, path) : undefined;
  if (file !== undefined) return file;
  checker.sawEverything = false;
  loseTrackOfLists(checker.memory);
  return canLoad ? FAILED : plain("environment");
}

/** The path that a `load` or an `include` is given, which is noted for the load graph. */
export function pathOf({ checker, at, args: [given] }: BoundCall): string | undefined {
  const path = sole(given!.type, "string")?.value;
  const loads = checker.sources.loadsOf(checker);
  const node = at as CallNode;
  if (node.kind === "call") loads.set(node, (loads.get(node) ?? new Set()).add(path));
  return path;
}

/** It is read as a part of the entry, since its functions may use what later files export. */
export function includeFile(call: BoundCall): Type {
  const { checker, at } = call;
  const path = pathOf(call);
  if (path?.startsWith("std:")) {
    checker.error(at, problems.includedModule(path));
    return FAILED;
  }
  const file = fileFor(call, path);
  if (!("program" in file)) {
    // It may have defined anything.
    checker.global.open = true;
    return file === FAILED ? file : NIL;
  }
  if (checker.included.has(file.program.source)) return NIL;
  checker.included.add(file.program.source);
  if (!checker.modules.has(file.path)) checker.modules.set(file.path, plain("environment"));
  const { current } = checker;
  const read = (): void => checkProgram(checker, file.program, new Scope(checker.global));
  checker.depth += FILE_DEPTH;
  if (current.isFile && current.doubt === 0) read();
  else readApart(checker, call, read);
  checker.depth -= FILE_DEPTH;
  return NIL;
}

/** For a file that runs at a time that is not known. */
function readApart(checker: Checker, { at }: BoundCall, read: () => void): void {
  const { current, flow } = checker;
  checker.current = activation({ isFile: true });
  checker.flow = { facts: [], menu: FOREIGN_MENU };
  checker.depth += FILE_DEPTH;
  read();
  checker.depth -= FILE_DEPTH;
  const findings = settle(checker);
  checker.current = current;
  checker.flow = flow;
  inherit(checker, findings, { at, within: current.name });
}

/** A file is checked once, however often it is loaded. */
export function loadFile(call: BoundCall, path: string | undefined): Type {
  const { checker } = call;
  const file = fileFor(call, path);
  if (!("program" in file)) return file;
  checker.loads.set(file.path, (checker.loads.get(file.path) ?? new Set()).add(call.at));
  const known = checker.modules.get(file.path);
  if (known !== undefined) return known;

  checker.modules.set(file.path, plain("environment"));
  const { program } = file;
  const exports = new Scope(checker.global, "export");
  exports.createdAt = Infinity;
  exports.file = { name: file.path, declared: program.declared };
  readApart(checker, call, () => checkProgram(checker, program, new Scope(exports)));

  const environment = detailed({ kind: "environment", scope: exports });
  checker.modules.set(file.path, environment);
  return environment;
}
