/**
 * Bun's runtime for another system, which an executable for that system is made from. Bun would
 * download it unasked; here it is only looked for, so that `compile` needs no network.
 */
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { dataPath } from "../io/data_folder.ts";
import { UsageError } from "../io/exit.ts";
import { readBytes } from "../io/read.ts";
import { shellWord } from "../io/shell.ts";
import { targetOfProgram } from "./binary_format.ts";
import { executableName, type Target } from "./targets.ts";

const LARGEST_RUNTIME = 1e9;

/** Where npm puts the runtime when it installs in `folder`. */
export function runtimeIn(folder: string, target: Target): string {
  return join(folder, "node_modules/@oven", target.runtime, "bin", executableName("bun", target));
}

/** npm's arguments. Without `--force`, it refuses a package that is for another system. */
export function installArguments(
  folder: string,
  target: Target,
  version: string,
): string[] {
  return [
    "install",
    "--force",
    "--save-exact",
    "--prefix",
    folder,
    `@oven/${target.runtime}@${version}`,
  ];
}

function* foldersFrom(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* foldersFrom(dirname(folder));
}

/** A runtime reads only what the same version of Bun has packed. */
function faultOf(path: string, target: Target, version: string): string | undefined {
  const content = readBytes(path, LARGEST_RUNTIME) ?? new Uint8Array();
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const actual = targetOfProgram(bytes);
  if (actual !== target) return actual ? `is for ${actual.label}` : "is not a program";
  const mark = "Bun v";
  const versions = new Set<string>();
  for (let at = bytes.indexOf(mark); at >= 0; at = bytes.indexOf(mark, at + 1)) {
    const found = /^\d+\.\d+\.\d+/.exec(bytes.toString("latin1", at + mark.length, at + 32));
    if (found) versions.add(found[0]);
  }
  if (versions.has(version)) return undefined;
  return versions.size > 0 ? `is Bun ${[...versions][0]}` : "is not Bun";
}

/** The file that the user `named`, or an installed one. Throws a `UsageError` with how to get it. */
export function findRuntime(target: Target, version: string, named?: string): string {
  const { platform, env } = process;
  const own = dataPath("runtimes", { platform, env, home: homedir() });
  const installed = (): string[] =>
    [own, ...foldersFrom(process.cwd()), ...foldersFrom(dirname(fileURLToPath(import.meta.url)))]
      .map((folder) => runtimeIn(folder, target)).filter(existsSync);
  let problem: string | undefined;
  for (const path of named === undefined ? installed() : [named]) {
    const fault = faultOf(path, target, version);
    if (fault === undefined) return resolve(path);
    problem ??= `${path} ${fault}`;
  }
  // PowerShell gives a bare `@` a meaning, and every shell takes these quotes.
  const words = installArguments(own, target, version)
    .map((word) => word.startsWith("@") ? `"${word}"` : shellWord(word));
  throw new UsageError(
    `Making an executable for ${target.label} needs Bun ${version} for that system, and ${
      problem ?? "it is not installed"
    }.`,
    `install it once with \`npm ${words.join(" ")}\`; without npm, download ${target.runtime} ` +
      `${version} from Bun's releases, unzip it, and name the program with --runtime`,
  );
}
