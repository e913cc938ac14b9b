import assert from "node:assert/strict";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { blocksIn, readPage } from "../../scripts/manual.ts";
import { anselme, withFiles } from "../support/cli.ts";

const BLOCKS = blocksIn(readPage("docs/tutorial.md"));

Deno.test("the tutorial, followed from an empty folder, ends with a published game", () =>
  withFiles({}, async (folder) => {
    const cwd = join(folder, "the-lift");
    const succeed = async (args: string[], where = cwd) => {
      const { code, stdout, stderr } = await anselme(args, { cwd: where });
      assert.equal(code, 0, `${args}: ${stdout}${stderr}`);
      assert.doesNotMatch(stdout + stderr, /warning\[/);
      return stdout;
    };
    const [[create], ...later] = BLOCKS.filter(({ language }) => language === "sh")
      .map(({ code }) => code.trim().split("\n").map((line) => line.split(" ").slice(1)));
    await succeed(create, folder);
    fs.rmSync(join(cwd, "scenes"), { recursive: true });
    const main = BLOCKS.findLast(({ language }) => language === "anselme");
    for (const { code, settings } of [...BLOCKS.filter(({ settings }) => settings.file), main]) {
      const path = join(cwd, settings.file ?? "main.ans");
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.writeFileSync(path, code);
    }
    for (const command of later.flat()) await succeed(command);

    const played = await succeed(["run", "--answer", "Ann", "--choose", "3,2,1,2,1"]);
    assert.match(
      played,
      /\[The closed doors of a lift\][^]*\[a coin\][^]*\[a torch\][^]*Ann\? Are/,
    );
    assert.match(fs.readFileSync(join(cwd, "the-lift.html"), "utf8"), /data:image\/svg/);
    assert.ok(fs.existsSync(join(cwd, "the-lift.zip")));
  }));
