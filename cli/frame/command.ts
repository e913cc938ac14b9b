/** A command as data, so that no command depends on the library that parses arguments. */
import type { Limits } from "../../mod.ts";
import type { ExitCode } from "../io/exit.ts";

export interface OptionSpec<T> {
  /** Such as `--json` or `-o, --output <file>`. */
  readonly flags: string;
  readonly help: string;
  /** Absent on a switch. Throws a `UsageError` that says what was expected. */
  parse?(text: string, previous: T | undefined): T;
}

export type OptionSpecs = Readonly<Record<string, OptionSpec<unknown>>>;

/** The options that were given, under the keys of their specs. Every command takes the limits. */
export type OptionValues<Specs> =
  & { readonly [Key in keyof Specs]?: Specs[Key] extends OptionSpec<infer T> ? T : never }
  & { readonly limits: Limits };

export interface Command<Specs extends OptionSpecs = OptionSpecs> {
  /** One line, for the list of commands. */
  readonly summary: string;
  /** More to say in the command's own help. */
  readonly details?: string;
  /** From usage, such as `<file>`, `[file]` or `<files...>`, to help. */
  readonly arguments?: Readonly<Record<string, string>>;
  readonly options: Specs;
  /** Whole command lines. */
  readonly examples: readonly string[];
  run(args: readonly string[], options: OptionValues<Specs>): ExitCode | Promise<ExitCode>;
}

/** A command that only holds others, as `translate` holds `extract`. */
export interface CommandGroup {
  readonly summary: string;
  readonly examples: readonly string[];
  readonly subcommands: Readonly<Record<string, Command>>;
}

export type CommandTable = Readonly<
  Record<string, () => Promise<{ command: Command | CommandGroup }>>
>;

/** Gives `run` the types of the options declared beside it. */
export function defineCommand<Specs extends OptionSpecs>(command: Command<Specs>): Command {
  return command as Command;
}
