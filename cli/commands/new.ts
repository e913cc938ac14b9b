/** `anselme new`: writes a small game to start from. */
import { randomUUID } from "node:crypto";
import { lstatSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { starterFiles } from "../../core/tools/mod.ts";
import { defaultTitle } from "../compile/names.ts";
import { defineCommand } from "../frame/command.ts";
import { textOption } from "../frame/options.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { ensureFolder } from "../io/folders.ts";
import { printNote } from "../io/report.ts";
import { shellPath } from "../io/shell.ts";
import { errorCode, fileError } from "../io/system_error.ts";

/** A link that leads nowhere also takes its name. */
function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Writes all of the files or none, and replaces nothing. */
function writeNew(files: readonly (readonly [path: string, text: string])[]): void {
  const taken = files.find(([path]) => isTaken(path));
  if (taken) {
    throw new UsageError(
      `${taken[0]} already exists, so nothing was written.`,
      "name a new folder",
    );
  }
  files.forEach(([path, text], index) => {
    try {
      ensureFolder(dirname(path));
      writeFileSync(resolve(path), text, { flag: "wx" });
    } catch (error) {
      const isBegun = errorCode(error) !== "EEXIST" && isTaken(path);
      for (const [written] of files.slice(0, isBegun ? index + 1 : index)) rmSync(written);
      throw fileError("write", path, error);
    }
  });
}

export const command = defineCommand({
  summary: "start a project: a small game of several files, to change into your own",
  details: "The folder is made if it does not exist. No file is ever replaced.",
  arguments: { "<folder>": "where to write it" },
  options: { title: textOption("--title <text>", "the story's title (default: from the folder)") },
  examples: ["anselme new my-game"],
  run([folder], options): ExitCode {
    if (folder.trim() === "") throw new UsageError("Name a folder, as in `anselme new my-game`.");
    const title = options.title?.trim() || defaultTitle(join(folder, "main.ans"));
    const files = Object.entries(starterFiles(title, randomUUID()));
    writeNew(files.map(([name, text]) => [join(folder, name), text]));
    [
      `Made "${title}" in ${folder}: ${files.map(([name]) => name).join(", ")}.`,
      "",
      "Next, type:",
      ...resolve(folder) === resolve(".") ? [] : [`  cd ${shellPath(folder)}`],
      "  anselme play",
      "",
      "Then `anselme edit` opens it in the browser, to write with the game beside you.",
      "With an editor of your own, `anselme watch` replays it whenever you save.",
      "`anselme compile -o game.html` makes a web page of it.",
    ].forEach((line) => printNote(line));
    return Exit.done;
  },
});
