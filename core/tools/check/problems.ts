/** The wording of what the checker finds. A fault that the VM also reports has the VM's code. */
import { withUsageHint } from "../../hints/other_languages.ts";
import { FRENCH } from "../../library/french.ts";
import { PROSE_HINT } from "../../syntax/line_hints.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { closest, undefinedName as undefinedProblem, withImportNote } from "../../hints/suggest.ts";
import { parameterList } from "../../syntax/parameters.ts";
import { moduleWith } from "../../library/modules/registry.ts";
import type { Located, Node } from "../../syntax/ast.ts";
import type { Callable } from "./callable.ts";
import { sole, type Type, typeName } from "./types.ts";

export const POSSIBLE_MISMATCH = "possible-mismatch";

const LONGEST_QUOTED = 80;
const MOST_LISTED = 8;

export function quoted(code: string): string {
  return `\`${code.length > LONGEST_QUOTED ? `${code.slice(0, LONGEST_QUOTED)}…` : code}\``;
}

/** "a number or nil". */
export function inWords({ shapes }: Type): string {
  const isBoolean = shapes.filter(({ kind }) => kind === "boolean").length > 1;
  const words = shapes.map((shape) => {
    const name = typeName(shape) ?? "value";
    if (shape.kind === "typed") return `a value of type "${name}"`;
    if (shape.kind === "boolean" && !isBoolean) return `\`${shape.value}\``;
    return name === "nil" ? name : `${/^[aeiou]/.test(name) ? "an" : "a"} ${name}`;
  });
  return [...new Set(words)].join(" or ");
}

export function headerOf(label: string | undefined, member: Callable): string {
  const parameters = member.parameters.map(({ node }) => node);
  return `${label ?? member.name ?? "$"}${parameterList(parameters, member.assigns)}`;
}

/** "line 3", with the file if it is not that of `from`. */
function lineOf({ source, at }: Located, from?: Located): string {
  const line = `line ${source.lineAt(at)}`;
  return source === from?.source ? line : `${line} of ${source.name}`;
}

/** "Did you mean", or else what there is. */
function choicesHint(name: string, known: readonly string[], lead: string): string | undefined {
  const near = closest(name, known);
  if (near !== undefined) return `did you mean ${quoted(near)}?`;
  if (known.length === 0) return undefined;
  const more = known.length > MOST_LISTED ? ", …" : "";
  return `${lead} ${known.slice(0, MOST_LISTED).map(quoted).join(", ")}${more}`;
}

/** `later` is a definition that is in scope but has not run yet; `elsewhere` is any other. */
export function undefinedName(
  at: Located,
  name: string,
  visible: readonly string[],
  later: Located | undefined,
  elsewhere: Located | undefined,
): Problem {
  const problem = undefinedProblem(name, visible, at.source.lineText(at.at));
  if (name === "_") return { ...problem, code: missingBlock().code };
  if (later !== undefined) {
    return { ...problem, hint: `this runs before its definition, on ${lineOf(later, at)}` };
  }
  const module = moduleWith(name);
  if (module !== undefined && elsewhere === undefined) return withImportNote(problem, module);
  if (problem.hint === PROSE_HINT) return problem;
  if (elsewhere === undefined) return withUsageHint(problem, at, name, visible, FRENCH);
  const reach = elsewhere.source === at.source
    ? "only exists inside its own block"
    : "is not exported with `:@` and imported here";
  const note = `The ${quoted(name)} of ${lineOf(elsewhere, at)} ${reach}.`;
  return { ...problem, notes: [note] };
}

export function missingExport(
  name: string,
  file: string,
  exported: readonly string[],
  isPrivate: boolean,
): Problem {
  return {
    code: "missing-export",
    message: `${file} does not export ${quoted(name)}.`,
    hint: isPrivate
      ? `to export it, define it there with ${quoted(`:@${name}`)}`
      : choicesHint(name, exported, "it exports"),
  };
}

export function missingMember(name: string, visible: readonly string[]): Problem {
  const near = closest(name, visible);
  return {
    code: "undefined-name",
    message: `This function has no variable ${quoted(name)}.`,
    hint: near === undefined
      ? `the variables of its body are out of reach; give it one with ${quoted(`.:${name} = …`)}`
      : `did you mean ${quoted(near)}?`,
  };
}

export function missingFile(path: string, cause?: string): Problem {
  return cause === undefined
    ? { code: "file-not-found", message: `There is no file ${quoted(path)}.` }
    : { code: "load-failed", message: `${quoted(path)} cannot be loaded: ${cause}` };
}

export function missingModule(path: string, known: readonly string[]): Problem {
  const message = `There is no module ${quoted(path)}.`;
  return { code: "file-not-found", message, hint: choicesHint(path, known, "there are") };
}

function withoutColon(name: string): string {
  return `to change its value, leave out the colon: ${quoted(`${name} = …`)}`;
}

export function alreadyDefined(name: string, at: Located, first: Located | undefined): Problem {
  const where = first === undefined ? "by the library or the game" : `on ${lineOf(first, at)}`;
  return {
    code: "already-defined",
    message: `${quoted(name)} is already defined, ${where}.`,
    hint: first === undefined ? "give yours another name" : withoutColon(name),
  };
}

export function sameSignature(name: string, at: Located, old: Callable): Problem {
  const where = old.kind === "native" ? "in the library or the game" : `on ${lineOf(old.body, at)}`;
  return {
    code: "already-defined",
    message: `There is already a function ${quoted(headerOf(name, old))}, ${where}.`,
    hint: "two functions may share a name only if their parameters differ",
  };
}

export function constant(name: string): Problem {
  const message = `${quoted(name)} is a constant: it cannot be changed.`;
  return { code: "constant-assigned", message };
}

export function failedCheck(subject: string | undefined, misfit: Type): Problem {
  const message = subject === undefined
    ? `This is ${inWords(misfit)}, which fails the check.`
    : `${quoted(subject)} is given ${inWords(misfit)}, which fails its check.`;
  return { code: "check-failed", message };
}

export function notCallable(value: Type, label?: string, hint?: string): Problem {
  const subject = label === undefined ? "This" : quoted(label);
  const message = `${subject} is ${inWords(value)}, which cannot be called like this.`;
  return { code: "not-callable", message, hint };
}

export function fixedCondition(): Problem {
  return {
    code: "not-callable",
    message: "This condition is worked out only once, but must be tested again and again.",
    hint: "put `$` before it, so that it is tested each time: `$gold < 5`",
  };
}

export function missingBlock(): Problem {
  const message = "This needs indented lines below it, and there are none.";
  return { code: "missing-block", message };
}

export function missingKey(kind: string, key: string, known: readonly string[]): Problem {
  const verb = kind === "table" ? "is never given the key" : "has no key";
  return {
    code: "missing-key",
    message: `This ${kind} ${verb} ${quoted(key)}.`,
    hint: choicesHint(key, known, "its keys are"),
  };
}

export function badIndex(index: number, length: number): Problem {
  const message = `There is no element ${index} in this tuple of ${length}.`;
  return { code: "bad-index", message, hint: index === 0 ? "the first element is 1" : undefined };
}

export function lengthMismatch(count: number, value: Type): Problem {
  const length = sole(value, "tuple")?.items?.length;
  const given = length === undefined ? inWords(value) : `one of ${length}`;
  const message = `This needs a tuple of ${count} values, and gets ${given}.`;
  return { code: "length-mismatch", message };
}

export function missingCase(names: readonly string[]): Problem {
  return {
    code: "missing-case",
    message: `This \`match\` has no case for ${names.map(quoted).join(", ")}.`,
    hint: "add each one, or a default as the last argument",
  };
}

export function unknownCase(name: string, known: readonly string[]): Problem {
  const message = `These variants have no case ${quoted(name)}.`;
  return { code: "unknown-case", message, hint: choicesHint(name, known, "the cases are") };
}

/** The warning for a fault that only some of a value's types cause. */
export function mayFail({ message, hint }: Problem): Problem {
  const notes = [`In that case: ${message}`];
  const warning = "This may fail, depending on the value that it gets.";
  return { code: POSSIBLE_MISMATCH, message: warning, notes, hint };
}

export function duplicateScript(name: string, at: Located, first: Located): Problem {
  return {
    code: "duplicate-script",
    message: `The script on ${lineOf(first, at)} is also named ${quoted(name)}.`,
    hint: "they share their checkpoint and counts in saves; give each its own name",
  };
}

export function missingAnchor(name: string, known: readonly string[]): Problem {
  return {
    code: "missing-anchor",
    message: `There is no ${quoted(`#${name}`)} to resume at: this runs from the start.`,
    hint: choicesHint(`#${name}`, known.map((anchor) => `#${anchor}`), "its anchors are"),
  };
}

export function unreachable(): Problem {
  const message = "This line never runs: the one above always leaves the block.";
  return { code: "unreachable", message };
}

/** `hidden` is the definition, in a block around it, of a variable of the same name. */
export function unusedVariable(name: string, at: Located, hidden: Located | undefined): Problem {
  if (hidden !== undefined) {
    const message = `This makes a second ${quoted(name)}, which is never used; the one on ${
      lineOf(hidden, at)
    } stays as it is.`;
    return { code: "unused-variable", message, hint: withoutColon(name) };
  }
  return {
    code: "unused-variable",
    message: `${quoted(name)} is never used.`,
    hint: "remove it, or export it with `:@` if the game or another file needs it",
  };
}

export function unusedBlock(above: Node): Problem {
  const isTag = above.kind === "call" && above.callee.kind === "name" &&
    above.callee.name === "_:_";
  const other = isTag
    ? "end a tag with `#`, or "
    : above.kind === "text"
    ? "start an option with `*|`, or "
    : "";
  return {
    code: "unused-block",
    message: "These indented lines never run: the line above does not use them.",
    hint: above.kind === "name"
      ? `to call it with these lines, write ${quoted(`${above.name}!`)}`
      : `${other}remove the indentation`,
  };
}

export function unshownText(isLiteral: boolean): Problem {
  return {
    code: "unshown-text",
    message: isLiteral
      ? "This text is never shown."
      : "This line gives a text, but does not show it.",
    hint: isLiteral
      ? "only a text alone on its line is shown: move it to an indented line, or end it with `|!`"
      : "add `!` to show it, or put the text alone on an indented line where it is written",
  };
}

export function staleText(name: string): Problem {
  return {
    code: "stale-text",
    message: `This shows ${quoted(name)} as it was before the choice above, which changes it.`,
    hint: "put `---` above this line, so that the choice is made first",
  };
}

export function staleCondition(name: string): Problem {
  return {
    code: "stale-condition",
    message: `This tests ${quoted(name)} as it was before the choice above, which changes it.`,
    hint: "put `---` below the options, so that the choice is made first",
  };
}

/** `word` is what stands before the colon, if that is a bare name. */
export function strayColon(word: string | undefined): Problem {
  return {
    code: "stray-colon",
    message: "This colon makes the lines below run in any case.",
    hint: word === undefined ? "remove it" : `write ${quoted(`${word}!`)}`,
  };
}

export function bareSpeaker(name: string): Problem {
  return {
    code: "stray-colon",
    message: `The lines below are shown without ${quoted(name)}.`,
    hint: `to name who speaks, write ${quoted(`speaker: "${name}" #`)}`,
  };
}

export function reversedOperator(sign: string): Problem {
  return {
    code: "reversed-operator",
    message: `\`=${sign}\` replaces the old value.`,
    hint: `to ${sign === "+" ? "add to" : "take from"} it, write \`${sign}=\``,
  };
}

/** `operator` is absent for a string. */
export function unusedValue(operator: string | undefined): Problem {
  const hint = operator === undefined || operator === "_:_"
    ? PROSE_HINT
    : `to change a variable, write \`${operator.includes("=") ? "" : operator[1]}=\``;
  return { code: "unused-value", message: "This line does nothing.", hint };
}

export function functionAsValue(name: string, builtIn: boolean): Problem {
  return {
    code: "uncalled-function",
    message: builtIn
      ? `${quoted(name)} is a function of the library, and no variable of yours.`
      : `This uses the function ${quoted(name)} itself, and does not run it.`,
    hint: builtIn
      ? `if you meant a variable, define it above: ${quoted(`:${name} = …`)}`
      : `write ${quoted(`${name}!`)}`,
  };
}

export function uncalledFunction(name: string): Problem {
  return {
    code: "uncalled-function",
    message: `This line only names ${quoted(name)}, and does not run it.`,
    hint: `write ${quoted(`${name}!`)}`,
  };
}

export function skippedDefinition(name: string, at: Located, checkpoint: Located): Problem {
  return {
    code: "skipped-definition",
    message: `${quoted(name)} is not defined when the script resumes at the checkpoint on ${
      lineOf(checkpoint, at)
    }.`,
    hint:
      "define it below the checkpoint or outside the script; `persist` also keeps its value in saves",
  };
}

export function notACase(value: Type): Problem {
  const message = `\`match\` needs a case of some \`variants\`, and gets ${inWords(value)}.`;
  return { code: "wrong-type", message };
}

export function unknownEntry(kind: string, name: string, known: readonly string[]): Problem {
  const message = `There is no ${kind} named ${quoted(name)}.`;
  return { code: `unknown-${kind}`, message, hint: choicesHint(name, known, "there are") };
}

export function unknownHandler(name: string, known: readonly string[]): Problem {
  const message = `A scene has no use for ${quoted(name)}.`;
  return { code: "missing-key", message, hint: choicesHint(name, known, "it may have") };
}
