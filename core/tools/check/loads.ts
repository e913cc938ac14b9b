/** Asking the checker which paths each `load` is given, for the load graph. */
import type { Line, Node, Program } from "../../syntax/ast.ts";
import { analyseStory } from "./check.ts";
import { addTo, Recorder } from "./index/recorder.ts";
import type { CheckOptions } from "./passes.ts";
import type { Scope } from "./scope.ts";
import type { LoadPaths } from "./sources.ts";
import { sole, type Type } from "./types.ts";

export interface CheckedLoads {
  readonly paths: LoadPaths;
  /** All that `node` gives, if it is a known string each time. A path may start in any argument. */
  readonly stringsOf: (node: Node) => string[] | undefined;
}

class StringRecorder extends Recorder {
  readonly strings = new Map<Node | Line, Set<string | undefined>>();

  override read(code: Node | Line, _scope: Scope, _clock: number, type: Type): void {
    addTo(this.strings, code, sole(type, "string")?.value);
  }
}

/** The first of `roots` is the entry. */
export function checkedLoads(roots: readonly Program[], options: CheckOptions): CheckedLoads {
  const [entry = "", ...others] = roots.filter((root) => root !== options.host);
  const checker = analyseStory(entry, options, (pass) => new StringRecorder(pass), others);
  const { strings } = checker.recorder as StringRecorder;
  const stringsOf = (node: Node): string[] | undefined => {
    const found = [...strings.get(node) ?? [undefined]];
    return found.every((text) => text !== undefined) ? found : undefined;
  };
  return { paths: checker.sources.loadsOf(checker), stringsOf };
}
