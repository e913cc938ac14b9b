/** Stories written twice, in Anselme and in ink. Played with `pick`, both say the same lines. */
export interface Workload {
  readonly anselme: string;
  readonly ink: string;
}

/** Those of the races against inkjs. */
export const SIZES = { novel: 1200, hub: 6500, logic: 21 } as const;

/** Of an imported game. */
export const PLAYTHROUGHS = 200;

/** The option taken at each turn, from 0: varied, and the same for both runtimes. */
export function pick(turn: number, options: number): number {
  return (turn * 5 + Math.floor(turn / 3)) % options;
}

export function repeat(count: number, write: (n: number) => string): string {
  return Array.from({ length: count }, (_, index) => write(index + 1)).join("");
}

const anselmeChapter = (n: number): string =>
  `:$camp ${n}
\t| Snow closes over camp ${n}, and the dogs curl up nose to tail in the drifts.
\tspeaker: "Ottilie" #
\t\t| By my reckoning this is ridge number ${n}.
\t\t| We have {rations} tins left on the sledge.
\tif(morale > ${n % 5})
\t\t| Someone starts a song at camp ${n}.
\telse!
\t\t| Nobody says a word at camp ${n}.
\t*| Share a tin at camp ${n}
\t\trations -= 1
\t\tmorale += 1
\t\t| The stove hisses under supper ${n}.
\t*| Dig for the depot at camp ${n}
\t\trations += 2
\t\tmorale -= 1
\t\t| Your spade strikes crate ${n}.
\t*| Turn in early at camp ${n}
\t\t| The wind tugs at the tent for night ${n}.
\t---
\t| Morale is now at {morale}.
`;

const inkChapter = (n: number, next: string): string =>
  `=== camp_${n}
Snow closes over camp ${n}, and the dogs curl up nose to tail in the drifts.
By my reckoning this is ridge number ${n}. # speaker: Ottilie
We have {rations} tins left on the sledge. # speaker: Ottilie
{morale > ${n % 5}:
  Someone starts a song at camp ${n}.
- else:
  Nobody says a word at camp ${n}.
}
+ [Share a tin at camp ${n}]
  ~ rations -= 1
  ~ morale += 1
  The stove hisses under supper ${n}.
+ [Dig for the depot at camp ${n}]
  ~ rations += 2
  ~ morale -= 1
  Your spade strikes crate ${n}.
+ [Turn in early at camp ${n}]
  The wind tugs at the tent for night ${n}.
- Morale is now at {morale}.
-> ${next}
`;

/** A long story read once: each scene has tagged speech, interpolation, a condition and a choice. */
export function novel(scenes: number): Workload {
  return {
    anselme: `:rations = 10\n:morale = 0\n${repeat(scenes, anselmeChapter)}${
      repeat(scenes, (n) => `camp ${n}!\n`)
    }`,
    ink: "VAR rations = 10\nVAR morale = 0\n-> camp_1\n" +
      repeat(scenes, (n) => inkChapter(n, n < scenes ? `camp_${n + 1}` : "END")),
  };
}

/** One conversation visited again and again: a script with a checkpoint and a persistent variable. */
export function hub(turns: number): Workload {
  return {
    anselme: `:&favour => "favour"!persist(0)
:forge = "forge"!script
\t#anvil!checkpoint
\t| Call {run + 1}: the smith's favour is {favour}.
\t*| Work the bellows
\t\tfavour += 2
\t\t| The coals turn white.
\t*| Touch the tongs
\t\tfavour -= 1
\t\t| He slaps your hand away.
\t*| Just watch
\t\t| Sparks skip over the floor.
\t---
for(:day, range(${turns}))
\tforge!
`,
    ink: `VAR favour = 0
-> forge
=== forge
Call {forge}: the smith's favour is {favour}.
+ [Work the bellows]
  ~ favour += 2
  The coals turn white.
+ [Touch the tongs]
  ~ favour -= 1
  He slaps your hand away.
+ [Just watch]
  Sparks skip over the floor.
- {forge < ${turns}: -> tomorrow}
-> END
=== tomorrow
-> forge
`,
  };
}

/** Calls and arithmetic, with no dialogue: the Fibonacci recursion. */
export function logic(depth: number): Workload {
  return {
    anselme: `:$rabbits(month)
\tif(month < 2)
\t\treturn(month)
\trabbits(month - 1) + rabbits(month - 2)
| {rabbits(${depth})}
`,
    ink: `{rabbits(${depth})}
=== function rabbits(month)
{month < 2:
  ~ return month
}
~ return rabbits(month - 1) + rabbits(month - 2)
`,
  };
}
