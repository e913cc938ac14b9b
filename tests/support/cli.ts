/** Running the `anselme` command as a user would: from source, and as the built binary. */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { constants, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { spawn } from "node:child_process";
import process from "node:process";
import { buildExecutable, ROOT } from "../../scripts/build.ts";
import { WINE, withSlashes } from "../windows/support.ts";

export { ROOT };

export const targets = ["source", "binary"] as const;
export type Target = typeof targets[number];

/** Generous, since it only ever ends a test that is failing. */
export const PATIENCE_MS = 90_000;

export interface Launch {
  cwd?: string;
  /** Added to the environment; `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
  target?: Target;
}

export interface Outcome {
  /** As a shell reports it: 128 and the signal's number, if one ended the process. */
  code: number;
  stdout: string;
  stderr: string;
}

export function commandLine(target: Target = "source"): string[] {
  if (target === "binary") return [binary()];
  if (process.env.ANSELME_SOURCE) return [process.env.ANSELME_SOURCE];
  return [Deno.execPath(), "run", "-A", "-q", join(ROOT, "cli/main.ts")];
}

export function environment(changes: Launch["env"] = {}): Record<string, string> {
  const all = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...changes };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

export async function anselme(
  args: string[],
  options: Launch & { stdin?: string | Uint8Array } = {},
): Promise<Outcome> {
  const running = start([...commandLine(options.target), ...args], options);
  running.child.stdin.end(options.stdin);
  return await running.outcome;
}

/** Starts any command with pipes; `output` grows as it runs. */
export function start([program, ...args]: string[], { cwd, env }: Launch = {}) {
  const child = spawn(program, args, { cwd, env: environment(env) });
  const timer = setTimeout(() => child.kill("SIGKILL"), PATIENCE_MS);
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => output.stdout += text);
  child.stderr.setEncoding("utf8").on("data", (text) => output.stderr += text);
  // A command may well exit without reading its input.
  child.stdin.on("error", () => {});
  const outcome = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => {
      const [stdout, stderr] = [output.stdout, output.stderr]
        .map((text) => WINE && program !== WINE ? withSlashes(text, cwd ?? ".") : text);
      resolve({ code: code ?? 128 + constants.signals[signal], stdout, stderr });
    });
  }).finally(() => clearTimeout(timer));
  return { child, output, outcome };
}

/** Polls until `holds`; `describe` says what was seen instead. */
export async function until(holds: () => boolean, describe: () => string): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS / 2;
  while (!holds()) {
    if (Date.now() > deadline) throw new Error(`Waited in vain for ${describe()}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/** Runs `body` with a new folder that holds `files`, and removes the folder. */
export async function withFiles<T>(
  files: Record<string, string | Uint8Array>,
  body: (folder: string) => T | Promise<T>,
): Promise<T> {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "anselme-test-")));
  try {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
      fs.writeFileSync(join(folder, name), content);
    }
    return await body(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Declares one test for each target. */
export function testEachTarget(name: string, body: (target: Target) => Promise<void>): void {
  for (const target of targets) Deno.test(`${name} (${target})`, () => body(target));
}

const BINARIES = join(ROOT, "node_modules/.cache/anselme");
const STALE_MS = 15 * 60_000;
let built = process.env.ANSELME_BINARY;

/** The binary is named after the state of its sources, so that all test files share one build. */
function binary(): string {
  if (built) return built;
  const path = join(BINARIES, `anselme-${sourceStamp()}`);
  if (!fs.existsSync(path)) {
    fs.mkdirSync(BINARIES, { recursive: true });
    for (const old of fs.readdirSync(BINARIES).map((name) => join(BINARIES, name))) {
      const changed = fs.statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (changed < Date.now() - STALE_MS) fs.rmSync(old, { force: true });
    }
    const draft = `${path}-${crypto.randomUUID()}`;
    buildExecutable(draft);
    try {
      // Unlike a rename, this never replaces a binary that another test file is running.
      fs.linkSync(draft, path);
    } catch (error) {
      if (!fs.existsSync(path)) throw error;
    }
    fs.rmSync(draft);
  }
  return built = path;
}

function sourceStamp(): string {
  const hash = createHash("sha1");
  const add = (path: string): void => {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats?.isDirectory()) {
      return void hash.update(`${path} ${stats?.size} ${stats?.mtimeMs}\n`);
    }
    for (const name of fs.readdirSync(path).sort()) add(join(path, name));
  };
  for (const name of ["mod.ts", "core", "web", "cli", "repl", "scripts", "package-lock.json"]) {
    add(join(ROOT, name));
  }
  return hash.digest("hex").slice(0, 12);
}
