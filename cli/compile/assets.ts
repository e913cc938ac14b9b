/** The files that go with a page: inside it, or beside it in an archive. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { extname } from "node:path";
import type { Diagnostic } from "../../mod.ts";
import { mediaKindOf, mediaTypeOf, type Pack } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { readBytes } from "../io/read.ts";
import { findMedia, MediaFolder, surveyOf } from "../story/media.ts";
import type { Story } from "../story/story.ts";

/** A page must fit in one string, in base 64, and an archive in memory. */
const MOST_BYTES = { inside: 200e6, beside: 1000e6 };

const COMPUTED = {
  code: "computed-path",
  message: "The name of this file is only known when the story runs.",
  hint: 'pack the files that it can be, as in `--include "pictures/*.png"`',
};

export class Assets {
  /** By name, the files that lie beside the page. */
  readonly beside = new Map<string, Uint8Array>();
  /** By real path. */
  readonly addresses = new Map<string, string>();
  readonly #isArchive: boolean;
  readonly #bytes = { inside: 0, beside: 0 };

  constructor(isArchive: boolean) {
    this.#isArchive = isArchive;
  }

  /** Packs the file, and gives the address at which the page finds it. */
  add(path: string): string {
    if (!this.addresses.has(path)) this.addresses.set(path, this.#pack(path));
    return this.addresses.get(path)!;
  }

  #pack(path: string): string {
    const type = mediaTypeOf(path)!;
    // As a file on the host, an SVG could be opened by itself, and would then run its scripts.
    const place = this.#isArchive && type !== "image/svg+xml" ? "beside" : "inside";
    const bytes = readBytes(path, MOST_BYTES[place] - this.#bytes[place]);
    if (bytes === undefined) {
      throw new UsageError(
        `With ${path}, the story's files come to more than ${MOST_BYTES[place] / 1e6} MB.`,
        this.#isArchive ? "make some of them smaller" : "write an archive, with `-o game.zip`",
      );
    }
    this.#bytes[place] += bytes.length;
    if (place === "inside") return `data:${type};base64,${Buffer.from(bytes).toString("base64")}`;
    // Such a name is safe on every host, and changes with the content, so no cache is out of date.
    const digest = createHash("sha256").update(bytes).digest("hex").slice(0, 16);
    const name = `media/${digest}${extname(path).toLowerCase()}`;
    this.beside.set(name, bytes);
    return name;
  }
}

/** The real path of each picture and sound, by the name that the story gives it. */
export function mediaOf(
  story: Story,
  { languages }: Pick<Pack, "languages">,
  warn: (warning: Diagnostic) => void,
): Map<string, string> {
  const survey = surveyOf(story, languages.flatMap(({ translation }) => translation ?? []));
  const { paths, warnings } = findMedia(story, survey);
  warnings.forEach(warn);
  const folder = new MediaFolder(story);
  for (const name of story.includedMedia) {
    const found = folder.find(name, mediaKindOf(name)!);
    if (typeof found !== "string") throw new UsageError(found.message, found.hint);
    if (mediaKindOf(name) !== "font") paths.set(name, found);
  }
  const included = new Set([...story.includedMedia].map(mediaKindOf));
  for (const { kind, file, warning } of survey.uses) {
    if (file !== undefined || included.has(kind)) continue;
    if (folder.namesOf(kind).some((name) => !paths.has(name))) {
      warn(story.locate(warning(COMPUTED)));
    }
  }
  if (languages.length > 1) survey.plainAlts.forEach((warning) => warn(story.locate(warning)));
  return paths;
}
