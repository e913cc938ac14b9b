/** Runs the commands' tests on Windows, in Wine: `npm run test:windows [-- FILE...]`. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { bunBuild, findBun } from "../../cli/compile/bun.ts";
import { writePlayers } from "../../cli/compile/players.ts";
import { targetNamed } from "../../cli/compile/targets.ts";
import { filesBelow } from "../../cli/io/read.ts";
import { messageOf } from "../../cli/io/system_error.ts";
import { buildExecutable, ROOT } from "../build.ts";
import { installedRuntime } from "../release.ts";
import { findProgram, howToGet } from "../test_programs.mjs";
import { FOLDER, windowsNode, Wine } from "./wine.ts";

const TEST = ["test", "-A", "--no-check", "--preload=tests/windows/left_out.ts"];

/** It compiles from this system for others; `windows.ts` does so from Windows. */
const FROM_LINUX = "tests/cli/compile/targets_test.ts";

/** The files whose tests start the command. The others would only run on this system again. */
function commandTests(): string[] {
  const startsIt = /\b(anselme|commandLine|withTerminal)\(/;
  const found = ["tests/cli", "tests/repl"].flatMap(filesBelow)
    .filter((path) => path.endsWith("_test.ts") && startsIt.test(readFileSync(path, "utf8")))
    .filter((path) => path !== FROM_LINUX);
  return ["tests/windows/windows.ts", ...found];
}

function script(name: string, ...lines: string[]): string {
  const path = join(FOLDER, name);
  writeFileSync(path, `#!/bin/sh\n${lines.join("\n")}\n`, { mode: 0o755 });
  return path;
}

/** In Wine, Node takes several times as long to load the package's hundreds of modules. */
function bundleForNode(bun: string): string {
  const folder = join(FOLDER, "command");
  rmSync(folder, { recursive: true, force: true });
  writePlayers(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }\n');
  const flags = ["--target=node", "--splitting", "--outdir=."];
  bunBuild(findBun(), folder, [join(ROOT, "cli/main.ts"), ...flags]);
  // Otherwise `compile` would find the checkout's Bun, which is for Linux.
  mkdirSync(join(folder, "node_modules/bun/bin"), { recursive: true });
  linkSync(bun, join(folder, "node_modules/bun/bin/bun.exe"));
  return join(folder, "main.js");
}

/** The variables that make the tests run Windows programs in place of the source and the binary. */
function windowsCommands(wine: Wine, node: string): Record<string, string> {
  const target = targetNamed("windows");
  const runtime = installedRuntime(target);
  const main = bundleForNode(runtime);
  // Wine lacks the call with which Bun reads a terminal's keys, so there it is always Node.
  const inTerminal = `[ -t 0 ] && ${wine.launch(node, main)}`;
  const piped = wine.launch(node, join(ROOT, "scripts/windows/relay.cjs"), main);
  const bunStarts = wine.succeeds(runtime, "--version");
  const binary = bunStarts
    ? wine.launch(buildExecutable(join(FOLDER, "anselme"), { target, runtime }))
    : piped;
  console.error(
    bunStarts
      ? `Testing Windows Node and anselme.exe in ${wine.version}.`
      : `Testing Windows Node alone, since anselme.exe does not start in ${wine.version}.`,
  );
  return {
    ANSELME_SOURCE: script("node.sh", inTerminal, piped),
    ANSELME_BINARY: script("binary.sh", inTerminal, binary),
    ANSELME_WINE: script("wine.sh", wine.launch()),
    ANSELME_WINE_RUNS_BUN: bunStarts ? "1" : "0",
    WINDOWS_NODE: node,
  };
}

/** One file at a time, as all share one Wine. Gives those that failed. */
async function runTests(files: readonly string[]): Promise<string[]> {
  const program = findProgram("wine");
  if (!program) throw new Error(`Wine was not found. ${howToGet("wine")}`);
  const node = windowsNode();
  const wine = new Wine(program);
  const stop = wine.boot();
  try {
    const env = { ...process.env, ...windowsCommands(wine, node) };
    const failed: string[] = [];
    for (const file of files) {
      const tests = spawn(process.execPath, [...TEST, file], { env, stdio: "inherit" });
      if ((await once(tests, "exit"))[0] !== 0) failed.push(file);
    }
    return failed;
  } finally {
    stop();
  }
}

try {
  const files = process.argv.length > 2 ? process.argv.slice(2) : commandTests();
  const failed = await runTests(files);
  if (failed.length > 0) throw new Error(`Tests failed in:\n${failed.join("\n")}`);
  console.error("Every file passed.");
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
