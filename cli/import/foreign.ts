/** `anselme import` for each language in the table of formats. */
import { integerOption } from "../frame/options.ts";
import { Exit, UsageError } from "../io/exit.ts";
import { printNote } from "../io/report.ts";
import { formatOf, FORMATS } from "../story/formats.ts";
import { anselme1Options } from "./anselme1.ts";
import { writeConversion } from "./converted.ts";
import type { Importer } from "./importer.ts";

export const verifyOptions = {
  verify: integerOption("--verify <n>", "play a story of ink n times both ways, and compare"),
};

export const foreign: Importer<typeof verifyOptions>[] = FORMATS.map((format) => ({
  reads: `a story of ${format.name}`,
  takes: (path) => formatOf(path) === format,
  verifies: format.name === "ink",
  async run(path, options) {
    const stray = Object.keys(anselme1Options).find((name) =>
      Reflect.get(options, name) !== undefined
    );
    if (stray) throw new UsageError(`--${stray} is only for a story of Anselme 1.`);
    const imported = await (await format.load()).convert(path, options);
    const code = writeConversion(imported, { ...options, isProject: true });
    if (options.verify === undefined || code !== Exit.done) return code;
    printNote("");
    return (await import("./ink/verify.ts")).verify(path, options.verify, options);
  },
}));
