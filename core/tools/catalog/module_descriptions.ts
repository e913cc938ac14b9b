/** One line on each module and export, for help and hints. The engine does not import this. */

export interface ModuleDescription {
  readonly summary: string;
  readonly exports: Readonly<Record<string, string>>;
}

const IMPORT_ALL = "Makes all the module's names visible here, except those already in use.";

export const MODULE_DESCRIPTIONS: Readonly<Record<string, ModuleDescription>> = {
  "std:story": {
    summary: "Once-only lines, menus, variations, storylets, plurals and everyday functions.",
    exports: {
      "once":
        "A block that runs once, an option that can be picked once, or items given once each.",
      "seen": "Whether the `once` block or option of this name has been used.",
      "fallback": "Runs its block if no option is waiting, and ends the menu around it.",
      "menu": "Offers the options of its block again and again, until it is left or has none.",
      "leave menu": "Ends the menu that is running, and the block that this line is in.",
      "sequence": "The next item, or line of its block, each time; then always the last.",
      "cycle": "The next item, or line of its block, each time; then it starts over.",
      "shuffle": "An item, or line of its block, at random; none repeats before all are used.",
      "storylet": "Adds its block to a pool, as a script to play when the condition holds.",
      "play storylet": "Plays the pool's most specific, then least recently seen, storylet.",
      "storylets": "The names of the pool's storylets that could be played now, best first.",
      "plural": "The form that goes with this amount in the story's language.",
      "ordinal": "The form that goes with this rank in the story's language.",
      "select": "The form listed under this value, or else under `other`.",
      "split": "The pieces of a string between separators; with an empty one, its characters.",
      "trim": "The string or text without the blanks at its ends.",
      "upper": "The string or text in capitals.",
      "lower": "The string or text in small letters.",
      "contains": "Whether a string has this part, a list this item, or a table this key.",
      "replace": "The string with each `old` in it changed to `new`.",
      "substring": "The characters from `first` to `last`; negative positions count from the end.",
      "to number": "The number that a string spells, or `()` if it spells none.",
      "min": "The smaller of two numbers, or the smallest item.",
      "max": "The larger of two numbers, or the largest item.",
      "clamp": "The number, kept between `low` and `high`.",
      "sum": "The items added up.",
      "join": "The items as one string or text, with `last` before the last of them.",
      "map": "What the function gives for each item.",
      "filter": "The items for which the function holds.",
      "sort": "A copy in rising or alphabetical order, of the items or of what `key` gives.",
      "keys": "The keys of a struct or table, oldest first.",
      "import all": IMPORT_ALL,
    },
  },
  "std:scene": {
    summary: "A saved stack of named scenes, and the moves between them.",
    exports: {
      "scene": "Defines a scene from its block, a function, a struct of handlers or a loaded file.",
      "current": "The name of the current scene, or `()`.",
      "stack": "The names of the scenes in the stack, the current one last.",
      "visits": "How many times the scene has been entered.",
      "start": "Goes on with the saved stack of scenes, or else enters this scene.",
      "go to": "Leaves for another scene for good: the lines after it never run.",
      "switch": "Replaces the current scene: its `exit` runs, then the new one's `enter`.",
      "push": "Puts a scene above the current one: its `suspend` runs, then the new one's `enter`.",
      "pop": "Removes the current scene: its `exit` runs, then the `resume` of the one below.",
      "pop all": "Empties the stack, running each scene's `exit` from the top down.",
      "update": "Calls the current scene's `update`, if it has one.",
      "draw": "Calls the current scene's `draw`, if it has one.",
      "import all": IMPORT_ALL,
    },
  },
  "std:data": {
    summary: "Tagged unions, records, and copies with a part replaced.",
    exports: {
      "variants": "A tagged union: a check, with each of its cases after a dot.",
      "match": "Follows the arm for the value's case, or else the default.",
      "record": "A check for a struct or table whose fields pass these checks.",
      "optional": "A check that also lets `()`, or a missing field, through.",
      "list of": "A check for a tuple or list whose items all pass this check.",
      "with": "A copy in which what lies at a key, or at a tuple of keys, is replaced.",
      "import all": IMPORT_ALL,
    },
  },
};
