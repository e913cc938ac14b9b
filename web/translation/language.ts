/** Which language a translation is in. */

const TAG = "[a-z]{2,3}(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\\d{3}))?";

/** Gettext names a script after the tag, as in `sr@latin`. */
export const SCRIPT_MODIFIERS: Readonly<Record<string, string>> = {
  Latn: "@latin",
  Cyrl: "@cyrillic",
  Deva: "@devanagari",
};

/** Those that are known by name, beside the languages with a tag of two letters. */
const VARIETIES = "fil yue pt-BR pt-PT zh-Hans zh-Hant zh-CN zh-TW zh-HK es-ES es-MX es-419 " +
  "es-AR en-US en-GB en-CA en-SG fr-FR fr-CA fr-BE de-CH nl-BE sr-Latn sr-Cyrl";

/** Names that are in common use, Steam's among them, and that runtimes do not give. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  "简体中文": "zh-Hans",
  "繁體中文": "zh-Hant",
  "正體中文": "zh-Hant",
  schinese: "zh-Hans",
  tchinese: "zh-Hant",
  koreana: "ko",
  brazilian: "pt-BR",
  latam: "es-419",
  farsi: "fa",
  tagalog: "fil",
};

/** What people, browsers and file managers add to a file's name. Windows hides a first extension. */
const ADDITION = "(?:copy|copie|kopie|copia|копия|final|draft|latest|new|done|fixed|edited|" +
  "checked|reviewed|updated|translated|translation|v?\\d+|csv|tsv|xlsx|po)";
const DECORATION = new RegExp(
  `^copy of |(?:[-_ ]*\\(${ADDITION}\\)|[-_ .]+${ADDITION})+$`,
  "gi",
);

/** `text` as a BCP 47 tag, if it names a language whose rules are known: `pt_BR` is `pt-BR`. */
export function languageTag(text: string): string | undefined {
  const [, tag, rest = ""] = new RegExp(`^(${TAG})([.@].*)?$`, "i").exec(text.trim()) ?? [];
  const [known] = tag ? Intl.PluralRules.supportedLocalesOf(tag.replaceAll("_", "-")) : [];
  // Some words, such as `src`, are also old codes that stand for a shorter one.
  if (!known || (/^[a-z]{3}\b/i.test(tag) && !/^[a-z]{3}\b/.test(known))) return undefined;
  const [script] = Object.entries(SCRIPT_MODIFIERS)
    .find(([, modifier]) => rest.toLowerCase().endsWith(modifier)) ?? [];
  return script ? new Intl.Locale(known, { script }).toString() : known;
}

/** The same for `Chinese (Simplified)` and `simplified chinese`. */
function nameKey(name: string): string {
  const bare = name.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  return (bare.match(/[\p{L}\p{M}\d]+/gu) ?? []).sort().join(" ");
}

let tagsByName: Map<string, string> | undefined;

/** Each language's name in English, and in the language itself. */
function allNames(): Map<string, string> {
  const letters = Array.from("abcdefghijklmnopqrstuvwxyz");
  const pairs = letters.flatMap((first) => letters.map((second) => first + second));
  const tags = [...VARIETIES.split(" "), ...Intl.PluralRules.supportedLocalesOf(pairs)];
  const namesIn = (locale: string, languageDisplay: "dialect" | "standard"): Intl.DisplayNames =>
    new Intl.DisplayNames([locale, "en"], { type: "language", languageDisplay });
  const english = [namesIn("en", "dialect"), namesIn("en", "standard")];
  const known = tags.flatMap((tag) =>
    [namesIn(tag, "standard"), ...english].map((names) => [names.of(tag) ?? "", tag])
  );
  return new Map(
    [...known, ...Object.entries(OTHER_NAMES)].map(([name, tag]) => [nameKey(name), tag]),
  );
}

/** The language in `fr`, `French`, `Français`, `French (fr)` or `Portuguese (Brazil)`. */
export function languageNamed(text: string): string | undefined {
  if (text.trim() === "") return undefined;
  const byName = (name: string): string | undefined =>
    (tagsByName ??= allNames()).get(nameKey(name));
  const whole = languageTag(text) ?? byName(text);
  const [, before, within] = /^([^([]+)[([]([^)\]]+)[)\]]$/.exec(text.trim()) ?? [];
  if (whole || before === undefined) return whole;
  const name = byName(before);
  if (name === undefined) return byName(within) && languageTag(before);
  // Anything else in brackets, as in `French (old)`, makes it something other than the language.
  return [languageTag(within), languageTag(`${name}-${within}`)]
    .find((tag) => tag?.split("-")[0] === name.split("-")[0]);
}

/** Whether the words after a language are its script or region, rather than a name or a language. */
function isOneTag([language, ...rest]: readonly string[], isWholeName: boolean): boolean {
  const tag = languageTag([language, ...rest].join("-"));
  if (tag === undefined || rest.length === 0) return tag !== undefined;
  const { script, region } = new Intl.Locale(tag);
  const isUsual = VARIETIES.split(" ").includes(tag) ||
    (!script && region === new Intl.Locale(language).maximize().region);
  if (isUsual) return true;
  const isReal = (type: "script" | "region", code: string | undefined): boolean =>
    !code || new Intl.DisplayNames("en", { type, fallback: "none" }).of(code) !== undefined;
  if (!isReal("script", script) || !isReal("region", region)) return false;
  // `en-ru` and `EN-RU` are from English into Russian.
  if (/^(?:en-[a-z]{2}|EN-[A-Z]{2})$/.test(`${language}-${rest}`) && languageTag(rest[0])) {
    return false;
  }
  // In `my-game-de`, a region is told from a language by its capitals.
  return isWholeName || rest.every((word) => !/^[a-z]/.test(word));
}

function tagAtEnd(stem: string): string | undefined {
  const words = stem.split(".").at(-1)!.split(/[-_ ]/);
  for (let first = Math.max(0, words.length - 3); first < words.length; first++) {
    const tag = words.slice(first);
    if (isOneTag(tag, first === 0 && tag.length === 2)) return languageTag(tag.join("-"));
  }
}

function nameAtEnd(stem: string): string | undefined {
  const words = stem.split(/[-_. ]+/);
  return [3, 2, 1].map((count) => languageNamed(words.slice(-count).join(" "))).find(Boolean);
}

/** The language in a path such as `fr.po`, `inn.pt-BR.csv`, `fr/inn.po` or `Russian (1).csv`. */
export function languageOfPath(path: string): string | undefined {
  const [name, folder = "", above = ""] = path.split(/[/\\]/).reverse();
  const stem = name.replace(/(?<=.)\.[^.]*$/, "");
  const named = folder === "LC_MESSAGES" ? above : folder;
  const isTagged = /^[a-z]{2,3}(?:[-_][A-Z\d]\w+)*(?:@\w+)?$/.test(named);
  // Google Sheets names a download `DOCUMENT - SHEET`.
  const parts = stem.split(" - ").reverse().map((part) => part.replace(DECORATION, ""));
  return tagAtEnd(stem) ?? (isTagged ? languageTag(named) : undefined) ??
    parts.map((part) => tagAtEnd(part) ?? nameAtEnd(part)).find(Boolean);
}

/** Of `offered`, the one in the language `wanted`: `fr` will do for `fr-CA`, but not `zh` for `zh-TW`. */
export function closestLanguage<Offer extends { readonly tag?: string }>(
  offered: readonly Offer[],
  wanted: string | undefined,
): Offer | undefined {
  if (wanted === undefined) return undefined;
  const full = (tag: string): string => new Intl.Locale(tag).maximize().baseName;
  const written = (tag: string): string => full(tag).replace(/^no-/, "nb-").split("-", 2).join();
  const alike = offered.filter(({ tag }) => tag && written(tag) === written(wanted));
  return alike.find(({ tag }) => tag === wanted) ??
    alike.find(({ tag }) => full(tag!) === full(wanted)) ?? alike[0];
}
