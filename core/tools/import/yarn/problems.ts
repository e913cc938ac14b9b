/** The wording of all that the importer of Yarn Spinner refuses, or cannot carry over exactly. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { quoted } from "../../../diagnostics/wording.ts";

function kind(code: string): (message: string, hint?: string) => Problem {
  return (message, hint) => ({ code, message, hint });
}

/** What Yarn Spinner would not compile either. */
export const refused = kind("yarn-syntax");
const differs = kind("yarn-differs");
const markup = kind("yarn-markup");
const strings = kind("yarn-strings");

export const expected = (what: string, hint?: string): Problem =>
  refused(`Yarn Spinner needs ${what} here.`, hint);

export const tooDeep = (): Problem => refused("This is nested too deeply to be converted.");

export const twice = (what: string, first: string, hint?: string): Problem =>
  refused(`${what} is there twice. The first is at ${first}.`, hint);

export const unknownNode = (name: string, result: string, hint?: string): Problem =>
  differs(`There is no node ${quoted(name)}, so ${result}.`, hint);

export const oldLink = (): Problem =>
  differs(
    "This is a link of Yarn Spinner 1. It is kept as a line of text.",
    "write `-> Text` with `<<jump Node>>` below it",
  );

export const strayDashes = (): Problem =>
  differs("These dashes are shown as a line of text.", "the node above may lack its `===`");

export const commandTags = (): Problem =>
  differs("A command cannot have tags, so these are kept as a comment.");

export const takenTag = (name: string, renamed: string): Problem =>
  differs(`Anselme acts on the tag ${quoted(name)}, so this one is named ${quoted(renamed)}.`);

export const repeatedId = (id: string): Problem =>
  differs(`An earlier line has the ID ${quoted(id)}, so this one gets a new ID.`);

export const formatString = (): Problem =>
  differs(
    "Of .NET's format strings only `{0}` is carried over, so the value is shown plainly.",
    "see `format number`",
  );

export const markupInValue = (): Problem =>
  markup("Markup in a string is shown as it is written.", "move it into the line");

export const badMarkup = (): Problem =>
  markup(
    "This `[` starts no valid markup, so it is kept as text.",
    "for the sign itself, write `\\[`",
  );

export const unclosedMarkup = (name: string): Problem =>
  markup(`Nothing closes ${quoted(`[${name}]`)}, so it lasts to the end of the line.`);

export const unopenedMarkup = (name: string): Problem =>
  markup(`Nothing opens ${quoted(`[/${name}]`)}, so it is kept as text.`);

export const untyped = (name: string): Problem =>
  differs(
    `Nothing declares ${quoted(`$${name}`)} or tells its type, so it starts as an empty string.`,
    "if the game declares it, give it the same first value",
  );

export const unknownIds = (first: string, count: number): Problem =>
  strings(
    `No line has the ID ${quoted(first)}${
      count > 1 ? `, nor those of ${count - 1} more rows` : ""
    }.`,
    "such rows are kept as obsolete entries",
  );

export const unknownValue = (written: string): Problem =>
  strings(`The original line has no value ${quoted(written)}, so this is kept as text.`);

export const otherSpeaker = (name: string, usual: string): Problem =>
  strings(
    `A speaker has one name in each language, so ${quoted(name)} is shown as ${quoted(usual)}.`,
  );
