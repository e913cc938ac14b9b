/** `anselme compile`: packs a story into a web page or an executable. */
import { Buffer } from "node:buffer";
import { mkdirSync } from "node:fs";
import { dirname, extname } from "node:path";
import process from "node:process";
import { gatherStory } from "../compile/gather.ts";
import { buildStandalone } from "../compile/executable.ts";
import { defaultTitle, saveNameFor } from "../compile/names.ts";
import { editionOf, type Pack } from "../../core/tools/mod.ts";
import { renderPage } from "../compile/page.ts";
import { defineCommand, type OptionValues } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { commonOptions, listOption, readingOptions, textOption } from "../frame/options.ts";
import { printDiagnostic, printNote } from "../io/report.ts";
import { fileError } from "../io/system_error.ts";
import { writeFileAtomic } from "../io/write.ts";
import { identityOf } from "../story/identity.ts";
import { locateStory, STORY_ARGUMENT } from "../story/locate.ts";
import type { ProjectFlags } from "../story/project.ts";

const specs = {
  output: textOption("-o, --output <file>", "what to write: a web page if it ends in .html"),
  include: listOption("--include <glob>", "also pack these files, for paths that are computed"),
  translations: listOption(
    "--translation <[tag=]file>",
    "add a language (.ans, .po or .csv); give it once for each",
  ),
  title: textOption("--title <text>", "the story's title (default: from its file or folder)"),
  saveName: textOption("--save-name <name>", "what saves are filed under (default: the title)"),
  id: commonOptions.id,
  locale: { ...commonOptions.locale, help: "the language that the story is written in" },
  seed: commonOptions.seed,
  ...readingOptions,
};

/** Prints the story's faults, and gives nothing if one is an error. */
async function packStory(
  file: string,
  options: Omit<OptionValues<typeof specs>, keyof ProjectFlags> & ProjectFlags,
  onRead: (path: string) => void,
): Promise<Pack | undefined> {
  const gathered = await gatherStory(file, { ...options, onRead }, printDiagnostic);
  if (gathered === undefined) return undefined;
  const { id, stdlib, seed, limits } = options;
  const title = options.title?.trim() || defaultTitle(file);
  const saveName = saveNameFor(options.saveName ?? title);
  const edition = editionOf([gathered.entry, gathered.host, ...gathered.files]);
  return { ...gathered, title, saveName, id, edition, stdlib, seed, limits };
}

function refuseToReplace(output: string, inputs: readonly string[]): void {
  const identity = identityOf(output);
  const isInput = identity !== undefined && inputs.some((path) => identityOf(path) === identity);
  if (isInput || /\.(ans|po|csv)$/i.test(output)) {
    throw new UsageError(
      `${output} is the name of a story's source, which \`compile\` will not write over.`,
      "name a web page, as in `-o story.html`, or an executable, as in `-o story`",
    );
  }
}

function write(output: string, content: Uint8Array, mode?: number): void {
  try {
    mkdirSync(dirname(output), { recursive: true });
  } catch (error) {
    throw fileError("write", output, error);
  }
  writeFileAtomic(output, content, { mode });
}

function describe({ title, files, languages }: Pack, bytes: number): string {
  const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
  const count = files.length === 0 ? "1 file" : `${files.length + 1} files`;
  return `"${title}", ${count}, ${languages.map(({ name }) => name).join(" / ")}, ${size}`;
}

export const command = defineCommand({
  summary: "make a story into a web page or a standalone executable",
  details: "Checks the story, then packs it with all that it loads and with its translations.",
  arguments: STORY_ARGUMENT,
  options: specs,
  examples: [
    'anselme compile story.ans -o story.html --title "The Ferry" --translation fr.po',
    'anselme compile story.ans -o ferry --include "chapters/*.ans"',
  ],
  async run([path], flags): Promise<ExitCode> {
    const { file, project, ...located } = await locateStory(path, flags);
    const options = { ...located.options, ...project?.packingOptions() };
    if (!options.output) {
      throw new UsageError(
        "`compile` needs to know what to write.",
        "add `-o story.html` for a web page, or `-o story` for an executable",
      );
    }
    if (file === "-") throw new UsageError("`compile` needs a file, not standard input.");
    const isPage = /^\.html?$/i.test(extname(options.output));
    const needsExtension = !isPage && process.platform === "win32";
    const output = needsExtension ? options.output.replace(/(\.exe)?$/i, ".exe") : options.output;
    const inputs = project ? [project.file] : [];
    const pack = await packStory(file, options, (path) => inputs.push(path));
    if (pack === undefined) {
      printNote(`The story has errors, so ${output} was not written.`);
      return Exit.failed;
    }
    refuseToReplace(output, inputs);
    const content = isPage ? Buffer.from(await renderPage(pack)) : await buildStandalone(pack);
    write(output, content, isPage ? undefined : 0o755);
    printNote(`Wrote ${output}: ${describe(pack, content.length)}.`);
    if (!options.title?.trim()) {
      printNote("hint: that title is taken from the path; give the story its own with --title");
      if (options.id !== undefined && options.saveName === undefined) {
        printNote(
          `hint: saves are filed under it, whatever the --id; to keep them when the path changes, add --save-name ${pack.saveName}`,
        );
      }
    }
    return Exit.done;
  },
});
