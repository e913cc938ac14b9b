/** A story's lines and options, and what the playthroughs so far have reached of them. */
import type { TextLine } from "../../api/types.ts";
import type { Position } from "../../diagnostics/diagnostic.ts";
import type { Loader } from "../../files/loader.ts";
import { type FileOutline, outline, type OutlineLine } from "../outline/outline.ts";
import type { ExploredStory } from "./story.ts";

export class CoveredLine {
  readonly file: string;
  readonly outline: OutlineLine;
  readonly parent: CoveredLine | undefined;
  /** The line before it in its block. */
  readonly previous: CoveredLine | undefined;
  last: CoveredLine | undefined;
  /** One bit for each number of times that a playthrough has run it; 0 if none has. */
  tallies = 0;
  /** How often the current playthrough has run it, and when it last did. */
  count = 0;
  tick = 0;

  constructor(file: string, outline: OutlineLine, parent?: CoveredLine, previous?: CoveredLine) {
    this.file = file;
    this.outline = outline;
    this.parent = parent;
    this.previous = previous;
  }
}

export interface OptionSite {
  readonly position: Position;
  readonly text: string;
  chosen: boolean;
}

/** What one process has learnt, for the others. */
export interface CoverageNews {
  readonly files: string[];
  readonly lines: [file: string, line: number, tallies: number][];
  readonly options: OptionSite[];
}

/**
 * A line's tallies are the bits of one integer: one for each count up to `EXACT_TALLIES`, then one
 * for each doubling. More exact counts follow a longer combination, and keep more paths as new.
 */
const EXACT_TALLIES = 20;
const LAST_TALLY_BIT = 30;

/** Small counts are told apart, so that one more right answer in a row is seen as progress. */
function tallyOf(count: number): number {
  const coarse = Math.min(
    LAST_TALLY_BIT,
    EXACT_TALLIES + Math.floor(Math.log2(count / EXACT_TALLIES)),
  );
  return 1 << (count <= EXACT_TALLIES ? count - 1 : coarse);
}

export function keyOf({ file, line, column }: Position): string {
  return `${file}:${line}:${column}`;
}

export class Coverage {
  /** Each file's lines, at their numbers. */
  readonly files: Map<string, (CoveredLine | undefined)[]> = new Map();
  readonly lines: CoveredLine[] = [];
  readonly options: Map<string, OptionSite> = new Map();
  linesReached = 0;
  optionsChosen = 0;
  readonly #story: ExploredStory;
  readonly #newFiles: string[] = [];
  readonly #newLines = new Set<CoveredLine>();
  readonly #newOptions = new Set<OptionSite>();

  constructor(story: ExploredStory) {
    this.#story = story;
    this.#addFile(story.entry.name);
  }

  /** The story's loader, which also takes in the files whose paths are computed. */
  readonly load: Loader = (name, from) => {
    const program = this.#story.load(name, from);
    const isStory = program && this.files.has(from);
    if (isStory && !this.files.has(name)) {
      this.#addFile(name);
      this.#newFiles.push(name);
    }
    return program;
  };

  #addFile(name: string): void {
    const story = this.#story;
    const program = story.readableProgram(name);
    if (program === undefined || this.files.has(name)) return;
    const { stdlib: language = "enUS", limits } = story.settings;
    const options = { language, limits, host: story.host && story.program(story.host) };
    for (const file of outline(program, (name) => story.readableProgram(name), options)) {
      if (!this.files.has(file.file)) this.#addOutline(file);
    }
  }

  #addOutline({ file, lines, options }: FileOutline): void {
    const byNumber = new Array<CoveredLine | undefined>((lines.at(-1)?.line ?? 0) + 1).fill(
      undefined,
    );
    const first = this.lines.length;
    let lastAtTop: CoveredLine | undefined;
    for (const item of lines) {
      const parent = item.parent < 0 ? undefined : this.lines[first + item.parent];
      const line = new CoveredLine(file, item, parent, parent ? parent.last : lastAtTop);
      if (parent) parent.last = line;
      else lastAtTop = line;
      this.lines.push(byNumber[item.line] = line);
    }
    this.files.set(file, byNumber);
    for (const option of options) {
      this.options.set(keyOf(option.position), { ...option, chosen: false });
    }
  }

  /** An option whose text is not written in place is known from when it is first offered. */
  siteOf({ position, text }: Pick<TextLine, "position" | "text">): OptionSite {
    let site = this.options.get(keyOf(position));
    if (site === undefined) {
      site = { position, text, chosen: false };
      if (!this.files.has(position.file)) return site;
      this.options.set(keyOf(position), site);
      this.#newOptions.add(site);
    }
    return site;
  }

  /** Whether it is the first time. */
  choose(site: OptionSite): boolean {
    if (site.chosen) return false;
    site.chosen = true;
    if (!this.files.has(site.position.file)) return false;
    this.optionsChosen++;
    this.#newOptions.add(site);
    return true;
  }

  /** Notes how often the current playthrough ran the line. Says whether that count is new. */
  tally(line: CoveredLine): boolean {
    const tally = tallyOf(line.count);
    if ((line.tallies & tally) !== 0) return false;
    this.#reach(line, tally);
    this.#newLines.add(line);
    return true;
  }

  #reach(line: CoveredLine, tallies: number): void {
    if (line.tallies === 0) this.linesReached++;
    line.tallies |= tallies;
  }

  takeNews(): CoverageNews {
    const lines = [...this.#newLines].map(({ file, outline, tallies }) =>
      [file, outline.line, tallies] as CoverageNews["lines"][number]
    );
    const options = [...this.#newOptions].map((site) => ({ ...site }));
    this.#newLines.clear();
    this.#newOptions.clear();
    return { files: this.#newFiles.splice(0), lines, options };
  }

  absorb({ files, lines, options }: CoverageNews): void {
    for (const name of files) this.#addFile(name);
    for (const [file, number, tallies] of lines) {
      const line = this.files.get(file)?.[number];
      if (line) this.#reach(line, tallies);
    }
    for (const option of options) {
      const site = this.siteOf(option);
      if (option.chosen) this.choose(site);
      this.#newOptions.delete(site);
    }
  }
}
