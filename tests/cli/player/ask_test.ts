/** `ask`, in each command that plays. */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { anselme, withFiles } from "../../support/cli.ts";
import { keys, withTerminal } from "../../support/terminal.ts";
import { exchange, LIBRARY, notice, playOn, request } from "../server/support.ts";

const INN = `load("std:all")
| A door.
:name = ask("Your name?")
:age = ask("Your age?", "30", $(a) to number(a), "That is no number.")
| {name} is {age}.
*| Stay
	| Good night.
`;

const target = "binary";

function inFolder(story, body) {
  return withFiles(
    { "inn.ans": story },
    (cwd) => body((args, stdin) => anselme(args, { cwd, stdin, target }), cwd),
  );
}

Deno.test("run takes --answer, then lines of input, and says when there is none", () =>
  inFolder(INN, async (run) => {
    assert.deepEqual(await run(["run", "inn.ans", "--answer", "A\x1b[2J, b"], "old\r\n\n1\n"), {
      code: 0,
      stdout:
        "A door.\nYour name?\n> A [2J, b\nYour age?\n> old\nThat is no number.\nYour age?\n> 30\n" +
        "A [2J, b is 30.\n1. Stay\n> Stay\nGood night.\n",
      stderr: "",
    });
    const { code, stdout, stderr } = await run(
      ["run", "inn.ans", "--json", "--save", "s"],
      "Ann\n",
    );
    const events = stdout.trim().split("\n").slice(1).map((line) => JSON.parse(line));
    assert.deepEqual(events.map((e) => [e.type, e.prompt.text, e.default, e.answer]), [
      ["question", "Your name?", null, "Ann"],
      ["question", "Your age?", "30", null],
    ]);
    assert.equal(code, 3);
    assert.match(stderr, /Stopped at a question/);
    assert.match(
      (await run(["run", "inn.ans", "--save", "s"], "4\n")).stdout,
      /^Your age\?\n> 4\nAnn is 4/,
    );
    assert.match((await run(["run", "inn.ans"], "x".repeat(300))).stderr, /cut to 200/);
  }));

Deno.test("the REPL reads an answer from its input", () =>
  inFolder(INN, async (run) => {
    const { stdout } = await run(
      ["repl"],
      'load("std:all")\n:a = ask("Who?")\nAnn\n| Hello, {a}.\n',
    );
    assert.match(stdout, /Who\?\n> Ann\nHello, Ann\./);
  }));

Deno.test("a transcript records answers, and follows its story", () =>
  inFolder(INN, async (run, cwd) => {
    const text = () => readFileSync(join(cwd, "a.transcript"), "utf8");
    await run(["run", "inn.ans", "--record", "a.transcript"], "# 1. \\n\n\n1\n");
    assert.match(text(), /\? Your name\?\n= # 1\. \\n\n\n\? Your age\?\n=\n/);
    assert.equal((await run(["test"])).code, 0);
    writeFileSync(join(cwd, "inn.ans"), INN.replace("Your name", "Who"));
    assert.equal((await run(["test"])).code, 1);
    assert.equal((await run(["test", "--update"])).code, 0);
    assert.match(text(), /\? Who\?\n= # 1/);
    writeFileSync(join(cwd, "inn.ans"), INN.replace("*|", 'ask("Pet?")\n*|'));
    const { code, stdout, stderr } = await run(["test", "--update"]);
    assert.equal(code, 1);
    assert.match(stdout + stderr, /asks a question here/);
  }));

Deno.test("explore finds the answers that a story looks for, and repeats them", () =>
  inFolder(
    `load("std:all")
:secret = "it's open"
:$adult(a)
	:n = to number(a)
	n & n > 17
:word = lower(ask("Password?"))
ask("Age?", check=adult)
if(word == secret)
	*| Enter
		| {missing}
else!
	| No.
`,
    async (run) => {
      const report = JSON.parse((await run(["explore", "inn.ans", "--json"])).stdout);
      assert.deepEqual([
        report.lines.missed,
        report.options.total,
        report.exhaustive,
        report.stopped,
      ], [[], 1, false, "finished"]);
      assert.deepEqual(report.errors.map(({ command }) => command), [
        `anselme run inn.ans --seed 1 --choose 1 --answer 'it'\\''s open' --answer 18`,
      ]);
    },
  ));

Deno.test("explore reports a question that it cannot answer, and takes a hint", () =>
  inFolder(
    'load("std:all")\nask("Code?", check=$(a) to number(a) == 83 * 97)\n| In.',
    async (run) => {
      const { code, stdout } = await run(["explore", "inn.ans"]);
      assert.equal(code, 1);
      assert.match(stdout, /no-answer-found[^]*inn\.ans:2[^]*run inn\.ans --seed 1\n/);
      const hinted = await run(["explore", "inn.ans", "--answer", "8051"]);
      assert.equal(hinted.code, 0);
      assert.match(hinted.stdout, /3 of 3/);
    },
  ));

Deno.test("play edits a line, and has its actions behind Tab", () =>
  inFolder(
    INN,
    (_, cwd) =>
      withTerminal(["play", "inn.ans"], { cwd, target, columns: 60 }, async (t) => {
        await t.waitFor("Your name?\n❯");
        t.type(`\rqur${keys.left}${keys.left}é\x1b[2J${keys.right}\x7f\r`);
        await t.waitFor('Your name?\n> qér\n\nYour age?\n❯\n\nenter answer, or take "30"');
        t.type("\tu");
        await t.waitFor(/Undone\.\n\nA door\.\n\nYour name\?\n❯/);
        t.type(`${"x".repeat(100)}y`);
        await t.waitFor(/Your name\?\n❯ x+y\n\nenter/);
        t.type("\x15Bo\r\r");
        await t.waitFor(/> Bo\n\nYour age\?\n> 30\n\nBo is 30\.[^]*Stay/);
        t.type("u");
        await t.waitFor(/Your age\?\n❯/);
        t.type(keys.ctrlD);
        assert.equal(await t.exited(), 0);
        assert.ok(t.isRestored());
      }),
  ));

Deno.test("watch keeps answers, and what is half typed, over an edit", () =>
  inFolder(INN, (_, cwd) =>
    withTerminal(["watch", "inn.ans"], { cwd, target }, async (t) => {
      await t.waitFor("Your name?\n❯");
      t.type("Ann\r4");
      await t.waitFor("❯ 4");
      writeFileSync(
        join(cwd, "inn.ans"),
        INN.replace("Your name", "Who").replace("} is {", "}, {"),
      );
      await t.waitFor(/Who\?\n> Ann\n\nYour age\?\n❯ 4[^]*1 choice replayed/);
      t.type("2\r");
      await t.waitFor("Ann, 42.");
    })));

Deno.test("the server's sessions take an answer", () =>
  playOn({ "inn.ans": INN }, function* (game) {
    yield* game.ask("session.create", { file: "inn.ans" });
    yield* game.refuses("session.answer", { text: "Ann" }, /No question/);
    yield* game.sees(["A door.", "question"]);
    yield* game.refuses("session.step", {}, /send `session.answer`/);
    yield* game.refuses("session.choose", { option: 1 }, /No choice/);
    yield* game.expect("session.answer", { text: "Ann" }, null);
    const { prompt, default: fallback } = yield* game.ask("session.step");
    assert.deepEqual([prompt.text, fallback], ["Your age?", "30"]);
    yield* game.expect("session.answer", { text: "" }, null);
    yield* game.sees(["Ann is 30."]);
  }));

Deno.test("the server's old step says that it cannot ask", () => {
  const run = notice("run", "main", 'load("std:all")\nask("Who?")');
  const [{ result }] = exchange([LIBRARY, run, request(1, "step", "main")]);
  assert.equal(result[0], "error");
  assert.match(result[1], /session\.step/);
});
