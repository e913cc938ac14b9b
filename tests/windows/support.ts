/** What `npm run test:windows` tells the tests. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

/** A script that runs the Windows program in its arguments. It is unset in other runs. */
export const WINE = process.env.ANSELME_WINE;
export const WINDOWS_NODE = process.env.WINDOWS_NODE;
export const BUN_STARTS = process.env.ANSELME_WINE_RUNS_BUN === "1";

/** Paths that lead through a folder in `cwd` get the `/` with which the tests write them. */
export function withSlashes(output: string, cwd: string): string {
  return output.replace(
    /(?:Z:|[\w.-]+)(?:\\{1,2}[\w.-]+)+/g,
    (path) => {
      const slashed = path.replace(/^Z:/, "").replace(/\\+/g, "/");
      return existsSync(join(cwd, slashed.split("/")[0])) ? slashed : path;
    },
  );
}
