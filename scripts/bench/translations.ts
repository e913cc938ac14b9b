/** Times the binary on `novel`, with a translation of every line and with none. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder } from "../../cli/compile/bun.ts";
import { buildExecutable } from "../build.ts";
import { race, type Times } from "./timing.ts";
import { novel, pick } from "./workloads.ts";

export const SCENES = 1000;
const ROUNDS = 11;
const MARK = "Voilà, ";

/** By format, what fills in an empty translation. */
const FILLERS: Readonly<Record<string, (text: string) => string>> = {
  ".po": (text) => text.replace(/^(msgid "(.+)"\nmsgstr ")"/gm, `$1${MARK}$2"`),
  ".csv": (text) =>
    text.replace(
      /^(novel[^,]*,[^,]*,(?:"([^"]*)"|([^,]*)),)/gm,
      (_, start, quoted, bare) => `${start}"${MARK}${quoted ?? bare}"`,
    ),
  ".ans": (text) => text.replaceAll("-> | ", `$&${MARK}`),
};

/** For each format, the time with the translation and the time without. */
export function translatedRuns(): [format: string, times: Times][] {
  return inScratchFolder((folder) => {
    const binary = buildExecutable(join(folder, "anselme"));
    const anselme = (...args: string[]): string => {
      const { status, stdout, stderr } = spawnSync(binary, args, {
        cwd: folder,
        encoding: "utf8",
        maxBuffer: Infinity,
      });
      assert.equal(status, 0, stderr);
      return stdout;
    };
    writeFileSync(join(folder, "novel.ans"), novel(SCENES).anselme);
    const choices = Array.from({ length: SCENES }, (_, turn) => pick(turn, 3) + 1).join();
    const run = (...args: string[]): string =>
      anselme("run", "novel.ans", "--choose", choices, ...args);
    return Object.entries(FILLERS).map(([format, fill]) => {
      const path = join(folder, `fr${format}`);
      anselme("translate", "extract", "novel.ans", "-o", path);
      writeFileSync(path, fill(readFileSync(path, "utf8")));
      const translated = (): string => run("--translation", path);
      assert.ok(translated().trimEnd().split("\n").every((line) => !line || line.includes(MARK)));
      assert.equal(translated().replaceAll(MARK, ""), run());
      return [format, race(translated, run, ROUNDS).median];
    });
  });
}
