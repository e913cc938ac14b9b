/** A search as a person at a terminal sees it: its options, a progress bar, and Ctrl-C. */
import process from "node:process";
import { UsageError } from "../io/exit.ts";
import { integerOption, valueOption } from "../frame/options.ts";
import { isTerminal, writeErr } from "../io/streams.ts";
import type { Story } from "../story/story.ts";
import {
  type Budget,
  DEFAULT_SECONDS,
  type Exploration,
  explore,
  type Progress,
} from "./search.ts";
import { counted, percent } from "../../core/tools/mod.ts";

/** The same command should find the same faults, so the first seed is not drawn at random. */
export const DEFAULT_SEED = 1;

const BAR_WIDTH = 20;
const ERASE_ROW = "\r\x1b[K";
const UNITS: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60, min: 60, h: 3600 };

function duration(text: string): number {
  const [, amount, unit = "s"] = /^\s*(\d*\.?\d+)\s*(ms|s|min|m|h)?\s*$/.exec(text) ?? [];
  if (Number(amount) > 0) return Number(amount) * UNITS[unit];
  throw new UsageError("Expected a number of seconds above 0, or a time such as 90s or 5m.");
}

export const budgetOptions = {
  seconds: valueOption(
    "--time <seconds>",
    `search for this long (default: while new things turn up, usually under ${DEFAULT_SECONDS})`,
    duration,
  ),
  runs: integerOption("--runs <number>", "play the story this many times"),
  jobs: integerOption("--jobs <number>", "how many cores to use (default: all)"),
};

function progressRow({ coverage, runs, faults, fraction }: Progress): string {
  const filled = Math.round(fraction * BAR_WIDTH);
  const lines = percent(coverage.linesReached, coverage.lines.length);
  const row = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${counted(runs, "run")}, ` +
    `${lines} of lines, ${counted(faults, "error")}`;
  return row.slice(0, (process.stderr.columns || 80) - 1);
}

/** Ctrl-C ends the search, and leaves what it has found to be reported. */
export async function watchExploration(story: Story, budget: Budget): Promise<Exploration> {
  const showsBar = isTerminal("stderr") && process.env.TERM !== "dumb";
  let interrupted = false;
  const interrupt = (): void => void (interrupted = true);
  process.on("SIGINT", interrupt);
  try {
    return await explore(story, budget, {
      progress: (progress) => showsBar && writeErr(ERASE_ROW + progressRow(progress)),
      isInterrupted: () => interrupted,
    });
  } finally {
    process.off("SIGINT", interrupt);
    if (showsBar) writeErr(ERASE_ROW);
  }
}
