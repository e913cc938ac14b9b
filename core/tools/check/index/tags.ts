/** The speakers and the keys of tags that a story writes. */
import type { CallNode } from "../../../syntax/ast.ts";
import { calledName, literalString, literalWords, operandsOf } from "../../../syntax/forms.ts";
import type { Checker } from "../checker.ts";
import { builtInCalled } from "../mistakes/forms.ts";

export const SPEAKER_TAGS: readonly string[] = ["speaker", "from"];

export class Tags {
  /** Those whose name may start a line. */
  readonly cast: Set<string> = new Set();
  /** The strings that each key is given. */
  readonly values: Map<string, Set<string>> = new Map();

  note(checker: Checker, call: CallNode): void {
    const [first] = call.args;
    const name = first && literalWords(first);
    if (name && builtInCalled(checker, call)?.name === "cast") this.cast.add(name);
    if (first === undefined || calledName(call) !== "_#_") return;
    for (const item of first.kind === "tuple" || first.kind === "struct" ? first.items : [first]) {
      const [left, right] = operandsOf(item, "_:_") ?? [];
      const key = literalString(left);
      if (!key) continue;
      if (!this.values.has(key)) this.values.set(key, new Set());
      const value = literalWords(right!);
      if (value) this.values.get(key)!.add(value);
    }
  }
}
