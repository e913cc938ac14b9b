/** The reader of a `.yarnproject`. It is given the text, and looks for no file. */
import type { Diagnostic } from "../../../diagnostics/diagnostic.ts";
import { Source } from "../../../syntax/source.ts";
import { type JsonValue, parseJson } from "../../project/json.ts";
import { errorAt } from "../report.ts";

/** A path or a pattern from the project's folder, with `/` between folders. */
export interface Named {
  readonly path: string;
  warning(message: string, hint?: string): Diagnostic;
}

export interface YarnProject {
  /** Without any, it takes every `.yarn` file. */
  readonly sources: readonly Named[] | undefined;
  readonly excluded: readonly Named[];
  readonly language: string | undefined;
  readonly tables: readonly (Named & { readonly language: string })[];
}

const CODE = "yarn-project";

/** Nothing for one from before Yarn Spinner 2.3, which is a script of declarations. */
export function readYarnProject(name: string, text: string): YarnProject | undefined {
  const source = new Source(text, name);
  if (/^\s*$|^\s*---/m.test(source.text) && !/^\s*(\/\/.*\s*)*[{[]/.test(source.text)) {
    return undefined;
  }
  const of = (value: JsonValue, kind: JsonValue["kind"]): JsonValue => {
    if (value.kind === kind) return value;
    const message = `A Yarn project needs ${kind === "object" ? "an" : "a"} ${kind} here.`;
    throw errorAt({ source, at: value.at, end: value.end }, { code: CODE, message });
  };
  const member = (object: JsonValue, key: RegExp): JsonValue | undefined => {
    const found = object.items[of(object, "object").keys.findIndex(({ text }) => key.test(text))];
    return found?.kind === "word" && found.text === "null" ? undefined : found;
  };
  const named = (value: JsonValue): Named => ({
    path: of(value, "string").text.replace(
      /\\(?:u([\da-fA-F]{4})|[\\/])?/g,
      (_, unit) => unit ? String.fromCharCode(parseInt(unit, 16)) : "/",
    ),
    warning: (message, hint) =>
      source.diagnostic({ code: CODE, message, hint }, value.at, value.end, "warning"),
  });
  const whole = parseJson(source, CODE);
  const [sources, excluded] = [/^sourceFiles$/i, /^excludeFiles$/i].map((key) => member(whole, key))
    .map((list) => list && of(list, "list").items.map(named));
  const languages = member(whole, /^locali[sz]ation$/i);
  const tables = (languages ? of(languages, "object").items : []).flatMap((each, at) => {
    const strings = member(each, /^strings$/i);
    return strings?.text ? [{ ...named(strings), language: languages!.keys[at].text }] : [];
  });
  return {
    sources,
    excluded: excluded ?? [],
    language: member(whole, /^baseLanguage$/i)?.text,
    tables,
  };
}
