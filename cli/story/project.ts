/** A project on disk: its settings as a command's options, and what each file is to it. */
import { realpathSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { AnselmeError, type Diagnostic } from "../../mod.ts";
import {
  closest,
  type ProjectSettings,
  readProjectFile,
  type Setting,
} from "../../core/tools/mod.ts";
import { formatNamed } from "../../web/translation/entry_file.ts";
import { filesBelow, readText } from "../io/read.ts";
import { isFolder, statOf } from "./find_project.ts";
import { isBelow } from "./folder.ts";
import { identityOf, isSameFile } from "./identity.ts";
import { namesMatching, type Pattern } from "./include.ts";
import type { OpenOptions } from "./open.ts";
import { filesReached } from "./reach.ts";
import { Spellings } from "./spelling.ts";

/** The options that a project can stand in for. */
export interface ProjectFlags extends OpenOptions {
  readonly title?: string;
  readonly translations?: readonly string[];
  readonly include?: readonly Pattern[];
  readonly css?: string;
}

/** `whole` is the entry, the project's file or a folder; `apart` is a story that the entry does not reach. */
export type Role = "whole" | "part" | "host" | "translation" | "other" | "apart";

export interface TranslationFile {
  readonly path: string;
  readonly locale: string | undefined;
}

/** Each file is looked for only when it is needed, so a flag can stand in for one that is missing. */
export class Project {
  /** Like every path here, it leads from the current folder. */
  readonly file: string;
  readonly folder: string;
  readonly #settings: ProjectSettings;
  readonly #flags: ProjectFlags;
  readonly #spellings: Spellings;
  #parts: Set<string | undefined> | undefined;

  /** Throws an `AnselmeError` for the file's first fault. */
  constructor(file: string, flags: ProjectFlags) {
    flags.onRead?.(resolve(file));
    const { settings, diagnostics } = readProjectFile(readText(file, flags), file);
    if (settings === undefined) throw new AnselmeError(diagnostics[0]);
    this.file = file;
    this.folder = dirname(file);
    this.#settings = settings;
    this.#flags = flags;
    this.#spellings = new Spellings(this.folder);
  }

  get entry(): string {
    return this.#existing(this.#settings.entry);
  }

  get host(): string | undefined {
    return this.#flags.host ?? (this.#settings.host && this.#existing(this.#settings.host));
  }

  /** Some may be yet to be written. */
  get translationFiles(): TranslationFile[] {
    return (this.#settings.translations ?? [])
      .map((setting) => ({ path: this.#inside(setting), locale: setting.tag }));
  }

  /** A sheet may be listed once for each of its languages. */
  listingsOf(path: string): TranslationFile[] {
    return (this.#settings.translations ?? [])
      .filter((setting) => isSameFile(this.#path(setting), path))
      .map(({ tag }) => ({ path, locale: tag }));
  }

  /** What also suits a story that is apart. An `id` would mix its saves with the project's. */
  sharedOptions(translation = this.#flags.translation): Pick<ProjectFlags, "host" | "locale"> {
    const told = translation === undefined
      ? this.#settings.locale?.value
      : this.listingsOf(translation)[0]?.locale;
    return { host: this.host, locale: this.#flags.locale ?? told };
  }

  storyOptions(translation?: string): Pick<ProjectFlags, "host" | "locale" | "id" | "include"> {
    const id = this.#flags.id ?? this.#settings.id?.value;
    return { ...this.sharedOptions(translation), id, include: this.#include };
  }

  /** Each as `FILE` or `TAG=FILE`. */
  get translations(): readonly string[] | undefined {
    const named = (setting: Setting): string =>
      `${setting.tag ? `${setting.tag}=` : ""}${this.#existing(setting)}`;
    return this.#flags.translations ?? this.#settings.translations?.map(named);
  }

  /** What only `compile` needs. */
  packingOptions(): Pick<ProjectFlags, "title" | "translations" | "css"> {
    const { title, css } = this.#settings;
    return {
      title: this.#flags.title ?? title?.value,
      translations: this.translations,
      css: this.#flags.css ?? (css && this.#existing(css)),
    };
  }

  /** An error for each file that only packing would miss. */
  missingFiles(): Diagnostic[] {
    const { translations = [], css = [] } = this.#settings;
    return translations.concat(css).flatMap((setting) => this.#faultOf(setting) ?? []);
  }

  isEntry(path: string): boolean {
    return isSameFile(this.entry, path);
  }

  roleOf(path: string): Role {
    const { host, translations = [] } = this.#settings;
    const isNamedBy = (setting: Setting): boolean => isSameFile(this.#path(setting), path);
    if (isFolder(path) || isSameFile(this.file, path) || this.isEntry(path)) return "whole";
    if (host && isNamedBy(host)) return "host";
    if (translations.some(isNamedBy)) return "translation";
    if ((this.#parts ??= this.#findParts()).has(identityOf(path))) return "part";
    // Most text files are notes.
    const format = /\.txt$/i.test(path) ? undefined : formatNamed(path);
    return format === ".ans" ? "apart" : format ? "translation" : "other";
  }

  get #include(): readonly Pattern[] | undefined {
    return this.#flags.include ??
      this.#settings.include?.map((setting) => ({ ...setting, folder: this.folder }));
  }

  #findParts(): Set<string | undefined> {
    const { entry, host } = this;
    const root = this.#flags.root ?? dirname(entry);
    const included = namesMatching(root, this.#include ?? []).flat().map((name) =>
      join(root, name)
    );
    const starts = [entry, host ?? [], included.filter((path) => formatNamed(path) === ".ans")];
    const reached = filesReached(starts.flat(), root, this.#flags);
    return new Set([...included, ...reached].map(identityOf));
  }

  #path({ value }: Setting): string {
    return join(this.folder, this.#spellings.of(value) ?? value);
  }

  /** A project is no more trusted than its story, and what it names may be packed or written to. */
  #escapeOf(setting: Setting): Diagnostic | undefined {
    let path = this.#path(setting);
    while (statOf(path) === undefined) path = dirname(path);
    if (isBelow(realpathSync(this.folder), realpathSync(path))) return undefined;
    return setting.fault(`A link leads ${setting.value} out of the project's folder.`);
  }

  #faultOf(setting: Setting): Diagnostic | undefined {
    const { value, fault } = setting;
    const stats = statOf(this.#path(setting));
    if (stats?.isFile()) return this.#escapeOf(setting);
    if (stats) return fault(`${value || "This"} is not a file.`, "name a file in that folder");
    return fault(`There is no file ${value} in this project.`, this.#hintFor(setting));
  }

  #hintFor(setting: Setting): string {
    const { value } = setting;
    const names = filesBelow(this.folder)
      .map((path) => relative(this.folder, path).replaceAll(sep, "/"));
    const moved = names.find((name) => name.endsWith(`/${value}`) || name.startsWith(`${value}.`));
    // `de.po` is no slip for `fr.po`.
    const isTranslation = this.#settings.translations?.includes(setting);
    const near = moved ?? (isTranslation ? undefined : closest(value, names));
    if (near) return `did you mean \`${near}\`?`;
    return isTranslation
      ? "`anselme translate extract` writes it"
      : "a path leads from the folder of this file";
  }

  #inside(setting: Setting): string {
    const fault = this.#escapeOf(setting);
    if (fault) throw new AnselmeError(fault);
    return this.#path(setting);
  }

  #existing(setting: Setting): string {
    const path = this.#path(setting);
    const fault = this.#faultOf(setting);
    if (fault === undefined) return path;
    // Whoever watches the story waits for this file.
    this.#flags.onRead?.(resolve(path));
    throw new AnselmeError(fault);
  }
}
