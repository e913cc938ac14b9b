/** The flows, labels, variables and lists of a parsed story, found before its content is read. */
import type { ink, Place, Report } from "../../../core/tools/import/ink/mod.ts";
import { type Compiled, placeOfLine } from "./compiler.ts";
import { descendants, type FlowBase, is, isAssignment, type ParsedObject } from "./parsed.ts";

export class Symbols {
  readonly flows = new Map<FlowBase, ink.Flow>();
  readonly externals = new Map<string, ink.Flow>();
  readonly globals = new Map<string, ink.Variable>();
  readonly lists = new Map<string, ink.List>();
  /** What gives each global its first value. */
  readonly initials = new Map<ink.Variable, ParsedObject>();
  readonly report: Report;
  readonly #compiled: Compiled;
  readonly #locals = new Map<ink.Flow, Map<string, ink.Variable>>();
  readonly #targets = new Map<ParsedObject, ink.Target>();
  readonly #byPath = new Map<string, ink.Target>();

  constructor(compiled: Compiled) {
    this.#compiled = compiled;
    this.report = compiled.report;
    const { parsed } = compiled;
    this.#addFlow(parsed, "top", "");
    for (const [name, knot] of parsed.subFlowsByName) {
      const kind = parsed.IsExternal(name) ? "external" : knot.isFunction ? "function" : "knot";
      this.#addFlow(knot, kind, name);
      for (const [own, stitch] of knot.subFlowsByName) {
        this.#addFlow(stitch, "knot", `${name}.${own}`);
      }
    }
    for (const [name, external] of parsed.externals) {
      const place = this.placeOf(external);
      const parameters = external.argumentNames
        .map((name): ink.Variable => ({ is: "parameter", name, place }));
      const fallback = this.flows.get(parsed.subFlowsByName.get(name)!);
      this.externals.set(name, fallback ?? { is: "external", name, place, parameters, body: [] });
    }
  }

  placeOf(object: ParsedObject): Place {
    const { sources } = this.#compiled;
    const named = "identifier" in object ? object.identifier as ParsedObject | null : null;
    const { fileName, startLineNumber = 1 } = named?.debugMetadata ?? object.debugMetadata ?? {};
    return placeOfLine(sources.get(fileName ?? "") ?? [...sources.values()][0], startLineNumber);
  }

  #addFlow(parsed: FlowBase, kind: ink.Flow["is"], name: string): void {
    const content = parsed._rootWeave ? descendants(parsed._rootWeave) : [];
    const place = this.placeOf(parsed);
    const parameters = (parsed.args ?? []).map(({ identifier, isByReference }): ink.Variable => (
      { is: isByReference ? "reference" : "parameter", name: identifier!.name, place }
    ));
    const flow: ink.Flow = { is: kind, name, place, parameters, body: [] };
    const locals = new Map(parameters.map((variable) => [variable.name, variable]));
    this.flows.set(parsed, flow);
    this.#locals.set(flow, locals);
    if (kind !== "top") this.#addTarget(parsed, flow);
    for (const object of content) {
      if (is(object, "Choice") || is(object, "Gather")) {
        this.#addTarget(object, { is: "label", name: object.name ?? "", flow });
      } else if (is(object, "CONST")) {
        this.#addGlobal("constant", object.constantName!, object, object.expression);
      } else if (isAssignment(object) && object.isGlobalDeclaration) {
        const variable = this.#addGlobal("global", object.variableName, object, object.expression);
        if (object.listDefinition) this.#addList(variable, object.listDefinition.itemDefinitions);
      } else if (isAssignment(object) && object.isDeclaration && !locals.has(object.variableName)) {
        const { variableName: name } = object;
        const place = this.placeOf(object);
        if (kind === "top" && this.#isUsedInKnots(name)) {
          const initial: ink.Expression = { kind: "number", value: 0, isFloat: false };
          this.globals.set(name, { is: "global", name, place, initial });
        } else locals.set(name, { is: "temporary", name, place });
      }
    }
  }

  /** A `temp` above the first knot is known to every knot. */
  #isUsedInKnots(name: string): boolean {
    const { parsed } = this.#compiled;
    return [...parsed.subFlowsByName.values()].flatMap((knot) => descendants(knot)).some(
      (object) => {
        const used = is(object, "ref")
          ? object.name
          : isAssignment(object)
          ? object.variableName
          : is(object, "Divert")
          ? object.PathAsVariableName()
          : is(object, "IncDecExpression") && object.varIdentifier?.name;
        return used === name && parsed.ResolveVariableWithName(name, object).isGlobal;
      },
    );
  }

  #addTarget(object: ParsedObject, target: ink.Target): void {
    this.#targets.set(object, target);
    if (target.name) this.#byPath.set(object.runtimePath.toString(), target);
  }

  #addGlobal(
    kind: "global" | "constant",
    name: string,
    at: ParsedObject,
    initial: ParsedObject | null,
  ): ink.Variable {
    const variable = this.globals.get(name) ?? { is: kind, name, place: this.placeOf(at) };
    this.globals.set(name, variable);
    if (initial) this.initials.set(variable, initial);
    return variable;
  }

  #addList(
    variable: ink.Variable,
    elements: readonly { name: string | null; seriesValue: number; inInitialList: boolean }[],
  ): void {
    const list: ink.List = { variable, items: [] };
    list.items.push(
      ...elements.map(({ name, seriesValue: rank }) => ({ list, name: name!, rank })),
    );
    const items = list.items.filter((_, at) => elements[at].inInitialList);
    variable.initial = items.length > 0
      ? { kind: "items", items }
      : { kind: "ranked", list, args: [] };
    this.lists.set(variable.name, list);
  }

  target(object: ParsedObject): ink.Target {
    return this.#targets.get(object)!;
  }

  targetAt(runtimePath: string): ink.Target {
    return this.#byPath.get(runtimePath)!;
  }

  variable(name: string, flow: ink.Flow): ink.Variable | undefined {
    return this.#locals.get(flow)?.get(name) ?? this.globals.get(name);
  }

  /** `pear`, or `Fruit.pear`. */
  item(path: readonly string[]): ink.Item | undefined {
    const lists = path.length > 1 ? [this.lists.get(path[0])] : [...this.lists.values()];
    return lists.flatMap((list) => list?.items ?? []).find(({ name }) => name === path.at(-1));
  }
}
