/** From inkjs's tree to the model that the converter works on. */
import {
  errorAt,
  type ink,
  jumpTo,
  leaves,
  type Place,
} from "../../../core/tools/import/ink/mod.ts";
import type { Compiled } from "./compiler.ts";
import {
  type Choice,
  type Divert,
  type FlowBase,
  is,
  isAssignment,
  type ParsedObject,
} from "./parsed.ts";
import { Symbols } from "./symbols.ts";

type Node = ink.Node;

// deno-fmt-ignore
const OPERATORS: Readonly<Record<string, string>> = {
  and: "&&", or: "||", mod: "%", has: "?", hasnt: "!?", not: "!",
};

/** By inkjs's flags: 1 stopping, 2 cycle, 4 shuffle, 8 once. */
// deno-fmt-ignore
const ORDERS: Readonly<Record<number, ink.Order>> = {
  1: "sequence", 2: "cycle", 4: "shuffle", 5: "shuffle stopping", 6: "shuffle", 8: "once",
  12: "shuffle once",
};

const TAG_AFTER_GLUE = {
  code: "ink-glue",
  message:
    "After glue and a tag, inkjs joins all lines up to the next choice. Here, only the next is joined.",
  hint: "if that is what you meant, nothing needs to change",
};

const isWeave = (object: ParsedObject): boolean => object.typeName === "Weave";

const flattened = (objects: readonly ParsedObject[]): ParsedObject[] =>
  objects.flatMap((one) => one.typeName === "ContentList" ? flattened(one.content) : one);

/** Part of a weave. Its options, if it has any, wait for a menu that is still to come. */
interface Open {
  readonly nodes: Node[];
  readonly options: ink.Option[];
}

class Reader {
  readonly #symbols: Symbols;
  readonly #flow: ink.Flow;
  readonly #orderOf: (order: ink.Order) => ink.Order;

  constructor(symbols: Symbols, flow: ink.Flow, orderOf: (order: ink.Order) => ink.Order) {
    this.#symbols = symbols;
    this.#flow = flow;
    this.#orderOf = orderOf;
  }

  body(parsed: FlowBase): Node[] {
    const { _rootWeave: weave, _startingSubFlowDivert: divert, _firstChildFlow: first } = parsed;
    const { place, is: kind } = this.#flow;
    const nodes = weave ? this.#block(weave.content) : [];
    if (kind === "top") this.#endQuietly(nodes);
    if (divert && first) {
      nodes.push({ kind: "move", how: "divert", to: this.#symbols.target(first), args: [], place });
    }
    const isScene = kind === "top" || kind === "knot";
    return isScene
      ? [...nodes, { kind: "done", isImplied: true, place: nodes.at(-1)?.place ?? place }]
      : nodes;
  }

  /** The first menu above the knots may run out of options without an error. */
  #endQuietly(nodes: Node[]): void {
    const at = nodes.findIndex(({ kind }) => kind === "menu");
    if (at < 0) return;
    const { place } = nodes[at];
    const label: ink.Label = { is: "label", name: "", flow: this.#flow };
    const body: Node[] = [{ kind: "label", label, place }, { kind: "end", place }];
    nodes.splice(at, 0, { kind: "option", isOnce: false, isImplied: true, label, body, place });
  }

  /** A weave at whose end the flow stops for its options. */
  #block(objects: readonly ParsedObject[]): Node[] {
    const [first, ...rest] = this.#sections(objects);
    const nodes = first.nodes;
    let { options } = first;
    for (const section of [...rest, { nodes: [], options: [] }]) {
      if (options.length > 0) nodes.push({ kind: "menu", place: nodes.at(-1)!.place });
      for (const node of section.nodes) nodes.push(node);
      options = section.options;
    }
    return nodes;
  }

  /**
   * A weave that the flow runs on from, as it does from one in a condition. Only its first options
   * lead to the gathers below them, so those go into the last option, where the others jump.
   */
  #open(objects: readonly ParsedObject[]): Open {
    const end = objects.findIndex((one, at) =>
      is(one, "Gather") && objects.slice(0, at).some((earlier) => is(earlier, "Choice"))
    );
    const [section] = this.#sections(end < 0 ? objects : objects.slice(0, end));
    if (end >= 0) {
      const label = this.#labelOf(objects[end]);
      this.#leadTo(section.options.slice(0, -1), label);
      section.options.at(-1)!.body.push(...this.#gather(objects[end], true));
      section.options.at(-1)!.body.push(...this.#block(objects.slice(end + 1)));
    }
    return section;
  }

  #labelOf(point: ParsedObject): ink.Label {
    return this.#symbols.target(point) as ink.Label;
  }

  #leadTo(options: readonly ink.Option[], label: ink.Label): void {
    for (const { body } of options) if (!leaves(body)) body.push(jumpTo(label, body.at(-1)!.place));
  }

  #gather(gather: ParsedObject, isNeeded: boolean): Node[] {
    const label = this.#labelOf(gather);
    const place = this.#symbols.placeOf(gather);
    return label.name || isNeeded ? [{ kind: "label", label, place }] : [];
  }

  /** Cuts a weave at each gather that the flow stops before. */
  #sections(objects: readonly ParsedObject[]): Open[] {
    const sections: Open[] = [{ nodes: [], options: [] }];
    const jumpedTo = new Set<ParsedObject>();
    let stops = false;
    for (let at = 0; at < objects.length;) {
      const [object, { nodes, options }] = [objects[at], sections.at(-1)!];
      const ends = (one: ParsedObject): boolean =>
        is(one, "Choice") || is(one, "Gather") || (isWeave(one) && !is(object, "Choice"));
      let end = at + 1;
      while (!isWeave(object) && end < objects.length && !ends(objects[end])) end++;
      if (is(object, "Choice")) {
        const option = this.#option(object, objects.slice(at + 1, end));
        nodes.push(option);
        options.push(option);
        stops = true;
      } else if (isWeave(object)) {
        const inner = this.#open(object.content);
        nodes.push(...inner.nodes);
        // A deeper gather that starts a weave leads to the next gather, past the options between.
        const isFirst = !objects.slice(0, at).some((one) => is(one, "Gather") || is(one, "Choice"));
        const isLoose = inner.options.length === 0 &&
          object.content.some((one) => is(one, "Gather"));
        const next = isFirst && isLoose && is(objects[end] ?? object, "Choice") &&
          objects.slice(end).find((one) => is(one, "Gather"));
        if (next && !leaves(nodes)) {
          nodes.push(jumpTo(this.#labelOf(next), this.#symbols.placeOf(object)));
        }
        if (next) jumpedTo.add(next);
        options.push(...inner.options);
      } else if (is(object, "Gather")) {
        // After options of a deeper level only, ink runs on into the gather while they wait.
        const passed = stops ? [] : options.splice(0);
        this.#leadTo(passed, this.#labelOf(object));
        if (stops) sections.push({ nodes: [], options: [] });
        const content = this.#content(objects.slice(at + 1, end));
        sections.at(-1)!.nodes.push(
          ...this.#gather(object, passed.length > 0 || jumpedTo.has(object)),
          ...content,
        );
        stops = false;
      } else for (const node of this.#content(objects.slice(at, end))) nodes.push(node);
      at = end;
    }
    return sections;
  }

  #option(choice: Choice, below: readonly ParsedObject[]): Node & ink.Option {
    const { startContent, choiceOnlyContent, innerContent, condition } = choice;
    const [start, only, inner] = [startContent, choiceOnlyContent, innerContent]
      .map((list) => list ? this.#content(list.content) : []);
    const place = this.#symbols.placeOf(choice);
    const label = this.#labelOf(choice);
    const rest = below.flatMap((one) => isWeave(one) ? one.content : one);
    return {
      kind: "option",
      text: choice.isInvisibleDefault ? undefined : [...start, ...only],
      test: condition ? this.expression(condition) : undefined,
      isOnce: choice.onceOnly,
      label,
      body: [{ kind: "label", label, place }, ...start, ...inner, ...this.#block(rest)],
      place,
    };
  }

  /** A branch's options have no gather to fall to. */
  #branch(objects: readonly ParsedObject[]): Node[] {
    const { nodes, options } = this.#open(objects);
    for (const { body } of options) {
      if (!leaves(body)) body.push({ kind: "done", isImplied: true, place: body.at(-1)!.place });
    }
    return nodes;
  }

  #content(objects: readonly ParsedObject[]): Node[] {
    const nodes: Node[] = [];
    let into = nodes;
    for (const object of flattened(objects)) {
      const place = this.#symbols.placeOf(object);
      if (!is(object, "Tag")) into.push(...this.#nodes(object, place));
      else if (!object.isStart) into = nodes;
      else {
        const last = nodes.findLast((node) => node.kind !== "text" || /\S/.test(node.text));
        if (last?.kind === "glue") this.#symbols.report.warn(place, TAG_AFTER_GLUE);
        nodes.push({ kind: "tag", pieces: into = [], place });
      }
    }
    return nodes;
  }

  #nodes(object: ParsedObject, place: Place): Node[] {
    if (is(object, "Text")) {
      const { text } = object;
      return text === ""
        ? []
        : [text === "\n" ? { kind: "newline", place } : { kind: "text", text, place }];
    }
    if (object.typeName === "Glue") return [{ kind: "glue", gap: "", place }];
    if (is(object, "Divert")) {
      if (object.isEnd) return [{ kind: "end", place }];
      if (object.isDone) {
        return [{ kind: "done", ...!object.hasOwnDebugMetadata && { isImplied: true }, place }];
      }
      const how = object.isThread ? "thread" : object.isTunnel ? "tunnel" : "divert";
      return [this.#move(how, object, place)];
    }
    if (is(object, "TunnelOnwards")) {
      const { divertAfter: after } = object;
      if (after?.isEnd || after?.isDone) return this.#nodes(after, place);
      return [after ? this.#move("onward", after, place) : { kind: "back", place }];
    }
    if (is(object, "Conditional")) {
      const { initialCondition: first, branches: all } = object;
      const isSwitch = all.some(({ matchingEquality }) => matchingEquality);
      const branches = all.map((branch): ink.Branch => {
        const test = branch.isElse ? null : branch.isTrueBranch ? first : branch.ownExpression;
        const own = branch.isTrueBranch ? place : this.#symbols.placeOf(branch);
        const lead: Node[] = branch.isInline ? [] : [{ kind: "newline", place: own }];
        const body = [...lead, ...this.#branch(branch._innerWeave?.content ?? [])];
        return { test: test ? this.expression(test) : undefined, body, place: own };
      });
      const last = branches.findIndex(({ test }) => test === undefined);
      const subject = isSwitch ? this.expression(first) : undefined;
      return [{
        kind: "condition",
        subject,
        branches: last < 0 ? branches : branches.slice(0, last + 1),
        place,
      }];
    }
    if (is(object, "Sequence")) {
      const branches = object.sequenceElements.map((element): ink.Branch => {
        const body = this.#branch(element.content);
        return { body, place: body.find(({ kind }) => kind !== "newline")?.place ?? place };
      });
      const order = this.#orderOf(ORDERS[object.sequenceType] ?? "sequence");
      return [{ kind: "sequence", order, branches, place }];
    }
    if (is(object, "ReturnType")) {
      const { returnedExpression: value } = object;
      return [{ kind: "return", value: value ? this.expression(value) : undefined, place }];
    }
    if (isAssignment(object)) {
      if (object.isGlobalDeclaration) return [];
      const variable = this.#variable(object.variableName, object);
      const declares = object.isDeclaration && variable.is === "temporary";
      return [{
        kind: "assignment",
        variable,
        value: this.expression(object.expression!),
        declares,
        place,
      }];
    }
    if (is(object, "IncDecExpression")) {
      const variable = this.#variable(object.varIdentifier!.name, object);
      const step: ink.Expression = object.expression
        ? this.expression(object.expression)
        : { kind: "number", value: 1, isFloat: false };
      const args = [{ kind: "variable", variable } as const, step];
      const value: ink.Expression = {
        kind: "operation",
        name: object.isInc ? "+" : "-",
        args,
        place,
      };
      return [{ kind: "assignment", variable, value, declares: false, place }];
    }
    if (!("outputWhenComplete" in object)) return [];
    return [{
      kind: object.outputWhenComplete ? "print" : "do",
      value: this.expression(object),
      place,
    }];
  }

  #variable(name: string, at: ParsedObject): ink.Variable {
    const variable = this.#symbols.variable(name, this.#flow);
    if (variable) return variable;
    throw errorAt(this.#symbols.placeOf(at), {
      code: "ink-error",
      message: `There is no variable \`${name}\` here.`,
    });
  }

  #destination(divert: Divert): ink.Target | ink.Expression {
    const name = divert.PathAsVariableName()!;
    const external = divert.isFunctionCall ? this.#symbols.externals.get(name) : undefined;
    if (external) return external;
    if (divert.targetContent) return this.#symbols.target(divert.targetContent);
    return { kind: "variable", variable: this.#variable(name, divert) };
  }

  #move(how: ink.Move["how"], divert: Divert, place: Place): Node {
    const args = (divert.args ?? []).map((arg) => this.expression(arg));
    return { kind: "move", how, to: this.#destination(divert), args, place };
  }

  expression(object: ParsedObject): ink.Expression {
    const symbols = this.#symbols;
    const operation = (name: string, parts: readonly ParsedObject[]): ink.Expression => ({
      kind: "operation",
      name: OPERATORS[name] ?? name,
      args: parts.map((part) => this.expression(part)),
      place: symbols.placeOf(object),
    });
    if (is(object, "Number")) {
      const { value } = object;
      if (object.isBool()) return { kind: "boolean", value: Boolean(value) };
      return { kind: "number", value: Number(value), isFloat: object.isFloat() };
    }
    if (is(object, "BinaryExpression")) {
      return operation(object.opName, [object.leftExpression, object.rightExpression]);
    }
    if (is(object, "UnaryExpression")) {
      return operation(object.op === "-" ? "negate" : "!", [object.innerExpression]);
    }
    if (is(object, "DivertTarget")) {
      const target = this.#destination(object.divert);
      return "kind" in target ? target : { kind: "address", target };
    }
    if (is(object, "List")) {
      const names = object.itemIdentifierList ?? [];
      return { kind: "items", items: names.map(({ name }) => symbols.item(name.split("."))!) };
    }
    if (is(object, "ref")) {
      const counted = object.runtimeVarRef?.pathForCount;
      if (counted) return { kind: "count", target: symbols.targetAt(counted.toString()) };
      const item = symbols.globals.has(object.name) ? undefined : symbols.item(object.path);
      if (item) return { kind: "items", items: [item] };
      return { kind: "variable", variable: this.#variable(object.name, object) };
    }
    if (is(object, "FunctionCall")) {
      const { name, proxyDivert, args: given } = object;
      const list = symbols.lists.get(name);
      if (!list && !object.content.includes(proxyDivert)) return operation(name, given ?? []);
      const args = (given ?? []).map((arg) => this.expression(arg));
      if (list) return { kind: "ranked", list, args };
      return { kind: "call", callee: this.#destination(proxyDivert) as ink.Flow, args };
    }
    if (object.typeName === "String") {
      return { kind: "string", pieces: this.#content(object.content) };
    }
    // The conditions of an option.
    const place = symbols.placeOf(object);
    return object.content.map((part) => this.expression(part))
      .reduce((a, b) => ({ kind: "operation", name: "&&", args: [a, b], place }));
  }
}

/** `orderOf` lets a comparison take the chance out of shuffles. */
export function readStory(
  compiled: Compiled,
  orderOf: (order: ink.Order) => ink.Order = (order) => order,
): ink.InkStory {
  const symbols = new Symbols(compiled);
  for (const [parsed, flow] of symbols.flows) {
    flow.body = new Reader(symbols, flow, orderOf).body(parsed);
  }
  const [top] = symbols.flows.values();
  for (const [variable, value] of symbols.initials) {
    variable.initial = new Reader(symbols, top, orderOf).expression(value);
  }
  return {
    sources: [...new Set(compiled.sources.values())],
    flows: [...new Set([...symbols.flows.values(), ...symbols.externals.values()])],
    globals: [...symbols.globals.values()],
    lists: [...symbols.lists.values()],
  };
}
