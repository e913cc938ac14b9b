/** The mistakes that a line shows by its form, once it is known which names are the library's. */
import { choicesHint, closest } from "../../../hints/suggest.ts";
import {
  type CallNode,
  isAttachedBlock,
  type Line,
  type Node,
  unquoted,
} from "../../../syntax/ast.ts";
import { literalString, operandsOf } from "../../../syntax/forms.ts";
import { printCode } from "../../../syntax/print.ts";
import { PLAYED_TAGS } from "../../playing/plain_text.ts";
import type { Checker } from "../checker.ts";
import { smallCode } from "../syntax.ts";
import { builtInCalled, libraryCall, optionOn } from "./forms.ts";
import * as problems from "./problems.ts";
import type { Mistake } from "./problems.ts";

const isValue = ({ kind }: Node): boolean =>
  kind === "string" || kind === "number" || kind === "translatable";

function compared(subject: Node, comparison: string, value: Node): string {
  const written = smallCode(subject) ? printCode(subject) : "…";
  return `${written} ${comparison.slice(1, -1)} ${printCode(value)}`;
}

/** `job == "thief" | "spy"`, and `job != "thief" & "spy"` where `isTested`. */
export function bareAlternative(
  checker: Checker,
  call: CallNode,
  isTested: boolean,
): Mistake | undefined {
  const operator = libraryCall(checker, call);
  if (operator !== "_|_" && !(operator === "_&_" && isTested)) return undefined;
  const [left, at] = operandsOf(call, operator) ?? [];
  const before = left && (operandsOf(left, operator)?.[1] ?? left);
  const comparison = before && libraryCall(checker, before);
  if (!at || !isValue(at) || (comparison !== "_==_" && comparison !== "_!=_")) return undefined;
  const [subject] = (before as CallNode).args;
  const again = `${operator[1]} ${compared(subject, comparison, at)}`;
  return { at, problem: problems.bareAlternative(again) };
}

/** `job == ("thief" | "spy")`. */
export function bracketedAlternative(call: CallNode, comparison: string): Mistake | undefined {
  const [subject, choices] = operandsOf(call, comparison) ?? [];
  const [first, at] = (choices && operandsOf(choices, "_|_")) ?? [];
  if (!at || !isValue(at) || !isValue(operandsOf(first!, "_|_")?.[1] ?? first!)) return undefined;
  const again = compared(subject!, comparison, at);
  const joint = comparison === "_==_" ? "|" : "&";
  return { at, problem: problems.bareAlternative(`${joint} ${again}`) };
}

/** `if(done, $return!)`. As the last line of a function, that comes to the same as a `return`. */
export function* idleExits(
  checker: Checker,
  { code }: Line,
  isResult: boolean,
): Generator<Mistake> {
  const { role, name = "" } = builtInCalled(checker, code) ?? {};
  // In `done & $return!`, the function is not even called.
  const isGuard = /^_[&|]_$/.test(name) && !isResult;
  if (role !== "branch" && role !== "loop" && !isGuard) return;
  for (const body of (code as CallNode).args.map(unquoted)) {
    if (body.kind !== "function") continue;
    const at = body.body.kind === "block" ? body.body.lines.at(-1)?.code : body.body;
    const exit = at && builtInCalled(checker, at);
    const isHarmless = exit?.name === "return" && isResult && role === "branch";
    if (exit?.role !== "leave" || isHarmless || (exit.name === "continue" && role === "loop")) {
      continue;
    }
    yield { at: at!, problem: problems.idleExit(libraryCall(checker, at!) ?? exit.name) };
  }
}

const OTHER_SPELLINGS: Readonly<Record<string, string>> = { img: "image", picture: "image" };

/** The key of each `key: value` left of a `#`. */
function keysOf(tags: Node): Node[] {
  const items = tags.kind === "tuple" || tags.kind === "struct" ? tags.items : [tags];
  return items.flatMap((item) => operandsOf(item, "_:_")?.[0] ?? []);
}

export function* misspeltTags(call: CallNode): Generator<Mistake> {
  const [tags] = operandsOf(call, "_#_") ?? [];
  for (const at of tags ? keysOf(tags) : []) {
    const name = literalString(at) ?? "";
    if (name === "" || PLAYED_TAGS.includes(name)) continue;
    const near = closest(name, PLAYED_TAGS);
    // Short words are near many others, and a game may have any tags.
    const isSlip = near !== undefined &&
      (name.toLowerCase().startsWith(near) ? name.length <= near.length + 1 : name.length > 5);
    const meant = isSlip ? near : Object.hasOwn(OTHER_SPELLINGS, name) && OTHER_SPELLINGS[name];
    if (meant) yield { at, problem: problems.misspeltTag(name, meant) };
  }
}

const isSpeaker = (key: Node): boolean => /^(speaker|from)$/.test(literalString(key) ?? "");

/** The first line below an option that stands below a speaker's tag. */
export function inheritedSpeaker(checker: Checker, { code, attached }: Line): Mistake | undefined {
  const [tags, body] = operandsOf(code, "_#_") ?? [];
  if (!attached || !body || !isAttachedBlock(body) || !keysOf(tags!).some(isSpeaker)) return;
  const options = attached.lines.flatMap((line) =>
    builtInCalled(checker, line.code)?.name === "menu" ? line.attached?.lines ?? [] : line
  ).filter((line) => optionOn(checker, line));
  // Options alone below a tag are those of a player who has a name.
  if (options.length === attached.lines.length) return;
  const at = options.flatMap((option) => option.attached?.lines ?? [])
    .find((line) => line.code.kind === "text")?.code;
  return at && { at, problem: problems.inheritedSpeaker(at, code) };
}

/** `once("Ask about it")` among options. A name that is meant as one seldom reads as a sentence. */
export function onceWithWords(
  checker: Checker,
  lines: readonly Line[],
  index: number,
  isMenu: boolean,
): Mistake | undefined {
  const { code } = lines[index];
  const [at] = builtInCalled(checker, code)?.name === "once" ? (code as CallNode).args : [];
  const words = literalString(at);
  if (words === undefined || !/^\P{L}*\p{Lu}|[.?!]$/u.test(words)) return undefined;
  const isAmongOptions = isMenu ||
    [lines[index - 1], lines[index + 1]].some((line) => line && optionOn(checker, line));
  return isAmongOptions ? { at, problem: problems.onceWithWords(words) } : undefined;
}

/** `seen("askd")`. `calls` are all those of built-ins that take the name of a `once`. */
export function* neverSeen(checker: Checker, calls: readonly CallNode[]): Generator<Mistake> {
  const names = new Set<string>();
  const asked: Node[] = [];
  for (const call of calls) {
    const { name, label } = builtInCalled(checker, call)!;
    const given = call.args.filter((arg, at) =>
      name === "enabled if" ? at > 1 : !["text", "tuple", "translatable"].includes(arg.kind)
    );
    if (name === "seen") asked.push(...given);
    if (!label!.defines) continue;
    for (const node of given) {
      const isKnown = node.kind === "name"
        ? node.name === "true"
        : literalString(node) !== undefined;
      // A name that is worked out may be any.
      if (!isKnown) return;
      names.add(literalString(node) ?? "");
    }
  }
  names.delete("");
  for (const at of asked) {
    const name = literalString(at);
    if (name === undefined || names.has(name)) continue;
    yield { at, problem: problems.neverSeen(name, choicesHint(name, [...names], "there are")) };
  }
}
