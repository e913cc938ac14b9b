/** Reading the `config.ans` of a game. */
import { Source } from "../../../syntax/source.ts";
import { errorAt, type Place } from "../report.ts";
import type { Language } from "./built_ins.ts";
import { ExpressionParser } from "./expression_parser.ts";
import { CONFIG_FILE } from "./marks.ts";
import { type Dialect, dialectOf } from "./syntax.ts";

/** The variables that say how a game is loaded. They mean nothing once it is converted. */
export const CONFIG_NAMES: readonly string[] = [
  "anselme version",
  "language",
  "start expression",
  "main file",
  "global directory",
  "inject directory",
];

export interface Setting {
  readonly text: string;
  readonly place: Place;
}

export interface Config {
  readonly dialect?: Dialect;
  readonly language?: Language;
  readonly start?: Setting;
  readonly mainFile?: Setting;
  readonly globalDirectory?: Setting;
  readonly injectDirectory?: Setting;
  /** Whether it ties the files of its folder into one game, rather than only naming their dialect. */
  readonly isGame: boolean;
}

const BAD_CONFIG = "anselme1-config";

function settingIn(source: Source, name: string): Setting | undefined {
  const found = new RegExp(`^:[:@]?[ \\t]*${name}[ \\t]*=[ \\t]*(.*)`, "m").exec(source.text);
  if (found === null) return undefined;
  const end = found.index + found[0].length;
  const place = { source, at: end - found[1].length, end };
  const parser = new ExpressionParser(place, 25);
  const value = parser.expression();
  if (value.kind === "nil") return undefined;
  const [only = { kind: "literal", text: "" }, more] = value.kind === "string"
    ? value.items
    : [value];
  if ("text" in only && !more && parser.isAtEnd()) return { text: only.text, place };
  throw errorAt(place, {
    code: BAD_CONFIG,
    message: `\`${name}\` must be a plain string or number.`,
  });
}

/** Nothing if the text has none of the settings of Anselme 1. */
export function readConfig(text: string, name: string = CONFIG_FILE): Config | undefined {
  const source = new Source(text, name);
  const [version, start, mainFile, globalDirectory, injectDirectory] = CONFIG_NAMES
    .filter((each) => each !== "language").map((each) => settingIn(source, each));
  const isGame = Boolean(start ?? mainFile ?? globalDirectory ?? injectDirectory);
  if (!isGame && version === undefined) return undefined;
  const dialect = version && dialectOf(Number(version.text));
  if (version && dialect === undefined) {
    throw errorAt(version.place, {
      code: BAD_CONFIG,
      message: `Version ${version.text} of Anselme 1 cannot be read: only 18 to 25 can.`,
    });
  }
  const spoken = settingIn(source, "language");
  const language = spoken?.text as Language | undefined;
  if (spoken && language !== "enUS" && language !== "frFR") {
    throw errorAt(spoken.place, {
      code: BAD_CONFIG,
      message: 'The language must be "enUS" or "frFR".',
    });
  }
  return { dialect, language, start, mainFile, globalDirectory, injectDirectory, isGame };
}
