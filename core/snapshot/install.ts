/** Putting what a snapshot holds into a new state. With an edited story, `core/update` leads. */
import { endInclude, endLoad } from "../library/standard/running_files.ts";
import { importEverywhere } from "../library/modules/registry.ts";
import { endAttempt } from "../library/modules/data/attempt.ts";
import { endStage } from "../library/modules/scene/transitions.ts";
import { rowsOf } from "../place/rows.ts";
import { inGroups } from "../save/decode.ts";
import { ensure } from "../save/envelope.ts";
import type { BlockNode, Located } from "../syntax/ast.ts";
import type { Branch } from "../vm/branch.ts";
import type { Code } from "../vm/compiler/code.ts";
import { type Continuation, Frame, Machine } from "../vm/machine.ts";
import { Binding, type Scope } from "../vm/scope.ts";
import { setting } from "../vm/settings.ts";
import { storeTranslation } from "../vm/translations.ts";
import { setEntry } from "../vm/values/entries.ts";
import type { Closure } from "../vm/values/functions.ts";
import { type Entries, List, Pair, type Value } from "../vm/values/value.ts";
import type { Thread } from "./capture.ts";
import type { LoadedFiles } from "./loaded_files.ts";
import { type Offsets, offsetsOf, standingAt } from "./positions.ts";
import type { Contents, SavedFrame, SavedThread, StepFrame } from "./read.ts";
import type { SavedBinding } from "./record_reader.ts";
import { rerun } from "./rerun.ts";
import type { SavedCode } from "./saved_code.ts";
import { ORIGINS } from "./snapshot.ts";

/** A frame of bytecode at its place in the story as it is now. */
export interface PlacedFrame extends Offsets {
  readonly code: Code;
  readonly scope: Scope;
  readonly closure: Closure | null;
  readonly args: readonly unknown[] | null;
  readonly isCall: boolean;
  readonly operands: readonly Value[];
}

export const isStep = (frame: object): frame is StepFrame => "continuation" in frame;

/** Such a step has a scope of the file that it waits for. */
export const endsFile = (step: Continuation): boolean => step === endLoad || step === endInclude;

/** The persistent data, translations and grouping. `rename` gives each entry as it is now. */
export function installData(
  contents: Contents,
  branch: Branch,
  rename: (entries: readonly Pair[]) => readonly Pair[],
): void {
  const root = branch.parent!;
  const { reader, mergedContents, groupingTag, translations } = contents;
  const [entries, merged] = [rename(contents.persistent), rename(contents.merged)];
  for (const { name, value } of [...entries, ...merged]) {
    root.meter.apart(() => root.persist(name, value));
  }
  for (const { name, value } of entries) {
    branch.meter.apart(() => branch.persisted(name) === value || branch.persist(name, value));
  }
  for (const [container, items] of mergedContents) {
    const table: Entries = new Map();
    if (!(container instanceof List)) {
      for (const [key, value] of inGroups(items, 2)) {
        root.meter.apart(() => setEntry(table, new Pair(key, value), root.meter));
      }
    }
    const { value } = container;
    branch.write<unknown>(container, value);
    container.value = container instanceof List ? items : table;
  }
  root.write(root.runtime.groupingTag, groupingTag);
  for (const [key, written, attached] of translations) {
    const code = reader.codeFor(written);
    if (code === null) continue;
    const { source } = code.node;
    storeTranslation(key, { code, attached: reader.codeFor(attached), source }, root);
  }
}

export function bindSaved(
  scope: Scope,
  saved: SavedBinding,
  root: Branch,
  boundAt = saved.time,
): void {
  const { name, variable, origin, time } = saved;
  const { runtime } = root;
  const isOwn = origin !== ORIGINS.remembered;
  // The fast paths must know of a name that no source has declared, such as one that was imported.
  const mayBeUndeclared = time > 0 && (origin === ORIGINS.other || !isOwn);
  if (name.slot >= 0 ? variable !== runtime.libraryBinding(name)?.variable : mayBeUndeclared) {
    runtime.expect(name);
  }
  root.bind(scope, new Binding(name, variable, isOwn, boundAt));
}

export function installFiles({ reader, files }: Contents, loaded: LoadedFiles): void {
  const listed = new Set(files.map(([scope]) => scope));
  for (const [scope, { node }, site] of files) {
    // Where a file was loaded from matters only for telling two runs of it apart.
    if (node !== null) loaded.add(scope, { node }, site && (site.node ?? node));
  }
  for (const { scope, block } of reader.scopes.values()) {
    const node = block?.line === null ? block.node : null;
    if (node !== null && !listed.has(scope)) {
      loaded.add(scope, { node }, scope.parent!.kind === "export" ? node : null, false);
    }
  }
}

/** For a story that is as it was. */
export function installExactly(
  contents: Contents,
  code: SavedCode,
  branch: Branch,
  loaded: LoadedFiles,
): Thread[] {
  const { reader, reruns, shelved, threads } = contents;
  const root = branch.parent!;
  const { runtime } = branch;
  let { clock } = runtime;
  installData(contents, branch, (entries) => entries);
  installFiles(contents, loaded);
  for (const { scope, bindings } of reader.scopes.values()) {
    for (const binding of bindings) bindSaved(scope, binding, root);
    clock = bindings.reduce(
      (latest, { time }) => Math.max(latest, time),
      Math.max(clock, scope.createdAt + 1),
    );
  }
  if (setting(root, "all") === true) importEverywhere(root);
  for (const [scope, first, time, count] of reruns) {
    const block = reader.blockOf(scope);
    const rows = block === null ? [] : rowsOf(block.source).in(block).slice(first, first + count);
    ensure(rows.length === count, "a definition");
    rows.forEach((row, at) => rerun({ scope, row, clock: time + at }, root));
    clock = Math.max(clock, runtime.clock);
  }
  runtime.clock = clock;
  for (const { name, pool, define } of shelved) define(name, pool ?? "", root);
  return threads.map((thread) =>
    threadFrom(
      thread,
      thread.frames.map((frame) => isStep(frame) ? frame : placeExactly(frame, code)),
      branch,
      loaded,
    )
  );
}

function placeExactly(frame: SavedFrame, { finder }: SavedCode): PlacedFrame {
  const { code, line, role, node } = frame;
  ensure(code !== null, "a call");
  const row = line && finder.find(line);
  const index = row === null ? 0 : rowsOf(row.source).in(code.node as BlockNode).indexOf(row);
  const offsets = index < 0 ? null : offsetsOf(code, index, role, node?.node ?? null);
  ensure(offsets !== null, "a call");
  const { operands, opened } = standingAt(code, offsets);
  ensure(operands === frame.operands.length && opened === frame.opened, "a call");
  ensure(
    [...opened].reduce<Scope | null>((scope) => scope?.parent ?? null, frame.scope) === frame.base,
    "a call",
  );
  return { ...frame, code, ...offsets };
}

export function threadFrom(
  saved: Omit<SavedThread, "frames">,
  frames: readonly (StepFrame | PlacedFrame)[],
  branch: Branch,
  loaded: LoadedFiles,
): Thread {
  const { name, buffer, stop, currentScope, lastPlace, pending } = saved;
  if (frames.length === 0) {
    return { name, buffer, stop, machine: null };
  }
  const start: Located | undefined = lastPlace?.node ?? loaded.latest[0]?.block;
  ensure(start !== undefined, "the position");
  const machine = new Machine(branch, currentScope ?? branch.runtime.global, start, true);
  for (const frame of frames) {
    if (isStep(frame)) pushStep(machine, frame, loaded);
    else {
      const { code, scope, closure, args, isCall, at, next, operands } = frame;
      machine.frame = Object.assign(new Frame(machine.frame, code, scope, null), {
        closure,
        args,
        at,
        next,
      });
      if (isCall) machine.frame.calls++;
      for (const operand of operands) machine.operands[machine.height++] = operand;
    }
  }
  machine.pending = pending;
  machine.pause = stop === null || stop.type === "return" || stop.type === "error" ? null : stop;
  return { name, buffer, stop, machine };
}

function pushStep(machine: Machine, { continuation, args }: StepFrame, loaded: LoadedFiles): void {
  if (endsFile(continuation)) {
    machine.loading.push(loaded.of(args[0] as Scope)?.block.source.name ?? "?");
  }
  // The last two arguments of these are the machine's own.
  const unwinds = continuation === endStage || continuation === endAttempt;
  machine.after(
    continuation as Continuation<readonly unknown[]>,
    unwinds ? [...args.slice(0, -2), machine.height, machine.loading.length] : args,
  );
}
