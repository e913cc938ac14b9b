/** The texts of `.help`. */
import { BOLD, DIM } from "../cli/terminal/style.ts";
import { type Layout, wrap } from "../cli/terminal/wrap.ts";
import { type HelpEntry, type HelpTopic, type Inspector, visible } from "../mod.ts";

export const COMMANDS = {
  help: ["[name]", "explain a name, an operator or a module; `.help all` lists them"],
  vars: ["", "list your variables and functions"],
  type: ["expression", "tell an expression's type without running it"],
  load: ["[file]", "play a file here, keeping its variables"],
  reset: ["", "forget everything, and read the story's file again"],
  exit: ["", "leave, as Ctrl-D does"],
} as const;

const INTRODUCTION = [
  "Type code to run it: `| Hello.` shows a line, and `:gold = 3` defines a variable.",
  "A block goes on until an empty line; Backspace steps out of it. Tab completes a name, " +
  "the arrow keys recall earlier inputs, and Ctrl-C stops what is running.",
];

function paragraph(text: string, layout: Layout, style = "", margin = ""): string[] {
  const width = layout.width - margin.length;
  return wrap([{ text: visible(text), style }], { ...layout, width }).map((row) => margin + row);
}

/** A term with its explanation beside it. */
function item(term: string, column: number, text: string, layout: Layout): string[] {
  const spans = [{ text: term.padEnd(column), style: BOLD }, { text, style: "" }];
  return wrap(spans, { ...layout, indent: column });
}

/** Names with commas between. They have blanks of their own, at which no row may break. */
export function nameList(names: readonly string[], layout: Layout, margin = ""): string[] {
  const glued = names.map((name) => name.replaceAll(" ", "\xa0")).join(", ");
  return paragraph(glued, layout, "", margin).map((row) => row.replaceAll("\xa0", " "));
}

function overview(layout: Layout): string[] {
  return [
    ...INTRODUCTION.flatMap((text) => paragraph(text, layout)),
    "",
    ...Object.entries(COMMANDS).flatMap(([name, [argument, meaning]]) =>
      item(`.${name} ${argument}`, 18, meaning, layout)
    ),
  ];
}

function index(topics: readonly HelpTopic[], layout: Layout): string[] {
  return topics.flatMap(({ title, names }) => [
    ...paragraph(title, layout, BOLD),
    ...nameList(names, layout, "  "),
  ]);
}

const importLine = (path: string): string => `load("${path}").import all!`;

function topicPage(
  { title, summary, names }: HelpTopic,
  inspector: Inspector,
  layout: Layout,
): string[] {
  const column = Math.max(...names.map((name) => name.length)) + 2;
  const origin = summary === undefined ? /^(library|script)$/ : new RegExp(`^${title}$`);
  const heading = summary === undefined ? [] : [summary, `To use it: ${importLine(title)}`, ""];
  return [
    ...heading.flatMap((text) => paragraph(text, layout)),
    ...names.flatMap((name) => {
      const entry = inspector.help(name).find((entry) => origin.test(entry.origin));
      return item(name, column, entry?.description ?? "", layout);
    }),
  ];
}

function entryRows({ name, origin, signatures, description }: HelpEntry, layout: Layout): string[] {
  const heads = signatures.length === 0 ? [name] : signatures.map((list) => name + list);
  const whence = origin === "script"
    ? ["Defined inside every script."]
    : origin.startsWith("std:")
    ? [`From ${origin}: ${importLine(origin)}`]
    : [];
  return [
    ...heads.flatMap((text) =>
      wrap([{ text: visible(text), style: BOLD }], { ...layout, indent: 4 })
    ),
    ...description === undefined ? [] : paragraph(description, layout, "", "  "),
    ...whence.flatMap((text) => paragraph(text, layout, DIM, "  ")),
  ];
}

/** The rows that explain `subject`; none if nothing is known of it. */
export function helpOn(subject: string, inspector: Inspector, layout: Layout): string[] {
  if (subject === "") return overview(layout);
  // An operator may be asked for by its sign, and a function as it is called.
  const entries = [
    subject,
    `_${subject}_`,
    `${subject}_`,
    `_${subject}`,
    subject.replace(/(?<=.)(!|\(.*)$/, ""),
  ]
    .filter((name, place, all) => all.indexOf(name) === place).flatMap((name) =>
      inspector.help(name)
    );
  if (entries.length > 0) return entries.flatMap((entry) => entryRows(entry, layout));
  const topics = inspector.topics();
  if (subject === "all") return index(topics, layout);
  const title = subject.replaceAll('"', "").toLowerCase();
  const topic = topics.find((topic) => [title, `std:${title}`].includes(topic.title.toLowerCase()));
  return topic === undefined ? [] : topicPage(topic, inspector, layout);
}
