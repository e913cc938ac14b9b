/** Guesses at what an undefined name was meant to be, by the habits of other languages. */
import { FRENCH } from "../stdlib/french.ts";
import type { Located } from "../syntax/ast.ts";
import { PROSE_HINT } from "./causes.ts";
import type { Problem } from "./diagnostic.ts";

/** An undefined name in its line. */
interface Usage {
  readonly name: string;
  /** The code on each side of it. */
  readonly before: string;
  readonly after: string;
  readonly visible: readonly string[];
}

const CONDITION = /^(else if|if|sinon si|si) (?=\S)/;
const CONNECTIVES: Readonly<Record<string, string>> = { and: "&", or: "|", et: "&", ou: "|" };

/** A hint that says more than the nearest name does. */
function habitHint({ name, before, after, visible }: Usage): string | undefined {
  const start = before.trim();
  const keyword = CONDITION.exec(name)?.[1];
  if (start === "" && keyword !== undefined && !/^(!|\s*=[^=])/.test(after)) {
    return `a condition goes in brackets: \`${keyword}(…)\``;
  }
  if (start === "*" || start === "+") return "an option starts with `*|`";
  if (start === "->") return 'to go to a scene, write `go to("name")`; to play a function, `name!`';
  const french = Object.keys(FRENCH).find((word) => FRENCH[word] === name);
  if (french && visible.includes(french)) return `the French library calls it \`${french}\``;
  if (!/\b(if|si)\s*\(/.test(before)) return undefined;
  const words = name.split(" ");
  const connective = words.find((word) => Object.hasOwn(CONNECTIVES, word));
  if (connective !== undefined && !visible.some((known) => known.includes(` ${connective} `))) {
    return `"${connective}" is written \`${CONNECTIVES[connective]}\``;
  }
  return words[0] === "not" ? '"not" is written `!`' : undefined;
}

/** A hint for a name that is near no other. */
function lastHint({ name, before, after }: Usage): string | undefined {
  if (name === "checkpoint" || FRENCH[name] === "checkpoint") {
    return "a checkpoint belongs inside a script or a scene";
  }
  if (/^\s*=[^=].*#\s*$/.test(after)) return `a tag is written \`${name}: … #\``;
  if (before.trim() === "" && /^\s*=[^=]/.test(after)) {
    return `to make a new variable, put a colon before it: \`:${name} = …\``;
  }
  const isTagValue = /:\s*$/.test(before) && /#/.test(after);
  const isPlace = /\b(go to|start|switch|push|scene|load)\s*\(\s*$/.test(before);
  return isTagValue || isPlace ? "if you mean the word itself, put it in quotes" : undefined;
}

/** `problem`, about the name that is written at `place`, with the best hint that its line gives. */
export function withHabitHint(
  problem: Problem,
  { source, at, end }: Located,
  name: string,
  visible: readonly string[],
): Problem {
  if (problem.hint === PROSE_HINT) return problem;
  const before = source.text.slice(source.lineStart(at), at);
  const usage = { name, before, after: source.text.slice(end, source.lineEnd(at)), visible };
  const hint = habitHint(usage) ?? problem.hint ?? lastHint(usage);
  return hint === undefined ? problem : { ...problem, hint };
}
