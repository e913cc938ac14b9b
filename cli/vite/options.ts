/** The plugin's options, and the commands' options that they stand for. */
import { dirname, isAbsolute, join, resolve } from "node:path";
import { type CheckOptions, defaultLimits } from "../../mod.ts";
import { PROJECT_FILE } from "../../core/tools/mod.ts";
import type { GatherOptions } from "../compile/gather.ts";
import { splitTranslation } from "../compile/languages.ts";
import { UsageError } from "../io/exit.ts";
import { projectOf } from "../story/locate.ts";

/** Paths lead from the folder of the imported story. Each option overrides its project's. */
export interface AnselmeOptions extends Pick<CheckOptions, "globals" | "language" | "limits"> {
  /** A script whose exports stand in for what the game defines. It is checked against, never run. */
  readonly host?: string;
  /** `.po`, `.xlsx`, `.csv` or `.ans` files, each as `FILE` or `TAG=FILE`. */
  readonly translations?: readonly string[];
  /** Patterns of more files to bundle, for paths that the story computes. They lead from `root`. */
  readonly include?: readonly string[];
  /** The folder below which `load` reads. */
  readonly root?: string;
  /** The language that the story is written in, as a BCP 47 tag. */
  readonly locale?: string;
  /** The story's identity in saves. */
  readonly id?: string;
  /** Whether a warning counts as an error. */
  readonly strict?: boolean;
}

const KINDS: Readonly<Record<keyof AnselmeOptions, string>> = {
  host: "a string",
  globals: "an object",
  translations: "a list of strings",
  include: "a list of strings",
  root: "a string",
  locale: "a string",
  id: "a string",
  language: "a string",
  limits: "an object",
  strict: "a boolean",
};

function kindOf(value: unknown): string {
  if (!Array.isArray(value)) return typeof value === "object" ? "an object" : `a ${typeof value}`;
  return value.every((item) => typeof item === "string") ? "a list of strings" : "a list";
}

/** A configuration file's types are seldom checked. */
function ensureOptions(options: AnselmeOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(KINDS, name)) {
      const hint = `its options are ${Object.keys(KINDS).join(", ")}`;
      throw new UsageError(`The plugin has no option \`${name}\`.`, hint);
    }
    const kind = KINDS[name as keyof AnselmeOptions];
    if (value === undefined || (value !== null && kindOf(value) === kind)) continue;
    throw new UsageError(`The plugin's option \`${name}\` must be ${kind}.`);
  }
}

export function gatherOptions(entry: string, options: AnselmeOptions): GatherOptions {
  ensureOptions(options);
  const { host, root, include, locale, id, translations, globals = {} } = options;
  const beside = (path: string): string => isAbsolute(path) ? path : join(dirname(entry), path);
  return {
    host: host && beside(host),
    root: beside(root ?? "."),
    translations: translations?.map(splitTranslation).map(({ tag, path }) =>
      tag ? `${tag}=${beside(path)}` : beside(path)
    ),
    include,
    locale,
    id,
    globals,
    stdlib: options.language,
    limits: { ...defaultLimits, ...options.limits },
  };
}

/** The game names the very file that it wants, so only a project's entry gets all of its settings. */
export async function withProject(entry: string, options: GatherOptions): Promise<GatherOptions> {
  // One that appears beside the story counts too.
  options.onRead?.(resolve(entry, "..", PROJECT_FILE));
  const project = await projectOf(entry, options);
  if (project === undefined) return options;
  if (!project.isEntry(entry)) return { ...options, ...project.sharedOptions() };
  return { ...options, ...project.storyOptions(), translations: project.translations };
}

/** A message of the commands', with the plugin's options in the place of their flags. */
export function withoutFlags(text: string): string {
  return text
    .replace(/`--include (".*?")`/g, "`include: [$1]`")
    .replace(/`--translation (\w+)=.*`/g, '`translations: ["$1=FILE"]`')
    .replace(/`--max-[a-z-]+`/g, "`limits`")
    .replace(/--(include|root|locale)\b/g, "$1");
}
