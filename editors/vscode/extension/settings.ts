/** What the writer has set. */
import type * as vscode from "vscode";
import type { Settings } from "../../../web/lsp/server.ts";
import { LIBRARY_SETTING } from "./names.ts";

/** It is handed in, so that the tests need no VS Code. */
export type Api = typeof vscode;

export type Library = NonNullable<Settings["language"]>;

/** A settings file may hold anything. */
export function chosenLibrary({ workspace }: Api): Library {
  return workspace.getConfiguration().get(LIBRARY_SETTING) === "frFR" ? "frFR" : "enUS";
}
