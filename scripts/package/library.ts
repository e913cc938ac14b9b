/**
 * The sources as JavaScript, one module for each, so that a game's bundler can leave out whole
 * modules; their type declarations; and the players, so that making a web page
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

/** `anselme-ts/vite/client`. Among the sources, it would give them `.ans` imports too. */
const STORY_IMPORTS = `declare module "*.ans" {
  const story: import("../../web/imported_story.js").ImportedStory;
  export default story;
}
`;

/** TypeScript renames imports in JavaScript, but not in declarations. */
function withJavaScriptPaths(code: string): string {
  return code.replace(/((?:from |import\()"\.\.?\/[^"]*)\.ts"/g, '$1.js"');
}

/** Writes the output for `file`, or else for the whole program, and gives the last that it wrote. */
function emit(program: ts.Program, file?: ts.SourceFile): string {
  let written = "";
  const { diagnostics } = program.emit(file, (path, code) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, withJavaScriptPaths(code), { mode: code.startsWith("#!") ? 0o755 : 0o644 });
    written = code;
  });
  const faults = [...program.getSyntacticDiagnostics(file), ...diagnostics];
  if (faults.length > 0) throw new Error(ts.formatDiagnostics(faults, ts.createCompilerHost({})));
  return written;
}

/** Only those that the API's own declarations lead to. */
function emitDeclarations(api: readonly string[], outDir: string): void {
  const options = { ...OPTIONS, outDir, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram(api, options);
  const needed = new Set(api);
  for (const path of needed) {
    const { importedFiles } = ts.preProcessFile(emit(program, program.getSourceFile(path)));
    for (const { fileName } of importedFiles) {
      if (fileName.startsWith(".")) needed.add(join(dirname(path), fileName));
    }
  }
}

export function buildLibrary(outDir: string): void {
  rmSync(outDir, { recursive: true, force: true });
  const api = [
    "mod.ts",
    "web/translation/mod.ts",
    "cli/vite/plugin.ts",
    "cli/memory.ts",
    "core/tools/import/lua/mod.ts",
  ].map((
    path,
  ) => join(ROOT, path));
  const entries = [...api, join(ROOT, "cli/main.ts")];
  emit(ts.createProgram(entries, { ...OPTIONS, outDir, lib: [] }));
  emitDeclarations(api, outDir);
  writeFileSync(join(outDir, "cli/vite/client.d.ts"), STORY_IMPORTS);
  writePlayers(join(outDir, "cli/compile"));
}
