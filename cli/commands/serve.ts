/** `anselme serve`: starts the JSON-RPC server on standard input and output. */
import { randomInt } from "node:crypto";
import { parse } from "../../mod.ts";
import { defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode } from "../io/exit.ts";
import { commonOptions, textOption } from "../frame/options.ts";
import { bytesFor } from "../io/read.ts";
import { printNote } from "../io/report.ts";
import { isTerminal, writeOut } from "../io/streams.ts";
import { Server } from "../server/server.ts";
import { inputByteLines } from "../server/transport.ts";
import { StoryFolder } from "../story/folder.ts";
import { readTranslation } from "../story/translation/read.ts";

export const command = defineCommand({
  summary: "let a game engine drive stories over JSON-RPC",
  details: "Reads one JSON-RPC 2.0 message a line from standard input, answers on standard\n" +
    "output, and ends when the input does. What stories print goes to standard error.",
  options: {
    root: textOption("--root <folder>", "where `run_file` and `load` may read (default: here)"),
    seed: commonOptions.seed,
    translation: commonOptions.translation,
    locale: commonOptions.locale,
  },
  examples: [
    "anselme serve --root stories",
    `echo '{"jsonrpc":"2.0","id":1,"method":"state","params":["main"]}' | anselme serve`,
  ],
  async run(_, options): Promise<ExitCode> {
    const { root = ".", seed = randomInt(2 ** 32), translation: path, limits } = options;
    const folder = new StoryFolder(root, options);
    const read = path === undefined ? undefined : await readTranslation(path, options, { root });
    const translation = read && parse(read.text, path, { limits });
    const lines = inputByteLines(bytesFor(limits.saveSize));
    if (isTerminal("stdin")) printNote("Waiting for JSON-RPC messages, one a line. Ctrl-D ends.");
    new Server(
      { receive: () => lines.next().value ?? undefined, send: (line) => writeOut(`${line}\n`) },
      { folder, limits, seed, locale: options.locale ?? read?.locale, translation },
    ).serve();
    return Exit.done;
  },
});
