/** `watch` without prompts: `run`, again at each change. */
import { AnselmeError, type Diagnostic } from "../../mod.ts";
import { UsageError } from "../io/exit.ts";
import { printDiagnostic, printFailure, printNote } from "../io/report.ts";
import { isInteractive, writeOut } from "../io/streams.ts";
import { jsonOutputFor, type Output, plainOutput } from "../player/output.ts";
import { runStory } from "../player/run.ts";
import { SaveFile } from "../player/save_file.ts";
import type { Story } from "../story/story.ts";
import { CLEAR_SCREEN } from "../terminal/screen.ts";
import { checkDraft, openWatched, otherFaults, type WatchedOptions } from "./draft.ts";
import type { FileWatcher } from "./file_watcher.ts";

export interface RerunOptions extends WatchedOptions {
  readonly choose?: readonly number[];
  readonly answer?: readonly string[];
  readonly json?: boolean;
  readonly save?: string;
}

export async function rerunAtChanges(
  file: string,
  options: RerunOptions,
  watcher: FileWatcher,
): Promise<never> {
  const save = options.save === undefined ? undefined : new SaveFile(options.save);
  while (true) {
    const changed = watcher.startRound();
    if (isInteractive()) writeOut(CLEAR_SCREEN);
    await runAndCheck(file, options, save, changed);
    if (!changed.aborted) {
      printNote(`── Watching ${file} for changes. Ctrl-C stops.`);
      await new Promise((resolve) => changed.addEventListener("abort", resolve));
    }
  }
}

async function runAndCheck(
  file: string,
  options: RerunOptions,
  replayed: SaveFile | undefined,
  signal: AbortSignal,
): Promise<void> {
  const shown: Diagnostic[] = [];
  const warn = (warning: Diagnostic): void => {
    shown.push(warning);
    printDiagnostic(warning);
  };
  let story: Story | undefined;
  try {
    const opened = story = await openWatched(file, { ...options, warn });
    const output: Output = options.json ? jsonOutputFor(story) : plainOutput(story);
    const error = (diagnostic: Diagnostic): void => {
      shown.push(opened.locate(diagnostic));
      output.error(diagnostic);
    };
    const { choose, answer } = options;
    await runStory(story, { ...output, error }, {
      choose,
      answer,
      readInput: false,
      signal,
      replayed,
    });
  } catch (error) {
    if (!(error instanceof AnselmeError || error instanceof UsageError)) throw error;
    printFailure(error);
  }
  if (signal.aborted) return;
  for (const fault of otherFaults(checkDraft({ story }), shown)) printDiagnostic(fault);
}
