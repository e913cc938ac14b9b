/** `anselme test --saves`: what the story as it is now would do to players' saves. It writes nothing. */
import { type Restored, visible } from "../../mod.ts";
import { counted, headOf, isRefusal } from "../../core/tools/mod.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { filesBelow } from "../io/read.ts";
import { writeJson, writeOut } from "../io/streams.ts";
import type { Story } from "../story/story.ts";
import { readSave } from "./save_file.ts";
import { startSession } from "./session.ts";

/** In the order of the summary. */
const LABELS = {
  "ok": "ok",
  "loses": "LOSES",
  "moved": "MOVED",
  "starts-over": "STARTS OVER",
  "stopped": "STOPPED",
  "refused": "REFUSED",
  "skipped": "skipped",
} as const;

interface Trial {
  readonly file: string;
  readonly status: keyof typeof LABELS;
  /** What a person should know, a sentence each. */
  readonly notes: readonly string[];
  readonly restored?: Restored;
}

export function tryOldSaves(folder: string, story: Story, json: boolean): ExitCode {
  // A story that cannot start is reported once, and not as the fault of every save.
  startSession(story).restart();
  const trials = filesBelow(folder).map((file) => {
    const trial = tryOne(file, story);
    if (json) writeJson(asJson(trial, story));
    else writeOut(describe(trial));
    return trial;
  }).filter(({ status }) => status !== "skipped");
  if (trials.length === 0) {
    throw new UsageError(
      `There is no save in ${folder}.`,
      "collect files that `play --save`, a compiled story or a game's `Session` wrote",
    );
  }
  if (!json) writeOut(summary(trials));
  return trials.every(({ status }) => status === "ok") ? Exit.done : Exit.failed;
}

function tryOne(file: string, story: Story): Trial {
  let save: string;
  try {
    save = readSave(file, story.settings.limits);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { file, status: "refused", notes: [error.message] };
  }
  try {
    const restored = startSession(story).restore(save);
    const notes = notesOn(restored, story);
    if (restored.outcome === "replayed" && headOf(save).isVersion1) {
      notes.push("Version 1: its choices are made again, so its variables may come out otherwise.");
    }
    return { file, status: statusOf(restored), notes, restored };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const { code, message } = error.diagnostic;
    return { file, status: code === "save-foreign" ? "skipped" : "refused", notes: [message] };
  }
}

function statusOf({ outcome, startedOver, dropped, closed }: Restored): Trial["status"] {
  if (outcome === "stopped") return "stopped";
  if (outcome === "checkpoints") return startedOver ? "starts-over" : "moved";
  return dropped.length + closed.length > 0 ? "loses" : "ok";
}

function notesOn(restored: Restored, story: Story): string[] {
  const { outcome, lost, dropped, closed, renamed, obstacle } = restored;
  if (obstacle?.error) {
    const { file, line, column, message } = story.locate(obstacle.error);
    return [`${file}:${line}:${column} ${message}`];
  }
  const listed = (label: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${label}: ${names.join(", ")}.`] : [];
  return [
    ...obstacle ? [obstacle.message] : [],
    ...outcome === "checkpoints" ? [`Choices lost: ${lost}.`] : [],
    ...listed("Variables lost", dropped),
    ...listed("Conversations ended", closed),
    ...listed("Variables renamed", renamed.map(({ from, to }) => `${from} to ${to}`)),
  ];
}

function describe({ file, status, notes }: Trial): string {
  const width = LABELS["starts-over"].length;
  const rows = [[LABELS[status], file], ...notes.map((note) => ["", `  ${note}`])];
  return rows.map(([label, text]) => `${label.padEnd(width)} ${visible(text)}\n`).join("");
}

function asJson({ file, status, notes, restored }: Trial, story: Story): unknown {
  const { outcome, lost, dropped, renamed, closed, obstacle } = restored ?? {};
  const fault = obstacle?.error && story.locate(obstacle.error);
  const error = fault &&
    {
      code: fault.code,
      message: fault.message,
      file: fault.file,
      line: fault.line,
      column: fault.column,
    };
  return { file, status, notes, outcome, lost, dropped, renamed, closed, error };
}

function summary(trials: readonly Trial[]): string {
  const counts = Object.entries(LABELS).flatMap(([status, label]) => {
    const { length } = trials.filter((trial) => trial.status === status);
    return length > 0 ? `${length} ${label.toLowerCase()}` : [];
  });
  return `${counted(trials.length, "save")}: ${counts.join(", ")}.\n`;
}
