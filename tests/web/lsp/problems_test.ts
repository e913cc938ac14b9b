import assert from "node:assert/strict";
import { askAt, withEditor } from "./support.ts";

Deno.test("faults follow the typing", () =>
  withEditor({}, async (editor) => {
    editor.type("main.ans", ":coins = 3\r\n| 🐐 {coin} {coins}\r\n");
    assert.deepEqual(await editor.problems(), ['main.ans undefined-name "coin"']);
    editor.type("main.ans", ":coins = 3\r\n| 🐐 {coins}\r\n");
    assert.deepEqual(await editor.problems(), []);
  }));

Deno.test("hover and completion", async () => {
  assert.match((await askAt("hover", ":coins = 3\n| {co‸ins}")).contents.value, /coins: /);
  assert.equal((await askAt("completion", ":gold coins = 3\n| {gold ‸"))[0].label, "gold coins");
});
