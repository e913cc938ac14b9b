/** Builds `lib/`, the content of the npm package. npm runs it before packing, and on a git install. */
import { join } from "node:path";
import process from "node:process";
import { messageOf } from "../../cli/io/system_error.ts";
import { ROOT } from "../build.ts";
import { buildLibrary } from "./library.ts";

try {
  buildLibrary(join(ROOT, "lib"));
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
