/** What the fuzzer does with an input. Anything thrown from here is a finding. */
import assert from "node:assert/strict";
import {
  AnselmeError,
  check,
  type Diagnostic,
  type Loader,
  renderDiagnostic,
  Session,
  State,
  type StoryEvent,
} from "../../mod.ts";
import { importLuaSave } from "../../core/tools/import/lua/mod.ts";
import { type Conversion, convertAnselme1 } from "../../core/tools/import/mod.ts";
import type { Dialect } from "../../core/tools/mod.ts";
import { someEvents, TIGHT_LIMITS } from "./transcript.ts";

/** The code of the diagnostic that an input ended with, or `result`. */
export type Ending = string;

function located(diagnostic: Diagnostic): Ending {
  assert.ok(diagnostic.line >= 1 && diagnostic.column >= 1, `no place: ${diagnostic.message}`);
  assert.ok(renderDiagnostic(diagnostic).includes(diagnostic.code));
  return diagnostic.code;
}

function endingOf(events: Iterable<StoryEvent>): Ending {
  for (const event of events) if (event.type === "error") return located(event.error);
  return "result";
}

function refusal(error: unknown): Ending {
  if (!(error instanceof AnselmeError)) throw error;
  assert.match(error.diagnostic.code, /^(save|limit)-/, error.message);
  return error.diagnostic.code;
}

/** Checks a source, plays it, and saves and loads what it left. */
export function trySource(code: string, load: Loader): Ending {
  check(code, { load }).forEach(located);
  const state = new State({ load, limits: TIGHT_LIMITS });
  state.run(code);
  const ending = endingOf(someEvents(state));
  new State().load(state.save());
  return ending;
}

/** Converts a story of Anselme 1. What comes out must parse, and lack a name only after a warning. */
export function tryAnselme1(text: string, dialect: Dialect | undefined): Ending {
  let conversion: Conversion;
  try {
    ({ conversion } = convertAnselme1(
      { files: new Map([["old.ans", text]]), isGame: false },
      dialect,
    ));
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
    return located(error.diagnostic);
  }
  const [{ text: code, name }] = conversion.files;
  const isWarned = conversion.warnings.length > 0;
  const state = new State({ limits: TIGHT_LIMITS });
  state.run(code, { source: name });
  for (const event of someEvents(state)) {
    if (event.type !== "error") continue;
    assert.ok(
      isWarned || !/undefined-name|already-defined/.test(event.error.code),
      event.error.message,
    );
    return located(conversion.trace(event.error));
  }
  new State().load(state.save());
  return "result";
}

const USES = [
  '"{it}"',
  "it == it",
  "it!",
  "it(1)",
  "it(1)!",
  "it.rope",
  "it! = 1",
  "for(:i, it, $i!)",
];

/** Loads persistent data, and uses every value in it. */
export function tryData(save: string): Ending {
  const state = new State({ limits: TIGHT_LIMITS });
  state.define("bonus", "(n::is number)", (n: number) => n);
  try {
    state.load(save);
  } catch (error) {
    assert.equal(String(state.persistent), "{}", "a refused save changed the state");
    return refusal(error);
  }
  state.define("all", state.persistent);
  for (const use of USES) {
    const branch = state.branch();
    branch.run(`for(:key, all)\n\t:it = all(key)\n\t*| {key}\n\t\t${use}\n---`);
    endingOf(someEvents(branch));
  }
  new State().load(state.save());
  return "result";
}

/** What the import accepts must also load. */
export function tryLuaSave(bytes: Uint8Array): Ending {
  let save: string;
  try {
    ({ save } = importLuaSave(bytes, { skipUnsupported: bytes.length % 2 === 0 }));
  } catch (error) {
    return refusal(error);
  }
  assert.equal(tryData(save), "result");
  return "result";
}

export function sessionOf(story: string, load: Loader): Session {
  return new Session(story, { source: "main.ans", load, limits: TIGHT_LIMITS });
}

export interface SessionTrial {
  readonly save: string;
  /** Whether it is as a session wrote it, and so may never be called damaged. */
  readonly isSound: boolean;
  readonly replay: boolean;
}

/** Restores a session, plays on, undoes and saves. Damage to an earlier place shows only late. */
export function trySession(
  { save, isSound, replay }: SessionTrial,
  story: string,
  load: Loader,
): Ending {
  const session = sessionOf(story, load);
  try {
    session.restore(save, { replay });
    assert.ok(session.history.every(({ line }) => typeof line.text === "string"));
    for (const name of session.conversations) endingOf(someEvents(session.conversation(name)));
    const ending = endingOf(someEvents(session));
    session.undo();
    sessionOf(story, load).restore(session.save());
    session.undo(Infinity);
    session.save();
    return ending;
  } catch (error) {
    if (isSound && error instanceof AnselmeError && /^save-/.test(error.diagnostic.code)) {
      throw error;
    }
    return refusal(error);
  }
}
