/** Pictures, music and the status bar, as a session gives them to a game. */
import assert from "node:assert/strict";
import { Catalog, check, parse, Session } from "../../../../mod.ts";

const open = (code, options = {}) => new Session(`load("std:all")\n${code}`, options);

/** Takes these options, and goes on to the next choice or the end. */
function play(session, ...answers) {
  while (session.active) {
    const event = session.step();
    assert.notEqual(event.type, "error", event.error?.message);
    if (event.type !== "choice") continue;
    if (answers.length === 0) break;
    event.options[answers.shift() - 1].choose();
  }
  return session;
}

const bar = (session) => session.statusBar.map(({ text }) => text);

function reopened(code, from, options) {
  const session = open(code, options);
  assert.match(session.restore(from.save()).outcome, /exact|replayed/);
  return session;
}

const SHOP = `:gold = 5
status bar($| Gold: {gold})
menu!
	*| Buy
		gold -= 1
	*| Leave
		leave menu!
`;

Deno.test("the status bar is current through undo, restore and a change of language", () => {
  const session = play(open(SHOP), 1, 1);
  assert.deepEqual(bar(session), ["Gold: 3"]);
  assert.deepEqual(bar(reopened(SHOP, session)), ["Gold: 3"]);
  session.undo();
  assert.deepEqual(bar(session), ["Gold: 4"]);
  session.translate({ code: "|Gold: {gold}| -> |Or : {gold}", locale: "fr" });
  assert.deepEqual(bar(session), ["Or : 4"]);
  session.set("x", 1, { persistent: true });
  assert.deepEqual(bar(play(session, 1, 2)), ["Or : 3"]);
  session.restart();
  assert.deepEqual(bar(session), []);
});

Deno.test("an update can add, reword, replace and remove the status bar", () => {
  const [plain, named] = ["", ":$a() | A {gold}\n:$b() | B {gold}\nstatus bar(a)"]
    .map((lines) => SHOP.replace(/status bar.*/, lines));
  const after = (old, edited) => bar(reopened(edited, play(open(old), 1)));
  assert.deepEqual(after(plain, SHOP), ["Gold: 4"]);
  assert.deepEqual(after(SHOP, SHOP.replace("Gold:", "Coins left:")), ["Coins left: 4"]);
  assert.deepEqual(after(named, named.replace("bar(a)", "bar(b)")), ["B 4"]);
  assert.deepEqual(after(SHOP, plain), []);
  assert.deepEqual(after(named, named.replace("status bar(a)", "")), []);
});

Deno.test("an update keeps a status bar that was changed on the way", () => {
  for (const [given, shown] of [["$| Owing {gold}", ["Owing 5"]], ["()", []]]) {
    const story = SHOP.replace("gold -= 1", `status bar(${given})`);
    const edited = reopened(`${story}| Goodbye.\n`, play(open(story), 1));
    assert.deepEqual(bar(edited), shown);
    assert.deepEqual(bar(reopened(`${story}| Farewell.\n`, edited)), shown);
  }
});

Deno.test("showing the status bar has no effect on the story", () => {
  const story = `:@looks = 0
:bag = *[]
:$fill
	looks += 1
	bag!insert(rand(100))
	persist("seen") = true
	merge branch(false)
	| {cycle["tick", "tock"]} {looks}
	| {bag!len}
status bar(fill)
for(:turn, range(3))
	*| {rand(1000)} {looks} {bag!len}
	---
`;
  const [watched, left] = [open(story), open(story)];
  const changes = [];
  play(watched);
  watched.observe("looks", (value) => changes.push(value));
  watched.restore(watched.save());
  play(left).restore(left.save());
  for (let turn = 0; turn < 2; turn++) {
    assert.deepEqual(bar(watched), ["tick 1", "1"]);
    assert.deepEqual(bar(watched), ["tick 1", "1"]);
    for (const session of [watched, left]) play(session, 1).restore(session.save());
  }
  const texts = ({ history }) => history.map(({ line }) => line.text);
  assert.deepEqual([texts(watched), changes], [texts(left), []]);
  assert.equal(watched.state.save(), left.state.save());
});

Deno.test("a status bar that fails or is fixed is an error, and the story goes on", () => {
  const session = play(open(SHOP.replace("{gold}", '{error("no purse")}')));
  assert.throws(() => session.statusBar, /no purse/);
  session.restore(session.save());
  assert.equal(play(session, 2).active, false);
  const fixed = 'load("std:all")\nstatus bar(| Gold)';
  assert.match(check(fixed)[0].hint, /put `\$` before it/);
  assert.match(new Session(fixed).step().error.hint, /put `\$` before it/);
});

Deno.test("the music is that of the place, however long ago it began", () => {
  const story = `music: "sea.ogg" #
	| Waves.
for(:n, range(50))
	| Line {n}.
*| Go in
	music("inn.ogg")
---
music: "dark.ogg" #
	*| Go down
---
*| Listen
	stop music!
---
*| Wait
`;
  const options = { scrollback: 3 };
  const session = play(open(story, options));
  assert.equal(reopened(`${story}| More.\n`, session, options).music, "sea.ogg");
  const heard = [session.music];
  for (let turn = 0; turn < 3; turn++) {
    session.restore(session.save());
    heard.push(play(session, 1).music);
  }
  while (session.undo()) heard.push(session.music);
  assert.deepEqual(heard, [
    "sea.ogg",
    "inn.ogg",
    "dark.ogg",
    null,
    "dark.ogg",
    "inn.ogg",
    "sea.ogg",
  ]);
});

Deno.test("the description of an image reaches translators, and is translated", () => {
  const story = 'load("std:all")\nimage("a.png", "A boat")\nimage("b.png", alt="A gull")\n';
  const catalog = new Catalog([parse(story, "main.ans")]);
  assert.deepEqual(catalog.entries().map(({ original }) => original), ["A boat", "A gull"]);
  const session = new Session(story, { translation: { code: '%"A boat" -> "Un bateau"' } });
  assert.deepEqual(session.step().lines.map(({ text, parts }) => [text, parts[0].tags]), [
    ["", { image: "a.png", alt: "Un bateau" }],
    ["", { image: "b.png", alt: "A gull" }],
  ]);
});
