/** Snapshot files, which hold the wording of errors. */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";

/** Compares each `[source, rendered message]` with a file. UPDATE_SNAPSHOTS=1 accepts new wording. */
export function matchSnapshot(file, cases) {
  const text = cases.map(([source, message]) =>
    `----- SOURCE\n${source}\n----- MESSAGE\n${message}\n`
  ).join("\n");
  if (process.env.UPDATE_SNAPSHOTS) writeFileSync(file, text);
  assert.equal(text, readFileSync(file, "utf8"));
}
