#!/usr/bin/env node
/** The `anselme` command. */
import process from "node:process";
import { commands } from "./commands/table.ts";
import { dispatch } from "./frame/arguments.ts";
import { runProcess } from "./frame/process.ts";

runProcess(() => dispatch(commands, process.argv.slice(2)));
