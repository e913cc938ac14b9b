/** What only Windows shows. `npm run test:windows` runs these; `npm test` does not. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { playerCode } from "../../cli/compile/players.ts";
import { packStory } from "../../cli/compile/pack.ts";
import { targetFor, targetNamed } from "../../cli/compile/targets.ts";
import { defaultLimits } from "../../mod.ts";
import { BUN, ROOT } from "../../scripts/build.ts";
import { installedRuntime } from "../../scripts/release.ts";
import { anselme, start, until, withFiles } from "../support/cli.ts";
import { withTerminal } from "../support/terminal.ts";
import { BUN_STARTS, WINDOWS_NODE, WINE } from "./support.ts";

const STORY = { "tale.ans": "| Été.\n*| Row\n\t| Rowed.\n\t*| Land\n\t\t| Ashore.\n" };

function finish(command: string[], cwd: string) {
  const { child, outcome } = start(command, { cwd, env: { XDG_DATA_HOME: cwd } });
  child.stdin.end();
  return outcome;
}

/** Wine's data folder outlives a test. */
const newSaveName = () => `tale-${crypto.randomUUID()}`;

const MAKERS = {
  "on Linux": (args, cwd) => {
    const runtime = ["--runtime", installedRuntime(targetNamed("windows"))];
    const command = [Deno.execPath(), "run", "-A", join(ROOT, "cli/main.ts")];
    return finish([...command, ...args, "-o", "game.exe", ...runtime], cwd);
  },
  "by anselme.exe": (args, cwd) => anselme([...args, "-o", "game"], { cwd, target: "binary" }),
  "under Windows Node": (args, cwd) => anselme([...args, "-o", "game"], { cwd }),
};

for (const [how, make] of Object.entries(MAKERS)) {
  Deno.test(
    `a game made ${how} plays, and resumes from %APPDATA%`,
    { ignore: !BUN_STARTS },
    () =>
      withFiles(STORY, async (cwd) => {
        const made = await make(["compile", "tale.ans", "--save-name", newSaveName()], cwd);
        assert.match(made.stderr, /^Wrote game\.exe: .*, for Windows\./);
        const play = (...args) => finish([WINE, "./game.exe", ...args], cwd);
        assert.match((await play("--help")).stdout, /AppData\\Roaming\\anselme\\stories\\tale-/);
        assert.match((await play("--choose", "1")).stdout, /^Été\.\n[^]*Rowed\.\n1\. Land\n$/);
        assert.deepEqual(await play("--choose", "1"), {
          code: 0,
          stdout: "Rowed.\n1. Land\n> Land\nAshore.\n",
          stderr: "Resumed where you left off.\n",
        });
      }),
  );
}

Deno.test(
  "anselme.exe makes a game for Linux",
  { ignore: !BUN_STARTS },
  () =>
    withFiles(STORY, async (cwd) => {
      const args = ["compile", "tale.ans", "-o", "game", "--target", targetFor().name];
      const made = await anselme([...args, "--runtime", BUN], { cwd, target: "binary" });
      assert.match(made.stderr, /for Linux\.\nhint: .*chmod \+x/);
      fs.chmodSync(join(cwd, "game"), 0o755);
      assert.match((await finish([join(cwd, "game"), "--choose", "1,1"], cwd)).stdout, /Ashore/);
    }),
);

/** Under Node, since Bun cannot read a terminal's keys in Wine. */
function withGame(story: string, args: string[], body) {
  return withFiles({ "tale.ans": story }, async (cwd) => {
    const options = { saveName: newSaveName(), limits: defaultLimits };
    const { pack } = await packStory(join(cwd, "tale.ans"), options, () => {});
    fs.writeFileSync(join(cwd, "player.cjs"), await playerCode("terminal.cjs"));
    const main = `require("./player.cjs").playPack(${JSON.stringify(pack)});`;
    fs.writeFileSync(join(cwd, "game.cjs"), main);
    await withTerminal(args, { cwd, program: [WINE, WINDOWS_NODE, "game.cjs"] }, body);
  });
}

for (
  const [ending, story, shown, code] of [
    ["its end", "| Ashore.", /Ashore\.[^]*Press any key/, 0],
    ["an error", '| Ashore.\nerror("Sunk")', /Sunk[^]*Press any key/, 1],
  ] as const
) {
  Deno.test(`a double-clicked game waits for a key after ${ending}`, () =>
    withGame(story, [], async (terminal) => {
      await terminal.waitFor(/q quit|Press any key/);
      if (!shown.test(terminal.screen())) terminal.type("q");
      await terminal.waitFor(shown);
      terminal.type("x");
      assert.equal(await terminal.exited(), code);
    }));
}

Deno.test("a game that is given options does not wait", () =>
  withGame("| Ashore.", ["--help"], async (terminal) => {
    assert.equal(await terminal.exited(), 0);
    assert.doesNotMatch(terminal.screen(), /Press any key/);
  }));

/** Says that it has started, and runs until its own file is removed. */
const HOLD = `const fs = require("fs");
fs.writeSync(1, "held");
setInterval(() => fs.existsSync(__filename) || process.exit(), 50);`;

const onDriveZ = (path: string) => `Z:${path.replaceAll("/", "\\")}`;

for (const target of ["source", "binary"] as const) {
  Deno.test(`a file that another program holds is named, and kept (${target})`, () =>
    withFiles(STORY, async (cwd) => {
      const write = () => anselme(["compile", "tale.ans", "-o", "a.html"], { cwd, target });
      await write();
      const before = fs.readFileSync(join(cwd, "a.html"), "utf8");
      fs.appendFileSync(join(cwd, "tale.ans"), "| More.\n");
      // As a spreadsheet does, `<` opens a file without letting others replace it.
      fs.writeFileSync(join(cwd, "hold.cjs"), HOLD);
      const holder = start([WINE, "cmd", "/c", `${onDriveZ(WINDOWS_NODE)} hold.cjs < a.html`], {
        cwd,
      });
      try {
        await until(() => holder.output.stdout.includes("held"), () => holder.output.stderr);
        const { code, stderr } = await write();
        assert.match(stderr, /Cannot write a\.html: another program is using it/);
        assert.equal(code, 2);
      } finally {
        fs.rmSync(join(cwd, "hold.cjs"));
        await holder.outcome;
      }
      assert.equal(fs.readFileSync(join(cwd, "a.html"), "utf8"), before);
      assert.deepEqual(fs.readdirSync(cwd).sort(), ["a.html", "tale.ans"]);
      assert.equal((await write()).code, 0);
    }));
}
