/** `anselme import` for a save of the Lua implementation. */
import { Buffer } from "node:buffer";
import { AnselmeError } from "../../mod.ts";
import {
  type ImportedSave,
  importLuaSave,
  isLuaSave,
  type LuaSaveOptions,
} from "../../core/tools/import/lua/mod.ts";
import { counted } from "../../core/tools/mod.ts";
import { switchOption } from "../frame/options.ts";
import { Exit, UsageError } from "../io/exit.ts";
import { readBytes, readHead } from "../io/read.ts";
import { printNote } from "../io/report.ts";
import { isSameFile } from "../story/identity.ts";
import { Output } from "../story/output.ts";
import { IMPORTED_SAVE } from "../story/output_kinds.ts";
import type { Importer } from "./importer.ts";

export const luaSaveOptions = {
  skipUnsupported: switchOption(
    "--skip-unsupported",
    "leave out the keys of a Lua save that cannot be carried over",
  ),
};

function imported(path: string, most: number, options: LuaSaveOptions): ImportedSave {
  const refusal = (cause: string, hint?: string): UsageError =>
    new UsageError(`Cannot import ${path}. ${cause}`, hint);
  const bytes = readBytes(path, most);
  if (!bytes) throw refusal(`It is longer than --max-save-size, ${most} bytes.`);
  try {
    return importLuaSave(bytes, options);
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
    throw refusal(error.diagnostic.message, error.diagnostic.hint);
  }
}

export const luaSave: Importer<typeof luaSaveOptions> = {
  reads: "a save of the Lua implementation",
  // By its name too, so that a save with a damaged start is refused as a save.
  takes: (path) => isLuaSave(Buffer.from(readHead(path), "latin1")) || /\.sav(e)?$/i.test(path),
  run(path, { output: named, force, limits, skipUnsupported }) {
    if (/^\{\s*"format":\s*"anselme-/.test(readHead(path))) {
      throw new UsageError(`${path} is a save of this implementation, and needs no import.`);
    }
    if (isSameFile(path, named) && !force) {
      throw new UsageError(
        `${named} is the save to import, so it is left as it is.`,
        "name another file, such as new.save, or add --force to replace it and keep a backup",
      );
    }
    const output = new Output(named, IMPORTED_SAVE, { force, inputs: () => [path] });
    const { save, keys, warnings } = imported(path, limits.saveSize, { limits, skipUnsupported });
    output.write(save);
    for (const warning of warnings) printNote(`warning: ${warning}`);
    printNote(`Wrote ${named}, with ${counted(keys, "key")} of persistent data.`);
    return Exit.done;
  },
};
