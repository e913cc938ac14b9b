import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { packedFiles, Story } from "../../../cli/story/story.ts";
import { defaultLimits } from "../../../mod.ts";
import { anselme, testEachTarget, withFiles } from "../../support/cli.ts";

const target = "binary";

Deno.test("a file plays the same however it was saved, directly and through `load`", async () => {
  const clean = "if(true)\n\t| Café ☕\n";
  const forms = {
    "bom.ans": `\ufeff${clean}`,
    "crlf.ans": clean.replaceAll("\n", "\r\n"),
    "cr.ans": clean.replaceAll("\n", "\r"),
    "utf16.ans": Buffer.from(`\ufeff${clean}`, "utf16le"),
    "l'été à deux/no newline.ans": clean.trimEnd(),
  };
  await withFiles(forms, async (cwd) => {
    for (const name of Object.keys(forms)) {
      for (const args of [[name], ["-e", `load("${name}");`]]) {
        const outcome = await anselme(["run", ...args], { cwd, target, env: { LC_ALL: "C" } });
        assert.deepEqual(outcome, { code: 0, stdout: "Café ☕\n", stderr: "" });
      }
    }
  });
});

Deno.test("Windows-1252 is read with one warning that names the file and line", () =>
  withFiles({
    "tale/main.ans": 'load("old.ans")\nload("old.ans")',
    "tale/old.ans": Buffer.from("\n| Caf\xe9\n", "latin1"),
  }, async (cwd) => {
    const { stdout, stderr } = await anselme(["run", "tale/main.ans"], { cwd, target });
    assert.equal(stdout, "Café\nCafé\n");
    assert.equal(stderr.match(/tale\/old\.ans:2:/g).length, 1);
  }));

Deno.test("a missing file, a folder and a binary file are each called that", () =>
  withFiles({ "sub/a.ans": "", "noise.ans": new Uint8Array([1, 0, 2, 0, 0, 3]) }, async (cwd) => {
    const cases = [["no.ans", /no (such )?file/], ["sub", /a folder/], [
      "noise.ans",
      /binary file/,
    ]];
    for (const [name, cause] of cases) {
      const direct = await anselme(["run", name], { cwd, target });
      assert.equal(direct.code, 2, name);
      assert.match(direct.stderr, cause);
      const loaded = await anselme(["run", "-e", `load("${name}")`], { cwd, target });
      assert.equal(loaded.code, 1, name);
      assert.match(loaded.stderr, cause);
    }
  }));

testEachTarget(
  "`load` reads only below the root, links resolved",
  (target) =>
    withFiles({ "secret.ans": "| Secret", "tale/real.ans": "| Inside" }, async (folder) => {
      const cwd = join(folder, "tale");
      fs.symlinkSync("../secret.ans", join(cwd, "link.ans"));
      fs.symlinkSync("..", join(cwd, "up"));
      fs.symlinkSync("real.ans", join(cwd, "alias.ans"));
      const load = (path, ...args) =>
        anselme(["run", "-e", `load("${path}");`, ...args], { cwd, target });
      const outside = ["../secret.ans", "../none.ans", "link.ans", "up/secret.ans"];
      for (const path of [...outside, join(folder, "secret.ans")]) {
        const { code, stdout, stderr } = await load(path);
        assert.deepEqual([code, stdout], [1, ""], path);
        assert.match(stderr, /outside the story's folder.*--root/);
      }
      assert.equal((await load("alias.ans")).stdout, "Inside\n");
      assert.equal((await load("secret.ans", "--root", "..")).stdout, "Secret\n");
      assert.match((await load("x", "--root", "none")).stderr, /root, none, is not a folder/);
    }),
);

Deno.test("with --root, `load` looks beside the file and then from the root", () =>
  withFiles({
    "tale/act/main.ans": 'load("near.ans")\nload("far.ans")',
    "tale/act/near.ans": "| Near",
    "tale/far.ans": "| Far",
  }, async (cwd) => {
    fs.symlinkSync("tale", join(cwd, "link"));
    for (
      const [file, root] of [["tale", "tale"], ["link", "link"], ["link", "tale"], ["tale", "link"]]
    ) {
      const args = ["run", `${file}/act/main.ans`, "--root", root];
      assert.equal((await anselme(args, { cwd, target })).stdout, "Near\nFar\n", `${file} ${root}`);
    }
  }));

Deno.test("`load` does not wait on a named pipe", () =>
  withFiles({}, async (cwd) => {
    execFileSync("mkfifo", [join(cwd, "pipe.ans")]);
    const { stderr } = await anselme(["run", "-e", 'load("pipe.ans")'], { cwd, target });
    assert.match(stderr, /not an ordinary file/);
  }));

Deno.test("the size limit holds at and just over, and a huge source is not read", () =>
  withFiles({ "a.ans": "| ".padEnd(99, "x") + "\n", "huge.ans": "" }, async (cwd) => {
    const run = (...args) => anselme(["run", ...args], { cwd, target, stdin: "x".repeat(999) });
    assert.equal((await run("a.ans", "--max-source-size", "100")).code, 0);
    fs.truncateSync(join(cwd, "huge.ans"), 50 * 2 ** 30);
    const small = ["--max-source-size", "99"];
    const overs = [["a.ans", ...small], ["-", ...small], ["/dev/zero", ...small], ["huge.ans"]];
    for (const args of [...overs, ["-e", 'load("huge.ans")']]) {
      const { code, stderr } = await run(...args);
      assert.equal(code, 1, args[0]);
      assert.match(stderr, /limit-source-size[^]*--max-source-size/);
    }
  }));

Deno.test("a packed story loads from memory", () => {
  const files = packedFiles({ "parts/b.ans": ":@x = 4" });
  const entry = { name: "main.ans", text: 'load("parts/b.ans").x' };
  const story = new Story({ entry, files }, { limits: defaultLimits });
  assert.equal(story.createState().eval(story.program()), 4);
  assert.deepEqual([...story.loaded.keys()], ["parts/b.ans"]);
  assert.equal(story.read("constructor"), undefined);
});
