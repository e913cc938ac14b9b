import assert from "node:assert/strict";
import { PackedFiles } from "../../../core/files/spelling.ts";
import { check, State } from "../../../mod.ts";

function play(code) {
  const state = new State({ load: () => undefined });
  state.run(code);
  const events = [];
  while (state.active) events.push(state.step());
  return events;
}

Deno.test("packed files are found in any spelling, and an exact one comes first", () => {
  const names = ["Inn.ans", "inn.ans", "cafe\u0301.ans", "Shop.ans", "act/shop.ans"];
  const files = new PackedFiles(names.map((name) => [name, name]));
  assert.deepEqual(
    ["inn.ans", "CAF\u00c9.ans", "Act/SHOP.ans", "act/Shop.ans", "cafe.ans"].map((name) =>
      files.get(name)
    ),
    ["inn.ans", "cafe\u0301.ans", "act/shop.ans", undefined, undefined],
  );
});

Deno.test("a backslash that was read as an escape is named, by a run and by check", () => {
  for (
    const [code, isNamed] of [
      [String.raw`load("acts\one.ans")`, true],
      [String.raw`load("acts\new\two.ans")`, true],
      [String.raw`:n = 1; load("acts\a{n}.ans")`, true],
      [':path = "acts\\tavern.ans"\nload(path)', true],
      [String.raw`load("acts\\one.ans")`, false],
      ['"a\\tb"!len\nload("one.ans")', false],
    ]
  ) {
    const found = check(code, { load: () => undefined }).filter(({ severity }) =>
      severity === "error"
    );
    for (const { code: kind, hint } of [play(code).at(-1).error, ...found]) {
      assert.deepEqual([kind, hint.includes("backslash")], ["file-not-found", isNamed], code);
    }
  }
});

Deno.test("a line of special spaces is blank, except in a string", () => {
  for (const blank of ["\u3000", "\u00a0", "\t\t\u3000 \u00a0 ", "\u2003\u202f"]) {
    const code = [
      "",
      "if(true)",
      "",
      "\t| one",
      "",
      "\t:pair = [",
      "",
      "1,",
      "",
      "2]",
      "\t| {pair!len}",
      "",
      '| {"',
      "",
      '"!len}',
      "",
    ]
      .map((line) => line || blank).join("\n");
    const [{ lines }] = play(code);
    assert.deepEqual(lines.map(({ text }) => text), ["one", "2", String(blank.length + 2)]);
    assert.deepEqual(check(code), []);
  }
});
