import assert from "node:assert/strict";
import process from "node:process";
import { convertAnselme1 } from "../../../../../core/tools/import/mod.ts";
import { loadStory } from "../../../../../core/tools/import/anselme1/loading.ts";
import { check, Session } from "../../../../../mod.ts";
import { interpret, spelt, TooLong } from "./interpreter.ts";
import { randomStory } from "./stories.ts";

const STORIES = Number(process.env.STORIES ?? 400);

/** Picks by how many choices came before. A text is no choice. */
function chooser(seed) {
  let turn = seed;
  return (count, isText = false) => isText ? 0 : (turn = turn * 5 % 97 + 3) % count;
}

/** With `hops`, each choice is made wrongly and undone, and then in a session restored from a save. */
function play(code, choose, hops) {
  const events = [];
  let session = new Session(code);
  for (let event = session.step();; event = session.step()) {
    if (event.type === "text") {
      const lines = event.lines.map(({ parts }) => spelt(parts)).filter(Boolean);
      if (lines.length > 0) events.push({ lines });
    } else if (event.type === "choice") {
      events.push({ options: event.options.map(({ parts }) => spelt(parts)) });
      if (hops) {
        event.options[0].choose();
        session.step();
        session.undo();
        const save = session.save();
        (session = new Session(code)).restore(save);
        event = session.step();
      }
      event.options[choose(event.options.length)].choose();
    } else return [...events, event.type];
    if (events.length > 4000) return events;
  }
}

for (const dialect of [25, 23]) {
  Deno.test(`random stories of dialect ${dialect} play as its rules say, or get a warning`, () => {
    let compared = 0;
    for (let seed = 1; seed <= STORIES; seed++) {
      const text = randomStory(seed, dialect);
      const story = { files: new Map([["story.ans", text]]), isGame: false };
      const { files: [{ text: code }], warnings } = convertAnselme1(story, dialect).conversion;
      if (warnings.length > 0) continue;
      let expected;
      try {
        expected = interpret(loadStory(story, dialect).layout.entry.owner, dialect, chooser(seed));
      } catch (error) {
        if (error instanceof TooLong) continue;
        throw error;
      }
      compared++;
      try {
        assert.deepEqual(
          play(code, chooser(seed), seed % 4 === 0 && expected.length < 30),
          expected,
        );
        const errors = seed % 4 === 1
          ? check(code).filter(({ severity }) => severity === "error")
          : [];
        assert.deepEqual(errors.map(({ line, message }) => `${line}: ${message}`), []);
      } catch (error) {
        error.message += `\nseed ${seed}:\n${text}\n\nconverted:\n${code}`;
        throw error;
      }
    }
    assert.ok(compared > STORIES / 5, `only ${compared} stories were compared`);
  });
}
