import assert from "node:assert/strict";
import { join } from "node:path";
import { testEachTarget, withFiles } from "../support/cli.ts";
import { keys, withTerminal } from "../support/terminal.ts";
import { INN } from "./support.ts";

const atPrompt = (screen) => screen.endsWith("ans>");

/** Each key is sent only once the last has shown its effect, or the REPL would see a paste. */
function withRepl({ args = ["repl"], env, ...launch }, body) {
  return withTerminal(
    args,
    { env: { ANSELME_HISTORY: "", ...env }, ...launch },
    async (terminal) => {
      const press = async (text, wanted) => {
        const before = terminal.raw.length;
        terminal.type(text);
        await terminal.waitFor(() => terminal.raw.length > before);
        await terminal.waitFor(
          typeof wanted === "string" ? (screen) => screen.endsWith(wanted) : wanted,
        );
      };
      await terminal.waitFor(atPrompt);
      await body(terminal, press);
    },
  );
}

testEachTarget(
  "values, blocks and choices, and leaving with the terminal as it was",
  (target) =>
    withRepl({ target, args: [] }, async (terminal, press) => {
      await press(":x = 20 + 1\r", "20 + 1\nans>");
      await press("x * 2\r", "\n42\nans>");
      await press("if(x > 50)\r", "50)\n...");
      await press("| Rich.\r", "...      | Rich.\n...");
      await press("else!\r", "\n...  else!\n...");
      await press("| Poor.\r", "| Poor.\n...");
      await press("\r", "\nPoor.\nans>");
      await press("*| Left\r", "Left\n...");
      await press("*| Right\r", "\n...  *| Right\n...");
      await press("| Went right.\r", "right.\n...");
      await press("\r", /2\. Right/);
      await press(keys.down + keys.enter, "> Right\nWent right.\nans>");
      await press("[1,\r", "[1,\n...");
      await press("x]\r", "\n[1, 21]\nans>");
      terminal.type(keys.ctrlD);
      assert.equal(await terminal.exited(), 0);
      assert.ok(terminal.isRestored());
      assert.ok(terminal.raw.lastIndexOf("\x1b[?2004l") > terminal.raw.lastIndexOf("\x1b[?2004h"));
    }),
);

testEachTarget(
  "Ctrl-C stops a loop, a choice or a half-typed line, and keeps the scope",
  (target) =>
    withRepl(
      { target, args: ["repl", "--max-steps", "9000000000000"] },
      async (terminal, press) => {
        await press(':n = 0\rprint("off"); while($true, $n += 1)\r', "\noff");
        await press(keys.ctrlC, "kept.\nans>");
        await press("*| Stay\r\r", /1\. Stay/);
        await press(keys.ctrlC, "Stay\nInterrupted. Your variables are kept.\nans>");
        await press("oops", "oops");
        await press(keys.ctrlC, "oops\nans>");
        await press('n > 0 & "counted"\r', '\n"counted"\nans>');
        terminal.type(".exit\r");
        assert.equal(await terminal.exited(), 0);
      },
    ),
);

for (
  const [how, pasted] of [
    ["marked by the terminal", `\x1b[200~${INN.replaceAll("\n", "\r")}\x1b[201~`],
    ["unmarked", INN.replaceAll("\n", "\r")],
    ["unmarked, with CRLF and spaces", INN.replaceAll("\n", "\r\n").replaceAll("\t", "  ")],
  ]
) {
  testEachTarget(
    `a pasted script plays: ${how}`,
    (target) =>
      withRepl({ target, rows: 12 }, async (terminal, press) => {
        await press(pasted, /A wet night\.\nYou have 10 coins\.\n[^]*2\. Leave/);
        await press("1\r", /She nods\.\n[^]*2\. Stay up/);
        await press("2\r", "A long night.\nans>");
        await press("[double(gold), bag]\r", '\n[18, *["rope", "lamp"]]\nans>');
        assert.equal(terminal.history().split(":gold = 10").length, 2);
      }),
  );
}

Deno.test("a writer's own indentation takes the place of the editor's", () =>
  withRepl({}, async (_, press) => {
    await press(":$f\r", "$f\n...");
    await press("\t| One.\r", "One.\n...");
    await press("\t| Two.\r", "Two.\n...");
    await press("f!\r", "\n...  f!\n...");
    await press("\r", "\nOne.\nTwo.\nans>");
  }));

testEachTarget(
  "Tab completes names with blanks in them, commands and files",
  (target) =>
    withFiles(
      { "inn.ans": INN },
      (cwd) =>
        withRepl({ target, cwd, args: ["repl", "inn.ans"] }, async (_, press) => {
          await press(":gold coins = 7\r", "= 7\nans>");
          await press("1 + gold \t", "1 + gold coins");
          await press("\r", "\n8\nans>");
          await press("to s\t", "ans> to str");
          await press("\t", "to string, to struct\nans> to str");
          await press("\x15| dou\t.", "ans> | dou.");
          await press("\x15| {dou\t", "ans> | {double");
          await press("\x15.lo\t i\t", "ans> .load inn.ans");
        }),
    ),
);

testEachTarget(
  "history lasts across runs, blocks included",
  (target) =>
    withFiles({}, async (folder) => {
      const launch = { target, env: { ANSELME_HISTORY: join(folder, "deep/history") } };
      await withRepl(launch, async (_, press) => {
        await press("if(true)\r\t| Again.\r\r", "\nAgain.\nans>");
        await press("6 * 7\r", "42\nans>");
      });
      await withRepl(launch, async (_, press) => {
        await press(keys.up, "ans> 6 * 7");
        await press(keys.up, "ans> if(true)\n...      | Again.");
        await press("\x7f!\r", "Again!\n...");
        await press("\r", "\nAgain!\nans>");
      });
    }),
);

Deno.test("a long line of wide characters can be edited in the middle", () =>
  withRepl({ columns: 20 }, async (terminal, press) => {
    await press('"日本語日本語日本語👩‍🚀é"', 'é"');
    await press(`${keys.left}${keys.left}\x7f\x01len(\x05)\r`, "\n10\nans>");
    assert.match(terminal.screen(), /leave\.\nans> len\("日本語日\n {5}本語日本語é"\)\n10/);
  }));

Deno.test("code is coloured as it is typed, but not with NO_COLOR", async () => {
  const colours = async (env) => {
    let found;
    await withRepl({ env }, async (terminal, press) => {
      await press('len("ab") + 77 + unknown # | Hi {pi} you', "you");
      found = ["len", '"ab', "77", "unknown", "Hi", "pi", "you"].map((text) =>
        terminal.styleOf(text).color
      );
    });
    return found;
  };
  assert.deepEqual(await colours({}), [6, 2, 5, -1, 3, 6, 3]);
  assert.deepEqual(new Set(await colours({ NO_COLOR: "1" })), new Set([-1]));
});
