/** Times the start of the binary. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { findBun, inScratchFolder } from "../../cli/compile/bun.ts";
import { buildProgram } from "../../cli/compile/program.ts";
import { buildExecutable } from "../build.ts";
import { race, type Times } from "./timing.ts";

/** The binary running a one-line story, against an empty program built the same way. */
export function startup(): Times {
  return inScratchFolder((folder): Times => {
    const [binary, empty, nothing, story] = ["anselme", "empty", "empty.js", "line.ans"].map((
      name,
    ) => join(folder, name));
    writeFileSync(nothing, "");
    writeFileSync(story, "| The tide is out.\n");
    buildExecutable(binary);
    writeFileSync(empty, buildProgram(findBun(), folder, [nothing]), { mode: 0o755 });
    const output = (program: string, args: string[]): string =>
      spawnSync(program, args, { encoding: "utf8" }).stdout;
    return race(
      () => assert.equal(output(binary, ["run", story]), "The tide is out.\n"),
      () => assert.equal(output(empty, []), ""),
      101,
    ).median;
  });
}
