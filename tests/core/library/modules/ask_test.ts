import assert from "node:assert/strict";
import {
  Catalog,
  check,
  inferType,
  isQuestion,
  parse,
  State,
  storyGraph,
} from "../../../../mod.ts";
import { historyOf, open, play, playEveryWay, restored, saveAfter } from "../../session/support.ts";

const ALL = 'load("std:all")\n';
const every = (code, answers, options) =>
  playEveryWay({ "main.ans": ALL + code }, answers, options);

const INN = `${ALL}| A door.
:name = ask("Your name?")
:age = ask("Your age?", "30", $(a) to number(a), "That is no number.")
| {name} is {age}.
*| Stay
	| {name} stays.
`;

Deno.test("waiting lines and options come before the question", () => {
  const code = `| One.\n*| Go\n\t| Two.\n\t*| On\n\t\t| Three.\n:a = ask(| Who?)\n| [{a}]`;
  assert.deepEqual(every(code, [1, 1, "  Ann "]), [
    "One.",
    "? Go",
    "Two.",
    "? On",
    "Three.",
    "?? Who?",
    "[Ann]",
  ]);
});

Deno.test("an empty answer takes the default, or has the question put again", () => {
  assert.deepEqual(every(`| [{ask("A?", "x")}{ask("B?")}{ask("C?", "")}]`, [" ", "", "y", ""]), [
    "?? A?",
    "?? B?",
    "?? B?",
    "?? C?",
    "[xy]",
  ]);
});

Deno.test("a check refuses with its message, or with lines and questions of its own", () => {
  assert.deepEqual(playEveryWay({ "main.ans": INN }, ["Ann", "old", "0"]).slice(2), [
    "?? Your age?",
    "That is no number.",
    "?? Your age?",
    "Ann is 0.",
    "? Stay",
  ]);
  const code =
    `:$sure(a)\n\t| Hm, {a}.\n\task("Sure?") == "yes"\n| Hello, {ask("Who?", check=sure)}.`;
  assert.deepEqual(every(code, ["A", "no", "B", "yes"]), [
    "?? Who?",
    "Hm, A.",
    "?? Sure?",
    "?? Who?",
    "Hm, B.",
    "?? Sure?",
    "Hello, B.",
  ]);
});

Deno.test("an answer is only words, on one line of at most 200 characters", () => {
  const code = `cast("Ide")\nmarkup!\n:a = ask(| Ide: *Who*?)\n| {a}\n:b = ask(a)\n| {b}`;
  const typed = "Ide: *x* {1+1} 50%20+\x1b[2J\n\u202ee\u0301";
  const clean = "Ide: *x* {1+1} 50%20+ [2J é";
  assert.deepEqual(every(code, [typed, "🙂".repeat(5000)]), [
    "?? [Ide] _Who_?",
    clean,
    `?? ${clean}`,
    "🙂".repeat(200),
  ]);
  assert.deepEqual(restored(ALL + code, saveAfter(ALL + code, [typed])).session.answers, [clean]);
});

Deno.test("a story or a game that has its own ask keeps it", () => {
  for (const start of [ALL, 'load("std:story").import all!\n']) {
    for (const own of [':$ask(q) "own"', ':@$ask(q) "own"', ':$ask(prompt, default=()) "own"']) {
      assert.deepEqual(
        play(open(`${start}${own}\n| {ask("Who?")}`)),
        ["own", "return"],
        start + own,
      );
    }
    const setup = (state) => state.define("ask", "(q)", () => "game");
    assert.deepEqual(play(open(`${start}| {ask("Who?")}`, { setup })), ["game", "return"]);
  }
});

Deno.test("wrong arguments are named, by the story and by the checker", () => {
  for (
    const [args, name] of [["3", "prompt"], ['"A?", 3', "default"], ['"A?", check="x"', "check"], [
      '"A?", refusal=1',
      "refusal",
    ]]
  ) {
    const code = `${ALL}ask(${args})`;
    const message = new RegExp(`The ${name} of .ask. must be`);
    assert.match(open(code).step().error.message, message);
    assert.match(check(code)[0].message, message);
  }
});

Deno.test("the checker knows that it gives a string, and ends a menu", () => {
  assert.deepEqual(check(INN), []);
  assert.equal(inferType(`${ALL}ask("Who?")`), "string");
  assert.deepEqual(check(`${ALL}:n = 0\n*| A\n\tn = 1\nask("Who?")\n| {n}`), []);
  assert.equal(check(`${ALL}ask("Who?", check=$(a) a * 2)`)[0].severity, "error");
});

Deno.test("the graph has two menus around a question", () => {
  const edges = (between) =>
    storyGraph(parse(`${ALL}*| A\n${between}\n*| B`)).edges.map(({ from, to }) => [from, to]);
  assert.deepEqual(edges(':a = ask("Who?")'), edges("---"));
  assert.notDeepEqual(edges(':a = ask("Who?")'), edges(":a = 1"));
});

Deno.test("a game must answer the event, with a string", () => {
  const asked = () => {
    const state = new State();
    state.run(`${ALL}ask("Who?", "Ann")`);
    return [state, state.step()];
  };
  const [state, event] = asked();
  assert.ok(isQuestion(event));
  assert.deepEqual({ ...event.data, prompt: event.data.prompt.text }, {
    prompt: "Who?",
    default: "Ann",
    maxLength: 200,
    repeated: false,
  });
  assert.throws(() => event.resolve(), TypeError);
  assert.equal(state.step().error.code, "no-answer-given");
  assert.throws(() => event.resolve("late"), /old event/);
  const [other, rejected] = asked();
  rejected.reject("no keyboard");
  assert.match(other.step().error.message, /no keyboard/);
});

Deno.test("plain strings reach translators, and an open question changes language", () => {
  const entries = new Catalog([parse(INN, "story.ans")]).entries().map(({ original }) => original);
  assert.deepEqual(entries.slice(1, 4), ["Your name?", "Your age?", "That is no number."]);
  const code =
    '%"Your name?" -> %"Nom ?"\n%"Your age?" -> %"Âge ?"\n%"That is no number." -> %"Non."';
  const session = open(INN);
  play(session, "Ann");
  session.translate({ code, locale: "fr" });
  assert.deepEqual(historyOf(session), ["A door.", "Nom ?", "> Ann"]);
  assert.deepEqual(play(session, "x"), ["?? Âge ?", "Non.", "?? Âge ?"]);
  const edited =
    restored(`${INN}| More.`, saveAfter(INN, ["Ann"]), { translation: { code } }).session;
  assert.deepEqual(historyOf(edited), ["A door.", "Nom ?", "> Ann"]);
  assert.deepEqual(play(edited, "x"), ["?? Âge ?", "Non.", "?? Âge ?"]);
});

Deno.test("a save at an open question puts it again, and undo takes answers back", () => {
  const { session, outcome } = restored(INN, saveAfter(INN, ["Ann"]));
  assert.equal(outcome, "exact");
  assert.deepEqual(play(session, "", 1), [
    "?? Your age?",
    "Ann is 30.",
    "? Stay",
    "Ann stays.",
    "return",
  ]);
  assert.deepEqual([session.choices, session.answers], [[0, 0, 1], ["Ann", ""]]);
  assert.deepEqual(historyOf(session).slice(1, 5), ["Your name?", "> Ann", "Your age?", "> 30"]);
  assert.deepEqual(session.history.map(({ typed }) => typed).slice(1, 3), [undefined, true]);
  for (const from of [restored(INN, session.save()).session, session]) {
    assert.ok(from.undo(3));
    assert.deepEqual(historyOf(from), ["A door."]);
    assert.deepEqual(play(from, "Bo", "7"), [
      "?? Your name?",
      "?? Your age?",
      "Bo is 7.",
      "? Stay",
    ]);
  }
});

Deno.test("an answer can be changed, or undone, before the story goes on", () => {
  const session = open(INN);
  session.step();
  const event = session.step();
  event.resolve("Ann");
  session.save();
  event.resolve("Bo");
  assert.deepEqual(restored(INN, session.save()).session.answers, ["Bo"]);
  assert.ok(session.undo());
  assert.deepEqual(play(session), ["?? Your name?"]);
});

Deno.test("undo goes back through thousands of answers", () => {
  const story = `${ALL}:all = 0\nwhile($true)\n\tall += to number(ask("Add?"))`;
  const { session } = restored(story, saveAfter(story, Array.from({ length: 2100 }, () => "2")));
  assert.ok(session.undo(1999));
  play(session);
  assert.equal(session.peek("all"), 202);
});

Deno.test("a question in a conversation is saved with it", () => {
  const story = `${ALL}scene("gate")\n\t| Pass, {ask("Who?")}.`;
  const first = open(story);
  play(first);
  first.conversation("talk").start("gate");
  first.conversation("talk").step();
  assert.deepEqual(play(restored(story, first.save()).session.conversation("talk"), "Ann"), [
    "?? Who?",
    "Pass, Ann.",
    "return",
  ]);
});

Deno.test("an answer outlives an update, and an open question gets its new words and check", () => {
  const edited = INN.replace("Your name?", "Who goes there?").replace("Your age?", "How old?")
    .replace("no number", "no age").replace("to number(a)", 'a == "9"');
  const { session, outcome } = restored(edited, saveAfter(INN, ["Ann"]));
  assert.equal(outcome, "replayed");
  assert.deepEqual(play(session, "8", "9"), [
    "?? How old?",
    "That is no age.",
    "?? How old?",
    "Ann is 9.",
    "? Stay",
  ]);
  assert.ok(session.undo(3));
  assert.deepEqual(play(session), ["?? Who goes there?"]);
});

Deno.test("an update that adds a question asks it, and one that removes it moves on", () => {
  const added = INN.replace("| A door.", ':pet = ask("Pet?")\n| A door.').replace(
    "stays.",
    "stays with {pet}.",
  );
  assert.deepEqual(play(restored(added, saveAfter(INN, ["Ann", "3"])).session, "Rex", 1), [
    "?? Pet?",
    "? Stay",
    "Ann stays with Rex.",
    "return",
  ]);
  const removed = INN.replace(/:name = .*/, ':name = "Zed"');
  assert.deepEqual(play(restored(removed, saveAfter(INN, [])).session, "3").slice(-3), [
    "?? Your age?",
    "Zed is 3.",
    "? Stay",
  ]);
});

Deno.test("a replay keeps an answer over a rewording, and gives it to no other question", () => {
  const replayed = (story, answers) =>
    restored(story, saveAfter(INN, answers), { replay: true, fallBack: false });
  for (const edit of ['ask("Who?")', "ask(| Who?)", 'ask(%"Your name?", "Zed")']) {
    const { session, obstacle } = replayed(INN.replace('ask("Your name?")', edit), ["Ann", "3"]);
    assert.deepEqual([obstacle, session.peek("name")], [undefined, "Ann"]);
  }
  const removed = replayed(INN.replace(/:name = .*/, ':name = "Zed"'), ["4"]);
  assert.match(removed.obstacle.message, /no longer asked/);
  assert.deepEqual(play(removed.session), ["?? Your age?"]);
  const added = replayed(INN.replace("*| Stay", 'ask("Pet?")\n*| Stay'), ["Ann", "3", 1]);
  assert.match(added.obstacle.message, /now asks "Pet\?"/);
});

Deno.test("starting at a scene asks the questions of the definitions first", () => {
  const code =
    `:@name = ask("Who?")\n:pet = ask("{name}'s pet?")\nask("Skipped?")\nscene("end")\n\t| {name} and {pet}.\n\t*| Bow`;
  assert.deepEqual(every(code, ["Ann", "Rex"], { scene: "end" }), [
    "?? Who?",
    "?? Ann's pet?",
    "Ann and Rex.",
    "? Bow",
  ]);
  const session = open(ALL + code, { scene: "end" });
  play(session, "Ann", "Rex");
  assert.ok(session.undo(2));
  assert.deepEqual(play(session, "Bo", "Tom"), ["?? Who?", "?? Bo's pet?", "Bo and Tom.", "? Bow"]);
});

Deno.test("questions in scenes, loops, options and sorts are saved where they stand", () => {
  const code = `:@all = ""
scene("inn")
\tfor(:n, range(2))
\t\tall += ask("No. {n}?")
\tmenu!
\t\tonce(| Talk)
\t\t\tif(ask("Yes?") == "y")
\t\t\t\tgo to("end")
scene("end")
\t| {all} {join(map(["P?", "Q?"], $(p) ask(p)))}
start("inn")`;
  assert.deepEqual(every(code, ["a", "b", 1, "y", "c", "d"]), [
    "?? No. 1?",
    "?? No. 2?",
    "? Talk",
    "?? Yes?",
    "?? P?",
    "?? Q?",
    "ab cd",
  ]);
});
