/** Stories that several tests of the commands play. */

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
