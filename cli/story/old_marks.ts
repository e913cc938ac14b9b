/** The first look for Anselme 1. It is all that a story of Anselme 2 pays for the converter. */
import { dirname, join, resolve } from "node:path";
import {
  CONFIG_FILE,
  type Dialect,
  hasAnselme1Marks,
  hasAnselme2Marks,
  PROJECT_FILE,
} from "../../core/tools/mod.ts";
import { statOf } from "./find_project.ts";

const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;

/** The nearest `config.ans` in or above `folder`. A project is of Anselme 2, and ends the search. */
export function findConfig(folder: string): string | undefined {
  for (;; folder = join(folder, "..")) {
    if (isFile(join(folder, PROJECT_FILE))) return undefined;
    if (isFile(join(folder, CONFIG_FILE))) return join(folder, CONFIG_FILE);
    if (resolve(folder) === resolve(folder, "..")) return undefined;
  }
}

/** `path` is nothing for code that is in no file. */
export function mayBeOld(path: string | undefined, text: string, dialect?: Dialect): boolean {
  return dialect !== undefined || (!hasAnselme2Marks(text) && hasAnselme1Marks(text)) ||
    (path !== undefined && findConfig(dirname(path)) !== undefined);
}

export function mayBeOldGame(folder: string): boolean {
  return isFile(join(folder, CONFIG_FILE)) && !isFile(join(folder, PROJECT_FILE));
}
