/** `anselme types`: writes the TypeScript interface of a host script. */
import { hostTypes } from "../../mod.ts";
import { defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, textOption } from "../frame/options.ts";
import { printNote } from "../io/report.ts";
import { writeOut } from "../io/streams.ts";
import { isFolder } from "../story/find_project.ts";
import { noProject, projectOf } from "../story/locate.ts";
import { type OpenOptions, openStory } from "../story/open.ts";
import { Output } from "../story/output.ts";
import { HOST_TYPES } from "../story/output_kinds.ts";
import { inputsOf } from "../story/reach.ts";

/** The project's host script, unless `path` is another script that could be one. */
async function hostScript(path: string | undefined, options: OpenOptions): Promise<string> {
  const named = path ?? ".";
  const project = await projectOf(named, options);
  if (project === undefined) {
    if (isFolder(named)) throw noProject(path);
    return named;
  }
  const { host } = project;
  if (host === undefined) {
    if (/\.ans$/i.test(named)) return named;
    throw new UsageError(`${project.file} names no host script.`, 'add `"host": "host.ans"` to it');
  }
  if (["host", "apart"].includes(project.roleOf(named))) return named;
  if (!isFolder(named)) printNote(`These are the types of ${host}, the project's host script.`);
  return host;
}

export const command = defineCommand({
  summary: "write the TypeScript interface of a host script",
  details:
    "The module has the interface `Host`, made from the checks of the functions that the script " +
    "exports, and `defineHost(state, host)`, which gives the story an implementation of it.",
  arguments: { "[file]": "the script that `--host` runs (default: the project's `host`)" },
  options: {
    output: textOption("-o, --output <file>", "write to this file, not to standard output"),
    importFrom: textOption(
      "--import-from <name>",
      "import the engine as this (default: anselme-ts)",
    ),
    force: commonOptions.force,
    stdlib: commonOptions.stdlib,
    root: commonOptions.root,
  },
  examples: ["anselme types host.ans -o src/host.ts"],
  async run([path], options): Promise<ExitCode> {
    const file = await hostScript(path, options);
    const { output: named, importFrom, force } = options;
    const story = await openStory(file, { ...options, seed: 0 });
    const guarding = { force, inputs: () => inputsOf(story) };
    const output = named === undefined ? undefined : new Output(named, HOST_TYPES, guarding);
    let text: string;
    try {
      text = hostTypes(story.program(), { ...story.stateOptions(), importFrom });
    } catch (error) {
      throw story.locateError(error);
    }
    if (output === undefined) writeOut(text);
    else output.write(text);
    return Exit.done;
  },
});
