/**
 * Compares converted stories of ink with inkjs: `deno run -A scripts/conformance/ink.ts DIR`.
 * A folder with a `story.ink` and an `input.txt` is a case, played by those answers. Any other
 * file that nothing includes is a game, which is played at random and must pass `check`.
 */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { Comparison, type Playthrough } from "../../cli/import/ink/compare.ts";
import { filesBelow } from "../../cli/io/read.ts";
import { checkStory } from "../../cli/story/check.ts";
import { defaultLimits } from "../../core/limits.ts";

const [folder, ...only] = process.argv.slice(2);
const paths = filesBelow(folder).filter((path) => path.endsWith(".ink"));
const included = new Set(paths.flatMap((path) =>
  Array.from(
    readFileSync(path, "utf8").matchAll(/^\W*INCLUDE\s+(.*\S)/gm),
    ([, name]) => join(dirname(path), name),
  )
));

function faultIn({ difference, choices }: Playthrough): string | undefined {
  return difference &&
    `after ${choices.map(({ number }) => number)}: ${JSON.stringify(difference)}`;
}

function compare(path: string): string | undefined {
  const comparison = new Comparison(path, { limits: defaultLimits });
  const input = join(dirname(path), "input.txt");
  if (existsSync(input)) {
    const answers = readFileSync(input, "utf8").match(/\d+/g) ?? [];
    const fault = faultIn(
      comparison.play(0, (_, turn) => answers[turn] ? +answers[turn] - 1 : undefined),
    );
    if (fault) return fault;
  }
  // A game without chance is cheap to play, and needs more playthroughs to be seen whole.
  const count = existsSync(input) ? 5 : /intercept/i.test(path) ? 1000 : 100;
  for (let seed = 1; seed <= Number(process.env.PLAYTHROUGHS ?? count); seed++) {
    const fault = faultIn(comparison.play(seed));
    if (fault) return `seed ${seed}, ${fault}`;
  }
  const error = checkStory(comparison.story).find(({ severity }) => severity === "error");
  return error && `check: ${error.file}:${error.line}: ${error.message}`;
}

let [passed, failed] = [0, 0];
for (const path of paths.filter((each) => !included.has(each))) {
  if (only.length > 0 && !only.some((name) => path.includes(name))) continue;
  let fault: string | undefined;
  try {
    fault = compare(path);
  } catch (error) {
    fault = (error as Error).stack;
  }
  if (fault === undefined) passed++;
  else {
    failed++;
    console.log(`FAILED ${path}: ${fault}`);
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
