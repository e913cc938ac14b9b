/** `anselme compile`: packs a story into a web page, an archive or an executable. */
import { Buffer } from "node:buffer";
import { extname } from "node:path";
import process from "node:process";
import { buildArchive } from "../compile/archive.ts";
import { defaultTitle } from "../compile/names.ts";
import { Assets } from "../compile/assets.ts";
import { targetOfProgram } from "../compile/binary_format.ts";
import { buildStandalone } from "../compile/executable.ts";
import { counted, type Pack } from "../../core/tools/mod.ts";
import { renderPage } from "../compile/page.ts";
import { LARGE_PAGE, packStory } from "../compile/pack.ts";
import { pageCode } from "../compile/players.ts";
import { executableName, targetNamed, targetOfOutput } from "../compile/targets.ts";
import { defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import {
  commonOptions,
  listOption,
  readingOptions,
  textOption,
  valueOption,
} from "../frame/options.ts";
import { printDiagnostic, printNote } from "../io/report.ts";
import { locateStory, STORY_ARGUMENT } from "../story/locate.ts";
import { Output } from "../story/output.ts";
import { ARCHIVE, EXECUTABLE, PAGE } from "../story/output_kinds.ts";

const specs = {
  output: textOption(
    "-o, --output <file>",
    "what to write: a web page if it ends in .html or .zip",
  ),
  force: commonOptions.force,
  target: valueOption(
    "--target <system>",
    "the executable's system: windows, macos-arm64, macos-x64 or linux",
    targetNamed,
  ),
  runtime: textOption("--runtime <file>", "Bun for that system, if npm did not install it"),
  css: textOption("--css <file>", "a style sheet for the page"),
  include: listOption("--include <glob>", "also pack these files, for paths that are computed"),
  translations: listOption(
    "--translation <[tag=]file>",
    "add a language (.po, .xlsx, .csv or .ans); give it once for each",
  ),
  title: textOption("--title <text>", "the story's title (default: from its file or folder)"),
  saveName: textOption(
    "--save-name <name>",
    "what saves are filed under, without --id (default: the title)",
  ),
  id: commonOptions.id,
  locale: { ...commonOptions.locale, help: "the language that the story is written in" },
  seed: commonOptions.seed,
  ...readingOptions,
};

function describe({ title, files, languages }: Pack, others: number, bytes: number): string {
  const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
  const count = counted(1 + files.length + others, "file");
  return `"${title}", ${count}, ${languages.map(({ name }) => name).join(" / ")}, ${size}`;
}

export const command = defineCommand({
  summary: "make a story into a web page or a standalone executable",
  details: "Checks the story, then packs it with all that it loads and with its translations.",
  arguments: STORY_ARGUMENT,
  options: specs,
  examples: [
    'anselme compile story.ans -o story.html --title "The Ferry" --translation fr.po',
    "anselme compile story.ans -o game.zip --css style.css",
    'anselme compile story.ans -o ferry --include "chapters/*.ans"',
    "anselme compile story.ans -o ferry.exe",
    "anselme compile story.ans -o ferry --target macos-arm64",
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
    const isArchive = /^\.zip$/i.test(extname(options.output));
    const isPage = isArchive || /^\.html?$/i.test(extname(options.output));
    if (isPage && (options.target ?? options.runtime) !== undefined) {
      throw new UsageError(
        `${options.output} is a web page, which plays on every system.`,
        "leave out --target and --runtime, or name an executable, as in `-o story`",
      );
    }
    const target = isPage ? undefined : targetOfOutput(options.output, options.target);
    const output = isPage ? options.output : executableName(options.output, target);
    const inputs = [file, project?.file, options.host, options.css, options.runtime];
    const kind = isArchive ? ARCHIVE : isPage ? PAGE : EXECUTABLE;
    const guarded = new Output(output, kind, {
      force: options.force,
      inputs: () => inputs,
      makesFolders: true,
    });
    const assets = new Assets(isArchive);
    const packing = { ...options, onRead: (path: string) => inputs.push(path), onShare: printNote };
    const packed = await packStory(file, packing, printDiagnostic, isPage ? assets : undefined);
    if (packed === undefined) {
      printNote(`The story has errors, so ${output} was not written.`);
      return Exit.failed;
    }
    guarded.check();
    const { pack, dressing } = packed;
    const page = isPage && renderPage(pack, dressing, await pageCode());
    const content = page === false
      ? await buildStandalone(pack, { target, runtime: options.runtime })
      : isArchive
      ? buildArchive(page, assets.beside)
      : Buffer.from(page);
    guarded.write(content, { mode: isPage ? undefined : 0o755 });
    const made = targetOfProgram(content);
    const system = made ? `, for ${made.label}` : "";
    printNote(
      `Wrote ${output}: ${describe(pack, assets.addresses.size, content.length)}${system}.`,
    );
    if (made && made.platform !== "win32" && process.platform === "win32") {
      printNote("hint: Windows cannot mark it as a program; players run `chmod +x` on it once");
    }
    if (isPage && !isArchive && content.length > LARGE_PAGE) {
      printNote("warning: this page is very large, and nothing plays until all of it has loaded");
      printNote("hint: with `-o game.zip`, each picture and sound is loaded when it is needed");
    }
    if (!options.title?.trim() && pack.title === defaultTitle(file)) {
      printNote("hint: that title is taken from the path; give the story its own with --title");
    } else if (isPage && options.id === undefined && options.saveName === undefined) {
      printNote("hint: give the story an --id, or it shares its saves with any game of this title");
    }
    return Exit.done;
  },
});
