/** Character codes and classes, as the parser's inner loops want them. */

/** Stands for the character past the end of the source. */
export const END = -1;
export const TAB = 9;
export const LF = 10;
export const SPACE = 32;
export const BANG = 33;
export const QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const AMPERSAND = 38;
export const APOSTROPHE = 39;
export const OPEN_PAREN = 40;
export const CLOSE_PAREN = 41;
export const STAR = 42;
export const COMMA = 44;
export const DOT = 46;
export const SLASH = 47;
export const COLON = 58;
export const SEMICOLON = 59;
export const EQUALS = 61;
export const AT = 64;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const UNDERSCORE = 95;
export const OPEN_BRACE = 123;
export const BAR = 124;

export const OPENERS = "([{";
export const CLOSERS = ")]}";

const ENDS_NAME = new Uint8Array(128);
for (const sign of '\n+-*/%^=<>[]{}()|\\_.,`!?;:~"@&$#') ENDS_NAME[sign.charCodeAt(0)] = 1;

export function isBlank(code: number): boolean {
  return code === SPACE || code === TAB;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function endsLine(code: number): boolean {
  return code === LF || code === END;
}

export function continuesName(code: number): boolean {
  return code >= 128 || (code >= 0 && ENDS_NAME[code] === 0);
}

export function startsPlainName(code: number): boolean {
  return continuesName(code) && !isDigit(code) && code !== APOSTROPHE && !isBlank(code);
}

/** The bracket that closes `opener`. */
export function closerOf(opener: number): number {
  return opener === OPEN_PAREN ? CLOSE_PAREN : opener + 2;
}

/** The offset of the first character from `offset` on that is not a blank. */
export function afterBlanks(text: string, offset: number): number {
  while (offset < text.length && isBlank(text.charCodeAt(offset))) offset++;
  return offset;
}

const SPECIAL_SPACES = /(?=[^\S\n])(?<=(?:^|\n)[ \t]*)[^\S\n]+(?=\n)/y;

/** The end of the line at `offset` if it has only spaces, of any kind, or else `offset`. */
export function afterEmptyLine(text: string, offset: number): number {
  SPECIAL_SPACES.lastIndex = offset;
  return SPECIAL_SPACES.test(text) ? SPECIAL_SPACES.lastIndex : offset;
}

/** How many UTF-16 units the code point at `offset` takes. */
export function unitsAt(text: string, offset: number): number {
  return (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
}
