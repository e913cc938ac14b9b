/** Which files belong to a story. The editor and its server reach no others. */
import { mediaKindOf, PROJECT_FILE } from "../../../core/tools/mod.ts";
import { formatNamed } from "../../translation/entry_file.ts";

/** `settings` is text that is no Anselme, and `data` is what other programs write. */
export type FileKind = "story" | "settings" | "data" | "image" | "audio" | "font";

/** A larger file is left out. */
export const LARGEST_FILE = 200e6;

export const baseName = (name: string): string => name.slice(name.lastIndexOf("/") + 1);

/** `name` leads from the story's folder, with `/` between folders. Nothing if it is no story's. */
export function kindOf(name: string): FileKind | undefined {
  const isHidden = (step: string): boolean => /^(\.|~\$|$)|^node_modules$/i.test(step);
  if (/[\\\p{Cc}]/u.test(name) || name.split("/").some(isHidden)) return undefined;
  if (/\.ans$/i.test(name)) return "story";
  if (baseName(name) === PROJECT_FILE || /\.css$/i.test(name)) return "settings";
  const isTranslation = formatNamed(name) !== undefined && !/\.txt$/i.test(name);
  return isTranslation || /\.(xlsx|ids\.json)$/i.test(name) ? "data" : mediaKindOf(name);
}

/** Whether the editor shows the file as text, and lets it be changed. */
export function isText(name: string): boolean {
  const kind = kindOf(name);
  return kind === "story" || kind === "settings" || (kind === "image" && /\.svg$/i.test(name));
}

/** Whether Windows, which allows least, takes the name for that of an ordinary file. */
export function isPortable(name: string): boolean {
  return !/[<>:"|?*]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d) *(\.|\/|$)/i.test(name);
}
