/** Finding and running Bun, which bundles the players and makes executables. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { UsageError } from "../io/exit.ts";
import { fileError } from "../io/system_error.ts";

export interface Bun {
  readonly path: string;
  readonly version: string;
}

/** The first that can keep an executable from reading the settings in its folder. */
const OLDEST_BUN = "1.3.3";

/** Makes an executable that Bun built act as Bun itself. */
const AS_BUN = { BUN_BE_BUN: "1", BUN_OPTIONS: "" };

const HOW_TO_GET_BUN = "install it with `npm install --global bun` or from https://bun.sh, " +
  "or make a web page, which needs no Bun, with `-o story.html`";

/** The places where Bun may be, best first. The `anselme` binary is a Bun itself. */
function* candidates(): Generator<string> {
  if (process.versions.bun !== undefined) yield process.execPath;
  try {
    yield createRequire(import.meta.url).resolve("bun/bin/bun.exe");
  } catch {
    // It is not installed beside this package.
  }
  yield "bun";
  yield join(process.env.BUN_INSTALL ?? join(homedir(), ".bun"), "bin", "bun");
}

function versionOf(program: string): string | undefined {
  const env = { ...process.env, ...AS_BUN };
  const { stdout } = spawnSync(program, ["--version"], { env, encoding: "utf8" });
  return /^\d+\.\d+\.\d+/.exec(stdout ?? "")?.[0];
}

/** Throws a `UsageError` that says how to get Bun. */
export function findBun(): Bun {
  let found = "none was found";
  for (const program of candidates()) {
    const version = versionOf(program);
    if (version === undefined) continue;
    if (version.localeCompare(OLDEST_BUN, "en", { numeric: true }) >= 0) {
      return { path: program, version };
    }
    found = `the one found is ${version}`;
  }
  throw new UsageError(
    `Making an executable needs Bun ${OLDEST_BUN} or later, and ${found}.`,
    HOW_TO_GET_BUN,
  );
}

export function bunBuild(bun: Bun, folder: string, args: readonly string[]): void {
  runBun(bun, folder, ["build", ...args]);
}

/** Runs a build in `folder`, whose settings and temporary files are the only ones in play. */
export function runBun(bun: Bun, folder: string, args: readonly string[]): void {
  const { status, stderr, error } = spawnSync(bun.path, args, {
    cwd: folder,
    env: { ...process.env, ...AS_BUN },
    encoding: "utf8",
  });
  if (status !== 0) throw new UsageError(`Bun's build failed: ${error?.message ?? stderr.trim()}`);
}

/** Runs `body` with a new empty folder, and removes it. */
export function inScratchFolder<T>(body: (folder: string) => T): T {
  let folder: string;
  try {
    folder = mkdtempSync(join(tmpdir(), "anselme-compile-"));
  } catch (error) {
    throw fileError("write", join(tmpdir(), "anselme-compile"), error);
  }
  try {
    return body(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
