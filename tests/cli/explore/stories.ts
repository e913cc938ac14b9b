/** Stories that are hard for a search that picks at random. */

export const COMBINATION = [3, 1, 4, 2, 2, 4, 1, 3, 4, 1, 2, 3];

const doors = (depth: number, indent: string, body: (isRight: boolean) => string): string =>
  [1, 2, 3, 4].map((n) => `${indent}*| Door ${depth}.${n}\n${body(n === COMBINATION[depth])}`)
    .join("");

/** Each right door opens on four more; a wrong one leads on to whatever follows. */
export function nestedDoors(depth = 0): string {
  const indent = "\t".repeat(depth);
  if (depth === COMBINATION.length) return `${indent}error("the vault")\n`;
  return doors(depth, indent, (right) => right ? nestedDoors(depth + 1) : `${indent}\t| No.\n`);
}

/** Every door leads to the next four, so all 4^12 paths exist. */
export function doorsInARow(): string {
  const menus = COMBINATION.map((_, depth) =>
    doors(depth, "", (right) => right ? "\tn += 1\n" : "")
  );
  return `:n = 0\n${menus.join("---\n")}---\nif(n == 12)\n\terror("the vault")\n`;
}

/** The same, with one line for all 48 doors. */
export const DOORS_IN_A_LOOP = `:n = 0
for(:right, [${COMBINATION}])
\tfor(:door, range(4))
\t\t*| Door {door}
\t\t\tif(door == right)
\t\t\t\tn += 1
\t---
if(n == 12)
\terror("the vault")
`;

/** The last days show their first line only to someone who has never once been unkind. */
export function diary(days: number): string {
  const day = (n: number): string =>
    `if(warmth == ${n})\n\t| Never a cross word.\nelse if(warmth == ${-n})\n\t| Never a kind one.\n` +
    "*| Be kind\n\twarmth += 1\n*| Be cold\n\twarmth -= 1\n*| Be busy\n\t| Hm.\n---\n";
  return `:warmth = 0\n${day(1).slice(day(1).indexOf("*"))}` +
    Array.from({ length: days }, (_, n) => day(n + 1)).join("");
}
