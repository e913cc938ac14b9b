/**
 * The wording of the errors that both the VM and the checker report, so that `run` and `check` say
 * the same. What only one of them knows, such as a value or a line, it adds with `noted`.
 */
import type { Problem } from "../diagnostics/diagnostic.ts";
import { noted, plural, quoted } from "../diagnostics/wording.ts";
import type { Located } from "../syntax/ast.ts";
import { formatNumber } from "../syntax/number.ts";
import { choicesHint } from "./suggest.ts";

type Names = readonly string[];

export function failedLoad(path: string, cause: string): Problem {
  return { code: "load-failed", message: `${quoted(path)} cannot be loaded: ${cause}` };
}

/** `at` is the call that asks for the file. */
export function missingFile(path: string, at: Located): Problem {
  const hint = lostBackslash(path, at)
    ? "in a string, a backslash starts an escape: write `/` between folders, on every system"
    : "a path starts beside the file that loads it, or else at the story's folder";
  return { code: "file-not-found", message: `There is no file ${quoted(path)}.`, hint };
}

/** Whether a string with a backslash in it gives this path, or stands in the call. */
function lostBackslash(path: string, { source, at }: Located): boolean {
  const bare = (text: string): string => text.replace(/\\[nt]?|["\n\t]/g, "");
  const isWritten = (text: string): boolean => text.includes("\\") && bare(text) === bare(path);
  // One that was doubled is still in the path.
  if (path.includes("\\")) return false;
  return /^[^")]*"[^"]*?\\/.test(source.text.slice(at, source.lineEnd(at))) ||
    Boolean(source.text.match(/"[^"\n]*"/g)?.some(isWritten));
}

export function missingModule(path: string, known: Names): Problem {
  const message = `There is no built-in module ${quoted(path)}.`;
  return { code: "file-not-found", message, hint: choicesHint(path, known, "there are") };
}

export function includedModule(path: string): Problem {
  const message = `${quoted(path)} is a built-in module, and \`include\` takes a file.`;
  return { code: "file-not-found", message, hint: '`load("std:all")` has brought in every module' };
}

/** Nothing if a line can start with this name. */
export function badCastName(name: string): Problem | undefined {
  if (name !== "" && name === name.trim() && !/[:：\n]/.test(name)) return undefined;
  const message = `No line can start with the name ${quoted(`"${name}"`)}.`;
  return { code: "wrong-type", message, hint: "leave out the colon, and any space at its ends" };
}

export function withoutColon(name: string): string {
  return `to change its value, leave out the colon: ${quoted(`${name} = …`)}`;
}

/** `isProvided`: the first definition is the library's or the game's. */
export function alreadyDefined(name: string, isProvided: boolean): Problem {
  const where = isProvided ? ", by the library or the game" : " here";
  return {
    code: "already-defined",
    message: `${quoted(name)} is already defined${where}.`,
    hint: isProvided
      ? 'give yours another name; after `load("std:all")`, yours wins over the library\'s'
      : withoutColon(name),
  };
}

export function sameSignature(header: string, isProvided: boolean): Problem {
  const where = isProvided ? ", in the library or the game" : "";
  return {
    code: "already-defined",
    message: `There is already a function ${quoted(header)}${where}.`,
    hint: "two functions may share a name only if their parameters differ",
  };
}

export function constant(name: string): Problem {
  const message = `${quoted(name)} is a constant: it cannot be changed.`;
  return { code: "constant-assigned", message };
}

/** `given` is a type in words. */
export function failedCheck(name: string | undefined, given: string): Problem {
  const subject = name === undefined ? "This is" : `${quoted(name)} is given`;
  return { code: "check-failed", message: `${subject} ${given}, which fails its check.` };
}

export function fixedStatusBar(): Problem {
  return {
    code: "not-callable",
    message: "This is worked out only once, but the status bar must stay up to date.",
    hint: "put `$` before it: `status bar($| Gold: {gold})`",
  };
}

export function fixedCondition(): Problem {
  return {
    code: "not-callable",
    message: "This condition is worked out only once, but must be tested again and again.",
    hint: "put `$` before it, so that it is tested each time: `$gold < 5`",
  };
}

export function missingBlock(): Problem {
  return {
    code: "missing-block",
    message: "This needs indented lines below it, and there are none.",
    hint: "finish the line, or put what belongs to it on indented lines of its own",
  };
}

export function missingKey(kind: string, key: string, known: Names): Problem {
  const message = `This ${kind} has no key ${quoted(key)}.`;
  const problem = { code: "missing-key", message, hint: choicesHint(key, known, "its keys are") };
  return noted(problem, "A second argument is used when the key is missing.");
}

export function badIndex(index: number, length: number): Problem {
  const message = Number.isInteger(index)
    ? `There is no position ${formatNumber(index)} among ${plural(length, "element")}.`
    : `A position must be a whole number, not ${formatNumber(index)}.`;
  return { code: "bad-index", message, hint: index === 0 ? "positions count from 1" : undefined };
}

/** `given` is the length of a tuple, or any other type in words. */
export function lengthMismatch(names: number, given: number | string): Problem {
  const values = typeof given === "number" ? plural(given, "value") : given;
  const message = `This assigns ${values} to ${plural(names, "name")}.`;
  return { code: "length-mismatch", message };
}

export function missingCase(names: Names): Problem {
  return {
    code: "missing-case",
    message: `This \`match\` has no case for ${names.map(quoted).join(", ")}.`,
    hint: "add each one, or a default as the last argument",
  };
}

export function unknownCase(name: string, known: Names): Problem {
  const message = `These variants have no case ${quoted(name)}.`;
  return { code: "unknown-case", message, hint: choicesHint(name, known, "the cases are") };
}

export function notACase(): Problem {
  return {
    code: "wrong-type",
    message: "`match` is given a case without its payload.",
    hint: "a case with a payload needs it in brackets: `Sum.success(3)`",
  };
}

export function repeatedCase(name: string): Problem {
  const message = `This union already has a case ${quoted(name)}, with another check.`;
  return { code: "already-defined", message };
}

/** `given` is a value or a type in words. */
export function needsNumbers(name: string, given: string): Problem {
  return { code: "wrong-type", message: `${quoted(name)} needs numbers, not ${given}.` };
}

export function missingStep(kind: string, key: string, known: Names): Problem {
  const message = `\`with\` finds no key ${quoted(key)} to go into in this ${kind}.`;
  const problem = { code: "missing-key", message, hint: choicesHint(key, known, "its keys are") };
  return noted(problem, "Only the last key of the path may be new.");
}

/** `holder` is a value or a type in words. */
export function cannotReplace(key: string, holder: string): Problem {
  return { code: "wrong-type", message: `\`with\` cannot replace ${quoted(key)} in ${holder}.` };
}

export function notASymbol(): Problem {
  const message = "`unpack` needs the names to define, each with its colon.";
  return { code: "wrong-type", message, hint: "write `hero!unpack[:name, :hp]`" };
}

/** `kind` is "scene" or "pool". */
export function unknownEntry(kind: string, name: string, known: Names): Problem {
  const message = `There is no ${kind} named ${quoted(name)}.`;
  return { code: `unknown-${kind}`, message, hint: choicesHint(name, known, "there are") };
}

export function anchorAsLabel(name: string): Problem {
  const message = `Here, ${quoted(`#${name}`)} would be a second label of that name.`;
  return { code: "wrong-type", message, hint: `write ${quoted(`"${name}"`)}` };
}

export function unknownHandler(name: string, known: Names): Problem {
  const message = `A scene has no use for ${quoted(name)}.`;
  return { code: "missing-key", message, hint: choicesHint(name, known, "it may have") };
}

const ASK_ARGUMENTS = {
  prompt: ["a string or a text", 'ask("Your name?")'],
  default: ["a string", 'ask("How many?", default="3")'],
  check: ["a function of the answer", 'ask("How many?", check=$(answer) to number(answer))'],
  refusal: ["a string or a text", 'refusal="That is no number."'],
};

export function badAskArgument(parameter: keyof typeof ASK_ARGUMENTS): Problem {
  const [kind, example] = ASK_ARGUMENTS[parameter];
  return {
    code: "wrong-type",
    message: `The ${parameter} of \`ask\` must be ${kind}.`,
    hint: `for example, \`${example}\``,
  };
}
