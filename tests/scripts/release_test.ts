import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { targetFor, targetNamed } from "../../cli/compile/targets.ts";
import { release } from "../../scripts/release.ts";
import { start, withFiles } from "../support/cli.ts";
import { assertSigned, formatOf } from "../support/executables.ts";

Deno.test("a release has a program for each target, and their checksums", () =>
  withFiles({ "anselme-stale": "" }, async (folder) => {
    const own = targetFor();
    await release(
      folder,
      [...new Set([own, ...["windows", "macos-x64"].map(targetNamed)])],
      () => {},
    );
    const read = (name: string) => fs.readFileSync(join(folder, name));
    const names = fs.readdirSync(folder).filter((name) => name !== "SHA256SUMS");
    assert.deepEqual(
      read("SHA256SUMS").toString().trimEnd().split("\n").sort(),
      names.map((name) => `${createHash("sha256").update(read(name)).digest("hex")}  ${name}`)
        .sort(),
    );
    assert.equal(formatOf(read("anselme-windows-x64.exe")), "PE console 8664");
    assert.match(read("anselme-editor.html").toString(), /content="anselme edit"/);
    assertSigned(read("anselme-macos-x64"));
    const { stdout } = await start([join(folder, `anselme-${own.name}`), "run", "-e", "| {6 * 7}"])
      .outcome;
    assert.equal(stdout, "42\n");
  }));
