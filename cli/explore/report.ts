/** What a search found: for people, as JSON, and as LCOV. */
import picocolors from "picocolors";
import { renderDiagnostic, visible } from "../../mod.ts";
import type { Story } from "../story/story.ts";
import {
  clipped,
  counted,
  type Coverage,
  type CoveredLine,
  type Finding,
  groupBy,
  grouped,
  type OptionSite,
  percent,
} from "../../core/tools/mod.ts";
import type { EndReason, Exploration } from "./search.ts";

export type Reproducer = (finding: Finding) => string;

const MOST_LISTED = 50;

const STOPS: Record<Exclude<EndReason, "finished">, string> = {
  "nothing-new": "nothing new was turning up; --time searches for longer",
  time: "its time was up; --time gives it more",
  runs: "its runs were used up",
  interrupted: "it was interrupted",
};

/** Without those that a converter added in files of its own, which the writer never sees. */
function ownLines({ lines }: Coverage, { conversion }: Story): readonly CoveredLine[] {
  return conversion === undefined
    ? lines
    : lines.filter(({ file }) =>
      conversion.originalText({ file, line: 1, column: 1 }) !== undefined
    );
}

const isMissed = ({ tallies }: CoveredLine): boolean => tallies === 0;

/** The line as its writer has it. */
function written(
  { file, outline }: CoveredLine,
  story: Story,
): { file: string; line: number; text: string } {
  const position = { file, line: outline.line, column: 1 };
  const { file: name, line } = story.original(position);
  return {
    file: story.displayPath(name),
    line,
    text: story.conversion?.originalText(position) ?? outline.code,
  };
}

function missedOptions({ options }: Coverage): OptionSite[] {
  return [...options.values()].filter(({ chosen }) => !chosen);
}

/** Lines that follow one another, by their first. */
export function stretches({ lines }: { readonly lines: readonly CoveredLine[] }): CoveredLine[][] {
  const all: CoveredLine[][] = [];
  lines.forEach((line, index) => {
    if (line.tallies !== 0) return;
    const before = lines[index - 1];
    if (before?.tallies === 0 && before.file === line.file) all[all.length - 1].push(line);
    else all.push([line]);
  });
  return all;
}

function listing(title: string, rows: readonly [place: string, text: string][]): string[] {
  if (rows.length === 0) return [];
  const shown = rows.slice(0, MOST_LISTED);
  const width = Math.max(...shown.map(([place]) => place.length));
  const more = `  … and ${grouped(rows.length - shown.length)} more, which --json and --lcov list`;
  return [
    title,
    ...shown.map(([place, text]) => visible(`  ${place.padEnd(width)}  ${clipped(text, 70)}`)),
    ...rows.length > shown.length ? [more] : [],
    "",
  ];
}

function verdict({ stop, usesRandomness, hasTyped }: Exploration, story: Story): string {
  if (stop === "finished" && hasTyped) {
    return "Every path was played with the answers that were tried; --answer adds others.";
  }
  if (stop === "finished") {
    const given = story.host ? `, given the answers of ${story.displayPath(story.host.name)}` : "";
    return `The search was exhaustive: every path was played${visible(given)}.`;
  }
  const cause = usesRandomness ? "the story uses random numbers" : "some paths were not played";
  return `The search was not exhaustive: ${cause}.\nIt stopped because ${STOPS[stop]}.`;
}

export function describeExploration(
  exploration: Exploration,
  story: Story,
  reproduce: Reproducer,
  color: boolean,
): string {
  const { coverage, findings, deadEnds, runs, seconds } = exploration;
  const { bold, red, green, yellow } = picocolors.createColors(color);
  const share = (part: number, whole: number): string =>
    `${grouped(part)} of ${grouped(whole)} (${percent(part, whole)})`;
  const loops = findings.filter(({ kind }) => kind === "endless-loop").length;
  const found = [counted(findings.length - loops, "error"), counted(loops, "endless loop")]
    .filter((count) => !count.startsWith("0")).join(" and ");
  const stranded = deadEnds.length > 0 ? `, ${yellow(counted(deadEnds.length, "dead end"))}` : "";
  const faults = [...findings, ...deadEnds].flatMap((finding) => [
    renderDiagnostic(story.locate(finding.diagnostic), { color }).trimEnd(),
    `${bold("To see it:")} ${visible(reproduce(finding))}`,
    "",
  ]);
  if (found && coverage.linesReached === 0) {
    return [...faults, "The story does not start, so nothing was explored.\n"].join("\n");
  }
  const own = ownLines(coverage, story);
  return [
    ...faults,
    ...listing(
      bold("Lines never reached:"),
      stretches({ lines: own }).map((lines) => {
        const [{ file, line, text }, last] = [lines[0], lines.at(-1)!].map((each) =>
          written(each, story)
        );
        return [`${file}:${line}${last.line > line ? `-${last.line}` : ""}`, text];
      }),
    ),
    ...listing(
      bold("Options never chosen:"),
      missedOptions(coverage).map(({ position, text }) => {
        const { file, line } = story.original(position);
        return [`${story.displayPath(file)}:${line}`, text];
      }),
    ),
    `Lines reached:  ${share(own.length - own.filter(isMissed).length, own.length)}`,
    `Options chosen: ${share(coverage.optionsChosen, coverage.options.size)}`,
    verdict(exploration, story),
    `${found ? red(found) : green("No errors")}${stranded} in ${counted(runs, "run")} (${
      seconds.toFixed(1)
    } s).`,
    "",
  ].join("\n");
}

export function explorationAsJson(
  exploration: Exploration,
  story: Story,
  reproduce: Reproducer,
): unknown {
  const { coverage, exhaustive, usesRandomness, stop, runs, seconds, jobs } = exploration;
  const own = ownLines(coverage, story);
  const asJson = (finding: Finding): unknown => {
    const { code, message, file, line, column } = story.locate(finding.diagnostic);
    const { kind, seed, answers: choices, typed } = finding;
    return {
      kind,
      code,
      message,
      file,
      line,
      column,
      seed,
      choices,
      ...typed.length > 0 && { answers: typed },
      command: reproduce(finding),
    };
  };
  return {
    errors: exploration.findings.map(asJson),
    deadEnds: exploration.deadEnds.map(asJson),
    lines: {
      reached: own.length - own.filter(isMissed).length,
      total: own.length,
      missed: own.filter(isMissed).map((line) => written(line, story)),
    },
    options: {
      reached: coverage.optionsChosen,
      total: coverage.options.size,
      missed: missedOptions(coverage).map(({ position, text }) => {
        const original = story.original(position);
        return { ...original, file: story.displayPath(original.file), text };
      }),
    },
    exhaustive,
    random: usesRandomness,
    stopped: stop,
    runs,
    seconds,
    jobs,
  };
}

/** Options are LCOV's branches. Counts are 1 or 0: how often a search passes a line means nothing. */
export function explorationAsLcov({ coverage }: Exploration, story: Story): string {
  const lines = ownLines(coverage, story).map((line) => ({
    ...written(line, story),
    tallies: line.tallies,
  }));
  const byFile = groupBy(lines, ({ file }) => file);
  // A file without a line of code is listed too.
  const files = story.conversion
    ? [...byFile.keys()]
    : [...coverage.files.keys()].map((name) => story.displayPath(name));
  return files.flatMap((file) => {
    // Several converted lines may come from one, which is reached if any of them is.
    const counts = new Map<number, number>();
    for (const { line, tallies } of byFile.get(file) ?? []) {
      counts.set(line, counts.get(line) || Math.sign(tallies));
    }
    const options = [...coverage.options.values()]
      .filter(({ position }) => story.displayPath(story.original(position).file) === file);
    return [
      "TN:",
      `SF:${file}`,
      ...options.map(({ position, chosen }, n) =>
        `BRDA:${story.original(position).line},0,${n},${Number(chosen)}`
      ),
      `BRF:${options.length}`,
      `BRH:${options.filter(({ chosen }) => chosen).length}`,
      ...[...counts].map(([line, count]) => `DA:${line},${count}`),
      `LF:${counts.size}`,
      `LH:${[...counts.values()].filter((count) => count !== 0).length}`,
      "end_of_record\n",
    ];
  }).join("\n");
}
