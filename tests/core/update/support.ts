import assert from "node:assert/strict";
import { restored, saveAfter } from "../session/support.ts";

/** Plays `story`, and opens its save in the story with each pair of texts replaced. */
export function updated(story, answers, edits, options = {}) {
  let edited = story;
  for (const [from, to] of edits) {
    assert.ok(edited.includes(from), `the story has no ${from}`);
    edited = edited.replace(from, () => to);
  }
  return restored(edited, saveAfter(story, answers, options), options);
}
