/** Having inkjs parse and check a story, with its files read as any story's are. */
import { posix } from "node:path";
import { Compiler, CompilerOptions, type Story } from "inkjs/full";
import type { Story as ParsedStory } from "inkjs/compiler/Parser/ParsedHierarchy/Story";
import { errorAt, type Place, Report, Source } from "../../../core/tools/import/ink/mod.ts";
import { OutsideRoot } from "../folder.ts";

export interface Compiled {
  readonly parsed: ParsedStory;
  readonly runtime: InstanceType<typeof Story>;
  /** By the name that inkjs has for each, which is how its `INCLUDE` spells it. */
  readonly sources: ReadonlyMap<string, Source>;
  readonly report: Report;
}

/** Gives the text of a file by its path from the story's folder, or nothing if there is none. */
export type Reader = (name: string) => string | undefined;

const MESSAGE = /^(ERROR|WARNING|TODO): (?:'(.*?)' )?(?:line (\d+): )?(.*)$/s;

const lineStarts = new WeakMap<Source, number[]>();

/** A line without its indentation. */
export function placeOfLine(source: Source, line: number): Place {
  if (!lineStarts.has(source)) {
    lineStarts.set(source, [
      0,
      ...Array.from(source.text.matchAll(/\n(?!$)/g), (m) => m.index + 1),
    ]);
  }
  const starts = lineStarts.get(source)!;
  const start = starts[Math.min(Math.max(line, 1), starts.length) - 1];
  const at = start + Math.max(0, source.lineText(start).search(/\S/));
  return { source, at, end: source.lineEnd(start) };
}

/** Throws an `AnselmeError` for the first of inkjs's errors. */
export function compile(entry: string, text: string, read: Reader): Compiled {
  const main = new Source(text, entry);
  const sources = new Map([[entry, main]]);
  const report = new Report();
  const messages: string[] = [];
  const missing: string[] = [];
  let failure: unknown;
  const load = (written: string): string => {
    const name = posix.normalize(written.replaceAll("\\", "/"));
    let found: string | undefined;
    try {
      found = read(name);
    } catch (error) {
      // inkjs would make a message of its own out of it.
      failure ??= error;
    }
    if (found === undefined) missing.push(written);
    const known = [...sources.values()].find((source) => source.name === name);
    sources.set(written, known ?? new Source(found ?? "", name));
    return sources.get(written)!.text;
  };
  const files = { ResolveInkFilename: (name: string): string => name, LoadInkFileContents: load };
  const note = (message: string): number => messages.push(message);
  const compiler = new Compiler(main.text, new CompilerOptions(entry, [], false, note, files));
  let runtime: Compiled["runtime"] | undefined;
  try {
    runtime = compiler.Compile();
  } catch (error) {
    messages.push(`ERROR: ${(error as Error).message}`);
  }
  if (failure !== undefined && !(failure instanceof OutsideRoot)) throw failure;
  if (missing.length > 0) throw missingInclude(missing[0], [...sources.values()]);
  for (const message of messages) {
    const [, severity = "ERROR", file = entry, line = "1", words = message] =
      MESSAGE.exec(message) ?? [];
    const place = placeOfLine(sources.get(file) ?? main, Number(line));
    if (severity === "ERROR") throw errorAt(place, { code: "ink-error", message: words });
    if (/^Apparent loose end/.test(words)) {
      report.warn(place, {
        code: "ink-loose-end",
        message:
          "ink may run out of content here, which is an error. The converted story just ends.",
        hint: "add a divert, or `-> END`",
      });
    }
  }
  return { parsed: compiler.parsedStory, runtime: runtime!, sources, report };
}

function missingInclude(written: string, sources: readonly Source[]): Error {
  const isInclude = (line: string): boolean => /^\s*INCLUDE/.test(line) && line.includes(written);
  const lineIn = ({ text }: Source): number => text.split("\n").findIndex(isInclude) + 1;
  const source = sources.find((each) => lineIn(each) > 0) ?? sources[0];
  return errorAt(placeOfLine(source, lineIn(source)), {
    code: "ink-include",
    message: `There is no file ${written} in or below the story's folder.`,
    hint: "the path leads from the folder of the first file, and may not leave it",
  });
}
