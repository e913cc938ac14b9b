/** The files of a converted story: one for each of the original's, and those that tie them together. */
import { atom, call, type Code, definition, pair, string, struct, textLine } from "../code.ts";
import { BLANK, comment, heading, type Row, row, writeFile, type WrittenFile } from "../writer.ts";
import type { Context } from "./context.ts";
import { Expressions } from "./expressions.ts";
import { helperRows } from "./helpers.ts";
import { Host } from "./host.ts";
import { isConstant } from "./model.ts";
import * as problems from "./problems.ts";
import { candidate, commentRows, isPlayed, SceneWriter, type Writers } from "./statements.ts";
import { type Of, statementsIn, type YarnNode } from "./syntax.ts";
import { Texts } from "./texts.ts";

export interface Written {
  readonly files: readonly WrittenFile[];
  readonly host: WrittenFile | undefined;
  readonly texts: Texts;
}

/** Only Yarn's editor or its compiler reads these. */
const NOT_FOR_GAME = /^(position|colorID|colou?r|group|cluster|style|image|tracking|subtitle)$/;

function enumRows({ context, expressions }: Writers, type: Of<"enum">): Row[] {
  const cases = type.cases.map(({ name, value }, at) =>
    pair(string(name), value ? expressions.value(value) : atom(String(at)))
  );
  const notes = type.cases.flatMap(({ name, comments }) =>
    commentRows(
      comments.map((each) =>
        each.kind === "comment" ? { ...each, text: `${name}: ${each.text}` } : each
      ),
    )
  );
  const code = definition(`@${context.nameOf("enum", type.name)}`, struct(cases));
  return [...commentRows(type.comments), ...notes, row(code, type.place)];
}

function declarationRows({ context, expressions }: Writers, declared: Of<"declare">): Row[] {
  const { value, type, comments, place } = declared;
  const name = context.nameOf("variable", declared.name);
  const code = expressions.value(value);
  const check = type === undefined ? "" : `::is ${context.model.types.plain(value)}`;
  const line = isConstant(value)
    ? definition(`@${name}${check}`, code)
    : `:&@${name} => ${bracketed(code)}`;
  return [...commentRows(comments), row(line, place)];
}

/** `=>` is `=` and a `>` that binds loosely, but not as loosely as all code. */
const bracketed = (code: Code): string => definition("", code).text.slice(": = ".length);

/** The enums, which any declaration may need, and the variables that none declares. */
function variableRows(writers: Writers): Row[] {
  const { context, expressions } = writers;
  const { enums, implicit, types } = context.model;
  const variables = Array.from(implicit, ([name, use]) => {
    const type = types.of(use);
    if (type === undefined) context.report.warn(use.place, problems.untyped(name));
    return row(
      definition(`@${context.nameOf("variable", name)}`, expressions.blank(type)),
      use.place,
    );
  });
  return [...[...enums.values()].flatMap((type) => enumRows(writers, type)), BLANK, ...variables];
}

/** The scene that picks one of a node group. It stands above the first. */
function groupRows(writers: Writers, nodes: readonly YarnNode[]): Row[] {
  const { context, expressions } = writers;
  const [{ title, place }] = nodes;
  const candidates = nodes.map((node) => {
    const name = context.model.sceneNames.get(node)!;
    const move = row(call("go to", string(name)), node.place);
    return candidate(writers, node.when, () => name, [move], node.place);
  });
  const list = expressions.queried.has(title) ? expressions.nodesOf(title) : undefined;
  const choice = context.helper(
    "best of",
    string(context.label("group", title)),
    ...list ? [list] : [],
  );
  return [
    ...list ? [row(`:@$${list.text}()`, place, candidates), BLANK] : [],
    row(call("scene", string(title)), place, [
      row(choice, place, list ? undefined : candidates),
      row("pop!", place),
    ]),
    BLANK,
  ];
}

function headerRows({ context }: Writers, node: YarnNode, scene: string): Row[] {
  const notes = node.headers.filter(({ key }) => NOT_FOR_GAME.test(key) && key !== "subtitle")
    .map(({ key, value }) => `${key}: ${value}`);
  const kept = node.headers.filter(({ key }) => !NOT_FOR_GAME.test(key))
    .map(({ key, value }) => pair(string(key), string(value)));
  const name = (): string => context.nameOf("headers", `headers of ${scene}`);
  return [
    ...kept.length > 0 ? [row(definition(`@${name()}`, struct(kept)), node.place)] : [],
    ...notes.length > 0 ? comment([notes.join("; ")], node.place) : [],
  ];
}

function nodeRows(writers: Writers, node: YarnNode): Row[] {
  const { model } = writers.context;
  const { title, place, when, body } = node;
  const group = model.titles.get(title)!;
  const scene = model.sceneNames.get(node)!;
  const declarations = statementsIn(body).filter((each) => each.kind === "declare")
    .flatMap((declared) => declarationRows(writers, declared));
  const isOnlyDefinitions = !body.some(isPlayed) && body.some((each) => "comments" in each) &&
    !model.isTarget(node) && when.length === 0 && title !== "Start" && model.nodes.length > 1;
  const [comments, headers] = [commentRows(node.comments), headerRows(writers, node, scene)];
  if (isOnlyDefinitions) {
    const inner = body.flatMap((each) =>
      each.kind === "declare"
        ? declarationRows(writers, each)
        : each.kind === "blank"
        ? [BLANK]
        : commentRows([each])
    );
    return [...comments, ...comment([title], place), ...headers, ...inner, BLANK];
  }
  return [
    ...declarations,
    BLANK,
    ...when.length > 0 && node === group[0] ? groupRows(writers, group) : [],
    ...comments,
    ...headers,
    heading(call("scene", string(scene)), place, new SceneWriter(writers, node).rows()),
    BLANK,
  ];
}

/** Where the story starts, which a game that uses Yarn says by itself, node by node. */
function startRows({ model }: Context): Row[] {
  const played = model.nodes.filter(({ body }) => body.some(isPlayed));
  const first = model.titles.has("Start") ? "Start" : (played[0] ?? model.nodes.at(-1)!).title;
  const note = first === "Start" ? [] : comment(["No node is called Start, so this is the first."]);
  const start = [...note, row(call("start", string(first)))];
  const entries = new Set(played.filter((node) => !model.isTarget(node)).map(({ title }) => title));
  entries.delete(first);
  if (entries.size === 0) return start;
  const option = (words: string, code: Code): Row =>
    row(`*${textLine([words])}`, undefined, [row(code)]);
  const options = Array.from(entries, (title) => option(title, call("switch", string(title))));
  return [
    ...start,
    BLANK,
    ...comment([
      "Only the game starts these nodes. To play or explore them, delete the lines around the menu.",
    ]),
    row("/*"),
    row("menu!", undefined, [...options, option("Quit", call("leave menu"))]),
    row("*/"),
  ];
}

export function writeStory(context: Context): Written {
  const { model } = context;
  const expressions = new Expressions(context);
  const [texts, host] = [new Texts(context, expressions), new Host(context, expressions)];
  const writers: Writers = { context, expressions, texts, host };
  const taken = new Set<string>();
  const fileNamed = (stem: string, other = stem): string => {
    let name = `${taken.has(`${stem}.ans`) ? other : stem}.ans`;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${stem}-${number}.ans`;
    taken.add(name.toLowerCase());
    return name;
  };
  const own = model.files.map(({ name, nodes, comments }) =>
    writeFile(fileNamed(name.replace(/\.yarn(project|\.txt)?$/i, "")), [
      ...nodes.flatMap((node) => nodeRows(writers, node)),
      ...commentRows(comments),
    ])
  );
  const variables = writeFile(fileNamed("variables", "state"), variableRows(writers));
  const hostName = fileNamed("host", "stand-ins");
  const standIns = writeFile(hostName, host.rows(hostName));
  const helpers = writeFile(fileNamed("yarn"), helperRows(context.helpers));
  const included = [helpers, variables].filter(({ text }) => text !== "").concat(own);
  const main = writeFile(fileNamed("main", "index"), [
    row('load("std:all")'),
    BLANK,
    ...Array.from(texts.cast.keys(), (name) => row(call("cast", string(name)))),
    BLANK,
    ...included.map(({ name }) => row(call("include", string(name)))),
    BLANK,
    ...startRows(context),
  ]);
  return { files: [main, ...included], host: standIns.text === "" ? undefined : standIns, texts };
}
