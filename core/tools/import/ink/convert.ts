/** Converting a story of ink. */
import { groupBy } from "../../groups.ts";
import { Conversion } from "../conversion.ts";
import type { Report } from "../report.ts";
import { Analysis } from "./analysis.ts";
import { Context } from "./context.ts";
import { Files } from "./files.ts";
import type { InkStory, Node } from "./model.ts";
import { SPEAKER } from "./texts.ts";

const firstWords = ([first]: readonly Node[]): string => first?.kind === "text" ? first.text : "";

/** The names that start two lines or more, unless the story tells its speakers by a tag. */
function castOf(steps: readonly Node[]): Set<string> {
  const lines = steps.filter((step) => step.kind === "line");
  if (lines.some(({ tags }) => tags.some((tag) => /^\s*speaker:/.test(firstWords(tag))))) {
    return new Set();
  }
  const names = lines.flatMap(({ pieces }) => SPEAKER.exec(firstWords(pieces))?.[1] ?? []);
  return new Set(
    [...groupBy(names, (name) => name)].flatMap(([name, { length }]) => length > 1 ? name : []),
  );
}

/** Inky's own export takes it from a tag at the top. */
function titleOf({ flows: [top] }: InkStory): string | undefined {
  const tags = top.body.find((step) => step.kind === "line")?.tags ?? [];
  return tags.map((tag) => /^\s*title:(.*\S)/.exec(firstWords(tag))?.[1].trim()).find(Boolean);
}

/** It changes `story`. `report` has what reading it found. */
export function convertInk(story: InkStory, report: Report): Conversion {
  const analysis = new Analysis(story);
  const cast = castOf(analysis.paths.steps);
  // A first draft tells which built-ins the story's own names must not hide.
  const draft = new Context(analysis, report, cast, []);
  new Files(draft).write();
  const { files, host } = new Files(new Context(analysis, report, cast, draft.used)).write();
  const title = titleOf(story);
  return new Conversion(files, report.warnings, { host, settings: title ? { title } : {} });
}
