/** The flags that give a playthrough's answers again, for a command that is shown to be typed. */
import process from "node:process";

export function shellWord(word: string): string {
  if (process.platform === "win32") {
    return /^[\w./\\:-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  }
  return /^[\p{L}\p{N}_./:,+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** `choices` are option numbers, with a 0 or nothing for each of the typed `answers`. */
export function answerFlags(choices: readonly number[], answers: readonly string[]): string[] {
  const numbers = choices.filter((number) => number > 0).join(",");
  return [
    ...numbers === "" ? [] : ["--choose", numbers],
    ...answers.flatMap((answer) => ["--answer", shellWord(answer)]),
  ];
}
