import assert from "node:assert/strict";
import { CONFIGURATION } from "../../../editors/vscode/language/configuration.ts";
import { SNIPPETS } from "../../../editors/vscode/language/snippets.ts";
import { check } from "../../../mod.ts";
import { EXAMPLES } from "./samples.ts";

const afterEnter = (line) =>
  CONFIGURATION.onEnterRules.find(({ beforeText }) => new RegExp(beforeText).test(line))
    ?.action.indent ?? "keep";

const CASES = {
  indent: [
    "*| Leave",
    "\tif(a | b) // why",
    "else!",
    "sinon si(a)",
    "once(| Ask)",
    'scene("inn")',
    ':inn = "inn"!script',
    ":outcome = attempt!",
    'speaker: "A | B" #',
    ":@$greet",
    ":$greet(name, mood=calm())",
    ":f = $(a)",
    ":total =",
  ],
  outdent: ["\tleave menu!", "\treturn(1)", "\tbreak"],
  keep: [
    "",
    "| Room #",
    "| What if(a)",
    "| It costs 3$",
    "// if(a)",
    "a // b =",
    'go to("inn")',
    "#lantern!checkpoint",
    ":$double(n) (n * 2)",
    "iffy(a)",
    "return trip = 1",
    "---",
  ],
};

for (const [action, lines] of Object.entries(CASES)) {
  Deno.test(`the lines after which Enter is to ${action}`, () => {
    assert.deepEqual(lines.filter((line) => afterEnter(line) !== action), []);
  });
}

Deno.test("Enter indents after the lines of the examples that have a block", () => {
  const depth = (line) => /^\s*/.exec(line)[0].length;
  const missed = EXAMPLES.flatMap((text) => {
    const lines = text.split("\n").filter((line) => !/^\s*(\/\/|$)/.test(line));
    return lines.filter((line, index) =>
      depth(lines[index + 1] ?? "") > depth(line) && afterEnter(line) !== "indent" &&
      // Between brackets, the editor indents by itself.
      !/[([{]$|!checkpoint$/.test(line)
    );
  });
  assert.deepEqual(missed, []);
});

/** What a writer goes on to write, since `check` warns of a definition that nothing uses. */
const USES = { scene: 'start("name")', function: "name!", ask: "| {name}" };

for (const { prefix, body } of Object.values(SNIPPETS)) {
  Deno.test(`the snippet "${prefix}" passes check`, () => {
    const code = body.join("\n").replace(/\$\{\d:([^}]*)\}|\$0/g, "$1").replaceAll("\\$", "$");
    const context = prefix === "story" ? "" : 'load("std:all")\n:@coins = 3\ncoins -= 1\n';
    assert.deepEqual(
      check(`${context}${code}\n${USES[prefix] ?? ""}`).map(({ message }) => message),
      [],
    );
  });
}
