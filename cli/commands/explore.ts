/** `anselme explore`: searches a story's paths, and reports its errors and coverage. */
import { describeExploration, explorationAsJson, explorationAsLcov } from "../explore/report.ts";
import type { Reproducer } from "../explore/report.ts";
import { reproduction } from "../explore/reproduction.ts";
import { budgetOptions, DEFAULT_SEED, watchExploration } from "../explore/progress.ts";
import { isWorker, serveBatches } from "../explore/workers.ts";
import { defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode } from "../io/exit.ts";
import { commonOptions, playingOptions, textOption } from "../frame/options.ts";
import { useColor, writeJson, writeOut } from "../io/streams.ts";
import { locateStory, STORY_ARGUMENT } from "../story/locate.ts";
import { openStory } from "../story/open.ts";
import { Output } from "../story/output.ts";
import { COVERAGE } from "../story/output_kinds.ts";
import { inputsOf } from "../story/reach.ts";

export const command = defineCommand({
  summary: "play a story in every way, to find errors and lines that nobody can reach",
  details: "Every path is played where that is feasible. Otherwise the search is steered toward " +
    "the lines and options that it has not seen. Each error comes with a command that shows it.",
  arguments: STORY_ARGUMENT,
  options: {
    ...budgetOptions,
    answer: { ...commonOptions.answer, help: "also try this at every question; may be repeated" },
    lcov: textOption("--lcov <file>", "write the coverage for editors and CI, as LCOV"),
    force: commonOptions.force,
    json: { ...commonOptions.json, help: "write the report as one JSON object" },
    ...playingOptions,
    seed: { ...commonOptions.seed, help: `the first seed to try (default: ${DEFAULT_SEED})` },
  },
  examples: ["anselme explore story.ans", "anselme explore story.ans --time 60 --lcov lcov.info"],
  async run([path], flags): Promise<ExitCode> {
    if (isWorker()) return await serveBatches().then(() => Exit.done);
    const { file, options } = await locateStory(path, flags, { plays: true });
    const story = await openStory(file, { ...options, seed: options.seed ?? DEFAULT_SEED });
    const guarding = { force: options.force, inputs: () => inputsOf(story) };
    const lcov = options.lcov === undefined
      ? undefined
      : new Output(options.lcov, COVERAGE, guarding);
    const exploration = await watchExploration(story, options);
    const reproduce: Reproducer = (finding) => reproduction(file, options, finding);
    lcov?.write(explorationAsLcov(exploration, story));
    if (options.json) writeJson(explorationAsJson(exploration, story, reproduce));
    else writeOut(describeExploration(exploration, story, reproduce, useColor("stdout")));
    if (exploration.stop === "interrupted") return Exit.interrupted;
    return exploration.findings.length > 0 ? Exit.failed : Exit.done;
  },
});
