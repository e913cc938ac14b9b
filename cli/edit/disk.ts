/** The story files below one folder, each changed only if it is still as the editor last saw it. */
import { createHash } from "node:crypto";
import { accessSync, constants, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import process from "node:process";
import { isPortable, isText, kindOf, LARGEST_FILE } from "../../web/editor/files/kinds.ts";
import { UsageError } from "../io/exit.ts";
import { readBytes } from "../io/read.ts";
import { fileError } from "../io/system_error.ts";
import { removeLeftovers, writeFileAtomic } from "../io/write.ts";
import { statOf } from "../story/find_project.ts";
import { namesBelow } from "../story/include.ts";

/** The name is not that of a story file below the folder. */
export class OutOfReach extends UsageError {}

/** The file is not at the version that the editor knows. */
export class Changed extends UsageError {}

const hashOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

/** Nothing unless it is an ordinary file that the editor can take. */
function stampOf(path: string): string | undefined {
  const stats = statOf(path);
  if (!stats?.isFile() || stats.size > LARGEST_FILE) return undefined;
  return `${stats.ino}-${stats.size}-${stats.mtimeMs}-${stats.ctimeMs}`;
}

/** A link that leads nowhere also takes its name. */
function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

export class Disk {
  readonly root: string;
  /** So that a listing reads only the files that have been touched. */
  readonly #listed = new Map<string, readonly [stamp: string, version: string | undefined]>();

  constructor(folder: string) {
    this.root = realpathSync(folder);
  }

  list(): [name: string, version: string][] {
    return namesBelow(this.root).flatMap((name): [string, string][] => {
      const stamp = kindOf(name) && stampOf(join(this.root, name));
      if (stamp === undefined) return [];
      let version = this.#listed.get(name)?.[1];
      if (this.#listed.get(name)?.[0] !== stamp || version === undefined) {
        this.#listed.set(name, [stamp, version = this.#listedVersion(name)]);
      }
      return version === undefined ? [] : [[name, version]];
    });
  }

  read(name: string): { bytes: Uint8Array; version: string } | undefined {
    const path = this.#pathOf(name);
    const stamp = stampOf(path);
    const bytes = stamp === undefined ? undefined : readBytes(path, LARGEST_FILE, name);
    return bytes && { bytes, version: isText(name) ? hashOf(bytes) : stamp! };
  }

  /** Without `known`, the file must not exist. Gives its new version. */
  write(name: string, bytes: Uint8Array, known: string | undefined): string {
    const path = this.#pathOf(name);
    this.#expect(name, known);
    try {
      // Replacing a file asks only for its folder's permission.
      if (known !== undefined) accessSync(path, constants.W_OK);
      mkdirSync(dirname(path), { recursive: true });
    } catch (error) {
      throw fileError("write", name, error);
    }
    removeLeftovers(path);
    try {
      // Writing takes long enough for another program to get in between.
      writeFileAtomic(path, bytes, { beforeReplacing: () => this.#expect(name, known) });
    } catch (error) {
      this.#expect(name, known);
      throw error;
    }
    return isText(name) ? hashOf(bytes) : stampOf(path)!;
  }

  remove(name: string, known: string | undefined): void {
    const path = this.#pathOf(name);
    this.#expect(name, known ?? "");
    try {
      unlinkSync(path);
    } catch (error) {
      throw fileError("write", name, error);
    }
  }

  /** A text's version is its content's, since two saves may fall in one tick of a disk's clock. */
  #versionOf(name: string): string | undefined {
    return isText(name) ? this.read(name)?.version : stampOf(this.#pathOf(name));
  }

  /** One file that is out of reach or unreadable must not hide the others. */
  #listedVersion(name: string): string | undefined {
    try {
      accessSync(this.#pathOf(name), constants.R_OK);
      return this.#versionOf(name);
    } catch {
      return undefined;
    }
  }

  #expect(name: string, known: string | undefined): void {
    const version = this.#versionOf(name);
    if (version !== known) throw new Changed(`${name} has been changed by another program.`);
    if (version === undefined && isTaken(join(this.root, name))) {
      throw new UsageError(`Cannot write ${name}: something that is no story file has that name.`);
    }
  }

  /** The name must be a story file's, and so must the one that its links lead to. */
  #pathOf(name: string): string {
    const refuse = (): never => {
      throw new OutOfReach(`${name} is not a story file in this folder.`);
    };
    if (!kindOf(name) || (process.platform === "win32" && !isPortable(name))) refuse();
    const path = join(this.root, name);
    let existing = path;
    while (!isTaken(existing)) existing = dirname(existing);
    if (statOf(existing) === undefined) refuse();
    const real = join(realpathSync(existing), relative(existing, path));
    const realName = relative(this.root, real).replaceAll(sep, "/");
    if (kindOf(realName) !== kindOf(name) || join(this.root, realName) !== real) refuse();
    return path;
  }
}
