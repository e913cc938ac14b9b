/** The catalogue's row for each export of the `std:` modules. */
import type { Label, Row, Rows } from "./row.ts";

/** Every module exports it. */
export const IMPORT_ALL: Row = [
  "rule",
  "Makes all the module's names visible here, except those already in use.",
];

const SCENE: Label = { kind: "scene", parameter: "scene" };
const POOL: Label = { kind: "pool", parameter: "pool" };
const ONCE: Label = { kind: "once", parameter: "name" };

// deno-fmt-ignore
export const MODULE_ROWS: Readonly<Record<`std:${string}`, { summary: string; rows: Rows }>> = {
  "std:story": {
    summary: "Once-only lines, menus, variations, storylets, plurals and everyday functions.",
    rows: {
      "once": ["rule", "A block that runs once, an option that can be picked once, or items given once each.",
        { role: "option", block: 2, label: { ...ONCE, defines: true } }],
      "enabled if": ["rule", "An option that is always shown, but can be taken only if the condition holds.",
        { role: "option", block: 3, label: { kind: "once", parameter: "once", defines: true } }],
      "cast": ["rule", "Makes lines that start with this name and a colon that speaker's, with these tags."],
      "markup": ["nil", "From here on, `*so*` in a line is italic and `**so**` is bold."],
      "glue": ["nil", "Joins the next line to the one before, with a space or this separator."],
      "seen": ["boolean", "Whether the `once` block or option of this name has been used.",
        { label: ONCE }],
      "fallback": ["rule", "Runs its block if no waiting option can be taken, and ends the menu around it.",
        { block: 0 }],
      "menu": ["rule", "Offers the options of its block again and again, until it is left or has none.",
        { role: "loop", block: 0 }],
      "leave menu": ["rule", "Ends the menu that is running, and the block that this line is in.",
        { role: "leave" }],
      "sequence": ["rule", "The next item, or line of its block, each time; then always the last.",
        { block: 0 }],
      "cycle": ["rule", "The next item, or line of its block, each time; then it starts over.",
        { role: "pick", block: 0 }],
      "shuffle": ["rule", "An item, or line of its block, at random; none repeats before all are used.",
        { block: 0 }],
      "storylet": ["rule", "Adds its block to a pool, as a script to play when the condition holds.",
        { block: 4, label: { ...POOL, defines: true } }],
      "play storylet": ["rule", "Plays the pool's most specific, then least recently seen, storylet.",
        { label: POOL }],
      "storylets": ["rule", "The names of the pool's storylets that could be played now, best first.",
        { label: POOL }],
      "plural": ["rule", "The form that goes with this amount in the story's language."],
      "ordinal": ["rule", "The form that goes with this rank in the story's language."],
      "select": ["rule", "The form listed under this value, or else under `other`."],
      "split": ["tuple", "The pieces of a string between separators; with an empty one, its characters."],
      "trim": ["rule", "The string or text without the blanks at its ends."],
      "upper": ["rule", "The string or text in capitals."],
      "lower": ["rule", "The string or text in small letters."],
      "contains": ["boolean", "Whether a string has this part, a list this item, or a table this key."],
      "replace": ["string", "The string with each `old` in it changed to `new`."],
      "substring": ["string", "The characters from `first` to `last`; negative positions count from the end."],
      "to number": ["number | nil", "The number that a string spells, or `()` if it spells none."],
      "min": ["number", "The smaller of two numbers, or the smallest item."],
      "max": ["number", "The larger of two numbers, or the largest item."],
      "clamp": ["number", "The number, kept between `low` and `high`."],
      "sum": ["number", "The items added up."],
      "join": ["rule", "The items as one string or text, with `last` before the last of them."],
      "map": ["rule", "What the function gives for each item."],
      "filter": ["rule", "The items for which the function holds."],
      "sort": ["rule", "A copy in rising or alphabetical order, of the items or of what `key` gives."],
      "keys": ["tuple", "The keys of a struct or table, oldest first."],
    },
  },
  "std:scene": {
    summary: "A saved stack of named scenes, and the moves between them.",
    rows: {
      "scene": ["rule", "Defines a scene from its block, a function, a struct of handlers or a loaded file.",
        { role: "place", block: 1, label: { ...SCENE, parameter: "name", defines: true } }],
      "current": ["rule", "The name of the current scene, or `()`."],
      "stack": ["tuple", "The names of the scenes in the stack, the current one last."],
      "visits": ["rule", "How many times the scene has been entered.",
        { label: SCENE }],
      "start": ["rule", "Goes on with the saved stack of scenes, or else enters this scene.",
        { role: "transition", label: SCENE }],
      "go to": ["rule", "Leaves for another scene for good: the lines after it never run.",
        { role: "transition", label: SCENE }],
      "jump to": ["rule", "Goes on at a `#label` of this scene, or of the one that is named first.",
        { role: "transition" }],
      "switch": ["rule", "Replaces the current scene: its `exit` runs, then the new one's `enter`.",
        { role: "transition", label: SCENE }],
      "push": ["rule", "Puts a scene above the current one: its `suspend` runs, then the new one's `enter`.",
        { role: "transition", label: SCENE }],
      "pop": ["rule", "Removes the current scene: its `exit` runs, then the `resume` of the one below.",
        { role: "transition" }],
      "pop all": ["rule", "Empties the stack, running each scene's `exit` from the top down."],
      "update": ["rule", "Calls the current scene's `update`, if it has one."],
      "draw": ["rule", "Calls the current scene's `draw`, if it has one."],
    },
  },
  "std:all": {
    summary: "Loading it makes the names of every module visible in every file.",
    rows: {
      "include": ["rule", "Runs a file once, however often it is named. Its `:@` names are story-wide."],
    },
  },
  "std:data": {
    summary: "Tagged unions, records, and copies with a part replaced.",
    rows: {
      "variants": ["rule", "A tagged union: a check, with each of its cases after a dot."],
      "match": ["rule", "Follows the arm for the value's case, or else the default."],
      "record": ["rule", "A check for a struct or table whose fields pass these checks."],
      "optional": ["rule", "A check that also lets `()`, or a missing field, through."],
      "list of": ["rule", "A check for a tuple or list whose items all pass this check."],
      "with": ["rule", "A copy in which what lies at a key, or at a tuple of keys, is replaced."],
    },
  },
};
