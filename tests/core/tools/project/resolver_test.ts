import assert from "node:assert/strict";
import { Catalog, hostTypes, outline, parse, storyGraph } from "../../../../mod.ts";

/** The labels that the option `A` leads to. */
function afterA(code, options?) {
  const { nodes, edges } = storyGraph(parse(code, "main"), undefined, options);
  return edges.filter(({ from }) => nodes[from].label === "A").map(({ to }) => nodes[to].label);
}

const loop = (header, call) => `${header}\n\t*| A\n\t---\n\t${call}\n*| After`;

Deno.test("`casser!` is `break` only in a French story that has no other", () => {
  const [english, french] = [loop("while($true)", "casser!"), loop("tant que($vrai)", "casser!")];
  assert.deepEqual(afterA(english), ["while true"]);
  assert.deepEqual(afterA(english, { language: "enUS" }), ["while true"]);
  assert.deepEqual(afterA(`${"casser!\n".repeat(5)}${english}`), ["while true"]);
  assert.deepEqual(afterA(french), ["After"]);
  const host = parse(":@$casser() ()", "host");
  assert.deepEqual(afterA(french, { language: "frFR", host }), ["while vrai"]);
});

Deno.test("a definition hides a built-in in its scope, from there on", () => {
  const kinds = (code) => outline(parse(code))[0].lines.map(({ kind }) => kind).join(" ");
  assert.equal(kinds("while($1, $2)\n:$while(a, b) a\nwhile($1, $2)"), "loop code code");
  assert.equal(kinds(":$f(for) for(1)\nfor(:x, [], $x)"), "code loop");
  assert.equal(kinds(":$f() for(1)\n:$for(a) a"), "code code");
  const labels = (code) => storyGraph(parse(code)).edges.flatMap(({ label }) => label ?? []);
  assert.deepEqual(labels("if(1)\n\t*| A\nelse!\n\t*| B"), ["if 1", "else"]);
  assert.ok(!labels(":$if(x) x\nif(1)\n\t*| A").includes("if 1"));
});

Deno.test("a module's names count where they are imported", () => {
  const kind = (code) => outline(parse(code))[0].lines.at(-1)!.kind;
  assert.equal(kind("menu!"), "code");
  assert.equal(kind(`${"once.import all!\n".repeat(20)}menu!`), "code");
  assert.equal(kind('_\n\tload("std:story").import all!\nmenu!'), "code");
  assert.equal(kind('load("std:story").import all!\nmenu!'), "loop");
  assert.equal(kind('load("std:story")!import[:menu]\nmenu!'), "loop");
  assert.equal(kind(':story = load("std:story")\nstory.menu!'), "loop");
  assert.equal(kind(':game = load("game.ans")\ngame.menu!'), "code");
});

Deno.test("a host script's own `vrai` is no boolean", () => {
  assert.doesNotMatch(hostTypes(':vrai = "yes"\n:@$ask() vrai'), /=> boolean/);
  assert.match(hostTypes(":@$ask() vrai", { language: "frFR" }), /=> boolean/);
  assert.match(hostTypes(":@$ask() vrai"), /=> boolean/);
});

Deno.test("a speaker is the variable in reach, and a translation uses the story's library", () => {
  const story = parse(':who = "Ide"\n:$say(who)\n\tspeaker: who # | Hi\nspeaker: who # | Bye');
  assert.deepEqual(new Catalog([story]).entries().map(({ speaker }) => speaker), ["{who}", "Ide"]);
  const entries = [{ original: "Hi", translation: "{longueur([])}" }];
  const faults = (language) => new Catalog([story], [], { language }).code(entries, "fr").warnings;
  assert.deepEqual(["enUS", "frFR"].map((language) => faults(language).map(({ code }) => code)), [[
    "unknown-placeholder",
  ], ["placeholders-differ"]]);
});
