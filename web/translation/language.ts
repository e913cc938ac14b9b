/** Which language a translation is in. */

const TAG = "[a-z]{2,3}(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\\d{3}))?";

/** `text` as a BCP 47 tag, if it names a language whose rules are known: `pt_BR` is `pt-BR`. */
export function languageTag(text: string): string | undefined {
  const [, tag] = new RegExp(`^(${TAG})(?:[.@].*)?$`, "i").exec(text.trim()) ?? [];
  const [known] = tag ? Intl.PluralRules.supportedLocalesOf(tag.replaceAll("_", "-")) : [];
  // Some words, such as `src`, are also old codes that stand for a shorter one.
  return /^[a-z]{3}\b/i.test(tag ?? "") && !/^[a-z]{3}\b/.test(known ?? "") ? undefined : known;
}

/** The language in a path such as `fr.po`, `inn.pt-BR.csv`, `inn_de.ans` or `fr/inn.po`. */
export function languageOfPath(path: string): string | undefined {
  const [name, folder = "", above = ""] = path.split(/[/\\]/).reverse();
  const words = name.replace(/(?<=.)\.[^.]*$/, "").split(".").at(-1)!.split(/[-_ ]/);
  for (let first = Math.max(0, words.length - 3); first < words.length; first++) {
    const tag = words.slice(first);
    // In `my-game-de`, `game` is no script; a region is told from a language by its capitals.
    const isTag = tag.slice(1).every((word) => !/^[a-z]/.test(word)) ||
      (first === 0 && tag.length === 2 && tag[1].length === 2);
    const found = isTag ? languageTag(tag.join("-")) : undefined;
    if (found) return found;
  }
  const named = folder === "LC_MESSAGES" ? above : folder;
  return /^[a-z]{2,3}(?:[-_][A-Z\d]\w+)*$/.test(named) ? languageTag(named) : undefined;
}
