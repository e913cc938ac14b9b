/** What the commands write, and how a file that an earlier run or release wrote is known again. */

export interface OutputKind {
  /** As in "notes.txt is not …". */
  readonly name: string;
  /** A name to suggest. */
  readonly example?: string;
  /** Those of a story's sources that suit it. */
  readonly extensions?: RegExp;
  /** Given `readHead` of a file. Without it, the command reads the file, and refuses what it cannot update. */
  readonly isOwn?: (head: string) => boolean;
}

function kind(name: string, example: string, start: RegExp): OutputKind {
  return { name, example, isOwn: (head) => start.test(head) };
}

export const PAGE = kind(
  "a page that `compile` wrote",
  "story.html",
  /^<!doctype html>[^]*content="default-src 'none'; script-src 'sha256-/,
);

export const EDITOR = kind(
  "a page that `edit` wrote",
  "editor.html",
  /^<!doctype html>[^]*<meta name="generator" content="anselme edit">/,
);

/** It is told from other zip archives by its first file, and by its date, which is always `!(`. */
export const ARCHIVE = kind("a game's archive", "game.zip", /^PK[^]{2,8}!\([^]{0,16}index\.html/);

/** Those of Linux, Windows and macOS. */
export const EXECUTABLE = kind(
  "an executable",
  "story.html for a web page",
  /^\x7fELF|^MZ[^]*This program|^\xcf\xfa\xed\xfe/,
);

export const GRAPH = kind(
  "a graph that `graph` wrote",
  "story.svg",
  /^digraph story \{|^flowchart TD\s+n0\b|^<\?xml[^>]*>\s*<svg [^>]*sans-serif" text-anchor="middle">/,
);

export const COVERAGE = kind("an LCOV file", "lcov.info", /^(TN:.*\s+)?SF:/);

/** A formatter or a licence may have put comments above it. */
export const HOST_TYPES = kind(
  "a module that `types` wrote",
  "host.ts",
  /^\/\/ Written by `anselme types`/m,
);

export const TRANSLATION: OutputKind = {
  name: "a translation",
  extensions: /\.(ans|po|csv|xlsx)$/i,
};

export const LINE_IDS: OutputKind = { name: "a file of line IDs" };

export const SAVE: OutputKind = { name: "a save" };

/** Once it has been played on from, it is a session's save. */
export const IMPORTED_SAVE = kind(
  "a save as `import` wrote it",
  "new.save",
  /^\{"format":"anselme-data","version":\d+,"imported":true/,
);

/** Its writer may have gone on working in it, so no file is taken for one that can be replaced. */
export const CONVERTED: OutputKind = {
  name: "a new file",
  extensions: /\.(ans|json|po|csv)$/i,
  isOwn: () => false,
};
