/** The wording of what the checker finds. Faults that the VM also reports are worded in `hints/`. */
import { noted, quoted, typeInWords } from "../../diagnostics/wording.ts";
import * as calls from "../../hints/failed_calls.ts";
import * as shared from "../../hints/problems.ts";
import { withUsageHint } from "../../hints/other_languages.ts";
import { FRENCH } from "../../library/french.ts";
import { PROSE_HINT } from "../../syntax/line_hints.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import {
  choicesHint,
  undefinedName as undefinedProblem,
  withImportNote,
} from "../../hints/suggest.ts";
import { parameterList } from "../../syntax/parameters.ts";
import { moduleWith } from "../../library/modules/registry.ts";
import type { Located, Node } from "../../syntax/ast.ts";
import { calledName } from "../../syntax/forms.ts";
import type { Callable } from "./callable.ts";
import type { Option } from "./flow.ts";
import { sole, type Type, typeName } from "./types.ts";

export { quoted };
// Those that take types or places are wrapped below.
export * from "../../hints/problems.ts";

export const EXPORT_HINT = "to export it, define it there with";
export const POSSIBLE_MISMATCH = "possible-mismatch";

/** "a number or nil". */
export function inWords({ shapes }: Type): string {
  const isBoolean = shapes.filter(({ kind }) => kind === "boolean").length > 1;
  const words = shapes.map((shape) => {
    if (shape.kind === "boolean" && !isBoolean) return `\`${shape.value}\``;
    return typeInWords(typeName(shape) ?? "value", shape.kind === "typed");
  });
  return [...new Set(words)].join(" or ");
}

/** "line 3", with the file if it is not that of `from`. */
export function lineOf({ source, at }: Located, from?: Located): string {
  const line = `line ${source.lineAt(at)}`;
  return source === from?.source ? line : `${line} of ${source.name}`;
}

/** `later` is a definition that is in scope but has not run yet; `elsewhere` is any other. */
export function undefinedName(
  at: Located,
  name: string,
  visible: readonly string[],
  later: Located | undefined,
  elsewhere: Located | undefined,
): Problem {
  if (name === "_") return shared.missingBlock();
  const problem = undefinedProblem(name, visible, at.source.lineText(at.at));
  if (later !== undefined) {
    return { ...problem, hint: `this runs before its definition, on ${lineOf(later, at)}` };
  }
  const module = moduleWith(name);
  const isAssigned = /^\s*[-+*/]?=[^=]/.test(at.source.text.slice(at.end, at.end + 40));
  if (module !== undefined && elsewhere === undefined && !isAssigned) {
    return withImportNote(problem, module);
  }
  if (problem.hint === PROSE_HINT) return problem;
  if (elsewhere === undefined) return withUsageHint(problem, at, name, visible, FRENCH);
  // The very name is a likelier meaning than one that is only near it.
  const [reach, hint] = outOfReach(name, at, elsewhere);
  const note = `The ${quoted(name)} of ${lineOf(elsewhere, at)} ${reach}.`;
  return { ...problem, notes: [note], hint };
}

/** Why `definition` is not seen from `at`, and what to do. */
function outOfReach(name: string, at: Located, definition: Located): [string, string] {
  const { source } = definition;
  const line = source.lineText(definition.at);
  const signs = /:([@&$]*)$/.exec(
    source.text.slice(source.lineStart(definition.at), definition.end - name.length),
  )?.[1];
  const isOuter = signs !== undefined && /^\(?:/.test(line);
  if (source !== at.source && signs?.includes("@")) {
    return ["is not shared with this file", "`include` both files, or import the name"];
  }
  if (source === at.source || !isOuter) {
    return ["only exists inside its own block", "to use it here too, define it outside that block"];
  }
  return ["is not exported", `${EXPORT_HINT} ${quoted(`:@${signs}${name}`)}`];
}

export function unhandledSignal(name: string, known: readonly string[]): Problem {
  const message = `No scene has a handler ${quoted(`on ${name}`)}.`;
  return { ...shared.unknownEntry("signal", name, known), message };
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
      ? `${EXPORT_HINT} ${quoted(`:@${name}`)}`
      : choicesHint(name, exported, "it exports"),
  };
}

export function missingMember(name: string, visible: readonly string[]): Problem {
  const problem = undefinedProblem(name, visible);
  const way = quoted(`.:${name} = …`);
  const note = `The variables of a function's body are out of reach; give it one with ${way}.`;
  return noted(problem, problem.hint === undefined && note);
}

export function alreadyDefined(name: string, at: Located, first: Located | undefined): Problem {
  const problem = shared.alreadyDefined(name, first === undefined);
  return noted(problem, first && `The first is on ${lineOf(first, at)}.`);
}

export function sameSignature(name: string, at: Located, old: Callable): Problem {
  const list = parameterList(old.parameters.map(({ node }) => node), old.assigns);
  const problem = shared.sameSignature(name + list, old.kind === "native");
  return noted(problem, old.kind !== "native" && `The first is on ${lineOf(old.body, at)}.`);
}

export function failedCheck(subject: string | undefined, misfit: Type): Problem {
  return shared.failedCheck(subject, inWords(misfit));
}

export function notCallable(value: Type, label?: string, hint?: string): Problem {
  return { ...calls.notCallable(label, inWords(value)), hint };
}

export function lengthMismatch(count: number, value: Type): Problem {
  return shared.lengthMismatch(count, sole(value, "tuple")?.items?.length ?? inWords(value));
}

export function misspeltKey(key: string, near: string): Problem {
  return {
    code: "misspelt-key",
    message: `${quoted(key)} is not one of the keys that this is known to have.`,
    hint: `did you mean ${quoted(near)}?`,
  };
}

export function nameAsPattern(name: string): Problem {
  return {
    code: "name-as-pattern",
    message: `This arm is for the string ${
      quoted(`"${name}"`)
    }, and not for the check of that name.`,
    hint: `put it in brackets: ${quoted(`(${name}): …`)}`,
  };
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
    return { code: "unused-variable", message, hint: shared.withoutColon(name) };
  }
  return {
    code: "unused-variable",
    message: `${quoted(name)} is never used.`,
    hint: "remove it, or export it with `:@` if the game or another file needs it",
  };
}

export function unusedBlock(above: Node): Problem {
  const other = calledName(above) === "_:_"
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

/** A `---` asks one menu, and leaves open the one that the chosen option offers. */
function nestedMenuHint(at: Located, option: Option): string | undefined {
  if (!option.isNested) return undefined;
  const menu = `the inner menu, with the option on ${lineOf(option.at, at)}`;
  return `${menu}, is still open: put a \`---\` below its last option, indented like its options`;
}

export function staleText(name: string, at: Located, option: Option): Problem {
  return {
    code: "stale-text",
    message: `This shows ${quoted(name)} as it was before the choice above, which changes it.`,
    hint: nestedMenuHint(at, option) ??
      "put `---` above this line, so that the choice is made first",
  };
}

export function staleCondition(name: string, at: Located, option: Option): Problem {
  return {
    code: "stale-condition",
    message: `This tests ${quoted(name)} as it was before the choice above, which changes it.`,
    hint: nestedMenuHint(at, option) ??
      "put `---` below the options, so that the choice is made first",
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
