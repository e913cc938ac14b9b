/** `ask`: a question that the player answers by typing. */
import { Fault } from "../../../diagnostics/fault.ts";
import { badAskArgument } from "../../../hints/problems.ts";
import type { Node } from "../../../syntax/ast.ts";
import { asTranslatable, wordsOfAsk } from "../../../syntax/prose.ts";
import { flushCompletely, type Menu, noEventFault, writeText } from "../../../vm/buffer.ts";
import { TextSite } from "../../../vm/compiler/text_site.ts";
import { currentPlace } from "../../../vm/failure.ts";
import type { Continuation, Machine, Outcome, Routine } from "../../../vm/machine.ts";
import { answerTo } from "../../../vm/questions.ts";
import type { Scope } from "../../../vm/scope.ts";
import { translate } from "../../../vm/texts.ts";
import { display } from "../../../vm/values/format.ts";
import { isFunctionLike, POSITIONAL } from "../../../vm/values/functions.ts";
import { isTruthy, Text, type Value } from "../../../vm/values/value.ts";
import { added, type Export } from "../module.ts";

/** Each step of a question starts its arguments with these. */
export type Asking = [
  prompt: Text,
  refusal: Text | null,
  caller: Scope,
  fallback: string | null,
  check: Value,
];

export const putQuestion: Continuation<[...Asking, isRepeated: boolean]> = (_, vm, args) => {
  const [prompt, refusal, caller, fallback, check, isRepeated] = args;
  const menu: Menu = {
    type: "choice",
    choices: [{ text: prompt, body: undefined, scope: caller }],
    picked: null,
    question: { default: fallback, isRepeated, typed: "" },
  };
  vm.after(takeTyped, [prompt, refusal, caller, fallback, check, menu]);
  return vm.wait(menu, caller);
};

/** Sends all that is waiting, then the question. */
function askAfterFlush(vm: Machine, asking: Asking, isRepeated: boolean): Outcome {
  vm.after(putQuestion, [...asking, isRepeated]);
  return flushCompletely(vm, asking[2]);
}

export const takeTyped: Continuation<[...Asking, Menu]> = (_, vm, args) => {
  const [prompt, refusal, caller, fallback, check, { picked, question }] = args;
  if (question!.failure !== undefined) {
    throw new Fault("host-error", `The game could not ask this question: ${question!.failure}`);
  }
  if (picked === null) {
    throw new Fault("no-answer-given", "The story went on before this question was answered.", {
      hint: "the game must call `resolve(answer)` on the `std:ask` event before the next step",
    });
  }
  const asking: Asking = [prompt, refusal, caller, fallback, check];
  const answer = answerTo(question!);
  if (answer === "" && fallback === null) return askAfterFlush(vm, asking, true);
  if (check === null) return answer;
  vm.after(takeVerdict, [...asking, answer]);
  return vm.call(check, [answer], POSITIONAL, caller);
};

export const takeVerdict: Continuation<[...Asking, answer: string]> = (verdict, vm, args) => {
  const [prompt, refusal, caller, fallback, check, answer] = args;
  if (isTruthy(verdict)) return answer;
  const asking: Asking = [prompt, refusal, caller, fallback, check];
  if (refusal === null) return askAfterFlush(vm, asking, true);
  vm.after(askAgain, asking);
  return writeText(vm, refusal, caller);
};

export const askAgain: Continuation<Asking> = (_, vm, asking) => askAfterFlush(vm, asking, true);

/** A string is never read for a speaker or for marks. One that is `written` in place is translated. */
function* asText(
  vm: Machine,
  given: Value,
  written: Node | undefined,
  caller: Scope,
): Routine<Text> {
  if (given instanceof Text) return given;
  const node = written?.kind === "string" ? asTranslatable(written) : written;
  const site = node?.kind === "translatable" ? new TextSite(node) : null;
  const words = written?.kind === "string" && translate(vm, site!, caller)
    ? yield undefined
    : given;
  if (words instanceof Text) return words;
  return new Text([{ text: display(words, vm.branch), tags: caller.context.tags }], site);
}

function* ask(
  [prompt, fallback = null, check = null, refusal = null]: [Value, Value?, Value?, Value?],
  vm: Machine,
  caller: Scope,
): Routine {
  const isWords = (value: Value): boolean => typeof value === "string" || value instanceof Text;
  const wrong = ([
    ["prompt", isWords(prompt)],
    ["default", fallback === null || typeof fallback === "string"],
    ["check", check === null || isFunctionLike(check)],
    ["refusal", refusal === null || isWords(refusal)],
  ] as const).find(([, fits]) => !fits);
  if (wrong) throw Fault.of(badAskArgument(wrong[0]));
  if (!vm.sendsEvents) throw noEventFault();
  const call = currentPlace(vm) as Node;
  const written = call.kind === "call" ? wordsOfAsk(call) : [];
  return askAfterFlush(vm, [
    yield* asText(vm, prompt, written[0], caller),
    refusal === null ? null : yield* asText(vm, refusal, written[1], caller),
    caller,
    fallback as string | null,
    check,
  ], false);
}

export const ASK: readonly Export[] = [
  added(
    "ask",
    "(prompt, default=(), check=(), refusal=())",
    (args: [Value, Value?, Value?, Value?], vm, caller) => vm.perform(ask(args, vm, caller)),
  ),
];
