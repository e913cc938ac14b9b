/** Code that was written where it is only words, and so is shown to the player. */
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Located, Node, Program, TextNode } from "./ast.ts";
import { calledName } from "./forms.ts";
import type { Warn } from "./pitfalls.ts";
import type { Source } from "./source.ts";
import { walk } from "./walk.ts";

interface Slip {
  readonly code: string;
  readonly pattern: RegExp;
  readonly message: string;
  /** `$1` is what the pattern has caught. */
  readonly hint: string;
}

const SLIPS: readonly Slip[] = [{
  code: "comment-in-text",
  pattern: /(?<=[ \t])(?:\/\/(?!\/).*|\/\*.*\*\/)/,
  message: "After a `|`, this is no comment: the player sees it.",
  hint: "put the comment on a line of its own",
}, {
  code: "divert-in-text",
  pattern: /(?<=[^|\s][ \t]+)-> ?([\p{L}_][\p{L}\d_.]*)(?=[ \t]*$)/u,
  message: "This goes nowhere: the player sees it as part of the text.",
  hint: 'write `go to("$1")` on the next line, indented if this is an option',
}, {
  code: "tag-in-text",
  pattern: /(?<=[ \t])#(\p{L}[\p{L}\d_:]*)(?<!:)(?=(?: +#\S+)*[ \t]*$)/u,
  message: "This is no tag: the player sees it as part of the text.",
  hint: 'write `"$1" #` above the line, and indent the line',
}, {
  code: "tag-in-text",
  pattern: /(?<=[ \t])# ?(\p{L}[\p{L}\d_]*): ?[^\s#][^#]*$/u,
  message: "This is no tag: the player sees it as part of the text.",
  hint: 'write `$1: "…" #` above the line, and indent the line',
}, {
  code: "glue-in-text",
  pattern: /(?<=^\|[ \t]*)<>|<>(?=[ \t]*$)/,
  message: "This joins no lines: the player sees it as part of the text.",
  hint: 'write `glue!` between the two lines, after `load("std:all")`',
}, {
  code: "backslash-in-text",
  pattern: /(?<=\b[A-Z]:|\p{L})\\(?![nt\\])\p{L}|(?<=\b[A-Z]:)\\[nt]/u,
  message: "A backslash is not shown: it changes the sign after it, and `\\n` starts a new line.",
  hint: "write `\\\\` for each backslash",
}, {
  // A Mac's keyboard types one if Option is still held from the bar.
  code: "non-breaking-space",
  pattern: /(?<=^\|)\u00a0(?=\S)/,
  message: "This is a non-breaking space (U+00A0), so the player's line starts with a blank.",
  hint: "type an ordinary space after the `|`",
}];

/** Cheap enough for every file that is played. */
const ANY_SLIP = /[ \t](?:\/[/*]|->|# ?\p{L})|[\\$]\p{L}|<>|, *"|\|\u00a0/gu;
const NAME_OF_ONCE = /, *"[^"]*" *$/;

/** As it is written, with blanks in the place of the code in its braces. */
export function writtenWords({ source, at, end }: TextNode): string {
  const written = source.text.slice(at, end).replace(/(?<=.) ?\|$/, "");
  const [first, last] = [written.indexOf("{"), written.lastIndexOf("}")];
  if (first < 0 || last < first) return written;
  return written.slice(0, first) + "_".repeat(last + 1 - first) + written.slice(last + 1);
}

/** A name may have several words. */
const AFTER_DOLLAR = /(?<![\p{L}\d\\])\$(\p{L}[\p{L}\d_]*(?: [\p{L}\d_]+){0,5})/gu;

/** The first `$name`, as Twine writes it, of one of the `defined` names. */
export function variableIn(
  text: TextNode,
  defined: { has(name: string): boolean },
): { at: Located; problem: Problem } | undefined {
  if (!text.parts.some((part) => typeof part === "string" && part.includes("$"))) return undefined;
  for (const found of writtenWords(text).matchAll(AFTER_DOLLAR)) {
    const name = found[1].split(" ").map((_, last, words) => words.slice(0, last + 1).join(" "))
      .findLast((start) => defined.has(start));
    if (name === undefined) continue;
    const at = text.at + found.index;
    const message = "The player sees this name, and not the variable's value.";
    return {
      at: { source: text.source, at, end: at + 1 + name.length },
      problem: { code: "variable-in-text", message, hint: `write \`{${name}}\`` },
    };
  }
  return undefined;
}

function checkOnce(call: Node, warn: Warn): void {
  const [text, name] = call.kind === "call" && calledName(call) === "once" ? call.args : [];
  const found = text?.kind === "text" && name === undefined &&
    NAME_OF_ONCE.exec(writtenWords(text));
  if (!found) return;
  const message = "This is no name for the option: the player sees it as part of the text.";
  const problem = { code: "name-in-text", message, hint: "end the text with `|` before the comma" };
  warn(problem, text.at + found.index, text.at + found.index + found[0].length);
}

function mayHaveSlip(source: Source): boolean {
  let checked = -1;
  for (const { index } of source.text.matchAll(ANY_SLIP)) {
    if (index <= checked) continue;
    checked = source.lineEnd(index);
    const line = source.lineText(index);
    if (line.includes("|") && line.slice(line.indexOf("|")).search(ANY_SLIP) >= 0) return true;
  }
  return false;
}

export function findCodeInTexts({ source, body, declared }: Program, warn: Warn): void {
  if (!mayHaveSlip(source)) return;
  walk(body, (node) => {
    if (node.kind !== "text") return checkOnce(node, warn);
    const variable = variableIn(node, declared);
    if (variable) warn(variable.problem, variable.at.at, variable.at.end);
    const words = writtenWords(node);
    for (const { code, pattern, message, hint } of SLIPS) {
      const found = pattern.exec(words);
      if (found === null) continue;
      const at = node.at + found.index;
      warn({ code, message, hint: hint.replace("$1", () => found[1]) }, at, at + found[0].length);
      break;
    }
  });
}
