/** The starts of lines that tell Anselme 1 from Anselme 2. This much is asked of every story. */

/** The file that names a game's dialect, and how it starts. */
export const CONFIG_FILE = "config.ans";

export function hasAnselme2Marks(text: string): boolean {
  return /^\ufeff?[ \t]*(?:\*?\||\/[/*]|---|:&|:@\$|load\("std:)|#[ \t]*\|/m.test(text);
}

export function hasAnselme1Marks(text: string): boolean {
  return /^\ufeff?[ \t]*(?:[~@§]|[>%] |:[~!%:]|\$[ \t]*[\p{L}_])/mu.test(text);
}
