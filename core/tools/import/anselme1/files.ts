/** Writing out the files of a story: their imports, their lines, and the call that starts it. */
import { ALL, ANSELME_1 } from "../../../library/modules/registry.ts";
import * as code from "../code.ts";
import { BLANK, comment, type Row, row, writeFile, type WrittenFile } from "../writer.ts";
import type { Analysis } from "./analysis.ts";
import { plainCall } from "./calls.ts";
import { Context } from "./context.ts";
import { DefinitionWriter } from "./definitions.ts";
import { isInert, type Routine, type Statement } from "./model.ts";
import { Naming } from "./naming.ts";
import { NEVER_RUN } from "./problems.ts";
import { eachTermOf } from "./targets.ts";

/** One file, resolved. */
export interface Unit {
  readonly name: string;
  readonly owner: Routine;
  readonly block: readonly Statement[];
  /** Of the global directory, only the definitions count. */
  readonly isGlobal?: boolean;
  /** The main file of an older game, which its first file has to call. */
  readonly starts?: Routine;
}

export interface Layout {
  readonly root: Routine;
  /** The file whose lines run when the story is played. */
  readonly entry: Unit;
  /** The other files of a game, in the order in which they are included. */
  readonly others?: readonly Unit[];
  /** Stand-ins for the built-ins that the story overloads. */
  readonly builtIns: readonly Statement[];
}

function calledRoutines({ routines, targets }: Analysis): Set<Routine> {
  const called = new Set(targets.routines.map(({ host }) => host));
  for (const routine of routines) {
    eachTermOf(routine, (term) => {
      if ("callee" in term) { for (const { host } of term.callee.routines) called.add(host); }
    });
  }
  return called;
}

/** The comments that open a file, if a blank line sets them apart, and the rest. */
function splitPreface(block: readonly Statement[]): [Row[], Statement[]] {
  const end = block.findIndex(({ kind }) => kind !== "comment");
  const count = end < 0 ? block.length : block[end].kind === "flush" ? end : 0;
  const rows = block.slice(0, count).flatMap((each) =>
    each.kind === "comment" ? comment(each.lines, each.place) : []
  );
  return [[...rows, BLANK], block.slice(count)];
}

/** The end of the story flushes by itself. */
function withoutLastFlushes(block: readonly Statement[]): Statement[] {
  const end = block.findLastIndex((each) => !isInert(each) && each.kind !== "flush");
  return block.map((each, index) =>
    index > end && each.kind === "flush" ? { ...each, isIdle: true } : each
  );
}

/** A converted file is indented as its original is. */
function indentationOf({ owner, block }: Unit): string {
  const { text } = (block[0] ?? owner).place.source;
  return /^( +|\t)[^ \t\n]/m.exec(text)?.[1] ?? "\t";
}

class FileWriter {
  readonly context: Context;
  readonly #layout: Layout;
  readonly #definitions: DefinitionWriter;
  readonly #called: ReadonlySet<Routine>;

  constructor(context: Context, layout: Layout, called: ReadonlySet<Routine>) {
    this.context = context;
    this.#layout = layout;
    this.#called = called;
    this.#definitions = new DefinitionWriter(context, layout.others !== undefined);
  }

  /** The entry comes first. */
  all(): WrittenFile[] {
    const { entry, others = [] } = this.#layout;
    const written = others.map((unit) => this.#file(unit, (block) => this.#included(unit, block)));
    return [this.#file(entry, (block) => this.#entry(entry, block)), ...written];
  }

  #file(unit: Unit, write: (block: Statement[]) => Row[]): WrittenFile {
    const { context } = this;
    context.helpers = new Set();
    const [preface, block] = splitPreface(unit.block);
    const rows = write(block);
    const tidies = unit === this.#layout.entry && context.needsTidying;
    const setup = tidies ? [row(context.helper("tidy spaces"))] : [];
    const symbols = [...context.helpers].sort().map((name) => `:${name}`).join(", ");
    const imports = symbols ? [row(`load("${ANSELME_1}")!import[${symbols}]`)] : [];
    const all = [...preface, ...imports, ...setup, BLANK, ...rows];
    return writeFile(unit.name, all, indentationOf(unit));
  }

  #isFunction({ owner }: Unit): boolean {
    return this.#called.has(owner) || owner === this.#layout.entry.starts ||
      owner.counters.size > 0 || owner.checkpoints.length > 0;
  }

  #included(unit: Unit, block: Statement[]): Row[] {
    const { owner, isGlobal } = unit;
    const running = block.filter((each) => !isInert(each) && each.kind !== "flush");
    if (isGlobal) {
      for (const { place } of running) this.context.story.report.warn(place, NEVER_RUN);
    }
    return !isGlobal && (running.length > 0 || this.#isFunction(unit))
      ? this.#definitions.routine(owner, [], block)
      : this.#definitions.only(owner, block);
  }

  #entry(unit: Unit, block: Statement[]): Row[] {
    const { context } = this;
    const definitions = this.#definitions;
    const { root, others, builtIns } = this.#layout;
    const { owner } = unit;
    const includes = others === undefined ? [] : [
      row(context.library("load", code.string(ALL))),
      ...others.map(({ name }) => row(context.library("include", code.string(name)))),
      BLANK,
    ];
    const standIns = builtIns.length > 0 ? definitions.only(root, builtIns) : [];
    const joint = [...standIns, ...definitions.unions(root), ...definitions.references()];
    const callOf = (routine: Routine): Row =>
      row(plainCall(context, { routines: [routine], named: routine.family }, false), routine.place);
    const rows = this.#isFunction(unit)
      ? [...definitions.routine(owner, [], block), ...joint, BLANK, callOf(owner)]
      : definitions.inPlace(owner, unit.starts ? block : withoutLastFlushes(block), joint);
    return [...includes, ...rows, ...unit.starts ? [callOf(unit.starts)] : []];
  }
}

export function writeStory(story: Analysis, layout: Layout): WrittenFile[] {
  const called = calledRoutines(story);
  const writerAvoiding = (reserved: ReadonlySet<string>): FileWriter => {
    const names = new Naming(story, reserved, layout.others !== undefined);
    return new FileWriter(new Context(story, names), layout, called);
  };
  // Only writing the story shows which names of the library it must not hide.
  const first = writerAvoiding(new Set());
  const files = first.all();
  const { used, names } = first.context;
  return [...used].some((name) => names.taken.has(name)) ? writerAvoiding(used).all() : files;
}
