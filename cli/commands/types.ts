/** `anselme types`: writes the TypeScript interface of a host script. */
import { resolve } from "node:path";
import { hostTypes } from "../../mod.ts";
import { defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, textOption } from "../frame/options.ts";
import { writeOut } from "../io/streams.ts";
import { writeFileAtomic } from "../io/write.ts";
import { openStory } from "../story/open.ts";

export const command = defineCommand({
  summary: "write the TypeScript interface of a host script",
  details:
    "The module has the interface `Host`, made from the checks of the functions that the script " +
    "exports, and `defineHost(state, host)`, which gives the story an implementation of it.",
  arguments: { "<file>": "the script that `--host` runs" },
  options: {
    output: textOption("-o, --output <file>", "write to this file, not to standard output"),
    importFrom: textOption(
      "--import-from <name>",
      "import the engine as this (default: anselme-ts)",
    ),
    stdlib: commonOptions.stdlib,
    root: commonOptions.root,
  },
  examples: ["anselme types host.ans -o src/host.ts"],
  async run([file], options): Promise<ExitCode> {
    const { output, importFrom } = options;
    if (output !== undefined && (/\.ans$/i.test(output) || resolve(output) === resolve(file))) {
      throw new UsageError(`"${output}" would be replaced by TypeScript.`, "name a .ts file");
    }
    const story = await openStory(file, { ...options, seed: 0 });
    let text: string;
    try {
      text = hostTypes(story.program(), { ...story.stateOptions(), importFrom });
    } catch (error) {
      throw story.locateError(error);
    }
    if (output === undefined) writeOut(text);
    else writeFileAtomic(output, text);
    return Exit.done;
  },
});
