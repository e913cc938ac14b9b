/** Packing the checkout, and installing it as a user would. */
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { environment, type Outcome, PATIENCE_MS, ROOT, withFiles } from "../../support/cli.ts";

export const NODE = process.env.PATH.split(delimiter).map((bin) => join(bin, "node")).find(
  fs.existsSync,
);
export const INSTALL = ["npm", "install", "--prefer-offline", "--no-audit", "--no-fund"];

/** An install from git fetches the build's tools and builds twice, which takes its time. */
export function attempt([program, ...args]: string[], cwd: string, env = {}): Promise<Outcome> {
  return new Promise((resolve) => {
    const options = { cwd, env: environment(env), timeout: 5 * PATIENCE_MS };
    execFile(program, args, options, (error, stdout, stderr) => {
      resolve({ code: error ? Number(error.code ?? NaN) : 0, stdout, stderr });
    }).stdin.end();
  });
}

export async function succeed(command: string[], cwd: string, env = {}): Promise<string> {
  const { code, stdout, stderr } = await attempt(command, cwd, env);
  assert.equal(code, 0, `${command.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** A repository with the checkout's files as they are now, committed or not. */
export async function snapshot(folder: string): Promise<void> {
  const listed = await succeed(["git", "ls-files", "-z", "-co", "--exclude-standard"], ROOT);
  for (const name of listed.split("\0").filter((name) => name && fs.existsSync(join(ROOT, name)))) {
    fs.cpSync(join(ROOT, name), join(folder, name));
  }
  const git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const step of ["init -q", "add -A", "commit -q --no-gpg-sign -m Snapshot"]) {
    await succeed([...git, ...step.split(" ")], folder);
  }
}

/** Installs the tarball, and `others`, in the folder `game`. */
export async function installPacked(game: string, ...others: string[]): Promise<void> {
  await withFiles({}, async (checkout) => {
    await snapshot(checkout);
    fs.symlinkSync(join(ROOT, "node_modules"), join(checkout, "node_modules"));
    await succeed(["npm", "pack", "--pack-destination", game], checkout);
  });
  const tarball = fs.readdirSync(game).find((name) => name.endsWith(".tgz"));
  await succeed([...INSTALL, `./${tarball}`, ...others], game);
}
