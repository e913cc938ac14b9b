/** `anselme check`: reports the faults of stories without running them. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Diagnostic } from "../../mod.ts";
import { defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, readingOptions, switchOption } from "../frame/options.ts";
import { printDiagnostic, printNote } from "../io/report.ts";
import { writeJson } from "../io/streams.ts";
import { fileError } from "../io/system_error.ts";
import { checkStory } from "../story/check.ts";
import { type OpenOptions, openStory } from "../story/open.ts";

interface Target {
  readonly path: string;
  /** The folder that it was found in, if the command named one. */
  readonly folder?: string;
}

interface Report {
  readonly diagnostics: readonly Diagnostic[];
  /** The absolute paths of the files that it covers, its own first. */
  readonly files: readonly string[];
}

const LACKING = ["undefined-name", "unknown-scene", "unknown-pool"];

/** The stories below `folder`, those nearest the top first, as they tend to load the others. */
function storiesIn(folder: string): string[] {
  const files: string[] = [];
  const folders = [folder];
  for (const parent of folders) {
    let entries;
    try {
      entries = readdirSync(parent, { withFileTypes: true });
    } catch (error) {
      throw fileError("read", parent, error);
    }
    for (const entry of entries.sort((a, b) => a.name < b.name ? -1 : 1)) {
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isDirectory()) folders.push(join(parent, entry.name));
      else if (/\.ans$/i.test(entry.name)) files.push(join(parent, entry.name));
    }
  }
  if (files.length === 0) throw new UsageError(`There is no .ans file in ${folder}.`);
  return files;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it as a file says what is wrong.
    return false;
  }
}

function targetsOf(paths: readonly string[], host: string | undefined): Target[] {
  const isHost = (path: string): boolean => host !== undefined && resolve(path) === resolve(host);
  return paths.flatMap((folder): Target[] =>
    isFolder(folder)
      ? storiesIn(folder).filter((path) => !isHost(path)).map((path) => ({ path, folder }))
      : [{ path: folder }]
  );
}

async function checkFile(path: string, options: OpenOptions): Promise<Report> {
  const warnings: Diagnostic[] = [];
  const story = await openStory(path, { ...options, warn: (warning) => warnings.push(warning) });
  const diagnostics = checkStory(story);
  const root = options.root ?? join(path, "..");
  const files = [resolve(path), ...[...story.loaded.keys()].map((name) => resolve(root, name))];
  return { diagnostics: [...warnings, ...diagnostics], files };
}

/** A story's root is its own folder, unless its files are only found from the folder being checked. */
async function checkTarget({ path, folder }: Target, options: OpenOptions): Promise<Report> {
  const unloadable = ({ diagnostics }: Report): number =>
    diagnostics.filter(({ code }) => code === "file-not-found" || code === "load-failed").length;
  const report = await checkFile(path, options);
  if (folder === undefined || options.root !== undefined || unloadable(report) === 0) return report;
  const other = await checkFile(path, { ...options, root: folder });
  return unloadable(other) < unloadable(report) ? other : report;
}

/** A file that another one loads is checked as part of that one, whose exports it may use. */
async function checkAll(targets: readonly Target[], options: OpenOptions): Promise<Report> {
  const covered = new Set<string>();
  const reports = new Map<string, Report>();
  for (const target of targets) {
    if (covered.has(resolve(target.path))) continue;
    const report = await checkTarget(target, options);
    for (const file of report.files) {
      covered.add(file);
      reports.delete(file);
    }
    reports.set(report.files[0], report);
  }
  const distinct = new Map<string, Diagnostic>();
  for (const diagnostic of [...reports.values()].flatMap(({ diagnostics }) => diagnostics)) {
    const places = [diagnostic, ...diagnostic.stack.slice(1)];
    const key = places.map(({ file, line, column }) => `${resolve(file)}:${line}:${column}`);
    distinct.set(`${diagnostic.code} ${key}`, diagnostic);
  }
  return { diagnostics: [...distinct.values()], files: [...covered] };
}

/** A story in the same folder, or the one above, that seems to load `path`. */
function loaderOf(path: string): string | undefined {
  const mentions = (file: string): boolean =>
    [...readFileSync(file, "utf8").matchAll(/\b(?:load|include)\s*\(\s*"([^"\n]+)"/g)]
      .some(([, loaded]) => resolve(file, "..", loaded) === resolve(path));
  try {
    return [dirname(path), join(dirname(path), "..")]
      .flatMap((folder) => readdirSync(folder).sort().map((name) => join(folder, name)))
      .find((file) => /\.ans$/i.test(file) && statSync(file).isFile() && mentions(file));
  } catch {
    // This is only for a hint.
    return undefined;
  }
}

function counted(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}

export const command = defineCommand({
  summary: "find a story's faults without running it",
  details:
    "Checks every branch, function and loaded file. A folder stands for the .ans files in it.",
  arguments: { "<files...>": "stories, or folders of them" },
  options: {
    strict: switchOption("--strict", "fail on warnings too"),
    json: commonOptions.json,
    ...readingOptions,
  },
  examples: ["anselme check story.ans", "anselme check --strict --host game.ans stories/"],
  async run(paths, options): Promise<ExitCode> {
    const { diagnostics, files } = await checkAll(targetsOf(paths, options.host), options);
    const errors = diagnostics.filter(({ severity }) => severity === "error").length;
    const warnings = diagnostics.length - errors;
    if (options.json) {
      for (const { excerpt: _, ...diagnostic } of diagnostics) writeJson(diagnostic);
    } else {
      for (const diagnostic of diagnostics) {
        printDiagnostic(diagnostic);
        printNote("");
      }
      const found = `${counted(errors, "error")}, ${counted(warnings, "warning")}`;
      printNote(`Checked ${counted(files.length, "file")}: ${found}.`);
      const lacksNames = diagnostics.some(({ code }) => LACKING.includes(code));
      const loader = lacksNames && paths.length === 1 ? loaderOf(paths[0]) : undefined;
      if (loader) {
        printNote(`${loader} loads this file, and may define what it lacks: check that one.`);
      }
    }
    return errors > 0 || (options.strict && warnings > 0) ? Exit.failed : Exit.done;
  },
});
