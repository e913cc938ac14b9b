/** Converting small stories of Anselme 1, and playing the result. */
import { convertAnselme1, readConfig } from "../../../../../core/tools/import/mod.ts";
import { State } from "../../../../../mod.ts";

/** `story` is one file's text, or the files of a game. */
export function convert(story, dialect?, gameNames = []) {
  const isGame = typeof story !== "string";
  const files = new Map(Object.entries(isGame ? story : { "s.ans": story }));
  const config = files.has("config.ans") ? readConfig(files.get("config.ans")) : undefined;
  return convertAnselme1({ files, isGame, config, gameNames }, dialect);
}

/** Events with ` / ` between them, and lines with `; `. Options are in `<…>`, and tags in `(…)`. */
export function transcript(
  conversion,
  choices = [],
  state = new State({ load: (name) => conversion.textOf(name) }),
) {
  const shown = ({ parts }) =>
    parts.filter(({ text }) => text).map(({ text, tags }) => {
      const list = Object.entries(tags).map((entry) => entry.join("=")).join(",");
      return list ? `${text}(${list})` : text;
    }).join("");
  const [events, answers] = [[], [...choices]];
  state.run(conversion.files[0].text, { source: conversion.files[0].name });
  for (let event = state.step(); event.type !== "return"; event = state.step()) {
    if (event.type === "error") return [...events, `error ${event.error.code}`].join(" / ");
    if (event.type === "text") events.push(event.lines.map(shown).join("; "));
    if (event.type !== "choice") continue;
    events.push(`<${event.options.map(shown).join("; ")}>`);
    event.options[(answers.shift() ?? 1) - 1].choose();
  }
  return events.join(" / ");
}
