/** `anselme import` for each language in the table of formats. */
import { formatOf, FORMATS } from "../story/formats.ts";
import { writeConversion } from "./converted.ts";
import type { Importer } from "./importer.ts";

export const foreign: Importer<Record<never, never>>[] = FORMATS.map((format) => ({
  reads: `a story of ${format.name}`,
  takes: (path) => formatOf(path) === format,
  async run(path, options) {
    const imported = await (await format.load()).convert(path, options);
    return writeConversion(imported, { ...options, isProject: true });
  },
}));
