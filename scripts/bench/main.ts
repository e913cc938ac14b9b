/** `npm run bench -- [speed] [tools] [translations] [saves] [growth] [editor] [GAME.ink]`: prints the tables of docs/performance.md. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join, resolve } from "node:path";
import process from "node:process";
import { BUN, ROOT } from "../build.ts";
import { type EditorTimes, editorTimes } from "./editor.ts";
import type { Cost } from "./growth.ts";
import { GROWTH } from "./growth_cases.ts";
import type { InkRaces } from "./ink.ts";
import type { RaceName } from "./races.ts";
import type { SaveRow } from "./saves.ts";
import { startup } from "./startup.ts";
import { median, type Result, type Times } from "./timing.ts";
import { SCENES, translatedRuns } from "./translations.ts";
import { PLAYTHROUGHS, SIZES } from "./workloads.ts";

const RUNTIMES: Readonly<Record<string, readonly string[]>> = {
  Bun: [BUN, "--expose-gc"],
  Deno: [process.execPath, "run", "-A", "--v8-flags=--expose-gc"],
};

function measure<Result>(runtime: string, script: string, ...args: string[]): Result {
  console.error(`${runtime}: ${[script, ...args].join(" ")}`);
  const [program, ...flags] = RUNTIMES[runtime];
  const path = join(ROOT, "scripts/bench", script);
  const { status, stdout } = spawnSync(program, [...flags, path, ...args], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status !== 0) process.exit(1);
  return JSON.parse(stdout);
}

const figure = (n: number): string => n.toFixed(n >= 100 ? 0 : n >= 1 ? 1 : 2);
const row = (texts: readonly string[]): string => `| ${texts.join(" | ")} |`;

function printTable(head: readonly string[], rows: readonly string[][]): void {
  console.log([head, head.map(() => "---"), ...rows].map(row).join("\n") + "\n");
}

function comparison([ours, theirs]: Times): string {
  const ratio = theirs / ours;
  return `${figure(ours)} against ${figure(theirs)} ms, **${
    ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(ratio < 2 ? 2 : 1)
  }×**`;
}

const WORKLOADS = Object.keys(SIZES) as (keyof typeof SIZES)[];
const titleOf = (name: keyof typeof SIZES): string => `\`${name}(${SIZES[name]})\``;

const onEach = <T>(work: (runtime: string) => T): T[] => Object.keys(RUNTIMES).map(work);
const raced = (name: RaceName): Result[] => onEach((runtime) => measure(runtime, "races.ts", name));
const cells = (results: readonly Result[], round: keyof Result): string[] =>
  results.map((result) => comparison(result[round]));

const ROUNDS = [["median", "median of five"], ["first", "first run"]] as const;

function printSpeed(): void {
  const races = WORKLOADS.flatMap((name) => [
    { work: titleOf(name), results: raced(name) },
    { work: `${titleOf(name)} in a \`Session\``, results: raced(`${name} in a session`) },
  ]);
  for (const [round, head] of ROUNDS) {
    printTable(
      [head, ...Object.keys(RUNTIMES)],
      races.map(({ work, results }) => [work, ...cells(results, round)]),
    );
  }
}

function printTools(): void {
  const novel = titleOf("novel");
  const checks = raced("check");
  const redraws = onEach((runtime) => measure<number>(runtime, "watch.ts"));
  printTable(["work", "against", ...Object.keys(RUNTIMES)], [
    [
      `${novel}, source to first line`,
      "inkjs from its JSON",
      ...cells(raced("first line"), "median"),
    ],
    [`\`check\` on ${novel}`, "inkjs compiling it", ...cells(checks, "median")],
    [
      `\`watch\` redrawing ${novel} after 500 choices`,
      "inkjs compiling it",
      ...redraws.map((time, at) => comparison([time, checks[at].median[1]])),
    ],
    ["the binary running a one-line story", "an empty Bun executable", comparison(startup()), ""],
  ]);
}

function printTranslations(): void {
  printTable(
    [`\`run\` on \`novel(${SCENES})\` with`, "translated", "untranslated", "ratio"],
    translatedRuns().map(([format, [translated, plain]]) => [
      `a full \`${format}\``,
      `${figure(translated)} ms`,
      `${figure(plain)} ms`,
      (translated / plain).toFixed(2),
    ]),
  );
}

function printInk(path: string): void {
  const run = <Name extends keyof InkRaces>(name: Name): ReturnType<InkRaces[Name]>[] =>
    onEach((runtime) => measure(runtime, "ink.ts", path, name));
  const [state, session, saves] = [run("state"), run("session"), run("saves")];
  const played = `${PLAYTHROUGHS} playthroughs`;
  printTable([basename(path), ...Object.keys(RUNTIMES)], [
    [played, ...cells(state, "median")],
    ["the same, first run", ...cells(state, "first")],
    [`${played} in a \`Session\``, ...cells(session, "median")],
    ["the first save, against `ToJson`", ...cells(saves.map(({ first }) => first), "median")],
    ["a save one choice later", ...cells(saves.map(({ next }) => next), "median")],
    ["restoring, against `LoadJson`", ...cells(saves.map(({ restore }) => restore), "median")],
    [
      "the size of that save",
      ...saves.map(({ sizes }) =>
        `${sizes.map((size) => figure(size / 1000)).join(" against ")} KB`
      ),
    ],
  ]);
}

function printSaves(): void {
  const runtimes = Object.keys(RUNTIMES);
  const all = runtimes.map((runtime) => measure<SaveRow[]>(runtime, "saves.ts"));
  printTable(
    ["work", ...runtimes],
    all[0].map(([work], at) => [work, ...all.map((rows) => rows[at][1])]),
  );
}

function printGrowth(): void {
  const rows = Object.entries(GROWTH).map(([name, { sizes, weighsWhatStays }]) => [
    name,
    sizes.map((size) => size.toLocaleString("en")).join(" → "),
    ...Object.keys(RUNTIMES).map((runtime) => {
      const costs = sizes.map((size) => measure<Cost>(runtime, "growth.ts", name, String(size)));
      const both = (key: keyof Cost): string => costs.map((cost) => figure(cost[key])).join(" → ");
      return `${both("milliseconds")} ms, ${both("megabytes")} MB ${
        weighsWhatStays ? "kept" : "peak"
      }`;
    }),
  ]);
  printTable(["work", "sizes", ...Object.keys(RUNTIMES)], rows);
}

const EDITOR: readonly [work: string, key: keyof EditorTimes][] = [
  ["a keystroke to the diagnostics of its file", "diagnostics"],
  ["a keystroke to its completions", "completion"],
  ["a keystroke to the diagnostics of another file", "otherFile"],
  ["the server's start to the first diagnostics, once", "start"],
];

async function printEditor(): Promise<void> {
  const times = await editorTimes();
  const rows = EDITOR.map(([work, key]) => [
    work,
    ...(["elapsed", "processor"] as const).map((clock) => {
      const all = times[key].map((time) => time[clock]);
      const [middle, slowest] = [median(all), Math.max(...all)].map(figure);
      if (all.some(Number.isNaN)) return "";
      return all.length === 1 ? `${middle} ms` : `${middle} ms, at most ${slowest}`;
    }),
  ]);
  printTable(["from", "elapsed", "processor time"], rows);
}

const PARTS: Readonly<Record<string, () => void | Promise<void>>> = {
  speed: printSpeed,
  tools: printTools,
  translations: printTranslations,
  saves: printSaves,
  growth: printGrowth,
  editor: printEditor,
};
/** Where `npm run` was typed. */
const FOLDER = process.env.INIT_CWD ?? ".";

const asked = process.argv.slice(2);
const isGame = (part: string): boolean => /\.ink$/i.test(part) && existsSync(resolve(FOLDER, part));
if (asked.some((part) => !Object.hasOwn(PARTS, part) && !isGame(part))) {
  console.error(
    "Usage: npm run bench -- [speed] [tools] [translations] [saves] [growth] [editor] [GAME.ink]",
  );
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}\n`);
for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) {
  if (isGame(part)) printInk(resolve(FOLDER, part));
  else await PARTS[part]();
}
