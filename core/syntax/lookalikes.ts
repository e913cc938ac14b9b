/** Names that look the same on a screen and are different to the language. */

/** Blanks other than the space and the tab, such as the non-breaking space. */
const ODD_BLANKS = /[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]/g;
/** The joiners are left out: some scripts and emoji are spelt with them. */
const INVISIBLES = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;

type Respelling = readonly [respell: (name: string) => string, difference: string];

const RESPELLINGS: readonly Respelling[] = [
  [
    (name) => name.replace(INVISIBLES, ""),
    "one of the two holds an invisible character: type it again",
  ],
  [
    (name) => name.replace(ODD_BLANKS, " ").trim(),
    "one of the two holds a non-breaking space or a similar blank: use an ordinary space",
  ],
  [
    (name) => name.replace(/[ \t]+/g, " "),
    "one of the two has doubled blanks or a tab between its words: use one space",
  ],
  [
    (name) => name.replaceAll("’", "'"),
    "one of the two has a curly apostrophe (’) and the other a straight one (')",
  ],
  [
    (name) => name.normalize("NFC"),
    "the accents are composed in one and decomposed in the other: copy one over the other",
  ],
];

/** The offset in `name` of an odd blank or an invisible character, or -1. */
export function oddCharacterIn(name: string): number {
  const blank = name.search(ODD_BLANKS);
  return blank >= 0 ? blank : name.search(INVISIBLES);
}

/** One spelling for all the names that look like `name`. */
export function withPlainSpelling(name: string): string {
  return RESPELLINGS.reduce((result, [respell]) => respell(result), name);
}

/** How two names that look the same differ, or nothing if they do not look the same. */
export function spellingDifference(a: string, b: string): string | undefined {
  if (a === b) return undefined;
  for (const [respell, difference] of RESPELLINGS) {
    [a, b] = [respell(a), respell(b)];
    if (a === b) return difference;
  }
  return undefined;
}
