/** The one reader of `anselme.json`. It is given the text, and looks for no file. */
import { AnselmeError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";
import { loadCandidates } from "../../files/paths.ts";
import { choicesHint } from "../../hints/suggest.ts";
import { Source } from "../../syntax/source.ts";
import { type JsonValue, parseJson } from "./json.ts";

export const PROJECT_FILE = "anselme.json";

/** The code of every fault of a project's file. */
export const BAD_PROJECT = "bad-project";

export interface Setting {
  /** A path leads from the project's folder, stays below it, and has `/` between its folders. */
  readonly value: string;
  /** The language of a translation that is written `TAG=FILE`. */
  readonly tag?: string;
  /** An error at the place where this is written. */
  fault(message: string, hint?: string): Diagnostic;
}

export interface ProjectSettings {
  readonly entry: Setting;
  readonly title?: Setting;
  readonly id?: Setting;
  readonly host?: Setting;
  readonly locale?: Setting;
  readonly translations?: readonly Setting[];
  readonly include?: readonly Setting[];
  readonly css?: Setting;
}

interface Key {
  readonly read: (written: Setting) => Setting;
  /** A list, if the key takes one. */
  readonly example: string | readonly string[];
  /** What other tools call it. */
  readonly aliases: readonly string[];
}

const KEYS: Readonly<Record<keyof ProjectSettings, Key>> = {
  entry: { read: path, example: "main.ans", aliases: ["main", "story", "start", "file"] },
  title: { read: words, example: "The Ferry", aliases: ["name"] },
  id: { read: words, example: "the-ferry", aliases: ["ifid", "uuid"] },
  host: { read: path, example: "host.ans", aliases: [] },
  locale: { read: locale, example: "pt-BR", aliases: ["language", "lang"] },
  translations: { read: translation, example: ["fr.po"], aliases: ["languages", "locales"] },
  include: { read: path, example: ["chapters/*.ans"], aliases: ["files"] },
  css: { read: path, example: "style.css", aliases: ["style", "stylesheet"] },
};

/** The usual spelling of a BCP 47 tag, or nothing if `text` is none. */
export function languageTag(text: string): string | undefined {
  try {
    return Intl.getCanonicalLocales(text.replaceAll("_", "-"))[0];
  } catch {
    return undefined;
  }
}

/** A translation is named as `FILE` or `TAG=FILE`. */
export function splitTag(text: string): { path: string; tag?: string } {
  const [, tag, path = text] = /^([\w-]+)=(.+)$/s.exec(text) ?? [];
  return { path, tag };
}

function refuse({ fault }: Pick<Setting, "fault">, message: string, hint?: string): never {
  throw new AnselmeError(fault(message, hint));
}

function words(written: Setting): Setting {
  try {
    const value: string = JSON.parse(`"${written.value.replaceAll("\t", " ")}"`);
    if (!/\p{Cc}/u.test(value)) return { ...written, value: value.trim() };
  } catch {
    // It has an escape that JSON lacks.
  }
  const hint = "for a backslash, write two";
  return refuse(written, "This text has a stray backslash or a control character.", hint);
}

function locale(written: Setting): Setting {
  const value = languageTag(written.value.trim()) ?? "";
  // The standard leaves room for long names of languages, but "French" is not one.
  if (/^[a-z]{2,3}(-|$)/.test(value)) return { ...written, value };
  return refuse(written, `${quoted(written.value)} is not a language tag.`, "such as fr or pt-BR");
}

function path(written: Setting): Setting {
  // In `lang\fr.po`, as Windows shows it, `\f` is not a form feed.
  const slashed = written.value.trim().replace(
    /\\(?:u([\da-fA-F]{4})|[\\/])?/g,
    (_, unit) => unit ? String.fromCharCode(parseInt(unit, 16)) : "/",
  );
  const [value] = loadCandidates(slashed, "");
  if (/^(\/|[a-z]:\/|\.\.(\/|$))/i.test(value)) {
    const hint = "write the way from this file's folder to a file in or below it";
    refuse(written, "This path must lead from the project's folder, and stay inside it.", hint);
  }
  return { ...written, value };
}

function translation(written: Setting): Setting {
  const { path: value, tag } = splitTag(written.value);
  return { ...path({ ...written, value }), tag: tag && locale({ ...written, value: tag }).value };
}

function usage(name: keyof ProjectSettings, example = KEYS[name].example): string {
  return `\`"${name}": ${JSON.stringify(example)}\``;
}

function unknownKeyHint(name: string): string | undefined {
  const [meant] = Object.entries(KEYS)
    .find(([, { aliases }]) => aliases.includes(name.toLowerCase())) ?? [];
  if (meant) return `did you mean ${quoted(meant)}?`;
  return choicesHint(name, Object.keys(KEYS), "the keys are");
}

/** There are settings only if there is no fault. `file` is the name in the diagnostics. */
export function readProjectFile(
  text: string,
  file: string,
): { settings?: ProjectSettings; diagnostics: Diagnostic[] } {
  const source = new Source(text, file);
  const settings: Record<string, Setting | Setting[] | undefined> = {};
  const diagnostics: Diagnostic[] = [];

  const located = ({ text: value, at, end }: Pick<JsonValue, "text" | "at" | "end">): Setting => ({
    value,
    fault: (message, hint) => source.diagnostic({ code: BAD_PROJECT, message, hint }, at, end),
  });

  function attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof AnselmeError)) throw error;
      diagnostics.push(error.diagnostic);
    }
  }

  function readValue(name: keyof ProjectSettings, value: JsonValue): Setting | Setting[] {
    const { read, example } = KEYS[name];
    const readOne = (item: JsonValue, subject: string): Setting => {
      const written = located(item);
      const hint = `as in ${usage(name)}`;
      if (item.kind !== "string") refuse(written, `${subject} must be a text in quotes.`, hint);
      if (item.text.trim() === "") refuse(written, `${subject} is empty.`, hint);
      return read(written);
    };
    if (typeof example === "string") return readOne(value, quoted(name));
    if (value.kind === "list") return value.items.map((item) => readOne(item, "This item"));
    const hint = `as in ${usage(name, value.kind === "string" ? [value.text] : example)}`;
    return refuse(located(value), `${quoted(name)} must be a list in square brackets.`, hint);
  }

  function readPair(key: Setting, value: JsonValue): void {
    const name = key.value as keyof ProjectSettings;
    if (!Object.hasOwn(KEYS, name)) {
      refuse(key, `A project has no key ${quoted(name)}.`, unknownKeyHint(name));
    }
    if (name in settings) refuse(key, `${quoted(name)} is given twice.`, "keep one of them");
    // Also a faulty one counts as given.
    settings[name] = undefined;
    settings[name] = readValue(name, value);
  }

  attempt(() => {
    const whole = parseJson(new Source(text.trim() === "" ? "{}" : text, file), BAD_PROJECT);
    const start = located({ ...whole, end: whole.at + 1 });
    if (whole.kind !== "object") {
      const hint = text.trimStart().startsWith("```")
        ? "delete the lines of backticks around them"
        : `the least that it holds is \`{ "entry": "${KEYS.entry.example}" }\``;
      refuse(start, "A project's settings go between `{` and `}`.", hint);
    }
    whole.keys.forEach((key, index) => attempt(() => readPair(located(key), whole.items[index])));
    if (!("entry" in settings)) {
      refuse(
        start,
        "This project does not say which file its story starts in.",
        `add ${usage("entry")}`,
      );
    }
  });
  if (diagnostics.length > 0) return { diagnostics };
  return { settings: settings as unknown as ProjectSettings, diagnostics };
}
