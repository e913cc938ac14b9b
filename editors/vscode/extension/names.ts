/** The names that the extension's code shares with its manifest and its build. */

export const LANGUAGE = "anselme";
export const PREVIEW_COMMAND = "anselme.openPreview";
export const LIBRARY_SETTING = "anselme.stdlib";

/** Bundles, in the extension's folder. */
export const FILES = {
  main: "extension.cjs",
  server: "server.cjs",
  worker: "worker.cjs",
  loader: "loader.js",
  player: "preview.js",
  style: "preview.css",
} as const;
