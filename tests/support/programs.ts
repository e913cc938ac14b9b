/** The programs that `npm test` sets up: `chromium`, `python3`, `gettext` and `neovim`. */
import assert from "node:assert/strict";
import { findProgram, howToGet } from "../../scripts/test_programs.mjs";

export { isSkipped } from "../../scripts/test_programs.mjs";

/** Fails the test if the program is missing. */
export function programPath(name: string): string {
  const path = findProgram(name);
  assert.ok(path, howToGet(name));
  return path;
}
