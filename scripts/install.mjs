// Installs what the tasks need, unless it is there already. It is plain JavaScript because on a
// fresh clone it runs under Node, before Deno exists. Standard output is left to the task.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
const windows = process.platform === "win32";

export const DENO = `node_modules/deno/deno${windows ? ".exe" : ""}`;

/** Each runtime's executable, and the script of its package that puts it in place. */
const RUNTIMES = [
  [DENO, "node_modules/deno/install.cjs"],
  ["node_modules/bun/bin/bun.exe", "node_modules/bun/install.js"],
];

function readJson(path) {
  return JSON.parse(readFileSync(join(root, path), "utf8"));
}

function matchesLockFile() {
  return Object.entries(readJson("package-lock.json").packages).every(([path, locked]) => {
    if (path === "" || locked.optional) return true;
    const manifest = `${path}/package.json`;
    return existsSync(join(root, manifest)) && readJson(manifest).version === locked.version;
  });
}

function run(command, args, folder) {
  const options = { cwd: join(root, folder), stdio: ["ignore", 2, 2], shell: windows };
  if (spawnSync(command, args, options).status === 0) return;
  process.stderr.write(`Could not install the tools: \`${command} ${args.join(" ")}\` failed.\n`);
  process.exit(1);
}

if (!matchesLockFile()) {
  process.stderr.write("Installing the dependencies…\n");
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], ".");
}

// Whether npm runs install scripts depends on its version and settings, so they are run from here.
for (const [executable, script] of RUNTIMES) {
  if (spawnSync(join(root, executable), ["--version"]).status !== 0) {
    run("node", [script.split("/").pop()], join(script, ".."));
  }
}
