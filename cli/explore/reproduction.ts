/** The command that plays one path again. */
import { shellPath, shellWord } from "../io/shell.ts";
import { answerFlags } from "../story/answer_flags.ts";
import type { OpenOptions } from "../story/open.ts";
import { changedLimits } from "../transcript/settings.ts";
import type { Finding } from "../../core/tools/mod.ts";

/** `file` and `options` are those that `explore` was given. */
export function reproduction(
  file: string,
  options: OpenOptions,
  { seed, answers, typed }: Finding,
): string {
  const { host, translation, root, locale, stdlib, dialect, limits } = options;
  const flags = [
    ...Object.entries({
      host,
      translation,
      root,
      locale,
      stdlib,
      dialect: dialect && String(dialect),
    }),
    ...changedLimits(limits),
    ["seed", String(seed)],
  ].flatMap(([name, value]) => value === undefined ? [] : [`--${name}`, value]);
  return ["anselme run", shellPath(file), ...flags.map(shellWord), ...answerFlags(answers, typed)]
    .join(" ");
}
