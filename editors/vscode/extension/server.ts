/** The server of `anselme lsp`. Its arguments are the library, and then the channel to talk on. */
import process from "node:process";
import { createConnection } from "vscode-languageserver/node";
import { Disk } from "../../../cli/lsp/disk.ts";
import { defaultLimits } from "../../../mod.ts";
import { startServer } from "../../../web/lsp/server.ts";
import type { Library } from "./settings.ts";

startServer(createConnection(), new Disk(defaultLimits), { language: process.argv[2] as Library });
