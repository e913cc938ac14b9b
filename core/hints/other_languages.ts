/** Guesses at what an undefined name was meant to be, by the habits of other languages. */
import type { Located } from "../syntax/ast.ts";
import { PROSE_HINT } from "../syntax/line_hints.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";

/** An undefined name in its line. */
interface Usage {
  readonly name: string;
  /** The code on each side of it. */
  readonly before: string;
  readonly after: string;
  readonly visible: readonly string[];
  /** Each French name of the library, with the English one that it replaces. */
  readonly french: Readonly<Record<string, string>>;
}

export const NEW_VARIABLE_HINT = "to make a new variable, put a colon before it";

const CONDITION = /^(else if|if|sinon si|si) (?=\S)/;
const CONNECTIVES: Readonly<Record<string, string>> = { and: "&", or: "|", et: "&", ou: "|" };
const CONSTANTS: Readonly<Record<string, string>> = { None: "()", null: "()", nil: "()" };

/** A hint that says more than the nearest name does. */
function otherLanguageHint({ name, before, after, visible, french }: Usage): string | undefined {
  const start = before.trim();
  const keyword = CONDITION.exec(name)?.[1];
  if (start === "" && keyword !== undefined && !/^(!|\s*=[^=])/.test(after)) {
    return `a condition goes in brackets: \`${keyword}(…)\``;
  }
  if (Object.hasOwn(CONSTANTS, name)) return `write \`${CONSTANTS[name]}\``;
  const word = Object.keys(french).find((word) => french[word] === name);
  if (word && visible.includes(word)) return `the French library calls it \`${word}\``;
  if (!/\b(if|si)\s*\(/.test(before)) return undefined;
  const words = name.split(" ");
  const connective = words.find((word) => Object.hasOwn(CONNECTIVES, word));
  if (connective !== undefined && !visible.some((known) => known.includes(` ${connective} `))) {
    return `"${connective}" is written \`${CONNECTIVES[connective]}\``;
  }
  return words[0] === "not" ? '"not" is written `!`' : undefined;
}

/** A hint for a name that is near no other. */
function lastHint({ name, before, after, visible, french }: Usage): string | undefined {
  const container = /(?:^| )in (.+)/.exec(name)?.[1] ?? "";
  if (visible.includes(container)) return `write \`contains(${container}, …)\`, from std:story`;
  if (name === "checkpoint" || french[name] === "checkpoint") {
    return "a checkpoint belongs inside a script or a scene";
  }
  if (/^\s*=[^=].*#\s*$/.test(after)) return `a tag is written \`${name}: … #\``;
  if (before.trim() === "" && /^\s*=[^=]/.test(after)) {
    return `${NEW_VARIABLE_HINT}: \`:${name} = …\``;
  }
  const isTagValue = /:\s*$/.test(before) && /#/.test(after);
  const isPlace = /\b(go to|start|switch|push|scene|load)\s*\(\s*$/.test(before);
  return isTagValue || isPlace ? "if you mean the word itself, put it in quotes" : undefined;
}

/** `problem`, about the name that is written at `place`, with the best hint that its line gives. */
export function withUsageHint(
  problem: Problem,
  { source, at, end }: Located,
  name: string,
  visible: readonly string[],
  french: Usage["french"],
): Problem {
  if (problem.hint === PROSE_HINT) return problem;
  const before = source.text.slice(source.lineStart(at), at);
  const after = source.text.slice(end, source.lineEnd(at));
  const usage = { name, before, after, visible, french };
  const hint = otherLanguageHint(usage) ?? problem.hint ?? lastHint(usage);
  return hint === undefined ? problem : { ...problem, hint };
}
