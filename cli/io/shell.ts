/** Words of a command that is printed for someone to type. */
import process from "node:process";

export function shellWord(word: string): string {
  if (process.platform === "win32") {
    return /^[\w./\\:-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  }
  return /^[\p{L}\p{N}_./:,+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A path that starts with a dash would be taken for a flag. */
export function shellPath(path: string): string {
  return shellWord(/^-./.test(path) ? `./${path}` : path);
}
