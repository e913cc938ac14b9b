/** The files that a page can hold. No other kind is packed, whatever a story names. */

const TYPES: ReadonlyMap<string, string> = new Map(Object.entries({
  png: "image/png",
  jpg: "image/jpeg",
  jpeg: "image/jpeg",
  gif: "image/gif",
  webp: "image/webp",
  avif: "image/avif",
  svg: "image/svg+xml",
  mp3: "audio/mpeg",
  ogg: "audio/ogg",
  opus: "audio/ogg",
  wav: "audio/wav",
  m4a: "audio/mp4",
  flac: "audio/flac",
  woff2: "font/woff2",
  woff: "font/woff",
  ttf: "font/ttf",
  otf: "font/otf",
}));

export type MediaKind = "image" | "audio" | "font";

/** By its extension. */
export function mediaTypeOf(file: string): string | undefined {
  return TYPES.get(/\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? "");
}

export function mediaKindOf(file: string): MediaKind | undefined {
  return mediaTypeOf(file)?.split("/")[0] as MediaKind | undefined;
}

/** `.png, .jpg, …` */
export function extensionsOf(...kinds: MediaKind[]): string {
  const all = [...TYPES.keys()].map((extension) => `.${extension}`);
  return all.filter((extension) => kinds.includes(mediaKindOf(extension)!)).join(", ");
}
