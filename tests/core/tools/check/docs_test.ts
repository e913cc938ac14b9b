import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { blocksIn, PAGES, readPage } from "../../../../scripts/manual.ts";
import { checkWith, runtimeErrors } from "./support.ts";

const root = new URL("../../../../", import.meta.url);
const read = (path: string) => readFileSync(new URL(path, root), "utf8");

const documented = new Set<string>();

for (const page of PAGES) {
  const files: Record<string, string> = {};
  for (const { language, settings: { file, check: value }, code } of blocksIn(readPage(page))) {
    if (language !== "anselme") continue;
    if (file) files[file] = code;
    if (!value) continue;
    if (page === "docs/check.md") documented.add(value);
    Deno.test(`${page}: the example of ${value}`, () => {
      const found = checkWith(code, files).filter((d) =>
        d.code === value || d.code !== "unused-variable"
      );
      assert.deepEqual([...new Set(found.map((d) => d.code))], [value]);
      // An example that exports its fault leaves it to the game to reach.
      if (found[0].severity === "error" && !code.includes(":@")) {
        assert.ok(runtimeErrors(code, files).length > 0, "it runs");
      }
    });
  }
}

Deno.test("every code of the checker has an example", () => {
  const wording = ["tools/check", "tools/check/mistakes", "hints"].map((folder) =>
    read(`core/${folder}/problems.ts`)
  ).join();
  const codes = [...wording.matchAll(/code: "([a-z-]+)"/g)].map(([, code]) => code);
  assert.ok(codes.length > 15);
  // It takes a loader that refuses.
  assert.deepEqual(codes.filter((code) => !documented.has(code)), ["load-failed"]);
});
