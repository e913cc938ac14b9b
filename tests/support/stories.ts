/** Stories that several tests of the commands play. */
import { readFileSync } from "node:fs";

/** A file that the first release wrote for `MARKET`, with the lamp bought. */
export const fromRelease = (name: string): string =>
  readFileSync(new URL(`../fixtures/saves/players-v1/${name}`, import.meta.url), "utf8");

export const MARKET = fromRelease("main.ans");

export const INN = `:coins = 3
| Rain drums on the roof.
speaker: "Ide" #
\t| A bed is two coins.
*| Pay for a bed
\tcoins -= 2
\t| You count out the coins.
*| Take the stable
\t| The goat minds.
---
| You have {coins} left.
*| Ask about the ferry
\t| It leaves at dawn.
*| Say good night
\t| She nods.
---
| You sleep.
`;

/** `count` numbered lines. */
export function longText(count: number): string {
  return Array.from({ length: count }, (_, index) => `| Line ${index + 1}.\n`).join("");
}

export const ENDLESS_LOOP = "while($true)\n\t()\n";

export const SCENES = `load("std:scene").import all!
:coins = 3
scene("hall")
\t| The hall.
\t*| Go out
\t\tgo to("yard")
scene("yard")
\t| The yard.
\t*| Dig
\t\tcoins += 1
\t---
\t| You have {coins} coins.
\t*| Rest
start("hall")
`;
