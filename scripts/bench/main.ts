/** `npm run bench -- [speed] [saves] [growth] [editor]`: prints the tables of docs/performance.md. */
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { BUN, ROOT } from "../build.ts";
import { type EditorTimes, editorTimes } from "./editor.ts";
import type { Cost } from "./growth.ts";
import { GROWTH } from "./growth_cases.ts";
import type { Race, Races } from "./races.ts";
import type { SaveRow } from "./saves.ts";
import { startup } from "./startup.ts";
import { median } from "./timing.ts";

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

const figure = (n: number): string => n >= 100 ? n.toFixed(0) : n.toFixed(1);
const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;

function printTable(head: readonly string[], rows: readonly string[][]): void {
  console.log([head, head.map(() => "---"), ...rows].map(row).join("\n") + "\n");
}

function comparison([ours, theirs]: Race): string {
  const ratio = theirs / ours;
  return `${figure(ours)} against ${figure(theirs)} ms, **${ratio.toFixed(ratio < 2 ? 2 : 1)}×**`;
}

type Results = Races & { watch: number };

const SPEED: readonly [
  work: string,
  against: string,
  race: (results: Results) => Race,
][] = [
  ["`novel(1000)`, source to last line", "inkjs, the same", (results) => results.novel],
  [
    "`novel(1000)`, source to first line",
    "inkjs loading its JSON",
    (results) => results.firstLine,
  ],
  ["`hub(5000)`, playing", "inkjs, the same", (results) => results.hub],
  ["`logic(20)`, playing", "inkjs, the same", (results) => results.logic],
  ["`check` on `novel(1000)`", "inkjs compiling it", (results) => results.check],
  [
    "`watch` redrawing `novel(1000)` after 500 choices",
    "inkjs compiling it",
    (results) => [results.watch, results.check[1]],
  ],
  ["`hub(5000)` in a `Session`", "inkjs, with no undo", (results) => results.session],
];

function printSpeed(): void {
  const runtimes = Object.keys(RUNTIMES);
  const all = runtimes.map((runtime): Results => ({
    ...measure<Races>(runtime, "races.ts"),
    watch: measure<number>(runtime, "watch.ts"),
  }));
  const rows = SPEED.map((
    [work, against, race],
  ) => [work, against, ...all.map(race).map(comparison)]);
  rows.push([
    "the binary running a one-line story",
    "an empty Bun executable",
    comparison(startup()),
    "",
  ]);
  printTable(["work", "against", ...runtimes], rows);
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

const EDITOR: readonly [work: string, key: keyof EditorTimes, limit?: number][] = [
  ["a keystroke to the diagnostics of its file", "diagnostics", 200],
  ["a keystroke to its completions", "completion", 50],
  ["a keystroke to the diagnostics of another file", "otherFile"],
  ["the server's start to the first diagnostics", "start"],
];

async function printEditor(): Promise<void> {
  const times = await editorTimes();
  const rows = EDITOR.map(([work, key, limit]) => [
    work,
    limit ? `${limit} ms` : "",
    ...(["elapsed", "processor"] as const).map((clock) => {
      const all = times[key].map((time) => time[clock]);
      const [middle, slowest] = [median(all), Math.max(...all)].map(figure);
      return all.some(Number.isNaN) ? "" : `${middle} ms, at most ${slowest}`;
    }),
  ]);
  printTable(["from", "limit", "elapsed", "processor time"], rows);
}

const PARTS: Readonly<Record<string, () => void | Promise<void>>> = {
  speed: printSpeed,
  saves: printSaves,
  growth: printGrowth,
  editor: printEditor,
};
const asked = process.argv.slice(2);
if (asked.some((part) => !Object.hasOwn(PARTS, part))) {
  console.error("Usage: npm run bench -- [speed] [saves] [growth] [editor]");
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}\n`);
for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) await PARTS[part]();
