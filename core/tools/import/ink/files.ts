/** Writing each file of the story: its definitions and flows in their order, under a head. */
import { ARROW } from "../../../library/modules/ink/counts.ts";
import type { Source } from "../../../syntax/source.ts";
import { groupBy } from "../../groups.ts";
import { atom, call, type Code, definition, pair, string, struct, tuple } from "../code.ts";
import type { Place } from "../report.ts";
import { BLANK, comment, type Row, row, writeFile, type WrittenFile } from "../writer.ts";
import type { Context } from "./context.ts";
import { numberCode, START } from "./expressions.ts";
import { writeFlow } from "./flows.ts";
import { allIn, type Flow, isFunction, isTarget, type List, type Variable } from "./model.ts";
import { Statements } from "./statements.ts";

/** What is written of one original file. */
interface Draft {
  readonly source: Source;
  readonly modules: Set<string>;
  /** Each with the offset by which it is sorted. */
  readonly sections: [at: number, rows: Row[]][];
}

const convertedName = (name: string): string => `${name.replace(/\.(ink|txt)$/i, "")}.ans`;

/** Of a longer list, only the items that the story names get a variable. */
const FEW_ITEMS = 20;

const importsOf = (modules: Iterable<string>): Row[] =>
  [...modules].sort().map((path) => row(`load("${path}").import all!`));

export class Files {
  readonly #context: Context;
  readonly #writer: Statements;
  readonly #drafts: ReadonlyMap<Source, Draft>;
  /** Those that use what is defined after them. They go at the end of the first file. */
  readonly #late: Row[] = [];

  constructor(context: Context) {
    this.#context = context;
    this.#writer = new Statements(context);
    this.#drafts = new Map(
      context.analysis.story.sources.map((
        source,
      ) => [source, { source, modules: new Set(), sections: [] }]),
    );
  }

  write(): { files: WrittenFile[]; host?: WrittenFile } {
    const context = this.#context;
    const { flows, sources } = context.analysis.story;
    const start = this.#start(flows[0]);
    for (const flow of flows.filter(({ is }) => is !== "external")) {
      const { place } = flow.is === "top"
        ? flow.body.find(({ kind }) => kind !== "newline")!
        : flow;
      if (flow.is === "top" && start !== flow) {
        this.#into(place, place.at, () => context.comments.take(place));
      } else this.#into(flow.place, flow.place.at, () => writeFlow(flow, this.#writer, context));
    }
    const host = this.#host();
    this.#definitions();
    const [main, ...included] = this.#drafts.values();
    context.modules = main.modules;
    const settings = this.#settings();
    const ending = [
      ...this.#late,
      BLANK,
      row(context.call("start", string(context.names.scene(start))), flows[0].place),
    ];
    const includes = sources.slice(1)
      .map(({ name }) => row(context.call("include", string(convertedName(name)))));
    const head = [row('load("std:all")'), ...importsOf(main.modules), ...settings, ...includes];
    const files = included.map((draft) => this.#file(draft, importsOf(draft.modules), []));
    return { files: [this.#file(main, head, ending), ...files], host };
  }

  /** A story that only diverts to a knot starts there. */
  #start(top: Flow): Flow {
    const [first, ...rest] = top.body.filter(({ kind }) => kind !== "newline");
    const isDivert = first.kind === "move" && first.how === "divert" && first.args.length === 0 &&
      rest.every(({ kind }) => kind === "done");
    return isDivert && isTarget(first.to) && first.to.is === "knot" ? first.to : top;
  }

  #into({ source }: Place, at: number, write: () => Row[]): void {
    const draft = this.#drafts.get(source)!;
    this.#context.modules = draft.modules;
    draft.sections.push([at, write()]);
  }

  #file({ source, sections }: Draft, head: Row[], ending: Row[]): WrittenFile {
    const body = sections.sort(([a], [b]) => a - b).flatMap(([, rows]) => rows);
    const rest = this.#context.comments.rest(source);
    return writeFile(convertedName(source.name), [...head, BLANK, ...body, ...ending, ...rest]);
  }

  /** The included files run first, and each from its top. */
  #definitions(): void {
    const context = this.#context;
    const { globals, lists, sources, flows } = context.analysis.story;
    const rank = ({ place: { source } }: Variable): number => sources.indexOf(source) || Infinity;
    const inOrder = globals.toSorted((a, b) => rank(a) - rank(b) || a.place.at - b.place.at);
    const listOf = new Map(lists.map((list) => [list.variable, list]));
    const values = new Map<Variable, Code>();
    const [defined, late] = [new Set<Variable>(), new Set<Variable>()];
    for (const variable of inOrder) {
      const needed = allIn([variable.initial!]).flatMap((part) => {
        if (part.kind === "items") return part.items.map(({ list }) => list.variable);
        return part.kind === "variable" ? part.variable : [];
      });
      if (needed.every((other) => other === variable || defined.has(other))) defined.add(variable);
      else late.add(variable);
      context.modules = this.#drafts.get(late.has(variable) ? sources[0] : variable.place.source)!
        .modules;
      values.set(variable, this.#writer.texts.value(variable.initial!));
    }
    const flowsBySource = groupBy(flows, ({ place }) => place.source);
    for (const variable of inOrder) {
      const { place } = variable;
      const own = flowsBySource.get(place.source) ?? [];
      const around = Math.max(
        -1,
        ...own.map((flow) => flow.place.at).filter((at) => at <= place.at),
      );
      const list = listOf.get(variable);
      const write = (): Row[] => [
        ...context.comments.take(place),
        ...list ? this.#list(list) : [],
        row(definition(`@${context.names.of(variable)}`, values.get(variable)!), place),
      ];
      // One that stands inside a knot goes above it, unless the knot is over.
      const isInside = own.some((flow) => flow.place.at === around && lastOffset(flow) > place.at);
      if (late.has(variable)) this.#late.push(...write());
      else this.#into(place, isInside ? around - 0.5 : place.at, write);
    }
  }

  #list(list: List): Row[] {
    const context = this.#context;
    const { items, variable: { name, place } } = list;
    const written = items.map(({ name, rank }, at) =>
      rank === (items[at - 1]?.rank ?? 0) + 1
        ? string(name)
        : atom(`${string(name).text}: ${numberCode(rank).text}`)
    );
    const all = context.call("ordered set", string(name), tuple(written));
    const named = items.filter((item) =>
      (items.length <= FEW_ITEMS || context.usedItems.has(item)) && context.names.ofItem(item)
    );
    return [
      row(definition(`@${context.names.of(list)}`, all), place),
      ...named.map((item) =>
        row(
          definition(`@${context.names.ofItem(item)}`, this.#writer.texts.itemOfList(item)),
          place,
        )
      ),
    ];
  }

  #settings(): Row[] {
    const context = this.#context;
    const { needs, names, analysis: { effects, countsAsInk } } = context;
    const called = [...effects.addresses].filter((one): one is Flow => isFunction(one));
    const table = struct(
      called.map((flow) => pair(context.address(flow, ARROW), atom(names.of(flow)))),
    );
    const lines: (Code | string | false)[] = [
      needs.has("spacing") && context.call("ink spacing"),
      countsAsInk && context.call("ink visits"),
      needs.has("turns") && context.call("count read", string(START)),
      needs.has("format") && `:@$format(value) ${context.call("printed", atom("value")).text}`,
      needs.has("functions") &&
      `:@$${context.functionTable}(name) ${call(table, atom("name")).text}`,
      ...[...context.cast].map((name) => context.call("cast", string(name))),
    ];
    return lines.filter((line) => line !== false).map((line) => row(line));
  }

  #host(): WrittenFile | undefined {
    const context = this.#context;
    const { flows } = context.analysis.story;
    const externals = flows.filter(({ is }) => is === "external");
    if (externals.length === 0) return undefined;
    const modules = context.modules = new Set();
    const rows = externals.flatMap((flow) => writeFlow(flow, this.#writer, context));
    return writeFile(context.hostName, [
      ...comment(["Stand-ins for the game's functions. A game defines them itself."]),
      ...externals.some(({ body }) => body.length > 0) ? [row('load("std:all")')] : [],
      ...importsOf(modules),
      ...rows,
    ]);
  }
}

function lastOffset({ body, place: { source } }: Flow): number {
  const own = body.filter((step) => step.place.source === source && !("isImplied" in step));
  const last = allIn(own.slice(-8)).flatMap((part) => "place" in part ? part.place.at : []);
  return last.reduce((a, b) => Math.max(a, b), -1);
}
