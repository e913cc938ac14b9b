import { Session, State } from "../../../../mod.ts";
import { finish, rules, runIn } from "../../../support/engine.ts";

/** On one line, so that the code after it keeps its line numbers but for one. */
export const IMPORTS =
  '(:m1, :m2, :m3) = (load("std:story").import all!, load("std:scene").import all!, load("std:data").import all!)\n';

export const story = (code) => IMPORTS + code.replace(/^\n/, "");

/** `rules`, with all three modules imported. Expected lines count from the first line of `code`. */
export function moduleRules(cases) {
  rules(cases.map(([name, code, expected, options]) => [
    name,
    story(code),
    expected.line ? { ...expected, line: expected.line + 1 } : expected,
    options,
  ]));
}

/** Plays each `[code, choose]` in a new state that has only the save of the one before. */
export function acrossSaves(...runs) {
  let save;
  return runs.map(([code, choose, options]) => {
    const state = new State(options);
    if (save) state.load(save);
    const { lines, error } = runIn(state, story(code), choose);
    if (error) throw new Error(error.message);
    save = state.save();
    return lines;
  });
}

/** Plays `before` until it has no answer, then `after` from what was merged at checkpoints. */
export function fromCheckpoint(before, answers, after = before, choose = []) {
  const first = new State();
  const branch = first.branch();
  branch.run(story(before), { source: "story.ans" });
  for (const left = [...answers];;) {
    const event = branch.step();
    if (event.type === "error") throw new Error(event.error.message);
    if (event.type !== "choice") continue;
    if (left.length === 0) break;
    event.options[left.shift() - 1].choose();
  }
  const second = new State();
  second.load(first.save());
  const { lines, error } = runIn(second.branch(), story(after), choose);
  if (error) throw new Error(error.message);
  return lines;
}

export const sessionOf = (code, options) =>
  new Session(story(code), { source: "story.ans", ...options });

/** `finish` for a session. */
export const playOn = (session, choose) =>
  finish({
    get active() {
      return session.active;
    },
    step: () => session.step(),
    format: String,
  }, choose);
