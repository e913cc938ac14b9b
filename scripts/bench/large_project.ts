/** A game of 22,000 lines in 50 files, for timing the language server. */
const CHAPTERS = 49;
const SCENES = 20;

const scene = (chapter: number, n: number, next: string): string =>
  `scene("camp ${chapter} ${n}")
\t:distance = ${n} * 3 + trail ${chapter}
\t| Snow closes over camp ${n}, {distance} miles out, and the dogs curl up in the drifts.
\t| Ottilie: We have {plural(rations, {1: "one tin", other: "{rations} tins"})} left.
\tif(morale > ${n % 5} & visits("camp ${chapter} 1") > 0)
\t\t| Someone starts a song, and {shuffle["Aksel", "the cook"]} joins in.
\telse!
\t\t| Aksel: Nobody has a word to say at camp ${n}.
\t*| Share a tin
\t\teat ${chapter}(1)
\t\tmorale += 1
\t\t| The stove hisses under supper ${n}.
\tonce(| Dig for the depot)
\t\trations += 2
\t\tsledge!insert("crate ${n}")
\t\t| Your spade strikes crate ${n}.
\t*| Turn in early
\t\tmood: "tired" #
\t\t\t| The wind tugs at the tent for night ${n}.
\t---
\t${next}

`;

function chapter(number: number): string {
  const scenes = Array.from({ length: SCENES }, (_, index) => {
    const next = index + 1 < SCENES ? `${number} ${index + 2}` : `${number + 1} 1`;
    const isLast = next === `${CHAPTERS + 1} 1`;
    return scene(number, index + 1, isLast ? "| The pole." : `go to("camp ${next}")`);
  });
  return `:trail ${number} = ${number * 60}

// Takes tins from the sledge.
:$eat ${number}(tins::is number)
\trations -= tins
\tif(rations < 0)
\t\tmorale -= 2

${scenes.join("")}`;
}

export const chapterName = (number: number): string => `chapters/${number}.ans`;

/** The files by name. */
export function largeProject(): Record<string, string> {
  const numbers = Array.from({ length: CHAPTERS }, (_, index) => index + 1);
  return {
    "anselme.json": `{ "entry": "main.ans" }`,
    "main.ans": `load("std:all")
cast("Ottilie")
cast("Aksel")
:@rations = 10
:@morale = 0
:@sledge = *["tent"]
${numbers.map((number) => `include("${chapterName(number)}")`).join("\n")}
start("camp 1 1")
`,
    ...Object.fromEntries(numbers.map((number) => [chapterName(number), chapter(number)])),
  };
}
