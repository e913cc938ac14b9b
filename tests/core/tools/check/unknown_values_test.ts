import assert from "node:assert/strict";
import { MODULES, moduleSignatures } from "../../../../core/library/modules/registry.ts";
import { libraryNames, librarySignatures } from "../../../../core/library/library.ts";
import { check } from "../../../../mod.ts";

Deno.test("every built-in function may be called with values of unknown type", () => {
  const functions = [...libraryNames("enUS").keys()].map((
    name,
  ) => ["", name, librarySignatures(name)]);
  for (const [path, exports] of MODULES) {
    for (const name of exports.keys()) {
      functions.push([`load("${path}").import all!\n`, name, moduleSignatures(path, name)]);
    }
  }
  for (
    const [prelude, name, signatures] of functions.filter(([, name, all]) =>
      all.length > 0 && name !== "import all"
    )
  ) {
    for (const count of [0, 1, 2, 3, 4]) {
      for (const assigned of ["", " = it!"]) {
        const call = `${name}(${Array(count).fill("it!").join(", ")})${assigned}`;
        const codes = check(`${prelude}${call}\n\t1`, { globals: { it: "()" } }).map(({ code }) =>
          code
        );
        assert.ok(!codes.includes("undefined-name"), `${call} for ${signatures}`);
      }
    }
  }
});
