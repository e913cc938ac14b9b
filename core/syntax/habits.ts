/** Lines that are written as ink, Twine, Yarn Spinner or Python would have them, and what to write here. */
import type { Problem } from "../diagnostics/diagnostic.ts";

export interface Habit {
  readonly hint: string;
  /** The names that the line was meant to define. */
  readonly defines: readonly string[];
}

/** The errors that such a line gives once it has been parsed. */
export const HABITUAL: readonly string[] = [
  "undefined-name",
  "no-matching-function",
  "not-callable",
  "missing-block",
  "missing-export",
];

/** No guess looks further into a line than this. */
const GLANCE = 400;

const GO_TO = 'to go to a scene, write `go to("$1")`; to play a function, `$1!`';
const OPTION = "an option is written `*| $1`";
const DEFINITION = "a variable is defined with `:$1 = …`";
const COMMENT = "`#` does not start a comment: use `//`";

/**
 * Each is tried on the line without its indentation. In a hint, `$1` is what the pattern has caught.
 * The group `names` holds what the line was meant to define.
 */
const OF_CODE: readonly (readonly [RegExp, string])[] = [
  [/^-> *(?:END|DONE)$/, "a story ends at its last line, and its scenes with `pop all!`"],
  [/^-> *([^\s|]+)$/, GO_TO],
  [/^<<(?:jump|goto) +"?([^">]+)/, GO_TO],
  [/^\[\[(.+?)(?:->|\||\]\])/, "a link is an option: `*| $1`, with `go to(…)` below it"],
  [/^(?:[*+] *)+\[([^\],"]+)\]/, OPTION],
  [/^[*+] *\{([^}:]+)\} *\[?([^\]]+)/, "write `($1) & *| $2`"],
  [/^\{([^:"]+[<>=][^:"]+):/, "write `if($1)`, with its lines indented below"],
  [/^(?:[*+] +|-> +)+(\p{L}[^|]*)$/u, OPTION],
  [
    /^(?:={2,}|::|title:) *([^\s=]+)/,
    'a scene starts with `scene("$1")`, and its lines are indented',
  ],
  [/^(?:VAR|CONST|~ *temp|var|let|const) +(?<names>[\p{L}\d_]+) *=/u, DEFINITION],
  [/^LIST +(?<names>[\p{L}\d_]+) *=/u, 'write `:$1 = variants["…", "…"]`, from std:data'],
  [/^~ *([\p{L}\d_ ]+[-+*/]?=[^=].*)$/u, "code needs no `~`: write `$1`"],
  [/^<- *([\p{L}\d_]+)/u, "to add the options of a function, call it: `$1!`"],
  [
    /^(?:<<(?:set|declare)|\(set:) *\$(?<names>[\p{L}\d_]+)/u,
    `${DEFINITION}, and changed with \`$1 = …\``,
  ],
  [/^(?:<<|\()if\b/, "a condition is written `if(…)`, with its lines indented below"],
  [/^(?:<<else ?if\b|\(else-if:)/, "write `else if(…)`, with its lines indented below"],
  [/^(?:<<else>>|\(else:|- *else:)/, "write `else!`, with its lines indented below"],
  [/^<<(?:\/|end)if>>/, "remove this line: a condition ends where its indented lines do"],
  [/^#+ (?!.*!\p{L})/u, COMMENT],
  [/^[^"|#]+=[^"|#]+ # \p{L}+ \p{L}[^"|]*$/u, COMMENT],
  [/^(?:INCLUDE|import) +"?([^\s".(]+)/, 'write `include("$1.ans")`, after `load("std:all")`'],
  [
    /\.import all\b/,
    'only built-in modules have `import all`: start the story with `load("std:all")`, and `include` the file',
  ],
  [
    /^- +(?:\p{Lu}|\p{L}+ \p{L})/u,
    "a gather needs no sign: the story goes on below the options. Start a line with `|`",
  ],
  [/^(else if|if) [^(].*:$/, "write `$1(…)`, with brackets and no colon"],
  [/^(?:else )?if\([^(,]*?(\d+),(\d+)\)$/, "write `$1.$2`"],
  [/^return +([^!(]+)$/, "write `return($1)`"],
  [/^elif\b/, "write `else if(…)`, with no colon"],
  [
    /^def +(?<names>([^\s(]+)[^)]*)/,
    "a function is defined with `:$$$2(…)`, with no colon at the end",
  ],
  [/^for +(?<names>\S+) +in /, "write `for(:$1, …)`, with no colon at the end"],
  [/^while +[^(]/, "write `while($$…)`, with no colon at the end"],
  [/^([\p{L}\d ]+)(\+|-)\2$/u, "write `$1 $2= 1`"],
  [/^([\p{L}\d ]+)\.(?:append|push)\(/u, "to add to a list, write `$1!insert(…)`"],
  [
    /^:[@&]*(?<names>\p{L}[\p{L}\d ]*(?:-[\p{L}\d]+)+) *=/u,
    "a name cannot hold `-`, but may hold spaces",
  ],
];

/** These are tried on the `{…}` that an error is in. */
const OF_BRACES: readonly (readonly [RegExp, string])[] = [
  [/^([^?"]+?) *\? *("[^"]*") *: *("[^"]*")$/, "write `{$1 & $2 | $3}`"],
  [/^("[^"]*") if (.+) else ("[^"]*")$/, "write `{$2 & $1 | $3}`"],
  [/^([^:"|]+): *([^"|]*)\|([^"|]*)$/, 'write `{$1 & "$2" | "$3"}`'],
  [/^([^:"|]+): *([^"|]*)$/, 'write `{$1 & "$2" | ""}`'],
  [/^&([^"|]*)\|([^"|]*)/, 'write `{cycle["$1", "$2"]}`'],
  [/^~([^"|]*)\|([^"|]*)/, 'write `{shuffle["$1", "$2"]}`'],
  [/^!([^"|]*)\|([^"|]*)/, 'write `{once["$1", "$2"]}`'],
  // Code has spaces around its `|`.
  [/^([^"|]*[^\s"|])\|([^\s"|][^"|]*)/, 'to show these in turn, write `{sequence["$1", "$2"]}`'],
  [/^\$(\p{L}[\p{L}\d_]*)$/u, "a variable has no `$$`: write `{$1}`"],
];

function firstOf(habits: typeof OF_CODE, text: string): Habit | undefined {
  for (const [pattern, advice] of habits) {
    const found = pattern.exec(text);
    if (found === null) continue;
    const hint = found[0].replace(pattern, advice);
    return { hint, defines: found.groups?.names.split(/[(,]/).filter((name) => name !== "") ?? [] };
  }
}

/** The habit that explains an error at `column` of `line`, counted from 0, if one does. */
export function habitIn(line: string, column: number): Habit | undefined {
  const code = line.slice(0, GLANCE).trim();
  if (!/^\*? *\|/.test(code)) return firstOf(OF_CODE, code);
  const start = line.lastIndexOf("{", column);
  const end = line.indexOf("}", start);
  if (start >= 0 && end >= column) {
    return firstOf(OF_BRACES, line.slice(start + 1, Math.min(end, start + GLANCE)));
  }
  const hasSecondBar = /^\*? *\|(?:[^|\\{]|\\.|\{[^}]*\})*\| *[\p{L}\d]/u.test(code);
  return hasSecondBar
    ? { hint: "a second `|` ends the text: to show the bar itself, write `\\|`", defines: [] }
    : undefined;
}

/** What `line` is told in place of `problem`. The types around another language's sign say nothing. */
export function reworded(
  { code, message }: Problem,
  { hint }: Habit,
  line: string,
): Omit<Problem, "code"> {
  const sign = code === "no-matching-function" && /^\s*(->|[*+](?= ))/.exec(line)?.[1];
  if (sign) message = `In Anselme, \`${sign}\` does not mean what it does in ink.`;
  return { message, hint, notes: undefined };
}
