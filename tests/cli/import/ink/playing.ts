/** Converts a story of ink, and holds it against inkjs, with and without saves. */
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Comparison } from "../../../../cli/import/ink/compare.ts";
import { openInk } from "../../../../cli/story/ink/convert.ts";
import { check, defaultLimits, renderDiagnostic, Session } from "../../../../mod.ts";

const limits = { ...defaultLimits, steps: 1_000_000 };

/** `story` is a text, or texts by file name, of which the first is the entry. */
function onDisk(story, work) {
  const files = typeof story === "string" ? { "story.ink": story } : story;
  const folder = mkdtempSync(join(tmpdir(), "ink-"));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    return work(join(folder, Object.keys(files)[0]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const convert = (story) => onDisk(story, (path) => openInk(path, { limits }).conversion);

export const written = (story, name = "story.ans") => convert(story).textOf(name);

export const warnings = (story) =>
  convert(story).warnings.map(({ code, line }) => `${code} ${line}`);

export const comparisonOf = (story) => onDisk(story, (path) => new Comparison(path, { limits }));

export function checked(conversion) {
  const [{ name, text }] = conversion.files;
  return check(text, {
    source: name,
    load: (file) => conversion.textOf(file),
    host: conversion.host?.text,
  });
}

export function sessionOf(conversion, edit = (text) => text) {
  const [{ name, text }] = conversion.files;
  const load = (file) => conversion.textOf(file) && edit(conversion.textOf(file));
  const setup = (state) => conversion.host && state.eval(conversion.host.text);
  return new Session(edit(text), { source: name, load, setup, limits, seed: 1 });
}

/**
 * Each line, and each menu as `one / two`. `reopen` may swap the session at a menu. An answer is
 * counted round the menu, and the log ends with the answers.
 */
export function transcript(session, answers, reopen = (same) => same) {
  const log = [];
  for (let turn = 0;;) {
    const event = session.step();
    if (event.type === "error") return [...log, `error ${event.error.code}`];
    if (event.type === "return" || log.length > 500) return log;
    if (event.type === "text") log.push(...event.lines.map(({ text }) => text));
    if (event.type !== "choice") continue;
    const next = reopen(session, turn);
    const { options } = next === session ? event : next.step();
    session = next;
    log.push(options.map(({ text }) => text).join(" / "));
    if (turn === answers.length) return log;
    options[(answers[turn++] - 1) % options.length].choose();
  }
}

/** Saves at each menu, and goes on in a new session. With `edits`, each is of another edition. */
export const hopping = (conversion, edits = false) => (session, turn) => {
  const edit = (text) => edits ? `:edition = ${turn}\n${text}` : text;
  const next = sessionOf(conversion, edit);
  const { outcome, obstacle } = next.restore(session.save());
  assert.equal(outcome, edits ? "replayed" : "exact", obstacle?.message);
  return next;
};

/** It says `expected`, as inkjs does; it passes `check`; and no save or update changes that. */
export function plays(story, expected, answers = []) {
  const conversion = convert(story);
  assert.deepEqual(transcript(sessionOf(conversion), answers), expected);
  const comparison = comparisonOf(story);
  const given = comparison.play(1, (count, turn) => answers[turn] && (answers[turn] - 1) % count);
  assert.equal(given.difference, undefined);
  for (const seed of [2, 3]) {
    const played = comparison.play(
      seed,
      (count, turn) => turn < 8 ? (seed * turn + seed) % count : undefined,
    );
    assert.equal(played.difference, undefined);
  }
  const errors = checked(conversion).filter(({ severity }) => severity === "error");
  assert.deepEqual(errors.map((error) => renderDiagnostic(error)), []);
  for (const edits of [false, true]) {
    assert.deepEqual(
      transcript(sessionOf(conversion), answers, hopping(conversion, edits)),
      expected,
    );
  }
}
