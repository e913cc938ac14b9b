/** `anselme repl`: its options, and the choice between a terminal and a pipe. */
import { Evaluator } from "../../repl/evaluator.ts";
import { runPiped } from "../../repl/piped.ts";
import { defineCommand } from "../frame/command.ts";
import { type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, playingOptions } from "../frame/options.ts";
import { isInteractive } from "../io/streams.ts";
import { locateStory } from "../story/locate.ts";

export const command = defineCommand({
  summary: "try code and scenes, one input at a time",
  details:
    "With a file, its variables and functions are in reach: it runs up to its first choice, " +
    "and the rest of its story is skipped. Piped input is run without prompts. Type .help there.",
  arguments: { "[file]": "a story to try things in, or a project's folder, such as ." },
  options: { choose: commonOptions.choose, answer: commonOptions.answer, ...playingOptions },
  examples: ["anselme repl", "anselme repl story.ans", "echo '1 + 1' | anselme repl"],
  async run([path], flags): Promise<ExitCode> {
    if (path === "-") {
      throw new UsageError("The REPL reads standard input anyway.", "Leave out the `-`.");
    }
    const { file, options } = path === undefined
      ? { file: undefined, options: flags }
      : await locateStory(path, flags, { plays: true });
    const evaluator = await Evaluator.open(file, options);
    if (!isInteractive()) return await runPiped(evaluator, file, options);
    // Only a terminal needs the prompt libraries, which are slow to load.
    const { runInteractive } = await import("../../repl/interactive.ts");
    return await runInteractive(evaluator, file, options);
  },
});
