import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { removeLeftovers, writeFileAtomic } from "../../../cli/io/write.ts";
import { withFiles } from "../../support/cli.ts";

const read = (...path: string[]) => fs.readFileSync(join(...path), "utf8");

Deno.test("each write keeps the content before it as the backup, and nothing else", () =>
  withFiles({}, (folder) => {
    const backup = join(folder, "a.bak");
    for (const text of ["one", "two", "three"]) {
      writeFileAtomic(join(folder, "a"), text, { backup });
    }
    assert.deepEqual([read(folder, "a"), read(backup)], ["three", "two"]);
    assert.deepEqual(fs.readdirSync(folder).sort(), ["a", "a.bak"]);
  }));

Deno.test("a write after a kill between the backup and the rename leaves nothing behind", () =>
  withFiles({ a: "one" }, (folder) => {
    const backup = join(folder, "a.bak");
    fs.linkSync(join(folder, "a"), backup);
    writeFileAtomic(join(folder, "a"), "two", { backup });
    assert.deepEqual([read(folder, "a"), read(backup)], ["two", "one"]);
    assert.deepEqual(fs.readdirSync(folder).sort(), ["a", "a.bak"]);
  }));

Deno.test("a write goes through a symbolic link and keeps the permissions", () =>
  withFiles({ real: "old" }, (folder) => {
    fs.chmodSync(join(folder, "real"), 0o600);
    fs.symlinkSync("real", join(folder, "link"));
    writeFileAtomic(join(folder, "link"), "new");
    assert.equal(read(folder, "real"), "new");
    assert.ok(fs.lstatSync(join(folder, "link")).isSymbolicLink());
    assert.equal(fs.statSync(join(folder, "real")).mode & 0o777, 0o600);
  }));

Deno.test("a write that fails names its cause", () =>
  withFiles({ "sub/a": "" }, (folder) => {
    assert.throws(() => writeFileAtomic(join(folder, "no/a"), ""), /its folder does not exist/);
    assert.throws(() => writeFileAtomic(join(folder, "sub"), ""), /it is a folder/);
  }));

Deno.test("only the temporary files of ended processes are removed", () => {
  const kept = [`.a.${Deno.pid}.tmp`, ".b.99999999.tmp", "a"];
  const files = Object.fromEntries([...kept, ".a.99999999.tmp"].map((name) => [name, ""]));
  return withFiles(files, (folder) => {
    removeLeftovers(join(folder, "a"));
    assert.deepEqual(fs.readdirSync(folder).sort(), kept);
  });
});
