import assert from "node:assert/strict";
import { closest, undefinedName } from "../../../core/hints/suggest.ts";

const NAMES = ["gold", "lantern oil", "café", "if", "_+_", "go home", "run", "it's late"];

Deno.test("closest forgives slips, case and accents", () => {
  const cases = {
    glod: "gold",
    "lantrn oyl": "lantern oil",
    CAFE: "café",
    If: "if",
    golds: "gold",
  };
  for (const [name, expected] of Object.entries(cases)) {
    assert.equal(closest(name, NAMES), expected);
  }
  assert.equal(closest("lanterns", ["lanterned", "lantern", "lanternx"]), "lantern");
});

Deno.test("closest does not reach for what is far", () => {
  for (const name of ["x", "of", "silver", "a+b", "gold", "g".repeat(1e6)]) {
    assert.equal(closest(name, NAMES), undefined);
  }
});

Deno.test("an undefined name gets the hint that fits its cause", () => {
  const cases: [name: string, line: string | undefined, hint: RegExp][] = [
    ["lantern oli", undefined, /^did you mean `lantern oil`\?$/],
    ["lantern\u00a0oil", undefined, /non-breaking space/],
    ["lantern  oil", undefined, /doubled blanks/],
    ["cafe\u0301", undefined, /composed/],
    ["it’s late", undefined, /curly apostrophe/],
    ["gold\u200b", undefined, /invisible/],
    ["“Ada”", undefined, /curly quotes/],
    ["\u00a0\u00a0", "\u00a0\u00a0| Hi", /non-breaking/],
    ["The door opens", "\tThe door opens.", /start the line with `\|`/],
    ["Mara nods", "Mara nods", /start the line with `\|`/],
    ["Hello", "Hello, {name}!", /start the line with `\|`/],
    ["Hello", "Hello!", /start the line with `\|`/],
    ["Hello", "Hello", /start the line with `\|`/],
    ["Run", "Run.", /start the line with `\|`/],
    ["“Go", "“Go, now.”", /start the line with `\|`/],
    ["扉が開いた。", "扉が開いた。", /start the line with `\|`/],
    ["Go home", "Go home!", /did you mean `go home`/],
    ["Leave", "> Leave", /Anselme 1/],
  ];
  for (const [name, line, hint] of cases) {
    const problem = undefinedName(name, NAMES, line);
    assert.equal(problem.code, "undefined-name");
    assert.match(problem.hint ?? "", hint, name);
  }
});

Deno.test("code is not taken for prose", () => {
  for (
    const line of ["open door!", "Door count += 1", "Open door(2)", "Old key!use", "door.lock"]
  ) {
    assert.equal(undefinedName(line.split(/[!+(.]/)[0].trim(), NAMES, line).hint, undefined, line);
  }
});

Deno.test("a very long name is cut short", () => {
  assert(undefinedName("word ".repeat(1000), NAMES).message.length < 120);
});
