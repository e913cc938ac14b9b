/**
 * The sources as JavaScript, one module for each, so that a game's bundler can leave out whole
 * modules; declarations for all that `mod.ts` reaches; and the players, so that making a web page
 * needs no bundler.
 */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { writePlayers } from "../../cli/compile/players.ts";
import { ROOT } from "../build.ts";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2023.d.ts"],
  types: [],
  strict: true,
  rootDir: ROOT,
  rewriteRelativeImportExtensions: true,
  // Checking is `deno check`'s job, and would slow every install from git.
  noCheck: true,
};

/** Workers are started by their path, so no import leads to them. */
function workers(): string[] {
  return ts.sys.readDirectory(ROOT, [".ts"], ["cli/web"], [
    "cli/**/*worker.ts",
    "repl/**/*worker.ts",
  ]);
}

/** TypeScript renames imports in JavaScript, but not in declarations, nor a worker's path. */
function withJavaScriptPaths(code: string): string {
  return code.replace(/((?:from |import\(|new URL\()"\.\.?\/[^"]*)\.ts"/g, '$1.js"');
}

function emit(entries: readonly string[], options: ts.CompilerOptions): void {
  const program = ts.createProgram(entries, { ...OPTIONS, ...options });
  const { diagnostics } = program.emit(undefined, (path, code) => {
    mkdirSync(dirname(path), { recursive: true });
    const mode = code.startsWith("#!") ? 0o755 : 0o644;
    writeFileSync(path, withJavaScriptPaths(code), { mode });
  });
  const faults = [...program.getSyntacticDiagnostics(), ...diagnostics];
  if (faults.length > 0) throw new Error(ts.formatDiagnostics(faults, ts.createCompilerHost({})));
}

export function buildLibrary(outDir: string): void {
  rmSync(outDir, { recursive: true, force: true });
  const api = join(ROOT, "mod.ts");
  emit([api, join(ROOT, "cli/main.ts"), ...workers()], { outDir });
  emit([api], { outDir, declaration: true, emitDeclarationOnly: true });
  writePlayers(join(outDir, "cli/compile"));
}
