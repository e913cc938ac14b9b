/** `std:anselme1`: the helpers that flush, change a list or run story code. */
import type { Rule } from "../callable.ts";
import { loseTrackOfLists } from "../contents.ts";
import { changes, FOREIGN_MENU, forget, joinMenus, withMenu } from "../flow.ts";
import { runBody } from "../library/control.ts";
import { flushCompletely } from "../menus.ts";
import { attachedBlock } from "../scope.ts";
import { NIL, plain, union, UNKNOWN } from "../types.ts";

const flush: Rule = ({ checker }) => {
  flushCompletely(checker);
  return NIL;
};

const runsAnything: Rule = ({ checker }) => checker.unknownCall(false);

const changesList: Rule = ({ checker }) => {
  loseTrackOfLists(checker.memory);
  return UNKNOWN;
};

/** The block runs only on a resume, which may come with anything waiting. */
const mark: Rule = (call) => {
  const { checker, scope } = call;
  if (attachedBlock(scope) === undefined) return NIL;
  const { current, flow } = checker;
  current.doubt++;
  const value = runBody(call, undefined);
  current.doubt--;
  checker.flow = withMenu(forget(flow, changes), joinMenus(flow.menu, FOREIGN_MENU));
  return union(value, NIL);
};

export const anselme1Rules: Record<string, Rule> = {
  "flush": flush,
  "before text": flush,
  "said": (call) => (runsAnything(call), plain("text")),
  "mark": mark,
  "old mark": mark,
  "resume": runsAnything,
  "take out": changesList,
  "deref": runsAnything,
  "member": runsAnything,
  "item": runsAnything,
  "old item": changesList,
  "lazy": runsAnything,
};
