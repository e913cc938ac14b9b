/** The flags that give a playthrough's answers again, for a command that is shown to be typed. */
import { shellWord } from "../io/shell.ts";

/** `choices` are option numbers, with a 0 or nothing for each of the typed `answers`. */
export function answerFlags(choices: readonly number[], answers: readonly string[]): string[] {
  const numbers = choices.filter((number) => number > 0).join(",");
  return [
    ...numbers === "" ? [] : ["--choose", numbers],
    ...answers.flatMap((answer) => ["--answer", shellWord(answer)]),
  ];
}
