/** `anselme check`: reports the faults of stories without running them. */
import { dirname, join, resolve } from "node:path";
import { AnselmeError, type Diagnostic } from "../../mod.ts";
import { BAD_PROJECT, counted } from "../../core/tools/mod.ts";
import { defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { entriesIn, namesIn } from "../io/folders.ts";
import { commonOptions, readingOptions, switchOption } from "../frame/options.ts";
import { printDiagnostic, printNote } from "../io/report.ts";
import { writeJson } from "../io/streams.ts";
import { fileError } from "../io/system_error.ts";
import { checkStory } from "../story/check.ts";
import { findProject, isFolder } from "../story/find_project.ts";
import { includeFiles, type Pattern } from "../story/include.ts";
import { describeRole, isForeign, noProject } from "../story/locate.ts";
import { findMedia } from "../story/media.ts";
import { mayBeOldGame } from "../story/old_marks.ts";
import { type OpenOptions, openStory } from "../story/open.ts";
import { Project, type ProjectFlags } from "../story/project.ts";
import { filesReached } from "../story/reach.ts";
import type { Story } from "../story/story.ts";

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

const LOAD_ERRORS =
  /^(anselme1-|yarn-|ink-|undefined-name|already-defined|no-matching-function|file-not-found)/;
const LACKING = ["undefined-name", "unknown-scene", "unknown-pool"];

/** The stories below `folder`, those nearest the top first, as they tend to load the others. */
function storiesIn(folder: string): string[] {
  const files: string[] = [];
  const folders = [folder];
  for (const parent of folders) {
    let entries;
    try {
      entries = entriesIn(parent);
    } catch (error) {
      throw fileError("read", parent, error);
    }
    for (const entry of entries.sort((a, b) => a.name < b.name ? -1 : 1)) {
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isDirectory()) folders.push(join(parent, entry.name));
      else if (/\.ans$/i.test(entry.name)) files.push(join(parent, entry.name));
    }
  }
  return files;
}

/** A folder stands for the stories in it, and for its project. */
function targetsIn(folder: string, host: string | undefined): Target[] {
  const [stories, project] = [storiesIn(folder), findProject(folder)];
  if (stories.length === 0 && project === undefined) {
    throw new UsageError(`There is no .ans file in ${folder}.`);
  }
  const others = stories.filter((path) => host === undefined || resolve(path) !== resolve(host));
  return [...project ? [project] : [], ...others].map((path) => ({ path, folder }));
}

async function targetsOf(paths: readonly string[], options: OpenOptions): Promise<Target[]> {
  const targets: Target[] = [];
  for (const path of paths) {
    const isWhole = !isFolder(path) ||
      (await isForeign(path, options) && (mayBeOldGame(path) || storiesIn(path).length === 0));
    targets.push(...isWhole ? [{ path }] : targetsIn(path, options.host));
  }
  if (paths.length > 0) return targets;
  if (mayBeOldGame(".") && await isForeign(".", options)) return [{ path: "." }];
  const project = findProject(".");
  if (project === undefined) throw noProject(undefined);
  return targetsIn(dirname(project), options.host);
}

async function checkFile(path: string, options: ProjectFlags): Promise<Report> {
  const warnings: Diagnostic[] = [];
  let story: Story;
  try {
    story = await openStory(path, { ...options, warn: (warning) => warnings.push(warning) });
  } catch (error) {
    // A story in another language is refused as it is opened.
    if (!(error instanceof AnselmeError) || !LOAD_ERRORS.test(error.diagnostic.code)) throw error;
    return { diagnostics: [error.diagnostic], files: [resolve(path)] };
  }
  const diagnostics = checkStory(story);
  if (story.conversion) {
    const files = [
      path,
      ...story.conversion.files.slice(1).map(({ name }) => story.displayPath(name)),
    ];
    return {
      diagnostics: [...warnings, ...diagnostics],
      files: files.map((file) => resolve(file)),
    };
  }
  const root = options.root ?? join(path, "..");
  const included = checkIncluded(story, root, options.include ?? []);
  const files = [resolve(path), ...[...story.loaded.keys()].map((name) => resolve(root, name))];
  const media = findMedia(story).warnings;
  return { diagnostics: [...warnings, ...diagnostics, ...included, ...media], files };
}

/** The faults of the files that only a computed path leads to, as if the entry loaded them last. */
function checkIncluded(story: Story, root: string, patterns: readonly Pattern[]): Diagnostic[] {
  const reached = new Set([story.entry.name, story.host?.name, ...story.loaded.keys()]);
  includeFiles(story, root, patterns);
  const names = [...story.loaded.keys()].filter((name) =>
    !reached.has(name) && /\.ans$/i.test(name)
  );
  if (names.length === 0) return [];
  const known = new Set([...reached].map((name) => name && story.displayPath(name)));
  return checkStory(story, undefined, names).filter(({ file }) => !known.has(file));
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

/** Checks each project's story once, however many of its files are named. */
function projectChecker(options: OpenOptions): (target: Target) => Promise<Report | undefined> {
  const projects = new Map<string, Project | undefined>();
  const checked = new Set<Project>();
  return async (target) => {
    const { path, folder } = target;
    const file = await isForeign(path, options) ? undefined : findProject(path);
    if (file === undefined) return checkTarget(target, options);
    const key = resolve(file);
    try {
      if (!projects.has(key)) projects.set(key, new Project(file, options));
      const project = projects.get(key);
      if (project === undefined) return undefined;
      const role = project.roleOf(path);
      const news = folder === undefined || role === "apart"
        ? describeRole(path, role, project)
        : "";
      if (news) printNote(news);
      if (role === "apart") {
        return await checkTarget(target, { ...options, ...project.sharedOptions() });
      }
      if (checked.size === checked.add(project).size) return undefined;
      const report = await checkFile(project.entry, { ...options, ...project.storyOptions() });
      const diagnostics = [...project.missingFiles(), ...report.diagnostics];
      return { diagnostics, files: [key, ...report.files] };
    } catch (error) {
      if (!(error instanceof AnselmeError) || error.diagnostic.code !== BAD_PROJECT) throw error;
      // Without their settings, its files would only show faults that they do not have.
      projects.set(key, undefined);
      return { diagnostics: [error.diagnostic], files: [key] };
    }
  };
}

/** A file that another one loads is checked as part of that one, whose exports it may use. */
async function checkAll(targets: readonly Target[], options: OpenOptions): Promise<Report> {
  const covered = new Set<string>();
  const reports = new Map<string, Report>();
  const check = projectChecker(options);
  for (const target of targets) {
    const report = covered.has(resolve(target.path)) ? undefined : await check(target);
    if (report === undefined) continue;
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

/** A story in the same folder, or the one above, that loads `path`: the one that loads the most. */
function loaderOf(path: string, options: OpenOptions): string | undefined {
  try {
    const [loader] = [dirname(path), join(dirname(path), "..")]
      .flatMap((folder) => namesIn(folder).sort().map((name) => join(folder, name)))
      .filter((file) => /\.ans$/i.test(file) && resolve(file) !== resolve(path))
      .map((file) => ({
        file,
        reached: filesReached([file], options.root ?? dirname(file), options),
      }))
      .filter(({ reached }) => reached.some((file) => resolve(file) === resolve(path)))
      .sort((a, b) => b.reached.length - a.reached.length);
    return loader?.file;
  } catch {
    // This is only for a hint.
    return undefined;
  }
}

export const command = defineCommand({
  summary: "find a story's faults without running it",
  details:
    "Checks every branch, function and loaded file. A folder stands for the .ans files in it.",
  arguments: { "[files...]": "stories, or folders of them (default: the project here)" },
  options: {
    strict: switchOption("--strict", "fail on warnings too"),
    json: commonOptions.json,
    ...readingOptions,
  },
  examples: [
    "anselme check",
    "anselme check story.ans",
    "anselme check --strict --host game.ans stories/",
  ],
  async run(paths, options): Promise<ExitCode> {
    const { diagnostics, files } = await checkAll(await targetsOf(paths, options), options);
    const errors = diagnostics.filter(({ severity }) => severity === "error").length;
    const warnings = diagnostics.length - errors;
    if (options.json) {
      for (const { excerpt: _, ...diagnostic } of diagnostics) writeJson(diagnostic);
    } else {
      for (const diagnostic of diagnostics) {
        printDiagnostic(diagnostic);
        printNote("");
      }
      const some = (count: number, noun: string): string =>
        count ? counted(count, noun) : `no ${noun}s`;
      const found = `${some(errors, "error")}, ${some(warnings, "warning")}`;
      printNote(`Checked ${some(files.length, "file")}: ${found}.`);
      const lacksNames = diagnostics.some(({ code }) => LACKING.includes(code));
      const isAlone = paths.length === 1 && files[0] === resolve(paths[0]);
      const loader = lacksNames && isAlone ? loaderOf(paths[0], options) : undefined;
      if (loader) {
        printNote(`${loader} loads this file, and may define what it lacks: check that one.`);
      }
    }
    return errors > 0 || (options.strict && warnings > 0) ? Exit.failed : Exit.done;
  },
});
