/** `std:ink`: the helpers that write, move or run story code. */
import type { Rule } from "../callable.ts";
import { NO_MENU, withMenu } from "../flow.ts";
import { either, offer, runBody } from "../library/control.ts";
import { flush, writeText } from "../menus.ts";
import { attachedBlock } from "../scope.ts";
import { NIL, plain } from "../types.ts";
import { leave, move } from "./scene.ts";
import { storyRules, variation } from "./story.ts";

const hold: Rule = ({ checker }) => {
  // It belongs to the menu, so a condition around it is rightly decided before the choice.
  checker.current.effects.offers = true;
  checker.flow = withMenu(checker.flow, NO_MENU);
  return NIL;
};

const callsFirst: Rule = ({ checker, at, scope, args: [body] }) =>
  checker.call(body!.type, { at, scope, args: [] });

/** What is written there goes into the result, and so neither shows nor ends a menu. */
const words: Rule = (call) => {
  const { checker, args: [body] } = call;
  const { flow: { menu }, current: { effects } } = checker;
  const { flushes, showsText, offers } = effects;
  hold(call);
  if (body) callsFirst(call);
  else runBody(call, undefined);
  checker.flow = withMenu(checker.flow, menu);
  Object.assign(effects, { flushes, showsText, offers });
  return plain("text");
};

const visits: Rule = (call) => {
  hold(call);
  move(call);
  const hasBlock = attachedBlock(call.scope) !== undefined;
  if (hasBlock) either(call.checker, [() => runBody(call, undefined), () => NIL]);
  return NIL;
};

export const inkRules: Record<string, Rule> = {
  "part": ({ checker }) => {
    writeText(checker);
    return NIL;
  },
  "words": words,
  "in line": callsFirst,
  "gather": ({ checker }) => {
    flush(checker);
    return NIL;
  },
  "done": leave,
  "hold options": hold,
  "offer if": (call) => offer(call, undefined, false),
  "otherwise": storyRules["fallback"],
  "divert": leave,
  "tunnel": visits,
  "thread": visits,
  "shuffle once": variation,
  "shuffle stopping": variation,
};
