/** Builds the single executable: `npm run build [-- OUTPUT]`. */
import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { findBun, inScratchFolder } from "../cli/compile/bun.ts";
import { writePlayers } from "../cli/compile/players.ts";
import { buildProgram, type Destination } from "../cli/compile/program.ts";
import { executableName } from "../cli/compile/targets.ts";
import { messageOf } from "../cli/io/system_error.ts";
import { writeFileAtomic } from "../cli/io/write.ts";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
export const BUN: string = join(ROOT, "node_modules/bun/bin/bun.exe");

/** One chunk for each lazy import: the binary starts faster than as a single CommonJS script. */
const CHUNKED = ["--format=esm", "--splitting"];

/** Starting the JIT costs more than it saves while modules load; `resumeJit` lifts this again. */
const LATE_JIT = "--compile-jit-policy=1000";

/** Gives the path that it wrote. Throws with Bun's own report if the build fails. */
export function buildExecutable(output: string, destination: Destination = {}): string {
  const program = inScratchFolder((folder) => {
    const inputs = [join(ROOT, "cli/main.ts"), "--asset", writePlayers(folder)];
    return buildProgram(findBun(), folder, [...CHUNKED, LATE_JIT, ...inputs], destination);
  });
  const path = executableName(output, destination.target);
  mkdirSync(dirname(path), { recursive: true });
  writeFileAtomic(path, program, { mode: 0o755 });
  return path;
}

if (import.meta.main) {
  const output = process.argv[2] ?? join(ROOT, "dist/anselme");
  try {
    console.error(`Built ${buildExecutable(output)}`);
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
}
