/** The editor's script: opens the story's files, on the disk or in the browser, and shows them. */
import { starterFiles } from "../../core/tools/mod.ts";
import { element } from "../dom.ts";
import { dataBlock } from "../startup.ts";
import { Desk } from "./desk.ts";
import { BrowserStore } from "./files/browser_store.ts";
import { Folder } from "./files/folder.ts";
import { ServerStore } from "./files/server_store.ts";
import { messageOf } from "./files/store.ts";
import { Preferences } from "./preferences.ts";
import { Project } from "./project.ts";
import { guardDrafts } from "./saving.ts";
import type { EditorSetup } from "./setup.ts";
import { applyTheme } from "./theme.ts";

function starter(): Map<string, Uint8Array> {
  // Only a secure page has `randomUUID`.
  const id = [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36));
  const files = Object.entries(starterFiles("The Last Train", id.join("-")));
  return new Map(files.map(([name, text]) => [name, new TextEncoder().encode(text)]));
}

async function start(): Promise<void> {
  const setup: EditorSetup = JSON.parse(await dataBlock("setup"));
  const store = setup.folder ? undefined : new BrowserStore(starter());
  const folder = new Folder(store ?? new ServerStore());
  await folder.refresh();
  if (folder.failure) throw new Error(folder.failure);
  const preferences = new Preferences(setup.folder?.path ?? "browser");
  const project = new Project(folder, setup.folder?.name || "story", preferences);
  guardDrafts(project);
  new Desk(setup, project, store).open();
  folder.follow();
}

applyTheme();
start().catch((error) => {
  const words = [element("h1", {}, "The editor cannot start"), element("p", {}, messageOf(error))];
  document.body.append(element("main", { class: "failure" }, ...words));
});
