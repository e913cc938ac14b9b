/** Renaming the name at a cursor, which refuses with a reason wherever it cannot be sure. */
import { LSPErrorCodes, ResponseError, type WorkspaceEdit } from "vscode-languageserver";
import {
  changeOfMeaning,
  CheckedStory,
  complete,
  type Cursor,
  type Edit,
  editsFor,
  faultOfName,
  type Name,
  obstacleText,
  type Range,
} from "../../core/tools/editor/mod.ts";
import { folderOf, nameOf, pathFrom } from "./addresses.ts";
import { filesLoaded, projectAbove, readProject } from "./plans.ts";
import { toRange } from "./protocol.ts";
import type { Version } from "./story.ts";
import type { Texts } from "./texts.ts";
import type { Place } from "./workspace.ts";

const refusal = (message: string): Error => new ResponseError(LSPErrorCodes.RequestFailed, message);

export class Renaming {
  readonly #texts: Texts;
  readonly #version: Version;
  readonly #name: Name;
  readonly #names: readonly Name[];

  /** Throws the protocol's error if the name cannot be renamed. */
  constructor(texts: Texts, { version, name: file }: Place, cursor: Cursor) {
    const name = version.index!.nameAt(file, cursor);
    if (name === undefined) throw refusal("There is no name here to rename.");
    this.#texts = texts;
    this.#version = version;
    this.#name = name;
    if (version.story.plan.isSyntaxOnly) {
      this.#refuse("this file is a translation, or its anselme.json has a fault");
    }
    const names = version.index!.namesToRename(name);
    if (typeof names === "string") this.#refuse(obstacleText(names));
    this.#names = names;
    const outsider = this.#outsider();
    if (outsider) this.#refuse(`${outsider} may use it too, and is not part of this story`);
  }

  get prompt(): { range: Range; placeholder: string } {
    const { name, location } = this.#name;
    return { range: toRange(this.#version.pageOf(location.file), location), placeholder: name };
  }

  /** What the writer has still to do. */
  get caveat(): string | undefined {
    const [texts, { name }] = [this.#texts, this.#name];
    const folder = projectAbove(texts, this.#version.story.plan.root);
    const { translations = [] } = folder ? readProject(texts, folder) : {};
    const isInCode = (text = ""): boolean =>
      text.match(/\{[^{}\n]*/g)?.some((code) => code.includes(name)) ?? false;
    const stale = translations.map((address) => pathFrom(folder!, address))
      .filter((path) => isInCode(texts.readable(folder!, path)));
    if (stale.length === 0) return undefined;
    return `The old name, \`${name}\`, is still in ${stale.join(", ")}. ` +
      "Run `anselme translate extract`, and review the lines that it marks.";
  }

  /** Throws the protocol's error if the new name will not do. */
  to(newName: string): WorkspaceEdit {
    const [version, wanted] = [this.#version, newName.trim()];
    const [definition] = this.#name.definitions;
    const fault = faultOfName(wanted, definition);
    if (fault) this.#refuse(fault);
    if (wanted === this.#name.name) return { changes: {} };
    if (version.index!.isLabelTaken(definition, wanted)) this.#refuse(`\`${wanted}\` is taken`);
    const edits = editsFor(this.#names, wanted);
    this.#tryOut(edits, wanted);
    const changes = [...edits].map(([file, list]) => [
      this.#texts.uriOf(version.addressOf(file)),
      list.map((edit) => ({ ...edit, range: toRange(version.pageOf(file), edit.range) })),
    ]);
    return { changes: Object.fromEntries(changes) };
  }

  #refuse(reason: string): never {
    throw refusal(`Cannot rename \`${this.#name.name}\`: ${reason}.`);
  }

  /** Checks the story as it would be: each name must stand for what it did, with no new error. */
  #tryOut(edits: ReadonlyMap<string, readonly Edit[]>, wanted: string): void {
    const { story, readings, index, pageOf, diagnostics } = this.#version;
    const edited = new Map(readings);
    for (const [file, list] of edits) edited.set(file, pageOf(file).edited(list));
    const checked = complete(CheckedStory.of(story.input(edited)));
    const old = new Set(diagnostics.map(({ file, line, code }) => `${code} ${line} ${file}`));
    const error = checked.diagnostics.find(({ severity, file, line, code }) =>
      severity === "error" && !old.has(`${code} ${line} ${file}`)
    );
    const changed = changeOfMeaning(index!, complete(checked.index()))?.location;
    const place = error ?? (changed && { file: changed.file, line: changed.start.line + 1 });
    if (place === undefined) return;
    this.#refuse(
      `\`${wanted}\` would clash with another name in ${place.file}, line ${place.line}`,
    );
  }

  /** A file that writes the name, in another story that shares a file which would change. */
  #outsider(): string | undefined {
    const [texts, { story, names }] = [this.#texts, this.#version];
    const isLocal = this.#name.definitions.every(({ kind, exported }) =>
      kind === "variable" && !exported
    );
    if (isLocal) return undefined;
    const { root } = story.plan;
    const changed = new Set(
      this.#names.map(({ location }) => this.#version.addressOf(location.file)),
    );
    const others = texts.storiesIn(root).map((path) => root + path)
      .filter((address) => !names.has(texts.canonical(address)));
    const mentions = (address: string): boolean =>
      !names.has(address) &&
      (texts.readable(folderOf(address), nameOf(address))?.includes(this.#name.name) ?? false);
    if (!others.some(mentions)) return undefined;
    for (const other of others) {
      // Its root is its own folder or this story's.
      for (const folder of new Set([root, folderOf(other)])) {
        const entries = [pathFrom(folder, other)];
        const [files] = complete(filesLoaded(texts, folder, entries, story.settings)).values();
        const user = files.some((file) => changed.has(file)) && files.find(mentions);
        if (user) return pathFrom(root, user);
      }
    }
    return undefined;
  }
}
