import assert from "node:assert/strict";
import fc from "fast-check";
import { historyOf, open, show } from "./support.ts";

const SIMPLE = [
  "| Line {n}.",
  "| Luck {rand(100)}.",
  "| Rolled {roll(n)}.",
  '| Answered {ask("now")}.',
  "---",
  "n += 1",
  "kept += roll!",
  "pause!",
  "nudge!",
  "print(n)",
  "same(bag)!insert(n)",
  "| Bag {bag}, kept {kept}.",
  'load("aside.ans")',
  "merge branch!",
  "if(rand(12) == 1, $fail!)",
];
const indent = (code) => code.replace(/^/gm, "\t");

const { block } = fc.letrec((tie) => ({
  block: fc.array(tie("line"), { minLength: 1, maxLength: 5 }).map((lines) => lines.join("\n")),
  line: fc.oneof(
    { maxDepth: 3 },
    { weight: 5, arbitrary: fc.constantFrom(...SIMPLE) },
    {
      weight: 2,
      arbitrary: fc.tuple(fc.constantFrom("Go", "Stay", "Take {n}"), tie("block"))
        .map(([text, body]) => `*| ${text}\n${indent(body)}\n*| Stay`),
    },
    tie("block").map((body) => `if(rand(2) == 1)\n${indent(body)}`),
    tie("block").map((body) => `for(:i, range(2))\n\t*| Item {i}\n\t\tn += i\n${indent(body)}`),
  ),
}));

const stories = fc.tuple(block, block).map(([first, second]) =>
  `:n = 0\n:bag = *[]\n:&kept => "kept"!persist(0)\n:tale = "tale"!script\n${
    indent(`${first}\n#middle!checkpoint\n${second}`)
  }\ntale!\ntale!`
);

/** A game whose answers depend on how often it has been called, so that one call too many shows. */
function game(seed, log) {
  const note = (name) => log.push(name);
  return {
    seed,
    scrollback: Infinity,
    files: { "aside.ans": "| Aside.\n*| Nod\n*| Nod" },
    print: (text) => note(`print ${text}`),
    setup(state) {
      state.define("roll", "(x=0)", () => note("roll"));
      state.define("ask", "(what)", (what) => state.pause("ask", [what, note("ask")]));
      state.define("pause", "()", () => state.pause("pause", note("pause"), { flush: true }));
      state.define("same", "(x)", (x) => note("same") && x, { raw: true });
      state.define("fail", "()", () => note("fail") && assert.fail("failure"));
      state.define("nudge", "()", function () {
        this.evalLocal(`n += ${note("nudge")} + rand(9)`);
      });
    },
  };
}

function answer(event, turn) {
  if (event.type === "choice") event.options[(turn * 7 + 3) % event.options.length].choose();
  if (event.type === "custom" && event.name === "ask") event.resolve(turn);
  if (event.type === "custom" && event.name === "pause") event.resolve();
}

const ASKS = ["choice", "custom", "error"];

/** Plays to the end. `hop` may replace the session at each event, before and after its answer. */
function playThrough(story, seed, hop, budget) {
  const log = [];
  const transcript = [];
  const options = game(seed, log);
  let session = open(story, options);
  const hopped = () => session = hop(session, () => open(story, options));
  while (hopped().active && transcript.length < 40) {
    let event = session.step(budget);
    while (event === undefined) event = session.step(budget);
    transcript.push(show(event));
    if (ASKS.includes(event.type) && session !== hopped()) {
      event = session.step();
      assert.equal(show(event), transcript.at(-1));
    }
    if (event.type === "error") break;
    answer(event, transcript.length);
  }
  return { transcript, log, history: historyOf(session), session, options };
}

const stay = (session) => session;

function viaSave(session, fresh) {
  const next = fresh();
  assert.equal(next.restore(session.save()).outcome, "exact");
  return next;
}

const RUNS = { seed: 20, numRuns: 60 };

Deno.test("saving and restoring at every event changes neither the transcript nor the calls", () => {
  fc.assert(
    fc.property(stories, fc.nat(), fc.constantFrom(undefined, 5), (story, seed, budget) => {
      const plain = playThrough(story, seed, stay);
      const hopping = playThrough(story, seed, viaSave, budget);
      assert.deepEqual(hopping.transcript, plain.transcript);
      assert.deepEqual(hopping.history, plain.history);
      // The last restore may have gone on to the next event.
      const length = plain.session.active ? plain.log.length : undefined;
      // And each tries a failed call again.
      const calls = ({ log }) => log.filter((name, at) => name !== "fail" || log[at - 1] !== name);
      assert.deepEqual(calls(hopping).slice(0, length), calls(plain));
    }),
    RUNS,
  );
});

Deno.test("undo gives each earlier choice again, back to the first, and calls nothing", () => {
  fc.assert(
    fc.property(stories, fc.nat(), (story, seed) => {
      const { session, transcript, log, history } = playThrough(story, seed, stay);
      const calls = log.length;
      for (const menu of transcript.filter((event) => event.startsWith("?")).reverse()) {
        assert.equal(session.undo(), true);
        assert.equal(show(session.step()), menu);
        assert.deepEqual(historyOf(session), history.slice(0, session.history.length));
      }
      assert.deepEqual([session.undo(), log.length], [false, calls]);
    }),
    RUNS,
  );
});

Deno.test("an edit that changes no option never loses the place", () => {
  fc.assert(
    fc.property(stories, fc.nat(), (story, seed) => {
      const { session, options, history } = playThrough(story, seed, stay);
      const edited = open(`// Revised.\n${story.replaceAll("| Line", "| Verse")}`, options);
      const { outcome, obstacle } = edited.restore(session.save());
      if (obstacle?.cause !== "error") assert.equal(outcome, "replayed");
      assert.deepEqual(historyOf(edited), history.map((line) => line.replace("Line", "Verse")));
    }),
    RUNS,
  );
});
