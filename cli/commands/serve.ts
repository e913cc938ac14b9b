/** `anselme serve`: starts the JSON-RPC server on standard input and output. */
import { parse } from "../../mod.ts";
import { defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode } from "../io/exit.ts";
import { commonOptions, textOption } from "../frame/options.ts";
import { bytesFor } from "../io/read.ts";
import { printNote } from "../io/report.ts";
import { isTerminal, writeOut } from "../io/streams.ts";
import { FramedConnection } from "../server/framing.ts";
import { Server } from "../server/server.ts";
import { Input, readChunk } from "../server/transport.ts";
import { StoryFolder } from "../story/folder.ts";
import { readTranslation } from "../story/translation/read.ts";

export const command = defineCommand({
  summary: "let a game engine drive stories over JSON-RPC",
  details: "Reads JSON-RPC 2.0 from standard input, one message a line or with Content-Length\n" +
    "headers, answers the same way on standard output, and ends when the input does.\n" +
    "What stories print goes to standard error.",
  options: {
    root: textOption("--root <folder>", "where stories and translations are read (default: here)"),
    seed: commonOptions.seed,
    translation: commonOptions.translation,
    locale: commonOptions.locale,
  },
  examples: [
    "anselme serve --root stories",
    `echo '{"jsonrpc":"2.0","id":1,"method":"state","params":["main"]}' | anselme serve`,
  ],
  async run(_, options): Promise<ExitCode> {
    const { root = ".", seed, translation: path, limits } = options;
    const folder = new StoryFolder(root, options);
    const read = path === undefined ? undefined : await readTranslation(path, options, { root });
    const translation = read && parse(read.text, path, { limits });
    if (isTerminal("stdin")) printNote("Waiting for JSON-RPC messages, one a line. Ctrl-D ends.");
    new Server(
      new FramedConnection(new Input(readChunk), writeOut, bytesFor(limits.saveSize)),
      { folder, limits, seed, locale: options.locale ?? read?.locale, translation },
    ).serve();
    return Exit.done;
  },
});
