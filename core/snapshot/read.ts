/** Reading the root record of a snapshot into parts that are ready to be put in place. */
import { addScene, isHandler, type Scene } from "../library/modules/scene/scenes.ts";
import { addStorylet } from "../library/modules/story/storylets.ts";
import type { MachineStop } from "../api/events.ts";
import type { SavedLine } from "../place/finder.ts";
import { inGroups } from "../save/decode.ts";
import type { Item } from "../save/encode.ts";
import { ensure } from "../save/envelope.ts";
import type { Branch } from "../vm/branch.ts";
import { Buffer, type Choice, type HostPause, type Menu } from "../vm/buffer.ts";
import { type Code, Template } from "../vm/compiler/code.ts";
import type { Continuation, Outcome } from "../vm/machine.ts";
import type { Scope } from "../vm/scope.ts";
import { Closure } from "../vm/values/functions.ts";
import { Script } from "../vm/values/script.ts";
import { List, Pair, Table, type Text, Tuple, type Value } from "../vm/values/value.ts";
import { type Role, ROLES } from "./positions.ts";
import { type Reading, RecordReader } from "./record_reader.ts";
import { SavedNode } from "./saved_code.ts";
import type { HistoryItem, Snapshot } from "./snapshot.ts";
import * as is from "./steps.ts";

export interface StepFrame {
  readonly continuation: Continuation;
  readonly args: readonly unknown[];
}

/** A frame of bytecode as it was saved. `code` is null if that is gone. */
export interface SavedFrame {
  readonly code: Code | null;
  readonly scope: Scope;
  /** The scope of its lines. */
  readonly base: Scope;
  readonly closure: Closure | null;
  readonly args: readonly unknown[] | null;
  readonly isCall: boolean;
  readonly role: Role;
  /** For a block. */
  readonly line: SavedLine | null;
  readonly node: SavedNode | null;
  readonly opened: string;
  readonly isLast: boolean;
  readonly isAfterMenu: boolean;
  readonly operands: readonly Value[];
}

export interface SavedThread {
  readonly name: string;
  /** Outermost first. */
  readonly frames: readonly (StepFrame | SavedFrame)[];
  readonly pending: Outcome;
  readonly currentScope: Scope | null;
  readonly lastPlace: SavedNode | null;
  readonly buffer: Buffer;
  readonly stop: MachineStop | null;
  /** Whether the lines that wrote the waiting menu would write it again. */
  readonly isRepeatable: boolean;
  /** The waiting texts that would come out the same again. */
  readonly steady: readonly Text[];
}

/** A scene or storylet. */
export interface Shelved {
  readonly name: string;
  readonly pool: string | null;
  readonly code: readonly Value[];
  define(name: string, pool: string, branch: Branch): void;
}

export interface Contents {
  readonly reader: RecordReader;
  readonly threads: readonly SavedThread[];
  readonly files: readonly (readonly [Scope, block: SavedNode, site: SavedNode | null])[];
  readonly persistent: readonly Pair[];
  /** The entries of the root, and the contents of containers there, where they are others. */
  readonly merged: readonly Pair[];
  readonly mergedContents: readonly (readonly [List | Table, Value[]])[];
  readonly groupingTag: string | null;
  readonly shelved: readonly Shelved[];
  readonly translations:
    readonly (readonly [key: string, code: SavedNode, attached: SavedNode | null])[];
  readonly history: readonly HistoryItem[];
  readonly reruns: readonly (readonly [Scope, row: number, clock: number, count: number])[];
}

function checked<T>(item: Item, check: is.Check, what: string): T {
  ensure(check(item), what);
  return item as T;
}

const node = is.instance(SavedNode);
const flag = is.oneOf([true, false]);
const values = is.listOf(is.value);
const any: is.Check = () => true;

const pairsOf = (item: Item): Pair[] =>
  inGroups(checked<Value[]>(item, values, "the persistent data"), 2).map(([name, value]) =>
    new Pair(name, value)
  );

const FRAME = is.tupleOf(
  (item) => item instanceof Template || node(item),
  is.scope,
  is.scope,
  is.optional(is.instance(Closure)),
  is.optional(is.listOf(is.optional(is.value))),
  flag,
  is.oneOf(ROLES),
  is.optional(is.line),
  is.optional(node),
  is.string,
  flag,
  flag,
  values,
);

function frameOf(item: Item, reader: RecordReader): StepFrame | SavedFrame {
  const fields = checked<Item[]>(item, Array.isArray, "a call");
  if (typeof fields[0] === "string") {
    const continuation = is.stepNamed(fields[0], fields[1]);
    ensure(continuation !== undefined, "a call");
    return { continuation, args: fields[1] as unknown[] };
  }
  ensure(FRAME(fields), "a call");
  const [
    written,
    scope,
    base,
    closure,
    args,
    isCall,
    role,
    line,
    node,
    opened,
    isLast,
    isAfterMenu,
    operands,
  ] = fields;
  const code = reader.codeFor(written);
  const isLost = code instanceof Template && code.host !== null;
  return {
    code: isLost ? null : code,
    scope,
    base,
    closure,
    args,
    isCall,
    role,
    line,
    node,
    opened,
    isLast,
    isAfterMenu,
    operands,
  } as SavedFrame;
}

function stopOf(type: Item, item: Item): MachineStop | null {
  if (type === null || type === "interrupt") return type && { type };
  if (type === "text") return { type, texts: checked(item, is.listOf(is.text), "the event") };
  if (type === "return") return { type, result: checked(item, is.value, "the event") };
  return checked<Menu | HostPause>(item, type === "choice" ? is.options : is.pause, "the event");
}

const BUFFER = is.tupleOf(
  is.listOf(is.text),
  is.listOf(is.choice),
  is.optional(is.instance(Tuple)),
  is.number,
  is.optional(is.text),
  is.optional(is.scope),
);

const THREAD = is.tupleOf(
  is.string,
  Array.isArray,
  is.optional(is.value),
  is.optional(is.scope),
  is.optional(node),
  BUFFER,
  any,
  any,
  flag,
  is.listOf(is.text),
);

function threadOf(fields: Item[], reader: RecordReader): SavedThread {
  const [
    name,
    frames,
    pending,
    currentScope = null,
    lastPlace = null,
    waiting,
    type,
    stop,
    isRepeatable,
    steady,
  ] = fields;
  const [texts, choices, droppedMenu = null, menus, lastText = null, lastScope = null] =
    waiting as [
      Text[],
      Choice[],
      ...Item[],
    ];
  return {
    name,
    frames: (frames as Item[]).map((frame) => frameOf(frame, reader)),
    pending,
    currentScope,
    lastPlace,
    buffer: Object.assign(new Buffer(), {
      texts,
      choices,
      droppedMenu,
      menus,
      lastText,
      lastScope,
    }),
    stop: stopOf(type, stop),
    isRepeatable,
    steady,
  } as SavedThread;
}

function shelvedOf(item: Item): Shelved {
  if (is.tupleOf(is.string, is.listOf(is.tupleOf(isHandler, is.value)))(item)) {
    const [name, entries] = item as [string, [string, Value][]];
    const handlers: Scene["handlers"] = Object.fromEntries(entries);
    return {
      name,
      pool: null,
      code: entries.map(([, handler]) => handler),
      define: (name, _, branch) => addScene(name, handlers, branch),
    };
  }
  const [name, pool, script, condition, once] = checked<[string, string, Script, Value, boolean]>(
    item,
    is.tupleOf(is.string, is.string, is.instance(Script), is.value, flag),
    "a scene",
  );
  return {
    name,
    pool,
    code: [script],
    define: (name, pool, branch) => addStorylet(pool, { name, script, condition, once }, branch),
  };
}

/** The places in the root record of the lines that persistent keys come from. */
export const [SCRIPTS_PART, MEMORIES_PART] = [11, 12];

export function readSnapshot(snapshot: Snapshot, reading: Reading): Contents {
  const reader = new RecordReader(reading);
  const [
    threads,
    files,
    persistent,
    merged,
    tag,
    shelved,
    translations,
    ,
    history,
    ,
    ,
    contents,
    reruns,
  ] = reader.read(snapshot);
  const listed = <T>(item: Item, what: string, ...checks: is.Check[]): T[] =>
    checked(item, is.listOf(is.tupleOf(...checks)), what);
  const container: is.Check = (item) => item instanceof List || item instanceof Table;
  const scripts = checked<Item[][]>(threads, is.listOf(THREAD), "the position");
  const names = new Set(scripts.map(([name]) => name));
  ensure(scripts[0]?.[0] === "" && names.size === scripts.length, "the list of conversations");
  return {
    reader,
    threads: scripts.map((thread) => threadOf(thread, reader)),
    files: listed(files, "the file list", is.scope, node, is.optional(node)),
    persistent: pairsOf(persistent),
    merged: pairsOf(merged),
    mergedContents: listed(contents, "the persistent data", container, values),
    groupingTag: checked(tag, is.optional(is.string), "the grouping of lines"),
    shelved: checked<Item[]>(shelved, Array.isArray, "a scene").map(shelvedOf),
    translations: listed(translations, "a translation", is.string, node, is.optional(node)),
    history: listed(
      inGroups(checked<Item[]>(history, Array.isArray, "the history"), 3),
      "the history",
      is.oneOf(["line", "chosen", "typed"]),
      is.text,
      is.string,
    ),
    reruns: listed(reruns, "a definition", is.scope, is.number, is.number, is.number),
  };
}
