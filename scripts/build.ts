/** Builds the single executable: `npm run build [-- OUTPUT]`. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
export const BUN: string = join(ROOT, "node_modules/bun/bin/bun.exe");

const FLAGS = [
  "--compile",
  "--bytecode",
  "--minify",
  // A story's folder must not configure the binary.
  "--no-compile-autoload-dotenv",
  "--no-compile-autoload-bunfig",
];

/** Throws with Bun's own report if the build fails. */
export function buildExecutable(output: string, entries = [join(ROOT, "cli/main.ts")]): void {
  // Bun writes its temporary files to the current folder.
  const cwd = mkdtempSync(join(tmpdir(), "anselme-build-"));
  try {
    const args = ["build", ...FLAGS, ...entries, "--outfile", resolve(output)];
    const { status, stderr, error } = spawnSync(BUN, args, { cwd, encoding: "utf8" });
    if (status !== 0) throw new Error(`The build failed.\n${error?.message ?? stderr}`);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

if (import.meta.main) {
  const output = process.argv[2] ?? join(ROOT, "dist/anselme");
  try {
    buildExecutable(output);
    console.error(`Built ${output}`);
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
}
