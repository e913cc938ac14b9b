/** `anselme import` for a file or a game folder of Anselme 1. */
import { basename } from "node:path";
import { isAnselme1 } from "../../core/tools/import/mod.ts";
import { CONFIG_FILE } from "../../core/tools/mod.ts";
import { commonOptions } from "../frame/options.ts";
import { UsageError } from "../io/exit.ts";
import { filesBelow, readText } from "../io/read.ts";
import { convertFound, findOldFile, type Found, readGame } from "../story/anselme1.ts";
import { isFolder } from "../story/find_project.ts";
import { isSameFile } from "../story/identity.ts";
import type { OpenOptions } from "../story/open.ts";
import { writeConversion } from "./converted.ts";
import type { Importer } from "./importer.ts";

export const anselme1Options = {
  dialect: commonOptions.dialect,
  host: { ...commonOptions.host, help: "a script of Anselme 2 that defines the game's functions" },
};

const isScript = (path: string): boolean => /\.ans$/i.test(path);

function find(path: string, options: OpenOptions): Found | undefined {
  if (!isFolder(path)) {
    return findOldFile(path, { name: basename(path), text: readText(path, options) }, options);
  }
  const found = readGame(path, options);
  const { files, config } = found.story;
  const isOld = options.dialect !== undefined || config !== undefined ||
    [...files.values()].some((text) => isAnselme1(text, false, options.limits));
  return isOld ? found : undefined;
}

export const anselme1: Importer<typeof anselme1Options> = {
  reads: "a file or a game of Anselme 1",
  takes: (path) => filesBelow(path).some(isScript),
  run(path, options) {
    const found = find(path, options);
    if (found === undefined) {
      throw new UsageError(
        `${path} does not look like Anselme 1, so it is not converted.`,
        `if it is, name its dialect, as in \`--dialect 25\`, or put its ${CONFIG_FILE} beside it`,
      );
    }
    const { root, story: { files, isGame } } = found;
    if (isGame && isSameFile(root, options.output)) {
      throw new UsageError(`${options.output} is the game to import.`, "name another folder");
    }
    const host = options.host === undefined
      ? undefined
      : { name: options.host, text: readText(options.host, options) };
    const conversion = convertFound(found, host, options);
    const originals = [...files.keys()];
    return writeConversion({ conversion, root, originals }, { ...options, isProject: isGame });
  },
};
