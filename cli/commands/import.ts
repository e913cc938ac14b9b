/** `anselme import`: hands its input to the importer of that kind. */
import { statSync } from "node:fs";
import { defineCommand } from "../frame/command.ts";
import { commonOptions, textOption } from "../frame/options.ts";
import { anselme1, anselme1Options } from "../import/anselme1.ts";
import { foreign, verifyOptions } from "../import/foreign.ts";
import { luaSave, luaSaveOptions } from "../import/lua_save.ts";
import { type ExitCode, UsageError } from "../io/exit.ts";
import { fileError } from "../io/system_error.ts";

/** The first that takes the input gets it. */
const IMPORTERS = [luaSave, ...foreign, anselme1];

export const command = defineCommand({
  summary: "convert a story of ink, Yarn or Anselme 1, or a Lua save",
  arguments: { "<input>": "what to convert" },
  options: {
    output: textOption("-o, --output <path>", "where to write the result"),
    force: commonOptions.force,
    ...verifyOptions,
    ...anselme1Options,
    ...luaSaveOptions,
  },
  examples: [
    "anselme import story.ink -o game --verify 100",
    "anselme import Game.yarnproject -o game",
    "anselme import old-game -o new-game",
    "anselme import old.ans -o new --dialect 23",
    "anselme import old.save -o new.save",
  ],
  async run([input], options): Promise<ExitCode> {
    try {
      statSync(input);
    } catch (error) {
      throw fileError("read", input, error);
    }
    const importer = IMPORTERS.find(({ takes }) => takes(input));
    if (importer === undefined) {
      const kinds = IMPORTERS.map(({ reads }) => reads).join(", or ");
      throw new UsageError(`Cannot import ${input}. It is not ${kinds}.`);
    }
    const { output, verify } = options;
    if (verify !== undefined && !importer.verifies) {
      throw new UsageError("--verify compares with inkjs, so it is only for a story of ink.");
    }
    if (output === undefined && verify !== undefined) {
      return (await import("../import/ink/verify.ts")).verify(input, verify, options);
    }
    if (output === undefined) {
      throw new UsageError("The result needs a name.", "add -o and the path to write to");
    }
    return await importer.run(input, { ...options, output });
  },
});
