/** Which block each scope runs, how far it has got, and what its variables owe to its lines. */
import { type Defined, definitionsIn, isLiteral } from "../place/definitions.ts";
import { verbOf } from "../place/kinds.ts";
import { cached, groupBy, isBlock, type Row, rowOf, rowsOf } from "../place/rows.ts";
import { spellUses } from "../place/uses.ts";
import { definitionIn } from "../syntax/forms.ts";
import type { BlockNode } from "../syntax/ast.ts";
import { type Choice, leaveOption, type Menu, takeChoice } from "../vm/buffer.ts";
import { intern } from "../vm/compiler/names.ts";
import { Template } from "../vm/compiler/code.ts";
import type { Frame } from "../vm/machine.ts";
import { type Binding, outward, type Scope } from "../vm/scope.ts";
import { Closure, isFunctionLike, membersOf } from "../vm/values/functions.ts";
import type { Text } from "../vm/values/value.ts";
import { callsOnlyBuiltIns, isAsMade } from "./literals.ts";
import { codeOf, offersAround } from "./aside.ts";
import type { FrameCopy, ThreadCopy } from "./capture.ts";
import type { Past } from "./changes.ts";
import type { LoadedFile, LoadedFiles } from "./loaded_files.ts";
import { lineAt, standingAt } from "./positions.ts";
import { ORIGINS } from "./snapshot.ts";

/** The last line or option of an event, and where it was written. */
export interface Anchor {
  readonly text: Text;
  readonly scope: Scope;
}

/** The option that a frame waits under, if it is that of a menu or of an option's body. */
export function optionAt(
  { continuation, args }: Pick<Frame, "continuation" | "args">,
): Choice | undefined {
  if (continuation === leaveOption) return args![0] as Choice;
  return continuation === takeChoice ? (args![0] as Menu).choices.at(-1) : undefined;
}

/** The scope that a frame's lines run in, below those that its present line has opened. */
export function baseOf(copy: FrameCopy): Scope {
  let scope = copy.scope!;
  for (let up = standingAt(copy.frame.code!, copy).opened.length; up > 0; up--) {
    scope = scope.parent!;
  }
  return scope;
}

/** The scopes around a place, and around each call that led to it. */
export function ancestry(start: Scope): Set<Scope> {
  const scopes = new Set([start]);
  for (const { parent, caller } of scopes) {
    for (const next of [parent, caller]) if (next !== null) scopes.add(next);
  }
  return scopes;
}

const exportsOf = cached((block: BlockNode) =>
  [...definitionsIn(block).values()].flat().filter(({ symbol }) => symbol.exported)
);

/** Each with the index of the first line that defines it. */
const ownNamesIn = cached((block: BlockNode) =>
  [...definitionsIn(block).values()].flatMap(([{ row, symbol }]) =>
    symbol.exported ? [] : { name: intern(symbol.name), index: row.index }
  )
);

const EXITS: readonly unknown[] = [
  "return",
  "break",
  "continue",
  "go to",
  "jump to",
  "leave menu",
  "go back",
  "end story",
  "done",
  "divert",
];

export class Blocks {
  /** The blocks that ended on the way to an event, with their last lines. An update may add more. */
  readonly ended: Map<Scope, Row> = new Map();
  /** The running blocks whose present line comes right after the options of a menu. */
  readonly afterMenu: Set<Scope> = new Set();
  /** The calls that ended on the way to an event, with the lines that made them. */
  readonly calls: Map<Scope, Row> = new Map();
  readonly #past: Past;
  readonly #files: LoadedFiles;
  readonly #entry: LoadedFile | undefined;
  readonly #exports = new Map<Scope, Map<string, Defined[]>>();
  readonly #running = new Map<Scope, { block: BlockNode; line: number }>();

  constructor(
    past: Past,
    files: LoadedFiles,
    entry: LoadedFile | undefined,
    threads: readonly ThreadCopy[],
  ) {
    this.#past = past;
    this.#files = files;
    this.#entry = entry;
    for (const copy of threads.flatMap(({ frames }) => frames)) {
      const { code } = copy.frame;
      if (code?.isBlock) {
        this.#running.set(baseOf(copy), {
          block: code.node as BlockNode,
          line: lineAt(code, copy.at),
        });
      }
    }
    for (const { name, frames, buffer: { lastText, lastScope }, stop } of threads) {
      for (const option of frames.map(({ frame }) => optionAt(frame))) {
        if (option) this.#noteEnds(option);
      }
      if (stop?.type === "text" && lastScope !== null) this.#noteCalls(lastScope);
      if (stop === null || frames.some(({ frame }) => frame.code !== null)) continue;
      if (lastText !== null && lastScope !== null) {
        this.#noteEnds({ text: lastText, scope: lastScope });
      }
      if (name === "" && entry !== undefined) this.#noteEnd(entry.scope, entry.block, null);
    }
  }

  of(scope: Scope): BlockNode | null {
    const known = this.#running.get(scope)?.block ??
      (scope.kind === "plain" ? this.#files.of(scope)?.block : null);
    if (known) return known;
    const { code, parent } = scope;
    const isOpened = scope.kind === "plain" && scope.attached === null &&
      scope.depth > (parent?.depth ?? Infinity);
    const node =
      (code === null ? isOpened ? parent!.attached : null : code instanceof Template ? null : code)
        ?.node;
    return node !== undefined && isBlock(node) ? node : null;
  }

  /** No frame says where such a call was made, so it is the latest line that names the function. */
  #noteCalls(start: Scope): void {
    for (const scope of ancestry(start)) {
      if (this.#running.has(scope)) continue;
      const template = calledIn(scope);
      const made = template?.host === null ? rowOf(template.origin?.node ?? template.node) : null;
      const name = made && definitionIn(made.line.code)?.symbol.name;
      const caller = name
        ? [...outward(scope.caller)].find((outer) => this.of(outer) !== null)
        : undefined;
      if (caller === undefined) continue;
      const block = this.of(caller)!;
      const before = rowsOf(block.source).in(block).slice(
        0,
        this.#running.get(caller)?.line,
      );
      const row = before.findLast(({ line }) => codeOf(line.code).mentions.names.has(name!));
      if (row !== undefined) this.calls.set(scope, row);
    }
  }

  #noteEnds({ text, scope: start }: Anchor): void {
    this.#noteCalls(start);
    const written = text.site && rowOf(text.site.node);
    for (
      let scope: Scope | null = start;
      scope !== null && written !== null;
      scope = scope.parent
    ) {
      const block = this.of(scope);
      if (block === null) continue;
      const row = written.within(block);
      if (row === null) return;
      const line = this.#running.get(scope)?.line;
      if (line !== undefined) {
        if (offersAround(row).at(-1)?.index === line - 1) this.afterMenu.add(scope);
        return;
      }
      // What a loop's block gains belongs to each turn, and those are over.
      if (row.parent?.kind === "for") continue;
      this.#noteEnd(scope, block, row);
      if (row.parent?.kind !== "branch" && row.parent?.kind !== "option") return;
    }
  }

  /** Unless something after `from` may have left the block before its end. */
  #noteEnd(scope: Scope, block: BlockNode, from: Row | null): void {
    const rows = rowsOf(block.source);
    const last = rows.in(block).at(-1);
    if (last === undefined || !rows.isWritten(block) || last.parent?.kind === "menu") return;
    const section = rows.section(last.owner);
    const rest = section.slice(from === null ? 0 : section.indexOf(from));
    if (!rest.some((row) => row.within(block) !== null && EXITS.includes(verbOf(row.line.code)))) {
      this.ended.set(scope, last);
    }
  }

  #fileOf(scope: Scope): LoadedFile | undefined {
    return scope.parent === null ? this.#entry : this.#files.of(scope);
  }

  definitionsOf(scope: Scope, name: string): readonly Defined[] {
    if (scope.kind !== "export") {
      const block = this.of(scope);
      return (block && definitionsIn(block).get(name))?.filter(({ symbol }) => !symbol.exported) ??
        [];
    }
    // A file's exports have a scope of their own.
    if (!this.#exports.has(scope)) {
      const all = this.#files.exportersTo(scope).flatMap(({ block }) => exportsOf(block));
      this.#exports.set(scope, groupBy(all, ({ symbol }) => symbol.name));
    }
    return this.#exports.get(scope)!.get(name) ?? [];
  }

  originOf(scope: Scope, { name, variable, own }: Binding): string {
    if (!own) return ORIGINS.remembered;
    const definitions = this.definitionsOf(scope, name.text);
    if (definitions.length === 0) return ORIGINS.other;
    const { form, value: written, row } = definitions[0];
    const value = this.#past.branch.read(variable);
    const newest = isFunctionLike(value) && membersOf(value)[0];
    // Defining a function again for other parameters assigns to its variable.
    const isOwnFunction = newest instanceof Closure &&
      definitions.some((one) => one.value === newest.template.node);
    const isUnchanged = !this.#past.isChanged(variable);
    if (
      isOwnFunction ||
      (isUnchanged && form === "value" && isLiteral(written) && isAsMade(value, this.#past) &&
        callsOnlyBuiltIns(written, this.#fileOf(scope)?.scope ?? scope, this.#past.branch))
    ) {
      // Other variables may share its containers and texts, so it is followed through a renaming too.
      const isShared = typeof value === "object" && value !== null && !isFunctionLike(value);
      return ORIGINS.literal + (isShared ? spellUses(row, name.text) : "");
    }
    return isUnchanged && form === "import"
      ? ORIGINS.imported
      : ORIGINS.kept + spellUses(row, name.text);
  }

  /** The names that its lines would have defined by now, had none been skipped. */
  skipped(scope: Scope, block: BlockNode): string[] {
    const line = this.#running.get(scope)?.line ?? Infinity;
    const names = [];
    for (const { name, index } of ownNamesIn(block)) {
      if (index >= line) break;
      if (!this.#past.branch.binding(scope, name)?.own) names.push(name.text);
    }
    return names;
  }
}

/** The function that a scope is the call of, if it is one. */
export function calledIn(scope: Scope): Template | null {
  if (scope.code !== null || scope.parent === null || scope.depth === scope.parent.depth) {
    return null;
  }
  let above = scope.parent;
  while (above.code === null && above.parent?.depth === above.depth) above = above.parent;
  return above.code instanceof Template ? above.code : null;
}
