import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { libraryNames } from "../../../../core/library/library.ts";
import { MODULES } from "../../../../core/library/modules/registry.ts";
import { BUILT_INS, signaturesOf } from "../../../../core/tools/catalog/built_ins.ts";
import { LIBRARY_RULES } from "../../../../core/tools/check/library/library.ts";
import { parseSignature, tests } from "../../../../core/tools/check/library/natives.ts";
import { MEMBER_RULES } from "../../../../core/tools/check/library/scripts.ts";
import { RULES } from "../../../../core/tools/check/modules/modules.ts";
import { printCode } from "../../../../core/syntax/print.ts";
import { State } from "../../../../mod.ts";

const keysOf = (rows) => rows.map(({ origin, name }) => `${origin} ${name}`);
const under = (origin, names) => [...names].map((name) => `${origin} ${name}`);
const lacking = (wanted, present) => wanted.filter((key) => !present.includes(key));

Deno.test("each built-in has one row, and each row a built-in", () => {
  const library = new Set([...libraryNames("enUS").values(), ...libraryNames("frFR").values()]);
  const real = [
    ...under("library", library),
    ...[...MODULES].flatMap(([path, exports]) => under(path, exports.keys())),
  ];
  const rows = keysOf(BUILT_INS.filter(({ origin }) => origin !== "script"));
  assert.deepEqual(lacking(real, rows), [], "add a row in core/tools/catalog/");
  assert.deepEqual(lacking(rows, real), [], "these rows are stale");
  assert.equal(rows.length, real.length);
  for (const { name } of BUILT_INS.filter(({ origin }) => origin === "script")) {
    assert.equal(new State().eval(`:f = $1\nscript("s", f)\ndefined(f, "${name}")`), true, name);
  }
});

Deno.test("the rows that say `rule` are those that the checker has a rule for", () => {
  const rules = [
    ...under("library", [...Object.keys(LIBRARY_RULES), ...tests.keys()]),
    ...under("script", Object.keys(MEMBER_RULES)),
    ...[...MODULES.keys()].flatMap((path) =>
      under(path, [...Object.keys(RULES[path] ?? {}), "import all"])
    ),
  ];
  const rows = keysOf(BUILT_INS.filter(({ result }) => result === "rule"));
  assert.deepEqual(lacking(rows, rules), [], "these have no rule");
  assert.deepEqual(lacking(rules, rows), [], "these rules are never used");
});

Deno.test("a row takes a block where its signature does", () => {
  for (const row of BUILT_INS) {
    const places = signaturesOf(row).map((text) =>
      parseSignature(text).parameters.findIndex(({ default: code }) =>
        code !== null && printCode(code).includes("attached block")
      )
    ).filter((place) => place >= 0);
    // A module's function may also take it without saying so.
    if (places.length > 0 || !row.origin.startsWith("std:")) {
      assert.equal(row.block, places[0], row.name);
    }
  }
});

Deno.test("each built-in is on its page of the manual", () => {
  const missing = BUILT_INS.filter(({ origin, name }) => {
    if (origin === "script" || /_|^rand or random$|^import all$/.test(name)) return false;
    const pages = [origin.replace(":", "-"), ...origin === "std:story" ? ["everyday"] : []];
    const text = pages.map((page) =>
      readFileSync(new URL(`../../../../docs/${page}.md`, import.meta.url), "utf8")
    ).join();
    return !new RegExp(`[\`{]${name}[\`(![{]`).test(text);
  });
  assert.deepEqual(keysOf(missing), []);
});
