/** Making, adding, renaming and deleting files, and moving them all in or out as a zip. */
import type { ChangeSpec } from "@codemirror/state";
import { counted } from "../../core/tools/mod.ts";
import { button, element } from "../dom.ts";
import { packFiles, unpackFiles } from "./files/archive.ts";
import type { BrowserStore } from "./files/browser_store.ts";
import { baseName, isPortable, isText, kindOf, LARGEST_FILE } from "./files/kinds.ts";
import { messageOf } from "./files/store.ts";
import type { StoryFile } from "./files/story_file.ts";
import type { Project } from "./project.ts";
import { renamings, withInclude, withoutIncludes } from "./text/paths.ts";
import type { TextPane } from "./text/text_pane.ts";
import { ask, chooseFiles, download, notify, textField } from "./ui/dialogs.ts";

const folded = (name: string): string => name.normalize().toLowerCase();

const someOf = (names: readonly string[]): string =>
  names.slice(0, 3).join(", ") + (names.length > 3 ? ` and ${names.length - 3} more` : "");

export class FileActions {
  readonly #project: Project;
  readonly #pane: TextPane;
  /** Absent if the files are on the disk. */
  readonly #store: BrowserStore | undefined;

  constructor(project: Project, pane: TextPane, store: BrowserStore | undefined) {
    [this.#project, this.#pane, this.#store] = [project, pane, store];
  }

  readonly create = (): void => {
    const { folder, entry } = this.#project;
    const [field, input] = textField("Name", this.#pane.name?.replace(/[^/]*$/, "") ?? "");
    const included = element("input", { type: "checkbox", checked: "" });
    const entryText = (): string => folder.files.get(entry!)?.text ?? "";
    const canInclude = entry !== undefined && !entry.includes("/") && withInclude(entryText(), "");
    const offer = element("label", {}, included, ` Include it in ${entry}, as a part of the story`);
    input.addEventListener("input", () => {
      included.disabled = (kindOf(input.value.trim()) ?? "story") !== "story";
    });
    const make = async (): Promise<void> => {
      const name = this.#checked(input.value, ".ans");
      if (!isText(name)) {
        throw new Error(
          "A new file is a story's (.ans), a style sheet (.css) or a drawing (.svg).",
        );
      }
      await folder.add(name, new Blob([]));
      const change = canInclude && included.checked && withInclude(entryText(), name);
      if (change && kindOf(name) === "story") {
        this.#pane.change(entry, () => change, { isUndoable: false });
      }
      this.#open(name);
    };
    ask({
      title: "New file",
      content: canInclude ? [field, offer] : [field],
      accept: ["Make it", make],
    });
    input.setSelectionRange(input.value.length, input.value.length);
  };

  readonly rename = (): void => {
    const [{ folder }, old] = [this.#project, this.#pane.name];
    if (old === undefined) return;
    const [field, input] = textField("Name", old);
    const rename = async (): Promise<void> => {
      if (input.value === old) return;
      const name = this.#checked(input.value, /\.[^./]*$/.exec(old)![0]);
      if (kindOf(name) !== kindOf(old)) throw new Error("It has to stay the same kind of file.");
      await folder.rename(old, name);
      this.#open(name);
      const changed = this.#changeAll((file) => renamings(file, old, name));
      if (changed.length > 0) notify(`The path was changed in ${someOf(changed)}.`);
    };
    ask({ title: `Rename ${old}`, content: [field], accept: ["Rename", rename] });
    input.setSelectionRange(old.length - baseName(old).length, old.lastIndexOf("."));
  };

  readonly remove = (): void => {
    const { name } = this.#pane;
    if (name === undefined) return;
    const remove = async (): Promise<void> => {
      await this.#project.folder.remove(name);
      const changed = this.#changeAll((file) => withoutIncludes(file, name));
      if (changed.length > 0) notify(`Its include line was taken out of ${someOf(changed)}.`);
    };
    ask({
      title: `Delete ${name}?`,
      content: ["It goes to no bin, and cannot be brought back."],
      accept: ["Delete", remove],
    });
  };

  readonly choose = (): void => chooseFiles({ multiple: "" }, this.add);

  /** For files that were chosen or dropped. None replaces another. */
  readonly add = async (files: readonly File[]): Promise<void> => {
    if (this.#store && files.length === 1 && /\.zip$/i.test(files[0].name)) {
      return await this.#import(files[0]);
    }
    const refusals: string[] = [];
    for (const file of files) {
      try {
        if (file.size > LARGEST_FILE) throw new Error(`It is over ${LARGEST_FILE / 1e6} MB.`);
        const name = this.#checked(file.name, "");
        await this.#project.folder.add(name, new Blob([await file.arrayBuffer()]));
        this.#pane.show(name);
      } catch (error) {
        refusals.push(`${file.name} was not added. ${messageOf(error)}`);
      }
    }
    if (refusals.length > 0) notify(refusals.slice(0, 3).join(" "), { stays: true });
  };

  readonly download = async (): Promise<void> => {
    const { folder, name } = this.#project;
    download(`${name}-files.zip`, await packFiles(folder.files.values()));
  };

  readonly chooseArchive = (): void =>
    chooseFiles({ accept: ".zip" }, ([archive]) => this.#import(archive));

  async #import(archive: File): Promise<void> {
    try {
      const { files, skipped } = unpackFiles(new Uint8Array(await archive.arrayBuffer()));
      const replace = async (): Promise<void> => {
        await this.#project.folder.replace(() => this.#store!.replaceAll(files));
        // The old story's game may keep its place until the last moment.
        addEventListener("pagehide", () => this.#project.preferences.write("bookmark", undefined));
        location.reload();
      };
      ask({
        title: `Import ${archive.name}?`,
        content: [
          `Its ${counted(files.size, "file")} will replace all that is in the editor now.`,
          ...skipped.length > 0 ? [`Left out, as no story's files: ${someOf(skipped)}.`] : [],
          button({ class: "plain" }, this.download, "Download the present files first"),
        ],
        accept: ["Replace them", replace],
      });
    } catch (error) {
      notify(`${archive.name} was not imported. ${messageOf(error)}`, { stays: true });
    }
  }

  /** Gives the names of the files that changed. Undo would part the text from the files it names. */
  #changeAll(changesIn: (file: StoryFile) => ChangeSpec[]): string[] {
    return [...this.#project.folder.files.values()].flatMap((file) => {
      const changes = changesIn(file);
      if (changes.length === 0) return [];
      this.#pane.change(file.name, () => changes, { isUndoable: false });
      return [file.name];
    });
  }

  /** The dialog gives the focus back to where it was as it closes, so this comes after. */
  #open(name: string): void {
    this.#pane.show(name);
    setTimeout(() => this.#pane.view.focus());
  }

  /** Throws unless it is a free name, and one that every system takes. */
  #checked(typed: string, extension: string): string {
    const bare = typed.trim().replaceAll("\\", "/").normalize();
    if (baseName(bare) === "") throw new Error("Give the file a name.");
    const name = kindOf(bare) ? bare : bare + extension;
    if (kindOf(name) === undefined) {
      throw new Error(
        extension
          ? "The name must lead down from the story's folder, and no part of it may start with a dot."
          : "The editor takes stories, translations, style sheets, pictures, sounds and fonts.",
      );
    }
    if (!isPortable(name)) throw new Error('Windows would not take that name. Avoid < > : " | ? *');
    const twin = this.#project.folder.names.find((other) => folded(other) === folded(name));
    if (twin !== undefined) throw new Error(`There is a file ${twin} already.`);
    return name;
  }
}
