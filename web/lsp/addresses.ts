/**
 * Editors spell one file's URI in several ways. An address is the URI decoded, with a small drive
 * letter, so that it can be compared and joined as a path.
 */
import { loadCandidates } from "../../core/tools/editor/mod.ts";

export function addressOf(uri: string): string {
  const decoded = uri.replace(/(%[\da-f]{2})+/gi, (codes) => {
    try {
      return decodeURIComponent(codes);
    } catch {
      return codes;
    }
  });
  return decoded.replace(/^file:\/(?!\/)/, "file:///")
    .replace(/^file:\/\/\/[A-Z]:/, (start) => start.toLowerCase());
}

export function uriFor(address: string): string {
  return encodeURI(address).replace(/[#?]/g, encodeURIComponent);
}

/** With its final `/`. The folder of `untitled:1` is `untitled:`. */
export function folderOf(address: string): string {
  return address.slice(
    0,
    (address.includes("/") ? address.lastIndexOf("/") : address.indexOf(":")) + 1,
  );
}

export function nameOf(address: string): string {
  return address.slice(folderOf(address).length);
}

/** `folder` and those above it, the nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const top = /^[^/]*(\/\/[^/]*)?\/?([a-z]:\/)?/.exec(folder)![0];
  const folders = [folder];
  while (folders.at(-1)!.length > top.length) folders.push(folderOf(folders.at(-1)!.slice(0, -1)));
  return folders;
}

/** The way from `folder` to `address`, which may lead up. */
export function pathFrom(folder: string, address: string): string {
  const folders = foldersUpFrom(folder);
  const levels = folders.findIndex((above) => address.startsWith(above));
  return levels < 0 ? address : "../".repeat(levels) + address.slice(folders[levels].length);
}

export function addressIn(folder: string, path: string): string {
  const [plain] = loadCandidates(path, "");
  const { length } = /^(\.\.\/)*/.exec(plain)![0];
  const folders = foldersUpFrom(folder);
  return (folders[length / 3] ?? folders.at(-1)) + plain.slice(length);
}

export const isStory = (address: string): boolean => /\.ans$/i.test(address);
