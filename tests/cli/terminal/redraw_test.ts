import assert from "node:assert/strict";
import { commandLine, testEachTarget, withFiles } from "../../support/cli.ts";
import { keys, withTerminal } from "../../support/terminal.ts";

const files = {
  "a.ans": "| The tide is out, and the boats lie on their sides.\n*| Wade\n*| Wait\n",
};
const count = (text: string, part: string) => text.split(part).length - 1;

for (const command of ["play", "watch"]) {
  testEachTarget(
    `${command} wraps anew when the terminal is resized`,
    (target) =>
      withFiles(files, (cwd) =>
        withTerminal([command, "a.ans"], { cwd, target }, async (t) => {
          await t.waitFor("❯ 1. Wade");
          t.type(keys.down);
          await t.waitFor("❯ 2. Wait");
          t.resize(28, 24);
          const screen = await t.waitFor(/^The tide is out, and the\nboats lie[^]*❯ 2[^]*q quit/);
          assert.equal(count(screen, "Wade"), 1);
          t.type(keys.enter);
          await t.waitFor("> Wait");
        })),
  );

  testEachTarget(`Ctrl-Z suspends ${command}, and fg brings the choice back`, (target) => {
    const job =
      `set -m; before=$(stty -g); "$@"; [ "$before" = "$(stty -g)" ] && echo LENT; read go; fg`;
    const program = ["bash", "-c", job, "bash", ...commandLine(target)];
    return withFiles(
      files,
      (cwd) =>
        withTerminal([command, "a.ans"], { cwd, program }, async (t) => {
          await t.waitFor("❯ 1. Wade");
          t.type("2\x1a");
          await t.waitFor("LENT");
          t.type(keys.enter);
          await t.waitFor((screen) => screen.includes("❯ 2. Wait") && !screen.includes("LENT"));
          t.type("q");
          assert.equal(await t.exited(), 0);
          assert.ok(t.isRestored());
        }),
    );
  });
}
