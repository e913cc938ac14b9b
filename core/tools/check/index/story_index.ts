/**
 * What the checker learnt of a story, for an editor to ask: what each name stands for, where each
 * definition is used, and the type and the visible names at a cursor.
 */
import { loadCandidates } from "../../../files/paths.ts";
import { HANDLERS } from "../../../library/modules/scene/scenes.ts";
import type { Node, Program } from "../../../syntax/ast.ts";
import type { Work } from "../../work.ts";
import type { Passes } from "../passes.ts";
import { lookup } from "../scope.ts";
import { typeText } from "../signatures.ts";
import { Definitions } from "./definitions.ts";
import { isDot, Names } from "./names.ts";
import { nodesOf, offsetOf, placeAt, spotAt, visibleAt } from "./places.ts";
import { addTo, bindingOf, Recorder } from "./recorder.ts";
import type { Tags } from "./tags.ts";
import type { Cursor, Definition, LabelKind, Name, Obstacle } from "./types.ts";
import { readTheRest } from "./unread.ts";

export type * from "./types.ts";

/** Operators are variables too, such as `_+_`, but nobody writes them so. */
function withoutOperators(definitions: Definition[]): Definition[] {
  return [...new Set(definitions)].filter(({ name }) => !name.includes("_"));
}

export function isLabel(kind: Definition["kind"]): kind is LabelKind {
  return kind === "scene" || kind === "pool" || kind === "once" || kind === "anchor";
}

/** A file that the story does not reach has no names, and no question is an error. */
export class StoryIndex {
  readonly #recorder: Recorder;
  readonly #programs: ReadonlyMap<string, Program>;
  readonly #definitions: Definitions;
  readonly #names: Names;
  readonly #references = new Map<Definition, Set<Name>>();
  /** The names that are written somewhere with a meaning that is not sure. */
  readonly #doubtful = new Set<string>();

  private constructor(recorder: Recorder) {
    this.#recorder = recorder;
    const programs = [...recorder.files.keys()];
    this.#programs = new Map(programs.map((program) => [program.source.name, program]));
    this.#definitions = new Definitions(recorder, recorder.checker.host);
    this.#names = new Names(recorder, this.#definitions);
  }

  /** Takes one more pass, if the `passes` have been run for their diagnostics. */
  static *of(passes: Passes<void>): Work<StoryIndex> {
    const { checker } = yield* passes.run((checker) => new Recorder(checker));
    yield* readTheRest(checker.recorder!);
    const index = new StoryIndex(checker.recorder!);
    yield* index.#names.list();
    for (const names of index.#names.byFile.values()) {
      for (const name of names) {
        for (const definition of name.definitions) addTo(index.#references, definition, name);
        if (!name.sure) index.#doubtful.add(name.name);
      }
      yield;
    }
    return index;
  }

  /** The speakers and the keys of tags that the story writes. */
  get tags(): Tags {
    return this.#names.tags;
  }

  /** The host script, the story's first file, and those that it loads. */
  get files(): string[] {
    return [...this.#programs.keys()];
  }

  /** Every name that is written in a file, in reading order. */
  namesIn(file: string): readonly Name[] {
    return this.#names.byFile.get(file) ?? [];
  }

  /** The name that the cursor is in, or at either end of. */
  nameAt(file: string, { line, character }: Cursor): Name | undefined {
    return this.namesIn(file).findLast(({ location: { start, end } }) =>
      start.line === line && start.character <= character && character <= end.character
    );
  }

  /** The names that stand for a definition, its own among them. */
  referencesTo(definition: Definition): Name[] {
    return [...this.#references.get(definition) ?? []];
  }

  /** The names that stand for what `name` does, itself among them. */
  namesLike({ definitions }: Name): Name[] {
    const all = new Set(definitions.flatMap((one) => [one, ...this.#sharing(one)]));
    return [...new Set([...all].flatMap((one) => this.referencesTo(one)))];
  }

  /**
   * All the names that must change if this one does, unless the story does not own it, or
   * may use it in a way that the checker cannot see.
   */
  namesToRename(name: Name): Name[] | Obstacle {
    const { sources } = this.#recorder.checker;
    // A line with a syntax error may have lost a use.
    const mayBeLost = [...sources.broken].some(({ text }) => text.includes(name.name));
    if (mayBeLost) return "broken";
    const names = new Set([name]);
    const definitions = new Set(name.definitions);
    for (const definition of definitions) {
      const obstacle = this.#obstacleTo(definition);
      if (obstacle !== undefined) return obstacle;
      for (const other of this.#sharing(definition)) definitions.add(other);
      for (const reference of this.referencesTo(definition)) {
        names.add(reference);
        for (const other of reference.definitions) definitions.add(other);
      }
    }
    return this.#doubtful.has(name.name) ? "doubtful" : [...names];
  }

  /** Whether a scene or the like, once called `name`, would join another, or match a string. */
  isLabelTaken({ kind }: Definition, name: string): boolean {
    const { labels, strings } = this.#names;
    return isLabel(kind) && (labels[kind].has(name) || strings.has(name));
  }

  /** The type of the name or literal at the cursor; at an operator or a bracket, of its result. */
  typeAt(file: string, cursor: Cursor): string | undefined {
    const name = this.nameAt(file, cursor);
    if (name !== undefined) return name.type;
    const { readings } = this.#recorder;
    const { nodes, offset } = this.#lineAt(file, cursor);
    const node = nodes.find((node) => node.at <= offset && offset < node.end && readings.has(node));
    return node && typeText(this.#recorder.checker, readings.get(node)!.type);
  }

  /**
   * What a name written at the cursor could stand for, the nearest first. With `below`, it is
   * written on a new line of that indentation, under the cursor's.
   */
  visibleAt(file: string, cursor: Cursor, below?: number): Definition[] {
    const program = this.#programs.get(file);
    if (program === undefined) return [];
    const place = placeAt(this.#recorder, program, offsetOf(program.source, cursor), below);
    return withoutOperators(
      this.#definitions.behind(visibleAt(this.#recorder, place).map(bindingOf)),
    );
  }

  /** What may follow the dot before the cursor; `undefined` if the cursor is not after a dot. */
  membersAt(file: string, cursor: Cursor): Definition[] | undefined {
    const { nodes, offset } = this.#lineAt(file, cursor);
    const dot = nodes.filter(isDot).find(({ callee: { source, end }, args: [, key] }) =>
      end <= offset &&
      source.text.slice(Math.min(offset, Math.max(end, key.end)), offset).trim() === ""
    );
    const holder = dot && this.#recorder.readings.get(dot.args[0]);
    return holder && withoutOperators(this.#definitions.membersOf(holder.type));
  }

  /** What may follow a dot after the name of `definition`. */
  membersOf(definition: Definition): Definition[] {
    return withoutOperators(this.#definitions.membersBehind(definition));
  }

  /** The files that the `load` or `include` at the cursor's string gives. */
  filesAt(file: string, cursor: Cursor): string[] {
    const { checker, checker: { sources } } = this.#recorder;
    const { nodes, offset } = this.#lineAt(file, cursor);
    const isAtCursor = ({ kind, at, end }: Node): boolean =>
      kind === "string" && at <= offset && offset <= end;
    return nodes.flatMap((node) => {
      const isHere = node.kind === "call" && node.args.some(isAtCursor);
      return [...isHere && sources.loadsOf(checker).get(node) || []];
    }).flatMap((path) =>
      loadCandidates(path ?? "", file).find((name) => this.#programs.has(name)) ?? []
    );
  }

  /** The scenes, pools, named `once`s or anchors of the whole story. */
  labels(kind: LabelKind): Definition[] {
    return [...this.#names.labels[kind].values()].flatMap((definitions) => [...definitions]);
  }

  /** The nodes of the line of code at the cursor, outermost first. */
  #lineAt(file: string, cursor: Cursor): { nodes: Node[]; offset: number } {
    const program = this.#programs.get(file);
    if (program === undefined) return { nodes: [], offset: 0 };
    const offset = offsetOf(program.source, cursor);
    const { line, where } = spotAt(program, offset);
    return { nodes: line !== undefined && where === "in" ? nodesOf(line.code) : [], offset };
  }

  /** The storylets of a pool all define it, and the `once`s of one name share their turn. */
  #sharing({ kind, name }: Definition): Iterable<Definition> {
    return isLabel(kind) && kind !== "anchor" ? this.#names.labels[kind].get(name)! : [];
  }

  /** None if every use of the definition is written in the story, as a name. */
  #obstacleTo({ name, kind, origin, location, exported }: Definition): Obstacle | undefined {
    const { global, memory, sawEverything } = this.#recorder.checker;
    const { computed, strings } = this.#names;
    if (origin === "game") return "game";
    if (origin !== "story" || name.includes("_")) return "library";
    if (location === undefined) return "string";
    if ((exported || isLabel(kind)) && !sawEverything) return "unseen";
    if (isLabel(kind)) {
      return computed.has(kind) ? "computed" : strings.has(name) ? "string" : undefined;
    }
    // The library calls some functions, such as `format`, by their names.
    const outermost = kind === "function" ? lookup(global, name) : undefined;
    const isLent = outermost && this.#definitions.of(bindingOf(outermost)).origin !== "story";
    if (isLent || (exported && HANDLERS.some((handler) => handler === name))) return "called";
    if (computed.has("member")) return "computed";
    return memory.injected.has(name) ? "doubtful" : undefined;
  }
}
