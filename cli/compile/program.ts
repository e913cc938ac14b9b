/** Having Bun make a program for some system, and checking what it made. */
import type { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../io/exit.ts";
import { targetOfProgram } from "./binary_format.ts";
import { type Bun, bunBuild } from "./bun.ts";
import { signatureHolds, signedAdHoc } from "./mac_signature.ts";
import { findRuntime } from "./runtime.ts";
import { type Target, targetFor } from "./targets.ts";

export interface Destination {
  /** By default, this computer. */
  readonly target?: Target;
  /** The path of Bun for the target. By default an installed one is looked for. */
  readonly runtime?: string;
}

const FLAGS = [
  "--compile",
  "--minify",
  // The folder that it is started in must not configure the executable.
  "--no-compile-autoload-dotenv",
  "--no-compile-autoload-bunfig",
];

/** Bun adds the extension for Windows, unless it is there. */
const BUILT = "program.exe";

function flagsFor(bun: Bun, { target = targetFor(), runtime }: Destination): string[] {
  // Bytecode only speeds up the start, and is left out where another system's engine would read it.
  if (!target || (target === targetFor() && runtime === undefined)) return ["--bytecode"];
  return [
    `--target=${target.runtime}`,
    `--compile-executable-path=${findRuntime(target, bun.version, runtime)}`,
  ];
}

/** Gives the program that `bun build ARGS` makes in `folder`. */
export function buildProgram(
  bun: Bun,
  folder: string,
  args: readonly string[],
  destination: Destination = {},
): Buffer {
  bunBuild(bun, folder, [...FLAGS, ...flagsFor(bun, destination), ...args, "--outfile", BUILT]);
  const program = readFileSync(join(folder, BUILT));
  const { target } = destination;
  const actual = targetOfProgram(program);
  if (target && actual !== target) {
    throw new UsageError(
      `Bun made a program for ${actual?.label ?? "an unknown system"}, not for ${target.label}.`,
      `name ${target.runtime} ${bun.version} with --runtime`,
    );
  }
  return actual?.platform === "darwin" && !signatureHolds(program) ? signedAdHoc(program) : program;
}
