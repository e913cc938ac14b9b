/** The files of a story, as far as they can be known without running it. */
import type { Loader } from "../../api/types.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { loadCandidates } from "../../files/paths.ts";
import type { CallNode, Node, Program } from "../../syntax/ast.ts";
import { parse, type ParseOptions } from "../../syntax/parse.ts";
import { walk } from "../../syntax/walk.ts";

export interface ReachedFiles {
  /** The given programs and all that they load, each once, in the order in which they are met. */
  readonly programs: readonly Program[];
  /** A warning for each `load` that could not be followed: `computed-path` or `file-not-found`. */
  readonly warnings: readonly Diagnostic[];
}

/** The content of a string without interpolations. */
export function literalString(node: Node): string | undefined {
  if (node.kind !== "string" || node.parts.some((part) => typeof part !== "string")) return;
  return node.parts.join("");
}

/** Each call of `load`, with its path unless that is computed. */
export function loadsIn(program: Program): { call: CallNode; path: string | undefined }[] {
  const found: ReturnType<typeof loadsIn> = [];
  if (!program.source.text.includes("load")) return found;
  walk(program.body, (call) => {
    if (call.kind !== "call" || call.callee.kind !== "name" || call.callee.name !== "load") return;
    if (call.args.length === 1) found.push({ call, path: literalString(call.args[0]) });
  });
  return found;
}

/** Follows every `load` of a literal path. Throws what `load` throws, and syntax errors. */
export function reachedFiles(
  entries: readonly Program[],
  load: Loader,
  options: Pick<ParseOptions, "limits"> = {},
): ReachedFiles {
  const programs = new Map(entries.map((program) => [program.source.name, program]));
  const warnings: Diagnostic[] = [];
  const reach = (name: string, from: string): boolean => {
    if (programs.has(name)) return true;
    const code = load(name, from);
    if (code === undefined || code === null) return false;
    programs.set(name, typeof code === "string" ? parse(code, name, options) : code);
    return true;
  };
  // A map's iterator also visits what is added on the way.
  for (const [from, program] of programs) {
    for (const { call, path } of loadsIn(program)) {
      const warn = (code: string, message: string): void => {
        const { at, end } = call.callee;
        warnings.push(program.source.diagnostic({ code, message }, at, end, "warning"));
      };
      if (path === undefined) {
        warn("computed-path", "Which file this loads is only known when the story runs.");
      } else if (path.startsWith("std:")) {
        continue;
      } else if (!loadCandidates(path, from).some((name) => reach(name, from))) {
        warn("file-not-found", `There is no file "${path}".`);
      }
    }
  }
  return { programs: [...programs.values()], warnings };
}
