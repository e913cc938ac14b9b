/** `--record`: writing the transcript of a playthrough. */
import { existsSync } from "node:fs";
import { extname } from "node:path";
import { AnselmeError } from "../../mod.ts";
import type { Response } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { statOf } from "../story/find_project.ts";
import type { Output } from "../story/output.ts";
import { inputsOf } from "../story/reach.ts";
import type { Story } from "../story/story.ts";
import { applyChanges, compare } from "./compare.ts";
import {
  readTranscript,
  type TranscriptFile,
  transcriptOutput,
  writeTranscript,
} from "./transcript_file.ts";
import { SIGNATURE, VERSION } from "./format.ts";
import { replay } from "./replay.ts";
import { settingsOf } from "./settings.ts";

export interface Recording {
  readonly seed: number;
  readonly responses: readonly Response[];
  /** How many lines were shown, so that a long story is not taken for an endless one. */
  readonly lines?: number;
}

/** Gives the function that records. It throws a `UsageError` now, so that nobody plays in vain. */
export function recorder(
  path: string,
  story: Story,
  force = false,
): (recording: Recording) => void {
  if (/^\(.*\)$/.test(story.entry.name) && !existsSync(story.displayPath(story.entry.name))) {
    throw new UsageError("Only a story in a file can be recorded: a transcript names its story.");
  }
  const output = transcriptOutput(path, { force, inputs: () => inputsOf(story) });
  earlierTranscript(path, story, force);
  return (recording) => record(output, story, recording, earlierTranscript(path, story, force));
}

/** Replays the story and writes what it says. A transcript that is replaced keeps its comments. */
function record(
  output: Output,
  story: Story,
  { seed, responses, lines }: Recording,
  earlier: TranscriptFile | undefined,
): void {
  const { contents } = replay(
    story,
    seed,
    (_, turn) => responses[turn],
    lines,
  );
  const { entries, below } = applyChanges(compare(earlier?.entries ?? [], contents));
  const oldSettings = new Map(earlier?.settings.map(({ name, above }) => [name, above]));
  const settings = settingsOf(story, seed, output.path).map(([name, value]) => {
    const above = oldSettings.get(name) ?? [];
    oldSettings.delete(name);
    return { name, value, raw: `${name}: ${value}`, line: 0, above };
  });
  writeTranscript(output, {
    marked: earlier?.marked ?? false,
    lineEnd: earlier?.lineEnd ?? "\n",
    signature: earlier?.signature ?? { raw: `${SIGNATURE} ${VERSION}`, line: 0, above: [] },
    settings,
    entries: entries.map((entry, index) => {
      const opens = index === 0 || entries[index - 1].kind === "answer";
      const above = opens && entry.above.length === 0 ? [""] : entry.above;
      return { ...entry, above: index === 0 ? [...oldSettings.values(), above].flat() : above };
    }),
    below: [...below, ...earlier?.below ?? []],
  });
}

function earlierTranscript(path: string, story: Story, force: boolean): TranscriptFile | undefined {
  const stats = statOf(path);
  if (!stats?.isFile() || stats.size === 0) return undefined;
  try {
    return readTranscript(path, story.settings.limits);
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
    if (force) return undefined;
    const name = `${path.slice(0, path.length - extname(path).length)}-2.transcript`;
    throw new UsageError(
      `${path} is not a transcript that can be read, so \`--record\` leaves it as it is.`,
      `record to another file, such as ${name}, or add --force to replace it`,
    );
  }
}
