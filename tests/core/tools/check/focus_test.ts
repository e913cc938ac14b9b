import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { CheckedStory, complete } from "../../../../core/tools/editor/mod.ts";
import { seededRandom } from "../../../../core/vm/random.ts";
import { Mutator } from "../../../../scripts/fuzz/mutate.ts";

const FOLDER = new URL("../../../../examples/showcase/", import.meta.url);
const SHOWCASE = Object.fromEntries(
  readdirSync(FOLDER, { recursive: true }).filter((name) => name.endsWith(".ans"))
    .map((name) => [name.replaceAll("\\", "/"), readFileSync(new URL(name, FOLDER), "utf8")]),
);

/** The errors of the file `name` once it holds `text`: by a recheck, and by a whole check. */
function errorsAfter(original, name, text) {
  const files = { ...original };
  const load = (path) => files[path];
  const input = () => ({ entry: files["main.ans"], source: "main.ans", included: [], load });
  const before = complete(CheckedStory.of(input()));
  files[name] = text;
  const quick = complete(before.recheck(input(), [name]));
  return [quick, complete(CheckedStory.of(input())).diagnostics].map((faults) =>
    faults.filter(({ file, severity }) => file === name && severity === "error")
      .map(({ line, code }) => `${line} ${code}`)
  );
}

Deno.test("a recheck of a damaged file finds most errors, and makes up none", () => {
  const mutator = new Mutator(seededRandom(1));
  let [found, all] = [0, 0];
  for (let round = 0; round < Number(process.env.FOCUS_RUNS ?? 60); round++) {
    const name = mutator.pick(Object.keys(SHOWCASE));
    const text = mutator.text(SHOWCASE[name], mutator.pick(Object.values(SHOWCASE)));
    const [quick, whole] = errorsAfter(SHOWCASE, name, text);
    assert.deepEqual(quick.filter((error) => !whole.includes(error)), [], `${name}:\n${text}`);
    [found, all] = [found + quick.length, all + whole.length];
  }
  assert.ok(found > 0.9 * all, `${found} of ${all}`);
});

Deno.test("a recheck sees what other files define inside their blocks", () => {
  const files = {
    "main.ans": `load("std:all")\n| Hello.\nif(rand(2) == 1)\n\tinclude("a.ans")\ninclude("b.ans")`,
    "a.ans": `:@$set up\n\tscene("inn")\n\t\t| Inn.\nmood: "calm" #\n\t:@coins = 1\nset up!`,
    "b.ans": "",
  };
  const errors = errorsAfter(files, "b.ans", ':@$f\n\t| {coins} {nobody}\n\tgo to("inn")');
  assert.deepEqual(errors, [["2 undefined-name"], ["2 undefined-name"]]);
});
