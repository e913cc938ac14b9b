/** What a compiled story is called, when its writer does not say. */
import { basename, dirname, extname, resolve } from "node:path";

/** File names that many stories share, and that so say less than the folder's. */
const COMMON_NAMES = /^(main|index|start|story|game)$/i;

const LONGEST_SAVE_NAME = 60;

export function defaultTitle(entry: string): string {
  const file = basename(entry, extname(entry));
  const name = (COMMON_NAMES.test(file) && basename(dirname(resolve(entry)))) || file;
  return name.replace(/[_-]+/g, " ").trim().replace(/^./u, (first) => first.toUpperCase()) || name;
}

/** A name for a folder on any system, which small changes of spelling leave as it is. */
export function saveNameFor(title: string): string {
  const words = title.normalize().toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["story"];
  return [...words.join("-")].slice(0, LONGEST_SAVE_NAME).join("");
}
