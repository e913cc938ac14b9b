/** What a compiled story is called, when its writer does not say. */
import { createHash } from "node:crypto";
import { basename, dirname, extname, parse, resolve, sep } from "node:path";

/** Names that many stories share. Two stories with one title and no `id` share their players' saves. */
const COMMON_NAMES = /^(main|index|start|story|stories|game|src|scripts?|dialog(ue)?s?|assets)$/i;

const LONGEST_SAVE_NAME = 60;

export function defaultTitle(entry: string): string {
  const file = basename(entry, extname(entry));
  const folder = dirname(resolve(entry));
  const way = [...folder.slice(parse(folder).root.length).split(sep), file];
  const name = way.findLast((step) => !COMMON_NAMES.test(step)) || file;
  return name.replace(/[_-]+/g, " ").trim().replace(/^./u, (first) => first.toUpperCase()) || name;
}

/** A name for a folder on any system, which small changes of spelling leave as it is. */
export function saveNameFor(title: string): string {
  const words = title.normalize().toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["story"];
  return [...words.join("-")].slice(0, LONGEST_SAVE_NAME).join("");
}

/** Another for each `id`, also where case is ignored. No title's name has an underscore. */
export function idNameFor(id: string): string {
  return `${saveNameFor(id)}_${createHash("sha256").update(id).digest("hex").slice(0, 8)}`;
}
