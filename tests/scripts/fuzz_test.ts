/** The fuzzer's damaged sessions, and the kinds of damage that once got past the reader of saves. */
import assert from "node:assert/strict";
import { seal } from "../../core/save/envelope.ts";
import { defaultLimits } from "../../mod.ts";
import { Fuzzer } from "../../scripts/fuzz/fuzzer.ts";
import { sessionOf, trySession } from "../../scripts/fuzz/targets.ts";

Deno.test("damaged sessions give a result or a diagnostic", () => {
  const fuzzer = new Fuzzer(1);
  const endings = new Set(Array.from({ length: 60 }, () => fuzzer.next("session").run()));
  assert.ok(endings.has("result") && endings.has("save-damaged"), [...endings].join());
});

const STORY = ":gold = 1\n| Hello.\n";
const load = () => undefined;

/** `damage` gets the position and the root record of the present. */
function endingAfter(damage, story = STORY) {
  const session = sessionOf(STORY, load);
  session.step();
  const { format: name, version, data } = JSON.parse(session.save());
  damage(data.places[0][0], data.places[0][1][0]);
  const save = seal({ name, version }, JSON.stringify(data), defaultLimits);
  return trySession({ save, isSound: false, replay: false }, story, load);
}

const threadsOf = (root) => root[2][0];

Deno.test("a place without its persistent data is refused, also after an edit", () => {
  assert.equal(endingAfter((_, root) => root.length = 4, `${STORY}| Bye.`), "save-damaged");
});

Deno.test("a place must have the story's own script, first and once", () => {
  assert.equal(endingAfter((position) => position.at(-1)[0][0] = "x"), "save-damaged");
  assert.equal(endingAfter((_, root) => threadsOf(root).push(threadsOf(root)[0])), "save-damaged");
});

Deno.test("a waiting line whose scope is left out can be saved again", () => {
  assert.equal(endingAfter((_, root) => threadsOf(root)[0][0][5][0][5] = []), "result");
});

Deno.test("damaged stories of Anselme 1 are converted or refused", () => {
  const fuzzer = new Fuzzer(1);
  const endings = new Set(Array.from({ length: 200 }, () => fuzzer.next("anselme1").run()));
  assert.ok(endings.has("result") && endings.has("anselme1-syntax"), [...endings].join());
});
