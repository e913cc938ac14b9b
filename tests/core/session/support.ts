import assert from "node:assert/strict";
import { isQuestion, Session } from "../../../mod.ts";

export function open(story, { files = {}, ...options } = {}) {
  return new Session(story, { source: "story.ans", load: (path) => files[path], ...options });
}

export function show(event) {
  if (event.type === "text") return event.lines.map((line) => line.text).join(" / ");
  if (event.type === "choice") return `? ${event.options.map((option) => option.text).join(" | ")}`;
  if (isQuestion(event)) return `?? ${event.data.prompt.text}`;
  if (event.type === "custom") return `${event.name}: ${JSON.stringify(event.data)}`;
  return event.type === "error" ? `error ${event.error.code}` : event.type;
}

/** Plays until the answers, each an option's text or number, run out. Gives the events as text. */
export function play(session, ...answers) {
  const shown = [];
  while (session.active) {
    const event = session.step();
    shown.push(show(event));
    if (event.type !== "choice" && !isQuestion(event)) continue;
    if (answers.length === 0) break;
    const answer = answers.shift();
    if (isQuestion(event)) event.resolve(answer);
    else (event.options[answer - 1] ?? event.options.find(({ text }) => text === answer)).choose();
  }
  return shown;
}

export function saveAfter(story, answers, options) {
  const session = open(story, options);
  play(session, ...answers);
  return session.save();
}

export function restored(story, save, options = {}) {
  const session = open(story, options);
  return {
    session,
    ...session.restore(save, { fallBack: options.fallBack, replay: options.replay }),
  };
}

export const historyOf = (session) =>
  session.history.map(({ type, line }) => type === "chosen" ? `> ${line.text}` : line.text);

/** A line with its speaker, and stars for its emphasis. */
function styled({ parts }) {
  const marked = parts.filter(({ text }) => text !== "").map(({ text, tags }) => {
    const stars = "_".repeat((tags.italic ? 1 : 0) + (tags.bold ? 2 : 0));
    return stars + text + stars;
  });
  const speaker = parts[0]?.tags.speaker;
  return (speaker ? `[${speaker}] ` : "") + marked.join("");
}

/**
 * The lines and menus of `main.ans`. They must be the same without the fast paths, and when the
 * session is saved and restored at every event, in the same story or in one whose files are edited.
 */
export function playEveryWay(files, answers = [], options = {}) {
  const [plain, ...others] = ["plain", "slow", "saved", "edited"].map((way) => {
    const shown = [];
    const sessionAt = (edit) => {
      const text = (path) => files[path] && files[path] + (way === "edited" ? `\n// ${edit}` : "");
      const fastPaths = way !== "slow";
      return new Session(text("main.ans"), {
        source: "main.ans",
        load: text,
        fastPaths,
        ...options,
      });
    };
    let session = sessionAt(0);
    for (let left = [...answers], count = 1; session.active; count++) {
      const event = session.step();
      if (event.type === "text") shown.push(...event.lines.map(styled));
      if (event.type === "error") return [...shown, `${event.error.code}: ${event.error.message}`];
      if (event.type === "choice") {
        shown.push(`? ${event.options.map(styled).join(" | ")}`);
        if (left.length === 0) break;
        event.options[left.shift() - 1].choose();
      }
      if (isQuestion(event)) {
        shown.push(`?? ${styled(event.data.prompt)}`);
        if (left.length === 0) break;
        event.resolve(left.shift());
      }
      if (way !== "saved" && way !== "edited") continue;
      const save = session.save();
      const { outcome } = (session = sessionAt(count)).restore(save);
      assert.equal(outcome, way === "saved" ? "exact" : "replayed");
    }
    return shown;
  });
  for (const other of others) assert.deepEqual(other, plain);
  return plain;
}
