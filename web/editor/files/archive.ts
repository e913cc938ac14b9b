/** A story's files as a zip archive, and back. */
import { unzipSync, type Zippable, zipSync } from "fflate";
import { PROJECT_FILE } from "../../../core/tools/mod.ts";
import { baseName, isText, kindOf, LARGEST_FILE } from "./kinds.ts";
import { messageOf } from "./store.ts";
import type { StoryFile } from "./story_file.ts";

/** All of it has to fit in memory. */
const MOST_BYTES = 1000e6;

export interface Unpacked {
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** The names of those that are no story's. */
  readonly skipped: readonly string[];
}

export async function packFiles(files: Iterable<StoryFile>): Promise<Blob> {
  const entries: Zippable = {};
  for (const { name, content } of files) {
    entries[name] = [new Uint8Array(await content.arrayBuffer()), { level: isText(name) ? 6 : 0 }];
  }
  return new Blob([zipSync(entries) as Uint8Array<ArrayBuffer>], { type: "application/zip" });
}

/** The folder that holds all of them, as when a folder was zipped and not its content. */
function commonFolder(names: readonly string[]): string {
  const [project] = names.filter((name) => baseName(name) === PROJECT_FILE)
    .sort((a, b) => a.length - b.length);
  let folder = (project ?? names[0]).replace(/[^/]*$/, "");
  while (!names.every((name) => name.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder;
}

/** Throws an `Error` that says why the archive holds no story. */
export function unpackFiles(archive: Uint8Array): Unpacked {
  // PowerShell writes backslashes, and macOS takes accents apart.
  const normal = (name: string): string =>
    name.replaceAll("\\", "/").replace(/^(\.\/)+/, "").normalize();
  const skipped: string[] = [];
  let total = 0;
  let entries: Record<string, Uint8Array>;
  try {
    entries = unzipSync(archive, {
      filter({ name: written, originalSize }): boolean {
        const name = normal(written);
        if (/(^|\/)(__MACOSX\/|\.git\/|\.DS_Store$|Thumbs\.db$|$)/.test(name)) return false;
        const isWanted = kindOf(name) !== undefined && originalSize <= LARGEST_FILE;
        if (!isWanted) skipped.push(name);
        return isWanted && (total += originalSize) <= MOST_BYTES;
      },
    });
  } catch (error) {
    throw new Error(`It is not a zip archive, or it is damaged (${messageOf(error)}).`);
  }
  if (total > MOST_BYTES) throw new Error(`It holds more than ${MOST_BYTES / 1e6} MB.`);
  const names = Object.keys(entries).map(normal);
  if (!names.some((name) => kindOf(name) === "story")) {
    throw new Error(
      skipped.includes("index.html")
        ? "It is an exported game, and not the story's own files."
        : "It holds no .ans file.",
    );
  }
  const { length } = commonFolder(names);
  const contents = Object.values(entries);
  return { files: new Map(names.map((name, at) => [name.slice(length), contents[at]])), skipped };
}
