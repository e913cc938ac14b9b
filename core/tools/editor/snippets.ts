/** The snippets. `${1:text}` is a place that Tab stops at, and `$0` is the last. */

/** The word to type, what it gives, and its lines. */
export const SNIPPET_ROWS:
  readonly (readonly [prefix: string, description: string, ...body: string[]])[] = [
    [
      "story",
      "The start of a story, with its first scene",
      'load("std:all")',
      "",
      'scene("${1:opening}")',
      "\t| ${2:It begins.}$0",
      "",
      'start("${1:opening}")',
    ],
    ["scene", "A scene", 'scene("${1:name}")', "\t| ${2:What happens.}"],
    ["option", "An option", "*| ${1:What the player may do}", "\t| ${2:What happens.}"],
    [
      "choice",
      "Two options, and the line that asks the player",
      "*| ${1:One thing}",
      "\t| ${2:What happens.}",
      "*| ${3:Another}",
      "\t| ${4:What happens instead.}",
      "---",
    ],
    [
      "menu",
      "Options that come back until the player leaves",
      "menu!",
      "\tonce(| ${1:Ask})",
      "\t\t| ${2:The answer.}",
      "\t*| ${3:Leave}",
      "\t\tleave menu!",
    ],
    ["once", "An option that can be taken once", "once(| ${1:Ask})", "\t| ${2:The answer.}"],
    ["if", "Lines that need a condition", "if(${1:coins > 0})", "\t| ${2:It holds.}"],
    [
      "ifelse",
      "Lines for a condition, and lines for otherwise",
      "if(${1:coins > 0})",
      "\t| ${2:It holds.}",
      "else!",
      "\t| ${3:It does not.}",
    ],
    ["for", "Lines for each item", 'for(:${1:item}, ${2:["one", "two"]})', "\t| {${1:item}}"],
    ["variable", "A variable of the whole story", ":@${1:name} = ${2:0}"],
    [
      "function",
      "A part with a name, to play with `name!`",
      ":\\$${1:name}",
      "\t| ${2:What happens.}",
    ],
    ["speaker", "Lines that someone says", 'speaker: "${1:Name}" #', "\t| ${2:What they say.}"],
    [
      "cast",
      "A speaker, for lines such as `| Name: Hello`",
      'cast("${1:Name}", color: "${2:teal}")',
    ],
    [
      "sequence",
      "A line that changes each time",
      '| {sequence["${1:The first time.}", "${2:Every other time.}"]}',
    ],
    ["ask", "A question that the player answers by typing", ':${1:name} = ask("${2:Your name?}")'],
  ];
