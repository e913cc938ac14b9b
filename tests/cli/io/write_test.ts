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

/** Runs `body` while the first `times` renames onto `path` fail, and gives how many were tried. */
function whileBlocked(path: string, code: string, times: number, body: () => void): number {
  const { renameSync } = fs.default;
  let tries = 0;
  fs.default.renameSync = (from, to) => {
    if (to === path && tries++ < times) throw Object.assign(new Error(code), { code });
    renameSync(from, to);
  };
  try {
    body();
  } finally {
    fs.default.renameSync = renameSync;
  }
  return tries;
}

function withBackup(body: (path: string, write: () => void) => void, expected: string[]) {
  return withFiles({ a: "two", "a.bak": "one" }, (folder) => {
    const path = join(folder, "a");
    body(path, () => writeFileAtomic(path, "three", { backup: `${path}.bak` }));
    assert.deepEqual([read(path), read(`${path}.bak`)], expected);
    assert.deepEqual(fs.readdirSync(folder).sort(), ["a", "a.bak"]);
  });
}

for (const code of ["EPERM", "EACCES", "EBUSY"]) {
  Deno.test(`a rename that fails with ${code} for a moment is tried again`, () =>
    withBackup(
      (path, write) => assert.equal(whileBlocked(path, code, 3, write), 4),
      ["three", "two"],
    ));
}

Deno.test("a file that stays blocked is named as such, and keeps its backup", () =>
  withBackup((path, write) => {
    const failure = { message: /a: another program is using it/, hint: /close it/ };
    whileBlocked(path, "EPERM", Infinity, () => assert.throws(write, failure));
  }, ["two", "one"]));

Deno.test("a rename that fails for another cause is not tried again", () =>
  withBackup((path, write) => {
    const fail = () => assert.throws(write, /the disk is full/);
    assert.equal(whileBlocked(path, "ENOSPC", Infinity, fail), 1);
  }, ["two", "one"]));

Deno.test("a blocked backup stays as it was, and does not stop the write", () =>
  withBackup(
    (path, write) => whileBlocked(`${path}.bak`, "EBUSY", Infinity, write),
    ["three", "one"],
  ));

Deno.test("a file is not replaced if its first backup cannot be made", () =>
  withFiles({ a: "one" }, (folder) => {
    const [path, backup] = [join(folder, "a"), join(folder, "a.bak")];
    const fail = () => assert.throws(() => writeFileAtomic(path, "two", { backup }));
    whileBlocked(backup, "EIO", Infinity, fail);
    assert.equal(read(path), "one");
  }));
