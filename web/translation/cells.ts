/** What spreadsheets make of a cell's text unasked, and how to keep them from it. */

/** What a spreadsheet would compute. */
export const FORMULA = /^'*(?:\t|\s*[-=+@＝＋－＠])/;

/** How the months start in Western Europe's languages. */
const MONTH = "(?:jan|ene|gen|f[eé][bv]|m[aä]r|a[pvb]r|ma[iyg]|mei|ju[nli]|giu|lug|a[uog][gûo]|" +
  "se[pt]|o[ckut]t|nov|d[eéi][cz])\\p{L}{0,7}";
const DAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)\\p{L}*,? )?";
const FIGURES = "\\d[-\\d\\s.,:/]*";
const VALUES = [
  "true|false|vrai|faux|wahr|falsch|verdadero|vero|falso|истина|ложь",
  "[$€£¥(.]?\\d[-\\d\\s.,:/%$€£¥e)]*",
  `${FIGURES}[ap]\\.?m?\\.?`,
  `${DAY}${MONTH}[-.,/ ]*${FIGURES}(?:st|nd|rd|th)?(?:,? \\d+)?`,
  `${DAY}${FIGURES}(?:(?:st|nd|rd|th|er) )?${MONTH}[-.,/ \\d]*`,
  "#[\\p{L}/\\d]+[!?]?",
];

/** That, and what it would respell as a number, a date, a time, a truth value or an error. */
export const FORMULA_OR_VALUE = new RegExp(
  `${FORMULA.source}|^'*\\s*(?:${VALUES.join("|")})$`,
  "iu",
);

/** Some take away the apostrophe of `'Tis`. Two in a row elsewhere make these a quotation mark. */
const ELISION = /^'(?!'|.*'')/s;

/** An apostrophe in front keeps a cell as text. */
export function guarded(text: string, risk: RegExp): string {
  return risk.test(text) || ELISION.test(text) ? `'${text}` : text;
}

export function unguarded(cell: string, risk: RegExp): string {
  const isGuarded = cell.startsWith("'") && (risk.test(cell) || ELISION.test(cell.slice(1)));
  return isGuarded ? cell.slice(1) : cell;
}

/** Excel's errors in its languages. A pattern would also take a hashtag. */
const ERROR_WORDS = [
  "NAME NOM NOMBRE NOME NAAM NAZWA NAVN NAMN NIMI NÁZEV NÁZOV NÉV AD IME NUME ИМЯ ІМ'Я ИМЕ ΟΝΟΜΑ",
  "VALUE VALEUR VALOR VALORE WERT WAARDE ARG VÆRDI VERDI VÄRDEFEL ARVO HODNOTA ÉRTÉK DEĞER VALOARE",
  "VREDN VRIJ ЗНАЧ ЗНАЧЕННЯ ΤΙΜΗ REF BEZUG RIF VERW ADR REFERENCE REFERENS VIITTAUS ODKAZ HIV BAŞV",
  "SKLIC ССЫЛКА ΑΝΑΦ NUM NOMBRE ZAHL NÚM GETAL LICZBA OGILTIGT LUKU ČÍSLO SZÁM SAYI ЧИСЛО ΑΡΙΘ",
  "NULL NUL NULO NULLO LEEG ZERO SKÄRNING TYHJÄ NULLA BOŞ ПУСТО ΚΕΝΟ SPILL ÜBERLAUF EPARS CALC",
  "DESBORDAMIENTO ПЕРЕНОС ERROR SAKNAS PUUTTUU ZÉRÓOSZTÓ DĚLENÍ_NULOU",
].join(" ").replaceAll(" ", "|");
const FORMULA_ERROR = new RegExp(
  `^(?:#[¿¡]?(?:${ERROR_WORDS}|\\p{Lu}+/0)[!?;]|#\\p{Lu}/\\p{Lu}|` +
    "#(?:NV|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|NEDOSTUPNÝ)|#{5,}|(?:Err|Fehler|Ошибка) ?: ?5\\d\\d)$",
  "u",
);

export const isFormulaError = (cell: string): boolean => FORMULA_ERROR.test(cell.trim());
