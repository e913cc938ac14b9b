/** One transcript as a test: replaying it, and rewriting it. */
import type { Diagnostic, Limits } from "../../mod.ts";
import { openStory } from "../story/open.ts";
import { findAnswer, type RecordedAnswer, recordedAnswers } from "./answers.ts";
import { applyChanges, type Change, compare } from "./compare.ts";
import { readTranscript, type TranscriptFile } from "./transcript_file.ts";
import { printContent, transcriptError } from "./format.ts";
import { replay } from "./replay.ts";
import { readSettings } from "./settings.ts";

export interface Verdict {
  readonly passed: boolean;
  readonly changes: readonly Change[];
  /** The error that the story ends with, as the transcript says it does. */
  readonly expectedError?: Diagnostic;
  /** A new error of the story, or an answer that fits no option: these are for a person to mend. */
  readonly obstacle?: Diagnostic;
  /** The transcript as the story goes now, if it differs and there is no obstacle. */
  readonly updated?: TranscriptFile;
}

/** Throws if the transcript, or a file that it names, cannot be read. */
export async function verify(
  path: string,
  limits: Limits,
  warn: (warning: Diagnostic) => void,
): Promise<Verdict> {
  const transcript = readTranscript(path, limits);
  const settings = readSettings(transcript, path, limits);
  const story = await openStory(settings.story, { ...settings, warn });
  const answers = recordedAnswers(transcript.entries);
  const lines = transcript.entries.filter(({ kind }) => kind === "line").length;
  const { contents, error } = replay(
    story,
    story.seed,
    (options, turn) =>
      turn < answers.length ? answers[turn].typed ?? findAnswer(answers[turn], options) : undefined,
    lines,
  );
  const changes = compare(transcript.entries, contents);
  const ending = transcript.entries.at(-1);
  const isExpected = ending?.kind === "error" && ending.code === error?.code;
  const expectedError = isExpected ? error : undefined;
  if (changes.every(({ kind }) => kind === "same")) return { passed: true, changes, expectedError };

  const unused = answers.slice(contents.filter(({ kind }) => kind === "answer").length);
  const { kind: last } = contents.at(-1) ?? {};
  const lost = last === "option" || last === "question" ? unused[0] : undefined;
  const obstacle = lost
    ? lostAnswer(lost, path, last === "question")
    : isExpected
    ? undefined
    : error;
  if (obstacle) {
    // What the transcript says beyond the point where the story stopped was never compared.
    const stop = Math.max(lost?.line ?? 0, unused[0]?.line ?? Infinity);
    const compared = changes.filter((change) =>
      change.kind === "added" || change.entry.line <= stop
    );
    return { passed: false, changes: compared, obstacle };
  }
  const { entries, below } = applyChanges(changes);
  const kept = unused.map((answer) => `# No longer reached: ${printContent(answer)}`);
  const updated = { ...transcript, entries, below: [...below, ...kept, ...transcript.below] };
  return { passed: false, changes, updated };
}

function lostAnswer(answer: RecordedAnswer, path: string, isAsked: boolean): Diagnostic {
  const { diagnostic } = transcriptError(
    path,
    answer,
    isAsked
      ? "The story asks a question here, which has no answer."
      : answer.typed === undefined
      ? "The story does not offer this option here."
      : "The story has a choice here, not a question.",
    (isAsked
      ? "add the answer above this line, such as `= Ann`, "
      : "write the option to take instead, such as `> 1` (or add that above, for a new choice), ") +
      "then run `anselme test --update`",
  );
  return { ...diagnostic, code: "option-gone" };
}
