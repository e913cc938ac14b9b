import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildExecutable } from "../build.ts";
import type { Race } from "./races.ts";
import { inTurn } from "./timing.ts";

/** The binary running a one-line story, against an empty program built the same way. */
export function startup(): Race {
  const folder = mkdtempSync(join(tmpdir(), "anselme-bench-"));
  try {
    const [binary, empty, nothing, story] = ["anselme", "empty", "empty.js", "line.ans"].map((
      name,
    ) => join(folder, name));
    writeFileSync(nothing, "");
    writeFileSync(story, "| The tide is out.\n");
    buildExecutable(binary);
    buildExecutable(empty, [nothing]);
    const output = (program: string, args: string[]): string =>
      spawnSync(program, args, { encoding: "utf8" }).stdout;
    const [ours, theirs] = inTurn(
      [
        () => assert.equal(output(binary, ["run", story]), "The tide is out.\n"),
        () => assert.equal(output(empty, []), ""),
      ],
      101,
      10,
    );
    return [ours, theirs];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
