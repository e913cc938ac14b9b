/** Converts a story of Yarn Spinner and plays it, with a save and a restore at every menu. */
import assert from "node:assert/strict";
import { convertYarn } from "../../../../../core/tools/import/yarn/mod.ts";
import { plainLine } from "../../../../../core/tools/playing/plain_text.ts";
import { check, renderDiagnostic, Session } from "../../../../../mod.ts";

/** A text without a header is the body of `Start`. */
export function convert(story, tables = []) {
  const text = /^(\/\/.*\n|#.*\n)*title:/.test(story)
    ? story
    : `title: Start\n---\n${story}\n===\n`;
  return convertYarn(new Map([["story.yarn", text]]), tables);
}

export const node = (title, body, headers = "") => `title: ${title}\n${headers}---\n${body}\n===\n`;

export const written = (story, name = "story.ans") =>
  convert(story).files.find((file) => file.name === name).text;

export const warnings = (story) =>
  convert(story).warnings.map(({ code, line }) => `${code} ${line}`);

/** `log` has each line, `<<command>>` and `menu / with / (disabled)`. */
export function play(story, { choose = [], seed = 1, edit = (text) => text } = {}) {
  const { files: originals, host, lineIds } = convert(story);
  const files = originals.map(({ name, text }) => ({ name, text: edit(text) }));
  const load = (name) => files.find((file) => file.name === name)?.text;
  const faults = check(files[0].text, { load, host: host?.text, globals: { wait: "(seconds=1)" } });
  assert.deepEqual(
    faults.map((each) => renderDiagnostic(each)),
    [],
  );
  const [log, lines, answers] = [[], [], [...choose]];
  const open = () =>
    new Session(files[0].text, {
      load,
      seed,
      lineIds: lineIds && { lines: lineIds },
      print: (text) => log.push(text),
      setup: (state) => host && state.eval(host.text),
    });
  for (let session = open();;) {
    let event = session.step();
    if (event.type === "error") assert.fail(renderDiagnostic(event.error));
    if (event.type === "return") return { log, lines };
    lines.push(...event.lines ?? event.options);
    if (event.type === "text") log.push(...event.lines.map(plainLine));
    if (event.type !== "choice") continue;
    const save = session.save();
    assert.equal((session = open()).restore(save).outcome, "exact");
    event = session.step();
    log.push(event.options.map(({ text, disabled }) => disabled ? `(${text})` : text).join(" / "));
    event.options[(answers.shift() ?? 1) - 1].choose();
  }
}

export function plays(story, expected, options = {}) {
  assert.deepEqual(play(story, options).log, expected);
}
