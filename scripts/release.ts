/** Builds `anselme` for each system, and the editor's page, with checksums: `npm run release [-- TARGET...]`. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { defaultLimits } from "../mod.ts";
import { findBun } from "../cli/compile/bun.ts";
import { installArguments, runtimeIn } from "../cli/compile/runtime.ts";
import {
  executableName,
  type Target,
  targetFor,
  targetNamed,
  TARGETS,
} from "../cli/compile/targets.ts";
import { renderEditor } from "../cli/edit/page.ts";
import { messageOf } from "../cli/io/system_error.ts";
import { buildExecutable, ROOT } from "./build.ts";

const EDITOR = "anselme-editor.html";

/** The path of Bun for `target`, which npm installs the first time. */
export function installedRuntime(target: Target): string {
  const { version } = findBun();
  const folder = join(ROOT, "node_modules/.cache/runtimes", `${target.runtime}-${version}`);
  const args = [...installArguments(".", target, version), "--prefer-offline", "--no-audit"];
  mkdirSync(folder, { recursive: true });
  const options = { cwd: folder, encoding: "utf8", shell: process.platform === "win32" } as const;
  const { status, stderr, error } = spawnSync("npm", args, options);
  if (status === 0) return runtimeIn(folder, target);
  throw new Error(`npm could not install Bun for ${target.label}: ${error?.message ?? stderr}`);
}

/** `SHA256SUMS` comes last, so a folder that has it is complete. */
export async function release(
  folder: string,
  targets: readonly Target[],
  log = console.error,
): Promise<void> {
  rmSync(folder, { recursive: true, force: true });
  const programs = targets.map((target) => {
    const name = executableName(`anselme-${target.name}`, target);
    const runtime = target === targetFor() ? undefined : installedRuntime(target);
    const path = buildExecutable(join(folder, name), { target, runtime });
    log(`Built ${path}, for ${target.label}`);
    return name;
  });
  writeFileSync(join(folder, EDITOR), await renderEditor(defaultLimits));
  const sums = [...programs, EDITOR].map((name) =>
    `${createHash("sha256").update(readFileSync(join(folder, name))).digest("hex")}  ${name}\n`
  );
  writeFileSync(join(folder, "SHA256SUMS"), sums.join(""));
  log(`Wrote ${join(folder, "SHA256SUMS")}`);
}

if (import.meta.main) {
  try {
    const named = new Set(process.argv.slice(2).map(targetNamed));
    await release(join(ROOT, "dist/release"), named.size > 0 ? [...named] : TARGETS);
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
}
