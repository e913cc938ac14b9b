/** Writing a snapshot: the parts of its root record, from which all the others are reached. */
import { definedIn } from "../library/modules/named_code.ts";
import { type Scene, scenes } from "../library/modules/scene/scenes.ts";
import { ONCE_OPTION } from "../library/modules/story/menus.ts";
import { storylets } from "../library/modules/story/storylets.ts";
import { callsByKey, scriptOfKey, scriptsIn } from "../place/keys.ts";
import { cached, rowsOf } from "../place/rows.ts";
import { flatten, type Item } from "../save/encode.ts";
import type { BlockNode } from "../syntax/ast.ts";
import { Cell } from "../vm/cell.ts";
import { type Binding, Scope } from "../vm/scope.ts";
import { Native } from "../vm/values/functions.ts";
import { Script } from "../vm/values/script.ts";
import { List, type Pair, Table } from "../vm/values/value.ts";
import { baseOf, Blocks } from "./blocks.ts";
import type { FrameCopy, ThreadCopy } from "./capture.ts";
import { type ChangeLog, type Changes, Past } from "./changes.ts";
import type { LoadedFiles } from "./loaded_files.ts";
import { isRepeatable, steadyTexts } from "./offers.ts";
import { lineAt, standingAt } from "./positions.ts";
import { RecordWriter, Unsavable, type Writing } from "./record_writer.ts";
import {
  exportScopeOf,
  type PlainFunction,
  plainFunctionOf,
  type Rerun,
  rerunOfScript,
} from "./rerun.ts";
import { type HistoryItem, ROOT, type Snapshot } from "./snapshot.ts";
import { STEP_NAMES } from "./steps.ts";

export interface Subject extends Omit<Writing, "past" | "blocks"> {
  readonly log: ChangeLog;
  /** The mark of the instant to write, or null for the present. */
  readonly since: Changes | null;
  readonly history: readonly HistoryItem[];
}

/** Null if the story holds something that no snapshot can. `effort` is in records. */
export function writeSnapshot(subject: Subject): { snapshot: Snapshot; effort: number } | null {
  const { log, since, files, threads, history } = subject;
  const past = new Past(log.branch, since);
  const { runtime } = past.branch;
  const { clock } = runtime;
  try {
    const blocks = new Blocks(past, log.files, files[0], threads);
    return new RootWriter({ ...subject, past, blocks }, log).write(history);
  } catch (error) {
    if (error instanceof Unsavable) return null;
    throw error;
  } finally {
    past.close();
    // What was run aside has left nothing that the clock dates.
    runtime.clock = clock;
  }
}

function inOneList(history: readonly HistoryItem[]): Item[] {
  const items: Item[] = [];
  for (const item of history) items.push(item[0], item[1], item[2]);
  return items;
}

/** Looking at a definition that is left out costs about this much of a record. */
const RERUN_EFFORT = 0.25;

/** For a scope, by the place of each binding: a story may have thousands, in every snapshot. */
const knownFunctions = cached((
  _home: Scope,
): { readonly binding: Binding; readonly plain: PlainFunction | null }[] => []);

class RootWriter {
  readonly #writing: Writing;
  readonly #log: ChangeLog;
  readonly #files: LoadedFiles;
  readonly #out: RecordWriter;
  readonly #scripts = new Set<Rerun>();
  #functions: PlainFunction[] = [];

  constructor(writing: Writing, log: ChangeLog) {
    this.#writing = writing;
    this.#log = log;
    this.#files = log.files;
    this.#out = new RecordWriter(writing);
  }

  write(history: readonly HistoryItem[]): { snapshot: Snapshot; effort: number } {
    const { past, threads, files } = this.#writing;
    const { branch } = past;
    const out = this.#out;
    this.#omitFunctions();
    const persistent = branch.persistent.all();
    const entries = [...persistent.values()].filter(({ name }) => name !== null);
    const parts = [
      threads.map((thread) => this.#thread(thread)),
      files.map(({ scope, block, site }) => [scope, block, site]),
      flatten(entries),
      flatten(past.mergedEntries(persistent)),
      branch.read(branch.runtime.groupingTag),
      this.#shelves(),
      past.translations(this.#log.translated)
        .map(([key, { code, attached }]) => [key, code.node, attached && attached.node]),
      this.#changedProvisions(),
      inOneList(history),
    ].map((part) => out.refer(part));
    out.fill();
    for (const part of [...this.#keys(entries), this.#unmergedContainers()]) {
      parts.push(out.refer(part));
    }
    this.#keepReachedFunctions();
    parts.push(out.refer(this.#runsOfReruns()));
    out.records.set(ROOT, ["root", null, ...parts]);
    const snapshot = out.snapshot();
    return {
      snapshot,
      effort: snapshot.entries.length +
        (this.#scripts.size + this.#functions.length) * RERUN_EFFORT,
    };
  }

  #thread(thread: ThreadCopy): Item {
    const { past: { branch }, blocks } = this.#writing;
    const { name, frames, operands, pending, currentScope, lastPlace, buffer, stop } = thread;
    const rest = operands.slice();
    const written = frames.map((copy, at) => this.#frame(copy, frames[at - 1], rest));
    if (rest.length > 0) throw new Unsavable();
    return [
      name,
      written,
      pending,
      currentScope,
      lastPlace !== null && "kind" in lastPlace ? lastPlace : null,
      [
        buffer.texts,
        buffer.choices,
        buffer.droppedMenu,
        buffer.menus,
        buffer.lastText,
        buffer.lastScope,
      ],
      stop && stop.type,
      stop?.type === "text"
        ? stop.texts
        : stop?.type === "return"
        ? stop.result
        : stop?.type === "interrupt"
        ? null
        : stop,
      stop?.type === "choice" && !stop.question && isRepeatable(stop, blocks, branch),
      steadyTexts(thread, branch),
    ];
  }

  /** Takes the frame's operands from the start of `operands`. */
  #frame(copy: FrameCopy, below: FrameCopy | undefined, operands: Item[]): Item {
    const { code, continuation, args, closure, calls } = copy.frame;
    if (code === null) return [STEP_NAMES.get(continuation!), args ?? []];
    const { role, node, operands: count, opened, isLast } = standingAt(code, copy);
    const base = baseOf(copy);
    const block = code.isBlock ? code.node as BlockNode : null;
    return [
      this.#out.itemFor(code),
      copy.scope,
      base,
      closure,
      args,
      calls > (below?.frame.calls ?? 0),
      role,
      role === "start" || block === null
        ? null
        : rowsOf(block.source).in(block)[lineAt(code, copy.at)],
      role === "start" || role === "end" ? null : node,
      opened,
      isLast,
      this.#writing.blocks.afterMenu.has(base),
      operands.splice(0, count),
    ];
  }

  #omitFunctions(): void {
    const { past, files } = this.#writing;
    const scopes = new Set(files.map(({ scope }) => scope));
    // Included files share their scope of exports.
    for (const home of new Set([...scopes, ...Array.from(scopes, exportScopeOf)])) {
      const known = knownFunctions(home);
      past.bindings(home).forEach((binding, at) => {
        if (past.isChanged(binding.variable)) return;
        if (known[at]?.binding !== binding) {
          known[at] = { binding, plain: plainFunctionOf(binding, home, past, this.#files) };
        }
        const { plain } = known[at];
        if (plain === null || !scopes.has(plain.scope)) return;
        const { scope } = plain.closure;
        if (!scope.isEmpty && past.bindings(scope).some(({ own }) => own)) return;
        this.#functions.push(plain);
        this.#out.omitted.add(plain.variable);
      });
    }
  }

  /** A function that something else refers to must stay the very same one. */
  #keepReachedFunctions(): void {
    const out = this.#out;
    for (let homes = new Set<Scope>();; homes = new Set()) {
      out.fill();
      this.#functions = this.#functions.filter(({ variable, home, closure }) => {
        if (!out.has(variable) && !out.has(closure) && !out.has(closure.scope)) return true;
        out.omitted.delete(variable);
        homes.add(home);
        return false;
      });
      if (homes.size === 0) return;
      homes.forEach((home) => out.rewrite(home));
    }
  }

  /** Each run is a scope, its first row and clock, and how many rows follow in step with the clock. */
  #runsOfReruns(): Item[] {
    const runs: [Scope, number, number, number][] = [];
    for (
      const { scope, row: { index }, clock } of [...this.#functions, ...this.#scripts].sort((
        a,
        b,
      ) => a.clock - b.clock)
    ) {
      const last = runs.at(-1);
      if (last?.[0] === scope && last[1] + last[3] === index && last[2] + last[3] === clock) {
        last[3]++;
      } else runs.push([scope, index, clock, 1]);
    }
    return runs;
  }

  /** The scenes and storylets whose lines cannot simply be run again. */
  #shelves(): Item[] {
    const { past, provided, files } = this.#writing;
    const scopes = new Set(files.map(({ scope }) => scope));
    const isRerun = (script: unknown, first: Scene["handlers"]["enter"] = null): boolean => {
      const rerun = script instanceof Script
        ? rerunOfScript(script, first, past, this.#files)
        : null;
      if (rerun === null || !scopes.has(rerun.scope)) return false;
      this.#scripts.add(rerun);
      return true;
    };
    const items: Item[] = [];
    for (const scene of scenes.all(past.branch)) {
      if (provided.entries.has(scene) || isRerun(scene.handlers.enter)) continue;
      items.push([scene.name, Object.entries(scene.handlers)]);
    }
    for (const [pool, storylet] of definedIn(storylets, past.branch)) {
      const { name, script, condition, once } = storylet;
      if (!provided.entries.has(storylet) && !isRerun(script, condition)) {
        items.push([name, pool, script, condition, once]);
      }
    }
    return items;
  }

  #changedProvisions(): Item[] {
    const { past, provided } = this.#writing;
    const { root, global } = past.branch.runtime;
    return [...provided.paths.keys(), ...this.#out.library].filter((item) =>
      item instanceof Scope
        ? item === root || item === global || this.#out.addedTo(item).length > 0
        : item instanceof Cell && past.isChanged(item)
    );
  }

  /** The lines that scripts' names, and the keys of `once` and of variations, come from. */
  #keys(entries: readonly Pair[]): [Item[], Item[]] {
    const { files } = this.#writing;
    const memories = new Set<string>();
    const names = new Set<string>();
    const note = (key: unknown): void => {
      if (typeof key !== "string") return;
      if (key.startsWith("std:story/")) memories.add(key);
      const name = scriptOfKey(key);
      if (name !== undefined) names.add(name);
    };
    for (const { name } of entries) note(name);
    for (const item of this.#out.written()) {
      // An option that is waiting has its key before the persistent data does.
      if (item instanceof Native && item.recipe?.id === ONCE_OPTION) note(item.recipe.args[0]);
      else if (item instanceof Script) names.add(item.name);
    }
    const [scripts, calls]: [Item[], Item[]] = [[], []];
    for (const source of new Set(files.map(({ block }) => block.source))) {
      if (names.size > 0) addFound(names, scriptsIn(source), scripts);
      if (memories.size > 0) addFound(memories, callsByKey(source), calls);
    }
    return [scripts, calls];
  }

  /** Each container that has changed since the last merge, with what it held then. */
  #unmergedContainers(): Item[] {
    const { past } = this.#writing;
    const changed: Item[] = [];
    for (const item of this.#out.written()) {
      const items = item instanceof List ? past.merged(item) : undefined;
      const entries = item instanceof Table ? past.merged(item) : undefined;
      if (items || entries) changed.push([item, items ?? flatten(entries!)]);
    }
    return changed;
  }
}

/** Adds each of `keys` that a file has, and its place. With many files, each has few of them. */
function addFound(keys: ReadonlySet<string>, places: ReadonlyMap<string, Item>, to: Item[]): void {
  for (const key of (keys.size <= 4 * places.size ? keys : places).keys()) {
    if (keys.has(key) && places.has(key)) to.push(key, places.get(key));
  }
}
