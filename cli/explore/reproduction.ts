/** The command that plays one path again. */
import process from "node:process";
import type { OpenOptions } from "../story/open.ts";
import { changedLimits } from "../transcript/settings.ts";
import type { Finding } from "../../core/tools/mod.ts";

/** `file` and `options` are those that `explore` was given. */
export function reproduction(
  file: string,
  options: OpenOptions,
  { seed, answers }: Finding,
): string {
  const { host, translation, root, locale, stdlib, limits } = options;
  const choose = answers.join(",") || undefined;
  const flags = [
    ...Object.entries({ host, translation, root, locale, stdlib }),
    ...changedLimits(limits),
    ...Object.entries({ seed: String(seed), choose }),
  ].flatMap(([name, value]) => value === undefined ? [] : [`--${name}`, value]);
  const story = /^-./.test(file) ? `./${file}` : file;
  return ["anselme", "run", story, ...flags].map(shellWord).join(" ");
}

function shellWord(word: string): string {
  if (process.platform === "win32") return /^[\w./\\:-]+$/.test(word) ? word : `"${word}"`;
  return /^[\p{L}\p{N}_./:,+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
