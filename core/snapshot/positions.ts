/**
 * Where a frame of bytecode stands, in terms of the syntax: the node whose value it waits for. A
 * save then depends on no offset, only on the order in which the parts of a line are evaluated.
 */
import type { Located } from "../syntax/ast.ts";
import type { BlockSite, Code } from "../vm/compiler/code.ts";
import { chunkOf } from "../vm/compiler/compiler.ts";
import type { Name } from "../vm/compiler/names.ts";
import { type Chunk, Op, opAt, placeAt, WIDTH } from "../vm/compiler/opcodes.ts";

/**
 * It has not begun, or waits for a node's value, for that as a string, for its line to be written,
 * or for nothing more of its line.
 */
export const ROLES = ["start", "value", "format", "write", "end"] as const;

export type Role = typeof ROLES[number];

/** The instruction that it is at, and the one that it goes on with. */
export interface Offsets {
  readonly at: number;
  readonly next: number;
}

const NEVER_WAIT = [
  Op.Begin,
  Op.NextLine,
  Op.Attach,
  Op.Enter,
  Op.Leave,
  Op.Translate,
  Op.Return,
  Op.Bind,
];

function roleOf(op: Op): Role {
  return op === Op.Format
    ? "format"
    : op === Op.Write
    ? "write"
    : NEVER_WAIT.includes(op)
    ? "end"
    : "value";
}

function siteOf(code: Code): BlockSite | null {
  const chunk = chunkOf(code);
  return code.isBlock && opAt(chunk, 0) === Op.Begin ? chunk[1] as BlockSite : null;
}

/** The index of the line of a block that holds this instruction. */
export function lineAt(code: Code, at: number): number {
  const starts = siteOf(code)?.starts ?? [];
  let low = 0;
  for (let high = starts.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= at) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Where the instructions of a line start and end. An expression is one line. */
function extentOf(code: Code, line: number): [start: number, end: number] {
  const site = siteOf(code);
  if (site === null) return [0, chunkOf(code).length - WIDTH];
  const following = site.starts[line + 1];
  return [site.starts[line], following === undefined ? site.exit : following - WIDTH];
}

/** With -1, it is before the first line. */
export function afterLine(code: Code, line: number): Offsets {
  if (line < 0) return { at: 0, next: 0 };
  const [, end] = extentOf(code, line);
  return { at: end - WIDTH, next: end };
}

export function offsetsOf(
  code: Code,
  line: number,
  role: Role,
  node: Located | null,
): Offsets | null {
  if (role === "start" || role === "end") return afterLine(code, role === "end" ? line : -1);
  const chunk = chunkOf(code);
  const [start, end] = extentOf(code, line);
  for (let at = start; at < end; at += WIDTH) {
    const op = opAt(chunk, at);
    if (placeAt(chunk, at) !== node || roleOf(op) !== role) continue;
    // These wait only when they have called what a story has put in their place.
    const jumps = op === Op.And || op === Op.Or || op === Op.Tag;
    return { at, next: jumps ? chunk[at + 2] as number : at + WIDTH };
  }
  return null;
}

/** The first `count` operands of a line, if each of those is a name of the library. */
export function libraryNamesAt(code: Code, line: number, count: number): Name[] | null {
  const chunk = chunkOf(code);
  const offsets = Array.from({ length: count }, (_, at) => extentOf(code, line)[0] + at * WIDTH);
  return offsets.every((at) => [Op.LoadLibrary, Op.Calculate].includes(opAt(chunk, at)))
    ? offsets.map((at) => chunk[at + 1] as Name)
    : null;
}

export interface Standing {
  readonly role: Role;
  readonly node: Located;
  /** How many operands it has on the stack. */
  readonly operands: number;
  /** The scopes that its line has opened, outermost first: `a`ttached block, `t`ags, `c`hain. */
  readonly opened: string;
  /** Whether the value that it waits for is all that its line still needs. */
  readonly isLast: boolean;
}

function pushes(chunk: Chunk, at: number): number {
  const op = opAt(chunk, at);
  const a = chunk[at + 1] as number;
  const b = chunk[at + 2] as number;
  if (op <= Op.Anchor || op === Op.Flush || op === Op.Calculate) return 1;
  if (op === Op.Tuple || op === Op.Struct || op === Op.Concatenate) return 1 - a;
  if (op === Op.Text || op === Op.Closure || op === Op.Host) return 1 - b;
  if (op === Op.NextLine || op === Op.Assign || op === Op.Define) return -1;
  if (op === Op.And || op === Op.Or || op === Op.Tag) return -2;
  return op === Op.Call || op >= Op.If ? -a : 0;
}

const OPENS: Partial<Record<Op, string>> = { [Op.Attach]: "a", [Op.Tag]: "t", [Op.Enter]: "c" };

export function standingAt(code: Code, { at, next }: Offsets): Standing {
  const chunk = chunkOf(code);
  if (next === 0) return { role: "start", node: code.node, operands: 0, opened: "", isLast: false };
  const [start, end] = extentOf(code, lineAt(code, at));
  let depth = 0;
  let opened = "";
  for (let offset = start; offset < next; offset += WIDTH) {
    const op = opAt(chunk, offset);
    depth = op === Op.Bind ? 0 : depth + pushes(chunk, offset);
    opened = op === Op.Leave ? opened.slice(0, -1) : opened + (OPENS[op] ?? "");
  }
  let rest = next;
  while (rest < end && opAt(chunk, rest) === Op.Leave) rest += WIDTH;
  return {
    role: roleOf(opAt(chunk, at)),
    node: placeAt(chunk, at),
    operands: depth - 1,
    opened,
    isLast: rest === end,
  };
}
