/** Parsing and resolving a file, or all the files of a game, in one dialect. */
import { Source } from "../../../syntax/source.ts";
import { errorAt, type Place, Report } from "../report.ts";
import { type Config, CONFIG_NAMES, type Setting } from "./config.ts";
import { ExpressionParser } from "./expression_parser.ts";
import type { Layout, Unit } from "./files.ts";
import { parseLines } from "./line_parser.ts";
import { CONFIG_FILE } from "./marks.ts";
import { Routine } from "./model.ts";
import { declareRoutine, openNamespace } from "./namespaces.ts";
import { injected, NO_START } from "./problems.ts";
import { Resolver } from "./resolver.ts";
import type { Dialect, Expression, Line } from "./syntax.ts";

/** A story of Anselme 1, as text. */
export interface OldStory {
  /** By their paths from the story's root, with `/` between folders. */
  readonly files: ReadonlyMap<string, string>;
  readonly config?: Config;
  /** Whether the files are a game's folder. If not, there is only one. */
  readonly isGame: boolean;
  /** The file of a game to play in place of its start expression. */
  readonly start?: string;
  /** The functions that the game is known to define. */
  readonly gameNames?: Iterable<string>;
}

export interface Loaded {
  readonly resolver: Resolver;
  readonly layout: Layout;
}

const stemOf = (name: string): string => name.replace(/\.ans$/i, "");
const startOf = (source: Source): Place => ({ source, at: 0, end: source.lineEnd(0) });
const isBelow = (name: string, folder: Setting | undefined): boolean =>
  folder !== undefined && name.startsWith(`${folder.text.replace(/^\.\/|\/+$/g, "")}/`);

class Loader {
  readonly #story: OldStory;
  readonly #dialect: Dialect;
  readonly #sources: ReadonlyMap<string, Source>;
  readonly #resolver: Resolver;
  readonly #pending: { unit: Omit<Unit, "block">; lines: Line[] }[] = [];

  constructor(story: OldStory, dialect: Dialect) {
    const { files, config, gameNames, isGame } = story;
    this.#story = story;
    this.#dialect = dialect;
    this.#sources = new Map([...files].map(([name, text]) => [name, new Source(text, name)]));
    const has = (pattern: RegExp): boolean =>
      [...files.values()].some((text) => pattern.test(text));
    // Before there was a start expression, the main file was the root namespace.
    const main = isGame ? this.#mainFile() : undefined;
    const root = new Routine(
      main ? "file" : "folder",
      "",
      undefined,
      startOf(main ?? new Source("")),
    );
    this.#resolver = new Resolver(root, {
      dialect,
      language: config?.language,
      gameNames: new Set(gameNames),
      mayHaveMaps: has(/[=(,[@][ \t]*\{/),
      mayHaveMembers: has(/&\S|^[ \t]*:?%/m),
      report: new Report(),
      injection: isGame && dialect >= 22 ? (name) => this.#injection(name) : undefined,
    });
  }

  load(): Loaded {
    const resolver = this.#resolver;
    const { root, builtIns } = resolver;
    if (this.#story.isGame) this.#declareGame();
    else {for (const source of this.#sources.values()) {
        this.#declareFile(source, [stemOf(source.name).replace(/.*\//, "")]);
      }}
    const units = this.#pending.map(({ unit, lines }): Unit => {
      if (unit.isGlobal) return { ...unit, block: resolver.block(lines, root) };
      resolver.resolveBody(unit.owner, lines);
      return { ...unit, block: unit.owner.body };
    });
    // The root has no lines of its own, but may have variables.
    if (root.kind === "folder") resolver.routines.push(root);
    const entry = units.pop()!;
    return {
      resolver,
      layout: { root, entry, others: this.#story.isGame ? units : undefined, builtIns },
    };
  }

  #mainFile(): Source | undefined {
    const setting = this.#story.config?.mainFile;
    const source = setting && this.#sources.get(`${setting.text.replaceAll(".", "/")}.ans`);
    if (setting === undefined || source !== undefined) return source;
    throw errorAt(setting.place, {
      code: "file-not-found",
      message: `The game has no ${setting.text}.ans.`,
    });
  }

  #injection(name: string): Line[] {
    const folder = this.#story.config?.injectDirectory;
    const source = folder &&
      this.#sources.get(`${folder.text.replace(/^\.\/|\/+$/g, "")}/${name}.ans`);
    if (source === undefined) return [];
    this.#resolver.options.report.warn(startOf(source), injected(source.name));
    return parseLines(source, this.#dialect);
  }

  #declareFile(source: Source, path: readonly string[]): void {
    const place = startOf(source);
    let parent = this.#resolver.root;
    for (const name of path.slice(0, -1)) {
      parent = openNamespace(parent, name) ?? declareRoutine("folder", { name, place }, parent);
    }
    const owner = declareRoutine("file", { name: path.at(-1)!, place }, parent);
    this.#declare({ name: source.name, owner }, parseLines(source, this.#dialect));
  }

  #declare(unit: Omit<Unit, "block">, lines: Line[], injects = true): void {
    this.#resolver.declare(lines, unit.owner, injects);
    this.#pending.push({ unit, lines });
  }

  #declareGame(): void {
    const { config } = this.#story;
    const { root } = this.#resolver;
    const main = this.#mainFile();
    const depth = ({ name }: Source): number => name.split("/").length;
    const sources = [...this.#sources.values()]
      .filter(({ name }) => name !== CONFIG_FILE && !isBelow(name, config?.injectDirectory))
      .sort((a, b) => depth(a) - depth(b) || (a.name < b.name ? -1 : 1));
    const isGlobal = ({ name }: Source): boolean => isBelow(name, config?.globalDirectory);
    for (const source of [...sources.filter(isGlobal), ...main ? [main] : []]) {
      const unit = { name: source.name, owner: root, isGlobal: source !== main };
      this.#declare(unit, parseLines(source, this.#dialect));
    }
    for (const source of sources) {
      if (!isGlobal(source) && source !== main) {
        this.#declareFile(source, stemOf(source.name).split("/"));
      }
    }
    this.#declareEntry(main);
  }

  /** The new first file, which takes the place of `config.ans`. */
  #declareEntry(main: Source | undefined): void {
    const { root } = this.#resolver;
    const source = this.#sources.get(CONFIG_FILE) ?? new Source("", CONFIG_FILE);
    const lines = parseLines(source, this.#dialect).filter((line) =>
      line.kind !== "variable" || !CONFIG_NAMES.includes(line.declared.name)
    );
    const place = this.#story.config?.start?.place ?? startOf(source);
    const expression = this.#start(place);
    if (expression) lines.push({ kind: "if", expression, place, children: [] });
    else if (!main) this.#resolver.options.report.warn(place, NO_START);
    const taken = new Set([...this.#sources.keys()].map((name) => name.toLowerCase()));
    let name = ["main.ans", "game.ans"].find((each) => !taken.has(each));
    for (let number = 2; name === undefined; number++) {
      if (!taken.has(`main ${number}.ans`)) name = `main ${number}.ans`;
    }
    const owner = declareRoutine("file", { name: "config", place }, root);
    this.#declare({ name, owner, starts: expression ? undefined : main && root }, lines, false);
    // They are there for the game to read.
    for (const variable of owner.variables.values()) variable.isShared = true;
  }

  #start(place: Place): Expression | undefined {
    const { start, config } = this.#story;
    if (start !== undefined && this.#sources.get(start) !== this.#mainFile()) {
      return { kind: "name", path: stemOf(start).split("/"), place };
    }
    if (config?.start === undefined) return undefined;
    const { source, at } = place;
    const text = new Source(config.start.text, source.name, source.lineAt(at));
    const parser = new ExpressionParser(startOf(text), this.#dialect);
    const expression = parser.expression();
    parser.expectEnd();
    return expression;
  }
}

/** Throws an `AnselmeError` for what Anselme 1 would have refused to load. */
export function loadStory(story: OldStory, dialect: Dialect): Loaded {
  return new Loader(story, dialect).load();
}
