import assert from "node:assert/strict";
import { libraryIn } from "../../../core/library/library.ts";
import { MODULES } from "../../../core/library/modules/registry.ts";
import { parameterList, readParameterList } from "../../../core/syntax/parameters.ts";
import { membersOf, Native } from "../../../core/vm/values/functions.ts";
import { check, State } from "../../../mod.ts";

Deno.test("a parameter list is read as a script's would be", () => {
  const { node } = readParameterList('( first name :: is string,mark = ", (" ) = to', "sign");
  assert.deepEqual(node.parameters.map(({ name }) => name), ["first name", "mark", "to"]);
  assert.equal(
    parameterList(node.parameters, node.assigns),
    '(first name::is string, mark=", (") = to',
  );
});

Deno.test("the VM and the checker refuse the same text as a parameter list", () => {
  const text = "(a) 1\n(b)";
  const refusal = /The parameters of `ring` must be written like/;
  assert.throws(() => new State().define("ring", text, () => {}), refusal);
  assert.throws(() => check("1", { globals: { ring: text } }), refusal);
});

Deno.test("each built-in's list prints as it is written, and names checks that exist", () => {
  const modules = [...MODULES.values()].flatMap((exports) => [...exports.values()]);
  const natives = [...libraryIn("enUS").values, ...modules]
    .flatMap((value) => value ? membersOf(value) : []).filter((member) => member instanceof Native);
  assert.ok(natives.length > 200);
  for (const { name, header: { text, checks } } of natives) {
    const { parameters, assigns } = readParameterList(text, name).node;
    assert.equal(parameterList(parameters, assigns), text);
    parameters.forEach(({ check }, i) => assert.equal(checks?.[i] !== undefined, check !== null));
  }
});
