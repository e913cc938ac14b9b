import { Session } from "../../../mod.ts";

export function open(story, { files = {}, ...options } = {}) {
  return new Session(story, { source: "story.ans", load: (path) => files[path], ...options });
}

export function show(event) {
  if (event.type === "text") return event.lines.map((line) => line.text).join(" / ");
  if (event.type === "choice") return `? ${event.options.map((option) => option.text).join(" | ")}`;
  if (event.type === "custom") return `${event.name}: ${JSON.stringify(event.data)}`;
  return event.type === "error" ? `error ${event.error.code}` : event.type;
}

/** Plays until the answers, each an option's text or number, run out. Gives the events as text. */
export function play(session, ...answers) {
  const shown = [];
  while (session.active) {
    const event = session.step();
    shown.push(show(event));
    if (event.type !== "choice") continue;
    if (answers.length === 0) break;
    const answer = answers.shift();
    (event.options[answer - 1] ?? event.options.find(({ text }) => text === answer)).choose();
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
