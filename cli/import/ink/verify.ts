/** `anselme import --verify`: many playthroughs of a story in inkjs and in its conversion. */
import { counted } from "../../../core/tools/mod.ts";
import { visible } from "../../../mod.ts";
import { Exit, type ExitCode } from "../../io/exit.ts";
import { printDiagnostic, printNote } from "../../io/report.ts";
import type { FolderOptions } from "../../story/folder.ts";
import type { Story } from "../../story/story.ts";
import { Comparison, type Difference, MOST_CHOICES, type Playthrough } from "./compare.ts";
import type { Said } from "./players.ts";

const shown = ({ text, tags }: Said): string =>
  visible([text, ...tags.map((tag) => `#${tag}`)].join(" "));

function printChoices({ choices }: Playthrough): void {
  printNote(choices.length === 0 ? "It comes before any choice." : "The choices that lead to it:");
  for (const { number, text } of choices) printNote(`  ${number}. ${visible(text)}`);
}

function printDifference(difference: Difference, story: Story): void {
  const { of, ink, converted, after, error } = difference;
  const position = converted?.position ?? after?.position;
  const { file, line } = position ? story.original(position) : { file: "", line: 0 };
  const none = `(no more ${of}s)`;
  const place = position
    ? `, ${converted ? "at" : "after"} ${story.displayPath(file)}:${line}`
    : "";
  printNote(`The first ${of} that differs${place}:`);
  printNote(`  ink:        ${ink ? shown(ink) : none}`);
  printNote(`  converted:  ${converted ? shown(converted) : none}`);
  if (error) printDiagnostic(story.locate(error));
}

export function verify(path: string, count: number, options: FolderOptions): ExitCode {
  const comparison = new Comparison(path, options);
  let [lines, choices, cut] = [0, 0, 0];
  const stopped: Playthrough[] = [];
  for (let seed = 1; seed <= count; seed++) {
    const played = comparison.play(seed);
    if (played.difference) {
      printNote(`Playthrough ${seed} of ${count} does not play as it does in ink.`);
      printDifference(played.difference, comparison.story);
      printChoices(played);
      return Exit.failed;
    }
    lines += played.lines;
    choices += played.choices.length;
    if (played.inkError !== undefined) stopped.push(played);
    else if (played.choices.length === MOST_CHOICES) cut++;
  }
  const totals = `${counted(lines, "line")} and ${counted(choices, "choice")}`;
  printNote(`It plays as it does in ink: ${counted(count, "playthrough")}, ${totals}.`);
  if (cut > 0) printNote(`${cut} of them had not ended after ${MOST_CHOICES} choices.`);
  const [shortest] = stopped.sort((a, b) => a.choices.length - b.choices.length);
  if (shortest) {
    printNote(`\nIn ${stopped.length} of them, the ink story itself stops with an error:`);
    printNote(`  ${visible(shortest.inkError!)}`);
    printChoices(shortest);
  }
  return Exit.done;
}
