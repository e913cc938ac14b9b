// The project's tasks, for `npm run` and `deno task` alike. Further arguments go to the task.
import { spawnSync } from "node:child_process";
import { constants } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { DENO, root } from "./install.mjs";

/** Each task's arguments to Deno. */
const TASKS = {
  "start": "run -A cli/main.ts play examples/showcase/main.ans",
  "anselme": "run -A cli/main.ts",
  "build": "run -A scripts/build.ts",
  "release": "run -A scripts/release.ts",
  "package": "run -A scripts/package/main.ts",
  "vsix": "run -A scripts/vsix.ts",
  "test": "test -A --no-check --parallel",
  "test:windows": "run -A scripts/windows/main.ts",
  "conformance": "run -A scripts/conformance/main.ts",
  "bytecode": "run -A scripts/bytecode.ts",
  "bench": "run -A scripts/bench/main.ts",
  "fuzz": "run -A scripts/fuzz/main.ts",
  "fuzz:kills": "run -A scripts/fuzz/kills.ts",
};

const [name, ...extra] = process.argv.slice(2);
const args = [...TASKS[name].split(" "), ...extra];
const skipped = name.startsWith("test")
  ? (await import("./test_programs.mjs")).setUpPrograms(name)
  : "";
const { status, signal } = spawnSync(join(root, DENO), args, { cwd: root, stdio: "inherit" });
process.stderr.write(skipped);
process.exit(status ?? (signal ? 128 + constants.signals[signal] : 1));
