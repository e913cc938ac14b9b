/** The wording of the mistakes that give a wrong story without an error. Each says what to write. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { quoted } from "../../../diagnostics/wording.ts";
import { withoutColon } from "../../../hints/problems.ts";
import type { Located, Node } from "../../../syntax/ast.ts";
import { lineOf } from "../problems.ts";

export interface Mistake {
  readonly at: Located;
  readonly problem: Problem;
}

/** Unless it `isSure`, a condition further down may lead on. */
export function deadEnd(what: "option" | "fallback" | "menu", isSure = true): Problem {
  const when = what === "menu" ? "When this menu has no option left" : `After this ${what}`;
  return {
    code: "dead-end",
    message: `${when}, the game ${isSure ? "just ends" : "may just end"}.`,
    hint: "lead on with `go to(…)`, or write `pop all!` if this is an ending",
  };
}

export function noStart(scene: string): Problem {
  return {
    code: "no-start",
    message: "Nothing plays this scene, or any other: `scene` only defines one.",
    hint: `end the story's first file with ${quoted(`start("${scene}")`)}`,
  };
}

export function jumpedDefinition(
  name: string,
  at: Located,
  anchor: string,
  jump: Located,
): Problem {
  return {
    code: "skipped-definition",
    message: `${quoted(name)} is not defined when ${lineOf(jump, at)} goes to ${
      quoted(`#${anchor}`)
    }.`,
    hint: `define it below ${quoted(`#${anchor}`)}, or outside`,
  };
}

export function hiddenVariable(name: string, at: Located, hidden: Located): Problem {
  return {
    code: "hidden-variable",
    message: `This makes a second ${quoted(name)}; the one on ${
      lineOf(hidden, at)
    } stays as it is.`,
    hint: withoutColon(name),
  };
}

const INCLUDE_HINT = 'start the story with `load("std:all")`, and `include` the file';

export function loadedTwice(file: string, name: string, at: Located, first: Located): Problem {
  return {
    code: "loaded-twice",
    message: `This runs ${file} again, so its ${quoted(name)} is not the one that ${
      lineOf(first, at)
    } has.`,
    hint: `to share it, ${INCLUDE_HINT}`,
  };
}

export function assignedImport(name: string, file: string): Problem {
  return {
    code: "assigned-import",
    message: `This changes only a copy: the ${quoted(name)} of ${file} stays as it is.`,
    hint: `to share it, ${INCLUDE_HINT}`,
  };
}

export function retypedKey(
  key: string,
  kind: string,
  at: Located,
  old: string,
  first: Located,
): Problem {
  return {
    code: "retyped-key",
    message: `The persistent key ${quoted(key)} is ${kind} here, and ${old} on ${
      lineOf(first, at)
    }.`,
    hint: "keep to one type, or give one of them a key of its own",
  };
}

export function misspeltKey(key: string, other: string): Problem {
  return {
    code: "misspelt-key",
    message: `Nothing is ever stored under the persistent key ${quoted(key)}.`,
    hint: `did you mean ${quoted(other)}?`,
  };
}

export function neverSeen(name: string, hint: string | undefined): Problem {
  return {
    code: "never-seen",
    message: `No \`once\` is named ${quoted(name)}, so this is always false.`,
    hint: hint ?? `name one: ${quoted(`once(| … |, "${name}")`)}`,
  };
}

/** `code` is the number, if that is short enough to quote. */
export function numberAsCondition(code: string, isNegated: boolean): Problem {
  return {
    code: "number-as-condition",
    message: `This is always ${!isNegated}: every number counts as true, even 0.`,
    hint: `compare it: ${quoted(`${code} ${isNegated ? "==" : ">"} 0`)}`,
  };
}

export function bareAlternative(rewritten: string): Problem {
  return {
    code: "bare-alternative",
    message: "This is not compared with anything, and by itself it is always true.",
    hint: `write the comparison again: ${quoted(rewritten)}`,
  };
}

export function idleExit(name: string): Problem {
  return {
    code: "idle-exit",
    message: `This ${quoted(name)} ends only the \`$…\` that it stands in, so the story goes on.`,
    hint: "put it on an indented line below the condition, without `$`",
  };
}

export function shownNothing(shown: "false" | "()", hint: string): Problem {
  return { code: "shown-nothing", message: `The player may see ${quoted(shown)} here.`, hint };
}

export function onceWithWords(words: string): Problem {
  return {
    code: "once-without-option",
    message: "This is no option: a string only names a block, which runs at once.",
    hint: `write ${quoted(`once(| ${words})`)}`,
  };
}

export function misspeltTag(name: string, meant: string): Problem {
  return {
    code: "misspelt-tag",
    message: `The players know no tag ${quoted(name)}, and will ignore it.`,
    hint: `did you mean ${quoted(meant)}?`,
  };
}

export function inheritedSpeaker(at: Located, tag: Located): Problem {
  return {
    code: "inherited-speaker",
    message: `This line, and the option above it, have the speaker of ${lineOf(tag, at)}.`,
    hint: "move the options out from below the tag; `cast` gives a speaker to single lines",
  };
}

/** Of the strings `at` and `other`, one has a `%`. */
export function comparedTranslation(words: string, at: Located, other: Node): Problem {
  const written = quoted(`${other.kind === "translatable" ? "%" : ""}"${words}"`);
  return {
    code: "compared-translation",
    message: `In another language, this no longer equals the ${written} of ${lineOf(other, at)}.`,
    hint: "keep a plain string to compare, and translate only what is shown",
  };
}

export function misspeltSpeaker(name: string, meant: string): Problem {
  return {
    code: "misspelt-speaker",
    message: `${quoted(name)} is not in the cast, so this line has no speaker.`,
    hint: `did you mean ${quoted(meant)}?`,
  };
}

export function bracketsInOption(): Problem {
  return {
    code: "brackets-in-option",
    message: "The player sees these brackets: unlike ink's, they hide nothing.",
    hint: "leave them out, or write `\\[` if they are meant",
  };
}

/** `items` is what the list holds, if the comparison is a search in one. */
export function textAndString(items?: "text" | "string"): Problem {
  const sought = items === "text" ? "string" : "text";
  return {
    code: "text-and-string",
    message: items === undefined
      ? "A text never equals a string, even with the same words."
      : `This never finds a ${sought} among ${items}s, even with the same words.`,
    hint: "keep the value in a variable, and use that variable in both places",
  };
}

export function calledStatusBar(name: string): Problem {
  return {
    code: "called-too-soon",
    message: `This runs ${quoted(name)} once, now, and leaves the status bar empty.`,
    hint: "put `$` before the call, so that it runs whenever the bar is drawn",
  };
}
