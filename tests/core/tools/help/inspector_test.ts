import assert from "node:assert/strict";
import { Inspector, parse, State, Workspace } from "../../../../mod.ts";
import { finish } from "../../../support/engine.ts";

function inspect(code = "", options = {}) {
  const [state, workspace] = [new State(options), new Workspace()];
  state.eval(code, { workspace });
  return new Inspector(state, workspace);
}

for (const language of ["enUS", "frFR"]) {
  Deno.test(`every standard name has a description, signatures and a topic (${language})`, () => {
    const inspector = inspect("", { language });
    const listed = new Set(inspector.topics().flatMap(({ names }) => names));
    assert.ok(inspector.names().length > 100);
    for (const name of inspector.names()) {
      const { description, signatures } = inspector.help(name).find((one) =>
        one.origin === "library"
      );
      assert.match(description ?? "", /^.{10,90}\.$|`\.?$/, name);
      assert.equal(signatures.length === 0, /^(true|false|vrai|faux|pi)$/.test(name), name);
      assert.ok(listed.has(name) || name === "vers châine", name);
    }
    for (const name of listed) assert.ok(inspector.help(name)[0].description, name);
  });
}

Deno.test("help gives each meaning of a name", () => {
  const inspector = inspect(":$cycle(wheel::is string, turns=1) = speed; ()");
  assert.deepEqual(
    inspector.help("cycle").map(({ origin, signatures }) => [origin, signatures[0]]),
    [
      ["workspace", "(wheel::is string, turns=1) = speed"],
      ["library", "(l::is tuple)"],
      ["std:story", "(items::is variation)"],
    ],
  );
  assert.deepEqual(inspector.help("constructor"), []);
  assert.equal(inspect("", { language: "frFR" }).help("while")[0].name, "tant que");
});

Deno.test("variables are those defined or exported, not those only used or imported", () => {
  const inspector = inspect(
    'load("std:story").import all!\n:a = len("xy")\n:@b = 3\n:&c => a\n:a = 4',
  );
  assert.deepEqual(
    inspector.variables().map(({ name, value, alias }) => [name, alias || value]),
    [["a", 4], ["c", true], ["b", 3]],
  );
});

Deno.test("a line wants a block if anything on it would use one", () => {
  const inspector = inspect(
    'load("std:story").import all!\n:$twice(body=attached block!) body!\n:$run it\n\t(attached block!)!',
  );
  const wants = (line) => inspector.wantsBlock(parse(line));
  const yes = [
    "if(x)",
    "else!",
    "*| Go",
    ":$f(a)",
    "who: 1 #",
    ":x =",
    "for(:i, l)",
    ':s = "s"!script',
  ];
  for (const line of [...yes, "twice!", "run it!", "menu!", "once(| Ask)"]) {
    assert.ok(wants(line), line);
  }
  const no = [
    "if(x, $1)",
    "if(x, expression=f)",
    "*[1]",
    "| Hi",
    ":$f(a) a",
    "twice(f)",
    "once[1]",
  ];
  for (const line of [...no, "if(x)\n\t1", "cycle[a]", ""]) assert.ok(!wants(line), line);
  assert.ok(inspect("", { language: "frFR" }).wantsBlock(parse("tant que($x)")));
});

Deno.test("options written in a workspace wait for a flush", () => {
  const [state, workspace] = [new State(), new Workspace()];
  const shown = ["| Hi.", "*| A", "*| B", "---"].map((code) => {
    state.run(code, { workspace });
    return finish(state).lines;
  });
  assert.deepEqual(shown, [["Hi."], [], [], ["? A | B"]]);
});
