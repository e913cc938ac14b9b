/** The one place that knows `commander`: help, usage errors, and every form of command line. */
import { Command as Parser, CommanderError, InvalidArgumentError, Option } from "commander";
import { defaultLimits, version, visible } from "../../mod.ts";
import { useColor, writeErr, writeOut } from "../io/streams.ts";
import type { Command, CommandGroup, CommandTable, OptionSpecs } from "./command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { limitMemory } from "../io/memory.ts";
import { limitOptions, memoryOption } from "./options.ts";

const ABOUT = "Anselme, a scripting language for branching game dialogue.";

const EXAMPLES = [
  "anselme new my-game       start a project",
  "anselme story.ans         play a story",
  "anselme watch story.ans   replay it whenever you save",
  "anselme                   try out code in the REPL",
  "anselme run --help        see a command's options",
];

export async function parseAndRun(
  table: CommandTable,
  words: readonly string[],
): Promise<ExitCode> {
  const names = Object.hasOwn(table, words[0]) ? [words[0]] : Object.keys(table);
  const root = newParser().description(ABOUT).addHelpText("after", examplesHelp(EXAMPLES));
  let exitCode: ExitCode = Exit.done;
  for (const name of names) {
    declare(root, name, (await table[name]()).command, (code) => exitCode = code);
  }
  try {
    await root.parseAsync(words, { from: "user" });
    return exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? Exit.done : Exit.usage;
  }
}

function newParser(): Parser {
  return new Parser("anselme")
    .exitOverride()
    .configureOutput({
      writeOut,
      writeErr,
      getOutHasColors: () => useColor("stdout"),
      getErrHasColors: () => useColor("stderr"),
      outputError: (text, write) => write(visible(text)),
    })
    .enablePositionalOptions()
    .version(version, "-V, --version", "print the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [command]", "show a command's help")
    .showHelpAfterError("Add --help to see the usage.");
}

function declare(
  parent: Parser,
  name: string,
  command: Command | CommandGroup,
  finish: (code: ExitCode) => void,
): void {
  const parser = parent.command(name).summary(command.summary).description(command.summary)
    .addHelpText("after", examplesHelp(command.examples));
  if ("subcommands" in command) {
    for (const [subname, subcommand] of Object.entries(command.subcommands)) {
      declare(parser, subname, subcommand, finish);
    }
    return;
  }
  if (command.details) parser.description(`${command.summary}\n\n${command.details}`);
  for (const [usage, help] of Object.entries(command.arguments ?? {})) parser.argument(usage, help);
  const options = addOptions(parser, command.options, "Options:");
  const limits = addOptions(parser, limitOptions, "Limits:");
  const memory = addOptions(parser, { megabytes: memoryOption }, "Limits:");
  parser.action(async () => {
    limitMemory(memory().megabytes as number | undefined);
    const values = { ...options(), limits: { ...defaultLimits, ...limits() } };
    finish(await command.run(parser.args, values));
  });
}

/** Returns a function that, after parsing, gives the options that were set. */
function addOptions(
  parser: Parser,
  specs: OptionSpecs,
  heading: string,
): () => Record<string, unknown> {
  const attributes = Object.entries(specs).map(([key, { flags, help, parse }]) => {
    const option = new Option(flags, help).helpGroup(heading);
    if (parse) {
      option.argParser((text, previous) => {
        try {
          return parse(text, previous);
        } catch (error) {
          throw error instanceof UsageError ? new InvalidArgumentError(error.message) : error;
        }
      });
    }
    parser.addOption(option);
    return [key, option.attributeName()];
  });
  return () =>
    Object.fromEntries(
      attributes
        .map(([key, attribute]) => [key, parser.getOptionValue(attribute)])
        .filter(([, value]) => value !== undefined),
    );
}

function examplesHelp(examples: readonly string[]): string {
  const heading = examples.length === 1 ? "Example" : "Examples";
  return `\n${heading}:\n${examples.map((line) => `  ${line}`).join("\n")}`;
}
