/** The program of a compiled story: `play`, with the story inside and a place for its saves. */
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { visible } from "../../mod.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { ensureFolder } from "../io/folders.ts";
import { commonOptions } from "../frame/options.ts";
import { runProcess } from "../frame/process.ts";
import { printFailure, printNote } from "../io/report.ts";
import { isInteractive, useColor, writeOut } from "../io/streams.ts";
import { fileError, messageOf } from "../io/system_error.ts";
import { writeFileAtomic } from "../io/write.ts";
import { playStory } from "../player/play.ts";
import { packedFiles, Story } from "../story/story.ts";
import { askChoice } from "../terminal/choice_prompt.ts";
import { Keyboard, REDRAW } from "../terminal/keyboard.ts";
import { dataFolder } from "../io/data_folder.ts";
import { inheritSave } from "./former_saves.ts";
import { languageFor, type Pack, type StoryLanguage } from "../../core/tools/mod.ts";

const SAVE_FILE = "save.json";
const LANGUAGE_FILE = "language";

const OPTIONS = {
  language: { type: "string" },
  save: { type: "string" },
  choose: { type: "string" },
  answer: { type: "string", multiple: true },
  help: { type: "boolean", short: "h" },
} as const;

interface Arguments {
  readonly language?: string;
  readonly save?: string;
  readonly choose?: number[];
  readonly answer?: string[];
  readonly help?: boolean;
}

function readArguments(): Arguments {
  try {
    const { choose, ...others } =
      parseArgs({ args: process.argv.slice(2), options: OPTIONS }).values;
    return { ...others, choose: commonOptions.choose.parse!(choose ?? "", undefined) };
  } catch (error) {
    throw new UsageError(messageOf(error), "add --help to see the usage");
  }
}

function listed(languages: readonly StoryLanguage[]): string {
  return languages.map(({ locale, name }) => `${locale} (${name})`).join(", ");
}

function usage({ title, languages }: Pack, save: string): string {
  return `${title}

Usage: ${basename(process.execPath)} [options]

Options:
  --language <tag>    play in this language from now on: ${listed(languages)}
  --save <file>       keep the game in this file (default: ${save})
  --choose <numbers>  answer the first choices, such as 1,3,2
  --answer <text>     type this at the next question; give it once for each
  -h, --help          show this help
`;
}

/** Without a folder to save in, the story can still be played. */
function makeFolder(folder: string): boolean {
  try {
    ensureFolder(folder);
    return true;
  } catch (error) {
    printNote(`${fileError("write", folder, error).message} The game will not be saved.`);
    return false;
  }
}

function rememberedLanguage(folder: string): string[] {
  try {
    return [readFileSync(join(folder, LANGUAGE_FILE), "utf8").trim()];
  } catch {
    return [];
  }
}

function rememberLanguage(folder: string, { locale }: StoryLanguage): void {
  try {
    ensureFolder(folder);
    writeFileAtomic(join(folder, LANGUAGE_FILE), `${locale}\n`);
  } catch {
    // The player is asked again next time.
  }
}

function systemLanguage(languages: readonly StoryLanguage[]): StoryLanguage {
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  const locale = LC_ALL || LC_MESSAGES || LANG || Intl.DateTimeFormat().resolvedOptions().locale;
  return languageFor(languages, [locale.replace(/[.@].*/, "")]) ?? languages[0];
}

/** The one asked for, else the one used last; the first time, a player at a terminal is asked. */
async function pickLanguage(
  { languages }: Pack,
  asked: string | undefined,
  folders: readonly string[],
): Promise<StoryLanguage | ExitCode> {
  const wanted = asked === undefined ? folders.flatMap(rememberedLanguage) : [asked];
  let language = languageFor(languages, wanted);
  if (asked === undefined) {
    if (language) return language;
    const likely = systemLanguage(languages);
    if (languages.length === 1 || !isInteractive()) return likely;
    const names = languages.map(({ name: text }) => ({ text, parts: [{ text, tags: {} }] }));
    const prompt = { color: useColor("stdout"), cursor: languages.indexOf(likely) };
    const answer = await askChoice(names, prompt);
    if (!("pick" in answer)) return answer.action === "interrupt" ? Exit.interrupted : Exit.done;
    language = languages[answer.pick];
  }
  if (!language) {
    throw new UsageError(`This story is not in "${asked}".`, `it is in ${listed(languages)}`);
  }
  rememberLanguage(folders[0], language);
  return language;
}

async function play(pack: Pack): Promise<ExitCode> {
  const { entry, host, stdlib, limits, seed, lineIds, id, edition } = pack;
  const { language: wanted, choose, answer, help, save: ownSave } = readArguments();
  const { platform, env } = process;
  const folders = [pack.idName ?? [], pack.saveName].flat()
    .map((name) => dataFolder(name, { platform, env, home: homedir() }));
  const [folder, former] = folders;
  const usualSave = join(folder, SAVE_FILE);
  if (help) {
    writeOut(visible(usage(pack, usualSave)));
    return Exit.done;
  }
  const language = await pickLanguage(pack, wanted, folders);
  if (typeof language === "number") return language;
  const { translation, locale } = language;
  const files = packedFiles(Object.fromEntries(pack.files.map(({ name, text }) => [name, text])));
  // Warnings about the source were for its writer, who has seen them.
  const settings = { stdlib, limits, seed, lineIds, id, edition, locale, warn: (): void => {} };
  const story = new Story({ entry, host, translation, files, origins: pack.origins }, settings);
  const save = ownSave ?? (makeFolder(folder) ? usualSave : undefined);
  if (former && save === usualSave) inheritSave(join(former, SAVE_FILE), save, story);
  return await playStory(story, { save, choose, answer });
}

/** Windows closes a double-clicked program's window at its end, with the last lines unread. */
async function playInOwnWindow(pack: Pack): Promise<ExitCode> {
  const code = await play(pack).catch(printFailure);
  if (code === Exit.interrupted) return code;
  const keyboard = new Keyboard();
  printNote("\nPress any key to close.");
  while (await keyboard.next() === REDRAW);
  keyboard.close();
  return code;
}

export function playPack(pack: Pack): void {
  // Only the lack of arguments tells a double click from a shell.
  const mayBeClicked = process.platform === "win32" && process.argv.length <= 2 && isInteractive();
  runProcess(() => mayBeClicked ? playInOwnWindow(pack) : play(pack));
}
