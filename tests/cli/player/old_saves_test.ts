/** `anselme test --saves`. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { Session } from "../../../mod.ts";
import { anselme, withFiles } from "../../support/cli.ts";
import { fromRelease, MARKET } from "../../support/stories.ts";

function saveAfter(choices) {
  const session = new Session(MARKET, { source: "main.ans", id: "market" });
  for (const number of [...choices, undefined]) {
    let event;
    while ((event = session.step()).type !== "choice");
    if (number) event.options[number - 1].choose();
  }
  return session.save();
}

const SAVES = {
  "saves/ana.json": saveAfter([1]),
  "saves/bo/save.json": saveAfter([1, 1]),
  "saves/bo/save.json.bak": "junk",
  "saves/bo/language": "fr\n",
  "saves/cy.json": fromRelease("file.json"),
};

/** Also holds the command to writing nothing. */
function trying(story, args = [], files = SAVES) {
  return withFiles({ ...files, "main.ans": story }, async (cwd) => {
    const listing = () =>
      fs.readdirSync(cwd, { recursive: true }).map((
        name,
      ) => [name, fs.statSync(join(cwd, name)).mtimeMs]);
    const before = listing();
    const outcome = await anselme(["test", "--saves", "saves", "main.ans", ...args], {
      cwd,
      target: "binary",
    });
    assert.deepEqual(listing(), before);
    return outcome;
  });
}

async function asJson(story, args = [], files = SAVES) {
  const { code, stdout } = await trying(story, ["--json", ...args], files);
  const trials = stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
  return { code, trials, statuses: trials.map(({ status }) => status) };
}

Deno.test("saves of both versions that keep everything pass, and other files are skipped", async () => {
  const { code, stdout } = await trying(MARKET);
  assert.equal(code, 0);
  assert.match(stdout, /^skipped +saves\/bo\/language\n[^]*^3 saves: 3 ok\.\n$/m);
  const dearer = await trying(MARKET.replace("-= price", "-= 500"));
  assert.equal(dearer.code, 0);
  assert.match(dearer.stdout, /cy\.json\n +Version 1: .*variables may come out otherwise/);
});

Deno.test("it lists who is moved, starts over or loses a variable", async () => {
  const moved = await asJson(MARKET.replace(/\*\| Go home[^]*Sleep\n/, ""));
  assert.deepEqual([moved.code, moved.statuses], [1, ["ok", "skipped", "moved", "ok"]]);
  assert.equal(moved.trials[2].lost, 1);
  const closed = await trying("*| Knock\n");
  assert.match(closed.stdout, /STARTS OVER saves\/bo\/save\.json\n.*\n +Choices lost: 2\./);
  const poor = await asJson(MARKET.replace(/^(:gold|\tgold).*\n/gm, "").replaceAll("{gold}", "no"));
  assert.deepEqual([poor.code, poor.trials[0].status, poor.trials[0].dropped], [1, "loses", [
    "gold",
  ]]);
});

Deno.test("it lists a conversation that would be ended", async () => {
  const base = 'load("std:scene").import all!\n*| Wait\n---\n';
  const story = base.replace("*| Wait", 'scene("chat")\n\t*| Gossip\n$&');
  const session = new Session(story, { source: "main.ans" });
  session.step();
  session.conversation("Ide").start("chat");
  session.conversation("Ide").step();
  const { code, stdout } = await trying(base, [], { "saves/a": session.save() });
  assert.equal(code, 1);
  assert.match(stdout, /^LOSES .*\n +Conversations ended: Ide\./);
});

Deno.test("it lists saves that are refused, or that an error stops", async () => {
  const files = { ...SAVES, "saves/cut.json": SAVES["saves/ana.json"].slice(0, -9) };
  assert.equal((await asJson(MARKET, [], files)).trials[3].status, "refused");
  assert.deepEqual((await asJson(MARKET, ["--id", "inn"])).statuses, [
    "refused",
    "skipped",
    "refused",
    "ok",
  ]);
  const { status, error } = (await asJson(MARKET.replace("gold -= price", "boom"))).trials[3];
  assert.deepEqual([status, error.code, error.line], ["stopped", "undefined-name", 5]);
});

Deno.test("a broken story, a folder without saves and wrong usage are each said once", async () => {
  const broken = await trying("| {");
  assert.deepEqual([broken.code, broken.stdout], [1, ""]);
  assert.match(broken.stderr, /main\.ans:1/);
  for (
    const [{ code, stderr }, message] of [
      [await trying(MARKET, [], { "saves/notes.txt": "Hello" }), /no save in saves/],
      [await trying(MARKET, [], {}), /Cannot read saves/],
      [await trying(MARKET, ["other.ans"]), /needs one story/],
      [await trying(MARKET, ["--update"]), /writes nothing/],
      [await anselme(["test", "--id", "inn"], { target: "binary" }), /--id goes with --saves/],
    ]
  ) {
    assert.equal(code, 2);
    assert.match(stderr, message);
  }
});
