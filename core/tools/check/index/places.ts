/** From a cursor, which may stand on a blank or half-typed line, to what the checker knew there. */
import type { BlockNode, FunctionNode, Line, Node, Program } from "../../../syntax/ast.ts";
import { afterBlanks } from "../../../syntax/characters.ts";
import type { Source } from "../../../syntax/source.ts";
import { tokenize } from "../../../syntax/tokens.ts";
import { walk } from "../../../syntax/walk.ts";
import { boundary, lookup, Scope, type Variable, visibleNames } from "../scope.ts";
import type { Place, Recorder } from "./recorder.ts";
import type { Cursor } from "./types.ts";

/** A cursor past the end of its line stands at that end, and one past the last line at the file's. */
export function offsetOf({ text }: Source, { line, character }: Cursor): number {
  let start = 0;
  for (let i = 0; i < line && start < text.length; i++) start = text.indexOf("\n", start) + 1;
  if (start === text.length) return start;
  return Math.min(start + Math.max(0, character), text.indexOf("\n", start));
}

function indentationAt(source: Source, offset: number): number {
  if (offset >= source.text.length) return 0;
  const start = source.lineStart(offset);
  return Math.min(offset, afterBlanks(source.text, start)) - start;
}

/** The line at or above a cursor, in the block that the cursor's indentation puts it in. */
interface Spot {
  readonly block: BlockNode;
  readonly line: Line | undefined;
  readonly where: "in" | "under" | "after";
}

/** With `below`, the cursor is on a new line of that indentation, under the line of `offset`. */
export function spotAt({ source, body }: Program, offset: number, below?: number): Spot {
  const indentation = below ?? indentationAt(source, offset);
  for (let block = body;;) {
    const line = block.lines.findLast(({ start }) => start <= offset);
    if (line === undefined) return { block, line, where: "after" };
    const { start, stop, attached } = line;
    // Brackets carry code over several lines; `stop` does not tell where it ends if a block follows.
    const last = Math.max(start, attached === null ? stop - 1 : lastStartIn(line.code));
    if (below === undefined && offset <= source.lineEnd(Math.min(last, source.text.length - 1))) {
      return { block, line, where: "in" };
    }
    if (indentation <= indentationAt(source, start)) return { block, line, where: "after" };
    if (attached === null || attached.lines.length === 0) return { block, line, where: "under" };
    block = attached;
  }
}

/** The nodes of `code`, each once, without those inside the ones that `enters` refuses. */
export function nodesOf(code: Node, enters?: (node: Node) => boolean): Node[] {
  const nodes = new Set<Node>();
  walk(code, (node) => !nodes.has(node) && (nodes.add(node), enters?.(node) ?? true));
  return [...nodes];
}

function lastStartIn(code: Node): number {
  return nodesOf(code).reduce((last, { at }) => Math.max(last, at), 0);
}

/** The tree does not say where a function ends: at a `,` or `;`, or with the bracket around it. */
function isOpenAt(node: FunctionNode, offset: number): boolean {
  const last = lastStartIn(node) - node.at;
  if (offset <= node.at + last) return true;
  let depth = 0;
  for (const { kind, text, at } of tokenize(node.source.text.slice(node.at, offset))) {
    if (kind === "open") depth++;
    else if (kind === "close") depth--;
    const separates = kind === "operator" && depth === 0 && ",;".includes(text);
    if (at >= last && (depth < 0 || separates)) return false;
  }
  return true;
}

/** The place of the last node that starts before `offset`. */
function placeIn({ readings }: Recorder, code: Node, offset: number): Place | undefined {
  const enters = (node: Node): boolean => node.kind !== "function" || isOpenAt(node, offset);
  let last: Node | undefined;
  for (const node of nodesOf(code, enters)) {
    if (node.at <= offset && node.at >= (last?.at ?? 0) && readings.has(node)) last = node;
  }
  return last && readings.get(last);
}

/** Where the block that `line` still lacks would be read. */
function placeUnder(recorder: Recorder, line: Line): Place | undefined {
  const end = placeIn(recorder, line.code, line.stop);
  // A loop's variable has a scope of its own, just inside that of the line.
  const loop = nodesOf(line.code).map((node) => recorder.variables.get(node))
    .find((declared) => declared !== undefined && declared.scope.parent === end?.scope);
  return loop === undefined ? end : { scope: loop.scope, clock: loop.clock + 1 };
}

export function placeAt(
  recorder: Recorder,
  program: Program,
  offset: number,
  below?: number,
): Place {
  const { readings, files } = recorder;
  const { block, line, where } = spotAt(program, offset, below);
  const [first] = block.lines;
  let place: Place | undefined;
  if (line === undefined) place = first && readings.get(first.code);
  else if (where === "in") place = placeIn(recorder, line.code, offset) ?? readings.get(line.code);
  else if (where === "under") place = placeUnder(recorder, line);
  return place ?? (line && readings.get(line)) ??
    { scope: files.get(program)!, clock: recorder.checker.clock };
}

/** The variables that a name written at `place` could stand for, the nearest first. */
export function visibleAt(recorder: Recorder, { scope, clock }: Place): Variable[] {
  const here = new Scope(scope);
  here.createdAt = clock;
  const outside = boundary(scope);
  const isGuess = outside !== undefined && recorder.guesses.has(outside);
  const visible = new Map<string, Variable>();
  for (const name of new Set(visibleNames(scope))) {
    const variable = lookup(here, name)!;
    // A function may run after the definitions below it, but a file runs from the top.
    const outer = outside && !outside.file ? lookup(outside, name) : undefined;
    if (isGuess && variable === outer) continue;
    const found = variable.born < clock ? variable : isGuess ? undefined : outer;
    if (found !== undefined) visible.set(name, found);
  }
  if (!isGuess) return [...visible.values()];
  const around = visibleAt(recorder, { scope: outside.parent!, clock: outside.createdAt! });
  return [...visible.values(), ...around.filter(({ name }) => !visible.has(name))];
}
