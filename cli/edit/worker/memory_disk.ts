/** The editor's files as the commands see them: the part of `node:fs` that they read with. */
import { posix } from "node:path";
import type { FileChange } from "../../../web/editor/engine.ts";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

interface Entry {
  readonly name: string;
  readonly size: number;
  readonly dev: number;
  /** It only counts the updates. */
  readonly mtimeMs: number | undefined;
  /** Its path tells it from the others as well as a number would. */
  readonly ino: string;
  isFile(): boolean;
  isDirectory(): boolean;
}

/** By name. A picture or a sound is read only when it is packed. */
export const contents = new Map<string, Uint8Array | Blob>();

const times = new WeakMap<object, number>();
let time = 0;
let root = "/story";
/** The names in each folder, by its path. */
let folders = new Map<string, Set<string>>();
const opened = new Map<number, { path: string; unread?: Uint8Array }>();
let lastDescriptor = 2;

export const currentFolder = (): string => root;

export function updateDisk(folder: string, changes: readonly FileChange[]): void {
  root = posix.join("/", folder);
  for (const [name, content] of changes) {
    if (content === null) contents.delete(name);
    else contents.set(name, content instanceof Blob ? content : new TextEncoder().encode(content));
    if (content !== null) times.set(contents.get(name)!, ++time);
  }
  folders = new Map([[root, new Set()]]);
  for (const name of contents.keys()) {
    for (let path = posix.join(root, name); path !== "/"; path = posix.dirname(path)) {
      const parent = posix.dirname(path);
      folders.set(parent, (folders.get(parent) ?? new Set<string>()).add(posix.basename(path)));
    }
  }
}

/** As on macOS, an accent is the same however it is spelt. */
export function nameAt(path: string): string | undefined {
  const name = posix.relative(root, posix.resolve(root, path));
  return [name, name.normalize(), name.normalize("NFD")].find((name) => contents.has(name));
}

const contentAt = (path: string): Uint8Array | Blob | undefined => contents.get(nameAt(path)!);

function entryAt(path: string): Entry | undefined {
  const [ino, content] = [posix.resolve(root, path), contentAt(path)];
  if (content === undefined && !folders.has(ino)) return undefined;
  return {
    name: posix.basename(ino),
    size: content instanceof Blob ? content.size : content?.length ?? 0,
    dev: 0,
    mtimeMs: content && times.get(content),
    ino,
    isFile: () => content !== undefined,
    isDirectory: () => content === undefined,
  };
}

function existing(path: string): Entry {
  const entry = entryAt(path);
  if (entry) return entry;
  throw Object.assign(new Error(`There is no file ${path}.`), { code: "ENOENT", path });
}

function bytesAt(path: string): Uint8Array {
  const content = contentAt(existing(path).ino)!;
  return content instanceof Blob
    ? new Uint8Array(new FileReaderSync().readAsArrayBuffer(content))
    : content;
}

export const fs = {
  existsSync: (path: string): boolean => entryAt(path) !== undefined,
  statSync: (path: string, { throwIfNoEntry = true } = {}): Entry | undefined =>
    throwIfNoEntry ? existing(path) : entryAt(path),
  realpathSync: (path: string): string => existing(path).ino,
  readdirSync(path: string, { withFileTypes = false } = {}): (string | Entry)[] {
    const names = [...folders.get(existing(path).ino) ?? []];
    return withFileTypes ? names.map((name) => existing(posix.join(path, name))) : names;
  },
  openSync(path: string): number {
    opened.set(++lastDescriptor, { path: existing(path).ino });
    return lastDescriptor;
  },
  fstatSync: (descriptor: number): Entry => existing(opened.get(descriptor)!.path),
  readSync(descriptor: number, into: Uint8Array, offset: number, length: number): number {
    const file = opened.get(descriptor)!;
    const bytes = file.unread ?? bytesAt(file.path);
    into.set(bytes.subarray(0, length), offset);
    file.unread = bytes.subarray(length);
    return Math.min(length, bytes.length);
  },
  closeSync: (descriptor: number): void => void opened.delete(descriptor),
  /** Only standard error is written to, as by a story's `print`. */
  writeSync(_descriptor: number, bytes: Uint8Array): number {
    console.log(new TextDecoder().decode(bytes).trimEnd());
    return bytes.length;
  },
};
