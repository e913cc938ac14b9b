import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Session, State } from "../../mod.ts";
import { play } from "../core/session/support.ts";
import { anselme } from "../support/cli.ts";
import { runIn } from "../support/engine.ts";

const FOLDER = fileURLToPath(new URL("../../examples/showcase/", import.meta.url));
const ENDINGS = ["BY HAND", "DEAD LETTER", "GONE AWAY", "RETURN TO SENDER", "SIGNED FOR"];

const read = (path) =>
  fs.existsSync(join(FOLDER, path)) ? fs.readFileSync(join(FOLDER, path), "utf8") : undefined;

async function succeeds(...args) {
  const { code, stdout, stderr } = await anselme(args, { cwd: FOLDER });
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

Deno.test("each ending of the showcase has a transcript, and they all pass", async () => {
  for (const ending of ENDINGS) {
    const transcript = read(`tests/${ending.toLowerCase().replaceAll(" ", "_")}.transcript`);
    assert.ok(transcript.includes(`| ${ending}\n`), ending);
  }
  await succeeds("test");
});

Deno.test("check --strict finds nothing in the showcase", async () => {
  assert.equal(await succeeds("check", "--strict", "--json", "main.ans"), "");
});

Deno.test("the French translation is complete", async () => {
  await succeeds("translate", "status", "main.ans", "fr.po");
});

Deno.test("explore reaches every line and option of the showcase", async () => {
  const report = await succeeds("explore", "main.ans", "--runs", "600", "--jobs", "1");
  assert.match(report, /Lines reached: +(\d+) of \1 /);
  assert.match(report, /Options chosen: +(\d+) of \1 /);
});

Deno.test("the showcase can be finished from the checkpoints saved at any choice", () => {
  const choices = [...read("tests/by_hand.transcript").matchAll(/^> (\d+)/gm)].map(([, n]) => +n);
  const game = new State({ load: read });
  const playing = game.branch();
  playing.run(read("main.ans"), { source: "main.ans" });
  while (playing.active) {
    const event = playing.step();
    if (event.type !== "choice") continue;
    const restored = new State({ load: read });
    restored.load(game.save());
    const { lines, error } = runIn(restored.branch(), read("main.ans"));
    assert.equal(error, undefined);
    assert.ok(ENDINGS.includes(lines.at(-1)), lines.at(-1));
    event.options[choices.shift() - 1].choose();
  }
  assert.deepEqual(choices, []);
});

Deno.test("a save from the first release's showcase goes on where it was", () => {
  const choices = [...read("tests/by_hand.transcript").matchAll(/^> (\d+)/gm)].map(([, n]) => +n);
  const session = new Session(read("main.ans"), { source: "main.ans", load: read });
  const save = fs.readFileSync(
    new URL("../fixtures/saves/showcase-v1.json", import.meta.url),
    "utf8",
  );
  assert.deepEqual([session.restore(save).outcome, session.choices], [
    "replayed",
    choices.slice(0, 9),
  ]);
  assert.match(play(session, ...choices.slice(9)).at(-2), /BY HAND$/);
});
