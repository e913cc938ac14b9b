/** `anselme lsp`: the language server, on standard input and output. */
import process from "node:process";
import { createConnection } from "vscode-languageserver/node";
import { startServer } from "../../web/lsp/server.ts";
import { defineCommand } from "../frame/command.ts";
import type { ExitCode } from "../io/exit.ts";
import { commonOptions, switchOption } from "../frame/options.ts";
import { printNote } from "../io/report.ts";
import { isTerminal } from "../io/streams.ts";
import { Disk } from "../lsp/disk.ts";

export const command = defineCommand({
  summary: "give an editor faults, completion and help as you type",
  details: "Speaks the Language Server Protocol on standard input and output. An editor starts it.",
  options: {
    stdlib: commonOptions.stdlib,
    stdio: switchOption("--stdio", "changes nothing; some editors always pass it"),
  },
  examples: ["anselme lsp"],
  run(_, { stdlib: language, limits }): Promise<ExitCode> {
    if (isTerminal("stdin")) printNote("This command is for an editor to start. Ctrl-D ends it.");
    const connection = createConnection(process.stdin, process.stdout);
    startServer(connection, new Disk(limits), { language, limits });
    // The connection ends the process, with the code that the protocol asks for.
    return new Promise(() => {});
  },
});
