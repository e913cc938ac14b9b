/**
 * What kind of line a line is, going by its shape and the library's names. A story may give those
 * names other meanings, so the kind is only ever used to compare lines and to choose what to try.
 */
import type { CallNode, Line, Node } from "../syntax/ast.ts";
import { calledName, definitionIn, literalString, memberOf, operandsOf } from "../syntax/forms.ts";
import { nameOf } from "../vm/compiler/names.ts";

/** Saves hold these letters. */
export const KINDS = {
  text: "t",
  option: "o",
  flush: "f",
  /** A condition or tag, whose block runs at most once, in its place. */
  branch: "b",
  for: "r",
  while: "w",
  menu: "m",
  script: "s",
  definition: "d",
  assignment: "a",
  other: "x",
} as const;

export type Kind = keyof typeof KINDS;

const BRANCHES: readonly unknown[] = [
  "if",
  "else if",
  "else",
  "once",
  "fallback",
  "otherwise",
  "_",
];

/** The English name of what `node` calls: `once` for both `once!` and `story.once!`. */
export function verbOf(node: Node): string | undefined {
  if (node.kind !== "call") return undefined;
  const name = calledName(node) ?? memberOf(node.callee)?.name;
  return name === undefined ? undefined : nameOf(name).standard ?? name;
}

/** What a line does, once its conditions and tags are taken off. */
export function coreOf(code: Node): Node {
  for (;;) {
    const operands = operandsOf(code, "_&_") ?? operandsOf(code, "_|_") ?? operandsOf(code, "_#_");
    if (operands === undefined) return code;
    code = operands[1];
  }
}

const isText = (node: Node): boolean => node.kind === "text" || node.kind === "translatable";

/** The call that makes a script, scene or storylet of the line's block. */
export function scriptCallIn(code: Node): CallNode | undefined {
  const call = definitionIn(code)?.value ?? code;
  const verb = verbOf(call);
  return verb === "scene" || verb === "storylet" || verb === "script"
    ? call as CallNode
    : undefined;
}

/** Its name, or a storylet's pool and name, if they are written out. */
export function scriptWordsIn(code: Node): string[] | undefined {
  const call = scriptCallIn(code);
  if (call === undefined) return undefined;
  const count = verbOf(call) === "storylet" ? 2 : 1;
  const words = call.args.slice(0, count).map(literalString).filter((word) => word !== undefined);
  return words.length < count ? undefined : words;
}

/** The name that its progress is kept under. */
export const scriptNameIn = (code: Node): string | undefined => scriptWordsIn(code)?.join(".");

export function kindOf({ code, attached }: Line): Kind {
  if (scriptCallIn(code) !== undefined) return "script";
  if (definitionIn(code) !== undefined) return "definition";
  const core = coreOf(code);
  if (core.kind === "flush") return "flush";
  if (isText(core)) return "text";
  if (core.kind !== "call") return "other";
  const verb = verbOf(core) ?? "";
  if (verb === "gather") return "flush";
  if (verb === "_=_" || core.assigned !== null) return "assignment";
  if (verb === "for" || verb === "while" || verb === "menu") return verb;
  const takesText = core.args.some(isText) && !verb.includes("_");
  if (verb === "*_" || verb === "write choice" || (takesText && verb !== "part")) return "option";
  return attached !== null && BRANCHES.includes(verb) ? "branch" : "other";
}

/** Whether all that a line does is to offer options, as far as its shape tells. */
export function onlyOffers(line: Line): boolean {
  const kind = kindOf(line);
  if (kind !== "branch" && kind !== "for") return kind === "option";
  const lines = verbOf(coreOf(line.code)) === "fallback" ? [] : line.attached?.lines ?? [];
  return lines.some(onlyOffers) &&
    lines.every((inner) => kindOf(inner) === "definition" || onlyOffers(inner));
}
