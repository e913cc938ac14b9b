/** What word processors and East Asian keyboards put in place of the signs of code. */

const CLOSING_QUOTES: Readonly<Record<string, string>> = {
  '"': '"”',
  "＂": '＂"',
  "“": '”"“',
  "”": '”"',
  "„": '“”"',
  "«": "»",
  "»": "«»",
  "「": "」",
};

const narrow = (sign: string): string =>
  /[！-～\u3000\xa0\u202f]/.test(sign) ? sign.normalize("NFKC") : sign === "、" ? "," : sign;

/** `text` with plain signs in and around each `{…}`. Every character keeps its offset. */
export function withPlainCode(text: string): string {
  let plain = "";
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const sign = depth > 0 || text[at] === "｛" ? narrow(text[at]) : text[at];
    const closers = depth > 0 ? CLOSING_QUOTES[text[at]] : undefined;
    // A string, and a text up to its end, hold the translator's own punctuation.
    const stop = closers ?? (depth > 0 && sign === "|" ? "|}｝" : undefined);
    if (stop !== undefined) {
      let end = at + 1;
      while (end < text.length && !stop.includes(text[end])) end += text[end] === "\\" ? 2 : 1;
      if (end >= text.length) return plain + text.slice(at);
      const inner = text.slice(at + 1, end);
      if (closers === undefined && text[end] !== "|") end--;
      // French puts spaces inside its quotes.
      const quoted = `"${sign === "«" ? inner.trim() : inner}"`;
      plain += closers ? quoted.padEnd(inner.length + 2) : `|${text.slice(at + 1, end + 1)}`;
      at = end;
    } else if (depth === 0 && text.startsWith("{{", at)) {
      plain += text.slice(at, ++at + 1);
    } else {
      if (sign === "{") depth++;
      if (sign === "}" && depth > 0) depth--;
      plain += sign;
    }
  }
  return plain;
}
