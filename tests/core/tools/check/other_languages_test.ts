import assert from "node:assert/strict";
import { checkWith } from "./support.ts";

const HINTS: [code: string, hint: RegExp][] = [
  [":@x = 1\nif x > 1\n\t| Yes.", /brackets: `if\(…\)`/],
  [":@x = 1\nif(x == 1 or x == 2)\n\t| Yes.", /"or" is written `\|`/],
  [":@x = 1\nif(not x)\n\t| Yes.", /"not" is written `!`/],
  ["* Open the door", /an option is written `\*\| Open the door`/],
  ["gold = 3", /`:gold = …`/],
  ['speaker = "Ide" #\n\t| Hi.', /`speaker: … #`/],
  ["speaker: Ide #\n\t| Hi.", /in quotes/],
  ['speaker: "Ide"\n\t| Hi.', /end a tag with `#`/],
  ["#gate!checkpoint", /inside a script or a scene/],
  [':@name = "Ide"', /another name/],
  [":gold = 1\n*| Work\n\t:gold = 2\n---\n| {gold}", /leave out the colon/],
];

for (const [code, hint] of HINTS) {
  Deno.test(`one diagnostic, with a hint: ${JSON.stringify(code)}`, () => {
    const [first, ...others] = checkWith(code);
    assert.match(first.hint, hint);
    assert.deepEqual(others, []);
  });
}

Deno.test("an English name under the French library is given its French one", () => {
  const [{ hint }] = checkWith("if(vrai)\n\t| Oui.", {}, { language: "frFR" });
  assert.equal(hint, "the French library calls it `si`");
});

Deno.test("a slip in a name that holds `and` is still a slip", () => {
  const [{ hint }] = checkWith(":@safe and sound = true\nif(safe and suond)\n\t| Yes.");
  assert.equal(hint, "did you mean `safe and sound`?");
});
