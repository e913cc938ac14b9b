/** Builds the single executable: `npm run build [-- OUTPUT]`. */
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { bunBuild, EXECUTABLE_FLAGS, inScratchFolder } from "../cli/compile/bun.ts";
import { writePlayers } from "../cli/compile/players.ts";
import { messageOf } from "../cli/io/system_error.ts";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
export const BUN: string = join(ROOT, "node_modules/bun/bin/bun.exe");

/** One chunk for each lazy import: the binary starts faster than as a single CommonJS script. */
const CHUNKED = ["--format=esm", "--splitting"];

/** Starting the JIT costs more than it saves while modules load; `resumeJit` lifts this again. */
const LATE_JIT = "--compile-jit-policy=1000";

/** Throws with Bun's own report if the build fails. */
export function buildExecutable(output: string): void {
  inScratchFolder((folder) => {
    const inputs = [join(ROOT, "cli/main.ts"), "--asset", writePlayers(folder)];
    bunBuild(BUN, folder, [
      ...EXECUTABLE_FLAGS,
      ...CHUNKED,
      LATE_JIT,
      ...inputs,
      "--outfile",
      resolve(output),
    ]);
  });
}

if (import.meta.main) {
  const output = process.argv[2] ?? join(ROOT, "dist/anselme");
  try {
    buildExecutable(output);
    console.error(`Built ${output}`);
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
}
