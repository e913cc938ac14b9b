/** Strings that break a translation: those that it lacks, and those that it changes under a comparison. */
import type { CallNode, Node, Program } from "../../../syntax/ast.ts";
import { literalString, literalWords } from "../../../syntax/forms.ts";
import { StringFlow, UNTRANSLATABLE, wordsOf } from "../../project/string_flow.ts";
import type { Checker } from "../checker.ts";
import { builtInCalled } from "./forms.ts";
import * as problems from "./problems.ts";
import type { Mistake } from "./problems.ts";

/** A story that nobody translates has single words everywhere, so only `translate status` counts those. */
const SENTENCE = /\p{L}\P{L}* \P{L}*\p{L}+\P{L}* \P{L}*\p{L}|\p{L}[.?!…。？！]\s*$/u;

const COMPARISONS = ["_==_", "_!=_", "contains", "find", "has", "remove value", "count"];

export function* stringMistakes(
  checker: Checker,
  programs: readonly Program[],
  strings: readonly Node[],
  calls: readonly CallNode[],
): Generator<Mistake> {
  let known: StringFlow | undefined;
  const flow = (): StringFlow => known ??= new StringFlow(programs);
  if (strings.some((node) => node.kind === "string" && SENTENCE.test(wordsOf(node)))) {
    for (const at of flow().untranslatable()) {
      if (SENTENCE.test(wordsOf(at))) yield { at, problem: UNTRANSLATABLE };
    }
  }
  const translated = new Set(
    strings.filter(({ kind }) => kind === "translatable").map(literalWords),
  );
  for (const call of translated.size === 0 ? [] : calls) {
    const at = call.args.find((arg) => translated.has(literalString(arg) ?? ""));
    if (!at || !COMPARISONS.includes(builtInCalled(checker, call)?.name ?? "")) continue;
    const words = literalString(at)!;
    const other = flow().stringsOf(call.args.filter((arg) => arg !== at))
      .find((node) => node.kind === "translatable" && literalWords(node) === words);
    if (other) yield { at, problem: problems.comparedTranslation(words, at, other) };
  }
}
