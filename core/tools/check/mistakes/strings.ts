/** Strings that break a translation: those that it lacks, and those that it changes under a comparison. */
import type { CallNode, Node, Program } from "../../../syntax/ast.ts";
import { literalWords, operandsOf } from "../../../syntax/forms.ts";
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
    const [written, values] = comparedBy(checker, call);
    for (const at of written) {
      const words = literalWords(at);
      if (!words || !translated.has(words)) continue;
      const other = flow().stringsOf(values.filter((value) => value !== at))
        .find((node) => node.kind !== at.kind && literalWords(node) === words);
      if (other === undefined) continue;
      yield { at, problem: problems.comparedTranslation(words, at, other) };
      break;
    }
  }
}

/** The strings that `call` may compare as they are written, and what it compares them with. */
function comparedBy(checker: Checker, call: CallNode): [readonly Node[], readonly Node[]] {
  const name = builtInCalled(checker, call)?.name ?? "";
  const [value, arms] = call.args;
  if (COMPARISONS.includes(name)) return [call.args.filter(isString), call.args];
  if (name !== "match" || arms?.kind !== "struct") return [[], []];
  const keys = arms.items.flatMap((arm) => operandsOf(arm, "_:_")?.[0] ?? []);
  return [keys.filter(isString), [value]];
}

const isString = ({ kind }: Node): boolean => kind === "string" || kind === "translatable";
