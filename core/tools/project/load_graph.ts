/**
 * Which files a story loads, as far as that is known without running it. The resolver reads plain
 * paths, and the checker is asked about the rest, so no tool follows less than `check` does.
 */
import { AnselmeError, type Diagnostic, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Loader } from "../../files/loader.ts";
import { missingFile } from "../../hints/problems.ts";
import type { Limits } from "../../limits.ts";
import type { Node, Program } from "../../syntax/ast.ts";
import { type CheckedLoads, checkedLoads } from "../check/loads.ts";
import type { LoadPaths } from "../check/sources.ts";
import { ProjectFiles } from "./project_files.ts";
import { type NameOptions, Resolver } from "./resolver.ts";

export interface ProjectOptions extends NameOptions {
  readonly limits?: Partial<Limits>;
}

export interface ReachedFiles {
  /** The given programs and all that they load, each once, in the order in which they are met. */
  readonly programs: readonly Program[];
  /** A warning for each `load` that could not be followed: `computed-path` or `file-not-found`. */
  readonly warnings: readonly Diagnostic[];
}

export interface LoadGraph extends ReachedFiles {
  /** The files that each `load` may give. */
  readonly loads: ReadonlyMap<Node, readonly Program[]>;
  readonly names: Resolver;
  /** What the loader threw, and the syntax errors as `AnselmeError`s. */
  readonly failures: readonly unknown[];
}

const COMPUTED = {
  code: "computed-path",
  message: "Which file this loads is only known when the story runs.",
};

const LOADERS = ["load", "include"];

/** The calls of `load` and `include` that the resolver can read, and whether there is no other use of it. */
function plainLoads(names: Resolver): { paths: LoadPaths; isAll: boolean } {
  const paths: LoadPaths = new Map();
  let isAll = true;
  for (const { node, call } of LOADERS.flatMap((name) => names.mentionsOf(name))) {
    // A story's own `load` may be an overload, which leaves some calls to the library's.
    const isPlain = call?.args.length === 1 && LOADERS.includes(names.called(call)?.name ?? "");
    const strings = isPlain ? names.stringsOf(call.args[0]) : undefined;
    if (isPlain) paths.set(call, new Set(strings?.length ? strings : [undefined]));
    isAll &&= Boolean(strings?.length) || node.kind !== "name";
  }
  return { paths, isAll };
}

/**
 * Follows `entries`, of which the first is the story's own. No file makes it throw: a broken one is
 * read as far as it can be. An entry given as a name is asked of `load`, and may be missing.
 */
export function loadGraph(
  entries: readonly (Program | string)[],
  load: Loader | undefined,
  options: ProjectOptions = {},
): LoadGraph {
  const files = new ProjectFiles(load, options.limits);
  const refusals = new Map<string, unknown>();
  /** `null` for a file that the loader refuses. */
  const find = (path: string, from: string): Program | null | undefined => {
    try {
      return files.find(path, from)?.program;
    } catch (error) {
      refusals.set(`${from}\n${path}`, error);
      return null;
    }
  };
  const given = entries.flatMap((entry) => {
    if (typeof entry === "string") return find(entry, "") ?? [];
    files.register(entry);
    return entry;
  });
  const roots = [...new Map(given.map((program) => [program.source.name, program])).values()];
  const reached = new Set(roots);
  let fresh: Program[] = [];
  let checked: CheckedLoads | undefined;

  // New files are first read with the entry alone, so that a chain of them takes linear time. Then
  // all are read together: one may call a function or assign a variable that a path depends on.
  for (;;) {
    const programs = fresh.length > 0 ? [roots[0], ...fresh] : [...reached];
    fresh = [];
    const names = new Resolver(programs, options);
    names.checkedStrings = checked?.stringsOf;
    const { paths, isAll } = plainLoads(names);
    for (const [call, found] of checked?.paths ?? []) {
      if (paths.get(call)?.has(undefined) !== false) paths.set(call, found);
    }
    const loads = new Map<Node, Program[]>();
    const warnings: Diagnostic[] = [];
    const rank = new Map(programs.map(({ source }, index) => [source, index]));
    const calls = [...paths.keys()].filter(({ source }) => rank.has(source))
      .sort((a, b) => rank.get(a.source)! - rank.get(b.source)! || a.at - b.at);
    for (const call of calls) {
      const { source, callee: { at, end } } = call;
      const warn = (problem: Problem): void =>
        void warnings.push(source.diagnostic(problem, at, end, "warning"));
      const known = [...paths.get(call)!].filter((path) => path !== undefined);
      if (known.length < paths.get(call)!.size) {
        warn(COMPUTED);
      }
      names.paths.set(call, known);
      const found = known.filter((path) => !path.startsWith("std:")).flatMap((path) => {
        const program = find(path, source.name);
        if (program === undefined) warn(missingFile(path, call));
        return program ?? [];
      });
      loads.set(call, found);
      for (const program of found) {
        if (reached.size < reached.add(program).size) fresh.push(program);
      }
    }
    if (reached.size > programs.length) continue;
    if (!isAll && checked === undefined) {
      const { host, limits } = options;
      // The checker must get the same trees.
      const shared: Loader = (path, from) => files.read(path, from);
      checked = checkedLoads(roots, { load: shared, host, limits, language: names.language });
      continue;
    }
    const errors = files.parsed.flatMap((file) =>
      reached.has(file.program) ? file.diagnostics : []
    );
    const failures = [...refusals.values(), ...errors.map((error) => new AnselmeError(error))];
    return { programs, warnings, loads, names, failures };
  }
}

/** The graph itself, if nothing failed. Throws what the loader threw, or a syntax error. */
export function intact(graph: LoadGraph): LoadGraph {
  if (graph.failures.length > 0) throw graph.failures[0];
  return graph;
}

/** Follows every `load` whose path is known. Throws what `load` throws, and syntax errors. */
export function reachedFiles(
  entries: readonly Program[],
  load: Loader,
  options: ProjectOptions = {},
): ReachedFiles {
  const { programs, warnings } = intact(loadGraph(entries, load, options));
  return { programs, warnings };
}
