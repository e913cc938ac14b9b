/**
 * The saved scopes, arranged as the edited story nests its blocks. A function that has moved gets
 * the scope of its new file, and lines that were wrapped in a condition get a scope for its block.
 */
import { verbOf } from "../place/kinds.ts";
import { type Row, rowOf, rowsOf } from "../place/rows.ts";
import { codeOf } from "../snapshot/aside.ts";
import type { LoadedFiles } from "../snapshot/loaded_files.ts";
import type { SavedScope } from "../snapshot/record_reader.ts";
import { SavedNode } from "../snapshot/saved_code.ts";
import type { BlockNode, Node } from "../syntax/ast.ts";
import type { Branch } from "../vm/branch.ts";
import { Template } from "../vm/compiler/code.ts";
import { blockScope, lineLayer, outward, Scope } from "../vm/scope.ts";
import { canBeEntered } from "./wrappers.ts";

export class Homes {
  readonly scopes: Map<Scope, SavedScope>;
  /** For a scope right below a block's, the line of that block that made it. */
  readonly rows: Map<Scope, Row> = new Map();
  /** The scopes that no save had. */
  readonly added: Set<Scope> = new Set();
  readonly #branch: Branch;
  readonly #files: LoadedFiles;
  readonly #branches = new Map<Scope, Map<Row, Scope>>();

  constructor(scopes: Map<Scope, SavedScope>, branch: Branch, files: LoadedFiles) {
    this.scopes = scopes;
    this.#branch = branch;
    this.#files = files;
    const tops = new Map<Scope, Scope>();
    for (const saved of [...scopes.values()]) {
      const row = rowMaking(saved);
      const top = row && this.#topOf(saved.scope);
      if (!top) continue;
      if (!this.rows.has(top)) this.rows.set(top, row);
      if (row.kind === "branch" && saved.block !== null) tops.set(top, saved.scope);
    }
    for (const [top, row] of [...this.rows]) {
      const home = this.blockOf(top.parent!) === row.block
        ? top.parent
        : this.find(row.block, top.parent!);
      if (home === null || [...outward(home)].includes(top)) continue;
      top.parent = home;
      if (tops.has(top)) this.#branchesOf(home).set(row, tops.get(top)!);
    }
  }

  blockOf(scope: Scope): BlockNode | null {
    return this.scopes.get(scope)?.block?.node as BlockNode | null ?? null;
  }

  /** The outermost of the scopes that one line has made, such as its layer. */
  #topOf(start: Scope): Scope | undefined {
    for (const scope of outward(start)) if (this.scopes.get(scope.parent!)?.block) return scope;
  }

  #branchesOf(scope: Scope): Map<Row, Scope> {
    if (!this.#branches.has(scope)) this.#branches.set(scope, new Map());
    return this.#branches.get(scope)!;
  }

  /**
   * The scope in which `block` runs for code that ran in `near`. Null if it is another function's.
   * An option or a loop is only entered for a line that `isSure` to be the saved one, and
   * `via` is the line of `block` that holds it.
   */
  find(block: BlockNode, near: Scope, isSure = false, via?: Row): Scope | null {
    const rows = rowsOf(block.source);
    for (const scope of outward(near)) {
      const own = this.blockOf(scope);
      // A variation's line runs in a block of its own.
      if (
        own === block ||
        (own?.at === block.at && own.source === block.source && !rows.isWritten(own))
      ) return scope;
    }
    const holder = rows.holderOf(block);
    if (holder === null) {
      return this.#files.latest.find((file) => file.block === block)?.scope ??
        this.addFile(block, block);
    }
    const parent = canBeEntered(holder, via) ? this.find(holder.block, near, isSure, holder) : null;
    const known = parent && this.#branchesOf(parent).get(holder);
    if (known !== undefined) return known;
    return isSure || holder.kind === "branch" ? this.addBranch(parent!, holder) : null;
  }

  /** The scope of the innermost option or loop that was entered for `row`, if one was. */
  wrapperOf(row: Row, near: Scope): Scope | undefined {
    for (const scope of outward(this.find(row.block, near))) {
      const holder = this.added.has(scope) ? this.rows.get(scope.parent!) : undefined;
      if (holder !== undefined && holder.kind !== "branch" && this.blockOf(scope)) return scope;
    }
  }

  #add(scope: Scope, levels: number, own: SavedScope["own"], block?: Node): Scope {
    const saved = {
      scope,
      levels,
      own,
      bindings: [],
      skipped: [],
      parameters: null,
      last: null,
      call: null,
    };
    this.scopes.set(scope, { ...saved, block: block ? new SavedNode(null, null, block) : null });
    this.added.add(scope);
    return scope;
  }

  /** The entry file has no `site`. */
  addFile(block: BlockNode, site: Node | null, isIncluded = false): Scope {
    const { runtime, epoch } = this.#branch;
    const exports = site === null || isIncluded
      ? runtime.global
      : this.#add(new Scope(runtime.global, "export", 1, epoch), 1, {});
    const scope = this.#add(blockScope(exports, 1, epoch), 1, { attached: null }, block);
    this.#files.add(scope, { node: block }, site);
    return scope;
  }

  addBranch(parent: Scope, holder: Row): Scope {
    const { epoch } = this.#branch;
    const attached = codeOf(holder.line.attached!);
    const isTag = verbOf(holder.line.code) === "_#_";
    const layer = this.#add(lineLayer(parent, attached, epoch), 0, {
      attached,
      ...isTag && { context: parent.context },
    });
    const scope = this.#add(blockScope(layer, 1, epoch), 1, { attached: null }, attached.node);
    this.rows.set(layer, holder);
    this.#branchesOf(parent).set(holder, scope);
    return scope;
  }

  hasBranch(parent: Scope, holder: Row): boolean {
    return this.#branchesOf(parent).has(holder);
  }
}

/** The line whose function or attached block a scope belongs to. */
function rowMaking({ scope: { code }, own, block }: SavedScope): Row | null {
  if (code instanceof Template && code.host !== null) return null;
  const node = own.attached?.node ?? (code instanceof Template ? code.origin ?? code : code)?.node;
  // The scope of a call is its function's, wherever that is.
  return node === undefined ? (block?.node && rowOf(block.node)) ?? null : rowOf(node);
}
