import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

Deno.test("a host function's arguments get their types from its parameter list", () => {
  const game = fileURLToPath(new URL("../../fixtures/types/game.ts", import.meta.url));
  const { status, stderr } = spawnSync(Deno.execPath(), ["check", game], { encoding: "utf8" });
  assert.equal(status, 0, stderr);
});
