import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { targetOfProgram } from "../../../cli/compile/binary_format.ts";
import { signatureHolds } from "../../../cli/compile/mac_signature.ts";
import {
  executableName,
  targetFor,
  targetNamed,
  targetOfOutput,
} from "../../../cli/compile/targets.ts";
import { BUN } from "../../../scripts/build.ts";
import { installedRuntime } from "../../../scripts/release.ts";
import { anselme, start, withFiles } from "../../support/cli.ts";
import { assertSigned, formatOf } from "../../support/executables.ts";

const STORY = { "tale.ans": "| A lantern swings.\n" };

/** With a data folder of its own, so that no runtime is installed. */
function withCompile(body) {
  return withFiles(STORY, (cwd) => {
    const env = { HOME: cwd, XDG_DATA_HOME: join(cwd, "my data") };
    const compile = (...args) =>
      anselme(["compile", "tale.ans", ...args], { cwd, env, target: "binary" });
    return body(compile, cwd, env);
  });
}

Deno.test("a target is known by its usual names", () => {
  const names = ["Windows", "win32-x64", "mac", "macos-intel", "bun-darwin-aarch64", "linux-arm64"];
  assert.deepEqual(
    names.map((name) => targetNamed(name).name),
    ["windows-x64", "windows-x64", "macos-arm64", "macos-x64", "macos-arm64", "linux-arm64"],
  );
  for (const name of ["", "amiga", "windows-x86", "linux-x64-musl"]) {
    assert.throws(() => targetNamed(name), /one of: windows-x64/);
  }
});

Deno.test("an .exe is for Windows, and a program for Windows is an .exe", () => {
  const [windows, onArm, mac] = ["windows", "windows-arm64", "macos"].map(targetNamed);
  assert.equal(targetOfOutput("GAME.EXE", undefined), windows);
  assert.equal(targetOfOutput("game.exe", onArm), onArm);
  assert.equal(targetOfOutput("game", undefined), undefined);
  assert.deepEqual(
    ["game", "game.EXE", "game-1.2"].map((name) => executableName(name, windows)),
    ["game.exe", "game.EXE", "game-1.2.exe"],
  );
  assert.equal(executableName("game", mac), "game");
});

Deno.test("what is not a program has no target", () => {
  for (const start of ["", "MZ", "MZ".padEnd(64, "\xff"), "\x7fELF".padEnd(64, "\0")]) {
    assert.equal(targetOfProgram(Buffer.from(start, "latin1")), undefined);
  }
});

Deno.test("a target or runtime that does not fit is refused, and nothing is written", () =>
  withCompile(async (compile, cwd) => {
    for (
      const [args, message] of [
        ["-o a --target amiga", /one of: windows-x64/],
        ["-o a.exe --target macos", /name of a Windows program, but the target is macOS/],
        ["-o a.html --target windows", /web page, which plays on every system/],
        ["-o a.exe", /for Windows needs Bun [\d.]+ for that system, and it is not installed/],
        ["-o a.exe --runtime tale.ans", /tale\.ans is not a program/],
        ["-o a.exe --runtime none.exe", /Cannot read none\.exe/],
        [`-o a.exe --runtime ${BUN}`, new RegExp(`is for ${targetFor().label}`)],
        [`-o a --runtime ${process.execPath}`, /is not Bun/],
      ] as const
    ) {
      const { code, stderr } = await compile(...args.split(" "));
      assert.match(stderr, message);
      assert.equal(code, 2);
    }
    assert.deepEqual(fs.readdirSync(cwd), ["tale.ans"]);
  }));

Deno.test("the command in the hint installs what -o game.exe needs", () =>
  withCompile(async (compile, cwd, { XDG_DATA_HOME }) => {
    const [, command] = /`(npm install .*?)`/.exec((await compile("-o", "game.exe")).stderr);
    const env = { npm_config_prefer_offline: "true", XDG_DATA_HOME };
    const installed = await start(["sh", "-c", command], { cwd, env }).outcome;
    assert.equal(installed.code, 0, installed.stderr);
    assert.match((await compile("-o", "game.exe")).stderr, /^Wrote game\.exe: .*, for Windows\./);
    const program = fs.readFileSync(join(cwd, "game.exe"));
    assert.equal(formatOf(program), "PE console 8664");
    assert.ok(program.includes("A lantern swings."));
  }));

for (const [name, format] of [["macos-arm64", "100000c"], ["macos-x64", "1000007"]]) {
  Deno.test(`a program for ${name} has the story, and a signature that holds`, () =>
    withCompile(async (compile, cwd) => {
      const runtime = installedRuntime(targetNamed(name));
      const { code, stderr } = await compile("-o", "game", "--target", name, "--runtime", runtime);
      assert.equal(code, 0, stderr);
      const program = fs.readFileSync(join(cwd, "game"));
      assert.equal(formatOf(program), `Mach-O ${format}`);
      assertSigned(program);
      assert.ok(signatureHolds(program));
      program.write("a", program.indexOf("A lantern swings."));
      assert.ok(!signatureHolds(program));
    }));
}

Deno.test("a program made from a named runtime, as for another system, plays", () =>
  withCompile(async (compile, cwd, env) => {
    await compile("-o", "game", "--runtime", BUN);
    const { child, outcome } = start([join(cwd, "game")], { env });
    child.stdin.end();
    assert.deepEqual(await outcome, { code: 0, stdout: "A lantern swings.\n", stderr: "" });
  }));
