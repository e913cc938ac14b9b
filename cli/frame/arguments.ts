/**
 * From the command line to a command. Loading `commander` would add several milliseconds to every
 * start, so a plain and correct line is read here, and it gets all the others.
 */
import { existsSync } from "node:fs";
import { defaultLimits } from "../../mod.ts";
import { isInteractive } from "../io/streams.ts";
import type { Command, CommandTable, OptionSpecs, OptionValues } from "./command.ts";
import { type ExitCode, UsageError } from "../io/exit.ts";

/** Runs the command that `args` names. Only that command's code is loaded. */
export async function dispatch(table: CommandTable, args: readonly string[]): Promise<ExitCode> {
  const words = withDefaultCommand(table, args);
  const named = Object.hasOwn(table, words[0]) ? (await table[words[0]]()).command : undefined;
  resumeJit();
  if (named !== undefined && "run" in named) {
    const plain = readPlainLine(named, words.slice(1));
    if (plain) return named.run(plain.args, plain.options);
  }
  return (await import("./commander.ts")).parseAndRun(table, words);
}

/** The binary is built to start with Bun's JIT held back, until the command's code has loaded. */
function resumeJit(): void {
  const { Bun } = globalThis as { Bun?: { unsafe: { setJITPolicy?(scale: number): void } } };
  Bun?.unsafe.setJITPolicy?.(1);
}

/** No arguments in a terminal mean `repl`, and a file in first place means `play`. */
function withDefaultCommand(table: CommandTable, args: readonly string[]): readonly string[] {
  if (args.length === 0) return isInteractive() ? ["repl"] : args;
  const [first] = args;
  if (Object.hasOwn(table, first) || first === "help" || first.startsWith("-")) return args;
  return /[./\\]/.test(first) || existsSync(first) ? ["play", ...args] : args;
}

/** Gives nothing unless each word is an argument, one of the command's flags, or a valid value. */
function readPlainLine(
  command: Command,
  words: readonly string[],
): { args: string[]; options: OptionValues<OptionSpecs> } | undefined {
  const args: string[] = [];
  const values: Record<string, unknown> = {};
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (!word.startsWith("-")) {
      args.push(word);
      continue;
    }
    const found = Object.entries(command.options)
      .find(([, { flags }]) => flags.replace(",", "").split(" ").includes(word));
    if (!found || word.startsWith("--no-")) return undefined;
    const [key, { parse }] = found;
    if (parse && (words[++index] ?? "-").startsWith("-")) return undefined;
    try {
      values[key] = parse ? parse(words[index], values[key]) : true;
    } catch (error) {
      if (error instanceof UsageError) return undefined;
      throw error;
    }
  }
  const usages = Object.keys(command.arguments ?? {});
  const least = usages.filter((usage) => usage.startsWith("<")).length;
  const most = usages.at(-1)?.includes("...") ? Infinity : usages.length;
  if (args.length < least || args.length > most) return undefined;
  return { args, options: { ...values, limits: defaultLimits } };
}
