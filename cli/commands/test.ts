/** `anselme test`: replays transcripts, and reports or accepts what has changed; or tries old saves. */
import { dirname } from "node:path";
import picocolors from "picocolors";
import { AnselmeError, type Diagnostic, visible } from "../../mod.ts";
import { renderDiagnostic } from "../../mod.ts";
import { counted } from "../../core/tools/mod.ts";
import { defineCommand, type OptionValues } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, readingOptions, switchOption, textOption } from "../frame/options.ts";
import { describeFailure, printDiagnostic } from "../io/report.ts";
import { useColor, writeJson, writeOut } from "../io/streams.ts";
import { findProject, isFolder } from "../story/find_project.ts";
import { openLocated } from "../story/locate.ts";
import { diffRows } from "../transcript/diff_text.ts";
import {
  findTranscripts,
  isTranscript,
  transcriptOutput,
  writeTranscript,
} from "../transcript/transcript_file.ts";
import { type Verdict, verify } from "../transcript/verify.ts";

interface Result {
  readonly file: string;
  readonly status: "passed" | "updated" | "failed";
  readonly verdict?: Verdict;
  /** Why the transcript could not be replayed or written. */
  readonly failure?: AnselmeError | UsageError;
}

const { id, translation, locale } = commonOptions;

/** A transcript holds these itself. */
const savesOptions = { id, translation, locale, ...readingOptions };

const specs = {
  update: switchOption("-u, --update", "rewrite the transcripts that differ"),
  force: { ...commonOptions.force, help: "with --update: also those that are read-only" },
  json: commonOptions.json,
  saves: textOption("--saves <folder>", "try the saves in this folder on the story instead"),
  ...Object.fromEntries(
    Object.entries(savesOptions)
      .map(([key, spec]) => [key, { ...spec, help: `with --saves: ${spec.help}` }]),
  ) as typeof savesOptions,
};

async function testSaves(
  folder: string,
  paths: readonly string[],
  options: OptionValues<typeof specs>,
): Promise<ExitCode> {
  if (paths.length > 1 || (paths[0] ?? findProject(".")) === undefined) {
    throw new UsageError(
      "--saves needs one story.",
      "write `anselme test --saves saves story.ans`",
    );
  }
  if (options.update) throw new UsageError("--saves writes nothing, so it takes no --update.");
  const story = await openLocated(paths[0], options);
  try {
    const { tryOldSaves } = await import("../player/old_saves.ts");
    return tryOldSaves(folder, story, options.json ?? false);
  } catch (error) {
    throw story.locateError(error);
  }
}

export const command = defineCommand({
  summary: "replay recorded playthroughs, and show what has changed",
  details: "`play --record` and `run --record` write the transcripts that this replays. " +
    "With --saves, it lists the players whom the story as it is now would move or take something from.",
  arguments: {
    "[paths...]":
      "transcripts, or folders to search (default: the project, or else the current folder); with --saves, the story",
  },
  options: specs,
  examples: [
    "anselme test",
    "anselme test tests/good-ending.transcript --update",
    "anselme test --saves old-saves story.ans",
  ],
  async run(paths, options): Promise<ExitCode> {
    const { json, saves } = options;
    if (saves !== undefined) return testSaves(saves, paths, options);
    const stray = Object.keys(savesOptions).find((key) => Reflect.get(options, key) !== undefined);
    if (stray) {
      throw new UsageError(`--${stray} goes with --saves: a transcript has its own settings.`);
    }
    const searched = paths.length > 0 ? paths : [dirname(findProject(".") ?? ".")];
    const files = new Set(searched.flatMap(transcriptsFor));
    if (files.size === 0) {
      throw new UsageError(
        `There is no transcript in ${paths.join(", ") || "this folder"}.`,
        "make one with `anselme play story.ans --record first.transcript`",
      );
    }
    const warn = onceEach(printDiagnostic);
    const results: Result[] = [];
    for (const file of files) {
      const result = await runOne(file, options, warn);
      results.push(result);
      if (json) writeJson(resultAsJson(result));
      else writeOut(describeResult(result));
    }
    if (!json) writeOut(summary(results));
    if (results.some(({ failure }) => failure instanceof UsageError)) return Exit.usage;
    return results.some(({ status }) => status === "failed") ? Exit.failed : Exit.done;
  },
});

/** In a project, a path that leads to no transcript stands for all of the project's. */
function transcriptsFor(path: string): string[] {
  const found = findTranscripts(path);
  const project = findProject(path);
  const hasOwn = isFolder(path) ? found.length > 0 : isTranscript(path);
  return hasOwn || project === undefined ? found : findTranscripts(dirname(project));
}

/** Many transcripts share one story, and so its warnings. */
function onceEach(warn: (warning: Diagnostic) => void): (warning: Diagnostic) => void {
  const seen = new Set<string>();
  return (warning) => {
    const key = `${warning.file}:${warning.line}:${warning.column}:${warning.code}`;
    if (!seen.has(key)) warn(warning);
    seen.add(key);
  };
}

async function runOne(
  file: string,
  { update, force, limits }: OptionValues<typeof specs>,
  warn: (warning: Diagnostic) => void,
): Promise<Result> {
  try {
    const verdict = await verify(file, limits, warn);
    if (verdict.passed) return { file, status: "passed", verdict };
    if (!update || !verdict.updated) return { file, status: "failed", verdict };
    writeTranscript(transcriptOutput(file, { force }), verdict.updated);
    return { file, status: "updated", verdict };
  } catch (failure) {
    if (!(failure instanceof AnselmeError || failure instanceof UsageError)) throw failure;
    return { file, status: "failed", failure };
  }
}

function describeResult({ file, status, verdict, failure }: Result): string {
  const color = useColor("stdout");
  const { green, red, yellow } = picocolors.createColors(color);
  const label = { passed: green("ok     "), updated: yellow("updated"), failed: red("FAILED ") };
  const code = verdict?.expectedError?.code;
  const head = `${label[status]} ${visible(file)}${
    code ? ` (ends in \`${code}\`, as recorded)` : ""
  }`;
  const details = [
    diffRows(verdict?.changes ?? [], color).join("\n"),
    verdict?.obstacle && renderDiagnostic(verdict.obstacle, { color }).trimEnd(),
    failure && describeFailure(failure, color),
  ].filter(Boolean);
  return [head, ...details.map((detail) => `${detail}\n`)].join("\n") + "\n";
}

function resultAsJson({ file, status, verdict, failure }: Result): unknown {
  const diagnostic = failure instanceof AnselmeError ? failure.diagnostic : verdict?.obstacle;
  const { code, message, line, column } = diagnostic ?? {};
  const error = diagnostic
    ? { code, message, file: diagnostic.file, line, column }
    : failure && { code: "file-error", message: failure.message };
  return { file, status, diff: diffRows(verdict?.changes ?? [], false), error };
}

function summary(results: readonly Result[]): string {
  const counts = ["passed", "updated", "failed"]
    .map((status) => [results.filter((result) => result.status === status).length, status])
    .filter(([count]) => count !== 0).map((pair) => pair.join(" "));
  const canUpdate = results.some(({ status, verdict }) => status === "failed" && verdict?.updated);
  const advice = canUpdate ? " If the changes are intended, run again with --update." : "";
  return `${counted(results.length, "transcript")}: ${counts.join(", ")}.${advice}\n`;
}
