/** The scope of each file that a story has run: an update may add definitions to any of them. */
import type { BlockNode, Located, Node } from "../syntax/ast.ts";
import type { Code } from "../vm/compiler/code.ts";
import type { Scope } from "../vm/scope.ts";

export interface LoadedFile {
  readonly scope: Scope;
  readonly block: BlockNode;
  /** The `load` that ran it. The entry file has none, nor has the code of an interrupt. */
  readonly site: Node | null;
}

export class LoadedFiles {
  /** The latest run for each `load`, in the order of the first. It is replaced, never changed. */
  latest: readonly LoadedFile[] = [];
  readonly #byScope = new WeakMap<Scope, LoadedFile>();

  /** `isListed` is false for an earlier run, which only its closures still hold. */
  add(scope: Scope, lines: Pick<Code, "node">, at: Located | null, isListed = true): void {
    const site = at !== null && "kind" in at ? at as Node : null;
    const file = { scope, block: lines.node as BlockNode, site };
    this.#byScope.set(scope, file);
    if (site !== null && scope.parent?.kind === "export") this.#byScope.set(scope.parent, file);
    if (!isListed || (at === null && this.latest.length > 0)) return;
    // The game may evaluate the same `load` again and again, and each time is a source of its own.
    const index = this.latest.findIndex((other) =>
      other.block === file.block && other.site?.at === site?.at &&
      other.site?.source.name === site?.source.name
    );
    this.latest = index < 0 ? [...this.latest, file] : this.latest.with(index, file);
  }

  /** An update has put its `load` elsewhere. */
  move(file: LoadedFile, site: Node): void {
    this.latest = this.latest.map((other) => other === file ? { ...file, site } : other);
  }

  /** The files whose exports go to this scope. Those of the entry and of included files share one. */
  exportersTo(scope: Scope): readonly LoadedFile[] {
    if (scope.parent === null) {
      return this.latest.filter((file) => file.scope.parent?.kind !== "export");
    }
    return [this.of(scope) ?? []].flat();
  }

  /** The file whose lines, or whose exports, have this scope. */
  of(scope: Scope): LoadedFile | undefined {
    return this.#byScope.get(scope);
  }
}
