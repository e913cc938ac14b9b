/** All of a story's files together: its nodes by name, its variables, and their types. */
import { quoted } from "../../../diagnostics/wording.ts";
import { groupBy } from "../../groups.ts";
import { errorAt, type Place } from "../report.ts";
import * as problems from "./problems.ts";
import {
  type Expression,
  type Guard,
  headerOf,
  linesOf,
  type Of,
  partsOf,
  type Statement,
  statementsIn,
  type YarnFile,
  type YarnNode,
} from "./syntax.ts";
import { builtInOf, Types } from "./types.ts";

function twice(what: string, [first, second]: readonly { place: Place }[], hint?: string): Error {
  const { file, line } = first.place.source.position(first.place.at);
  return errorAt(second.place, problems.twice(what, `${file}:${line}`, hint));
}

function byName<T extends { name: string; place: Place }>(all: T[], noun: string): Map<string, T> {
  return new Map(Array.from(groupBy(all, ({ name }) => name), ([name, same]) => {
    if (same.length > 1) throw twice(`The ${noun} ${quoted(name)}`, same);
    return [name, same[0]];
  }));
}

/** A variable that is declared as anything else is worked out each time that it is read. */
export function isConstant(value: Expression): boolean {
  if (value.kind === "minus") return value.args[0].kind === "number";
  return value.kind === "case" || "value" in value;
}

export const literalOf = (value: Expression): string | undefined =>
  value.kind === "string" ? value.value : undefined;

export class Model {
  readonly files: readonly YarnFile[];
  readonly nodes: readonly YarnNode[];
  /** By title: one node, or those of a node group. */
  readonly titles: ReadonlyMap<string, readonly YarnNode[]>;
  readonly statements: readonly Statement[];
  /** Every one, at any depth. */
  readonly expressions: Expression[] = [];
  readonly enums: ReadonlyMap<string, Of<"enum">>;
  readonly declared: ReadonlyMap<string, Of<"declare">>;
  /** The first use of each variable that is not declared. */
  readonly implicit = new Map<string, Of<"variable">>();
  readonly types: Types;
  /** The name of each node's scene. That of a node group's is `Title.subtitle`, as in Yarn. */
  readonly sceneNames = new Map<YarnNode, string>();
  readonly #moves: ReadonlyMap<string | undefined, readonly Of<"jump" | "detour">[]>;

  /** Throws an `AnselmeError` for what Yarn Spinner would not compile. */
  constructor(files: readonly YarnFile[]) {
    this.files = files;
    this.nodes = files.flatMap(({ nodes }) => nodes);
    this.titles = groupBy(this.nodes, ({ title }) => title);
    for (const [title, nodes] of this.titles) this.#nameScenes(title, nodes);
    const all = this.statements = this.nodes.flatMap(({ body }) => statementsIn(body));
    this.enums = byName(all.filter((each) => each.kind === "enum"), "enum");
    this.declared = byName(all.filter((each) => each.kind === "declare"), "declaration of");
    this.#moves = groupBy(all.filter((each) => "target" in each), (move) => literalOf(move.target));
    this.types = new Types(this.enums);
    for (const { name, value, type } of this.declared.values()) {
      this.types.assign(name, value, type);
    }
    for (const { when, body } of this.nodes) {
      this.#meetGuards(when);
      for (const statement of statementsIn(body)) this.#meetStatement(statement);
    }
    this.types.settle();
  }

  /** Whether a jump or a detour, or else only a detour, may lead to the node. */
  isTarget({ title }: YarnNode, only?: "detour"): boolean {
    const leadsThere = (key?: string): boolean =>
      this.#moves.get(key)?.some(({ kind }) => kind === (only ?? kind)) ?? false;
    return leadsThere(title) || leadsThere(undefined);
  }

  /** The calls of one of Yarn's own functions, or else of all the game's. */
  callsOf(name?: string): Of<"call">[] {
    return this.expressions.filter((each) => each.kind === "call")
      .filter((call) => builtInOf(call) === name);
  }

  #nameScenes(title: string, nodes: readonly YarnNode[]): void {
    if (nodes.length > 1 && nodes.some(({ when }) => when.length === 0)) {
      const hint = "each node of a node group needs a `when:` header";
      throw twice(`The node ${quoted(title)}`, nodes, hint);
    }
    const named = nodes.map((node, at) => {
      const own = node.when.length > 0 ? `.${headerOf(node, "subtitle") ?? at + 1}` : "";
      this.sceneNames.set(node, title + own);
      return { name: title + own, place: node.place };
    });
    byName(named, "node");
  }

  #meet(expression: Expression, type?: "boolean" | "string" | "number"): void {
    this.types.meet(expression, type);
    for (const part of partsOf(expression)) {
      this.expressions.push(part);
      if (part.kind !== "variable" || this.declared.has(part.name)) continue;
      if (!this.implicit.has(part.name)) this.implicit.set(part.name, part);
    }
  }

  #meetGuards(guards: readonly Guard[]): void {
    for (const { test } of guards) if (test) this.#meet(test, "boolean");
  }

  #meetStatement(statement: Statement): void {
    for (const { values, guard } of linesOf(statement)) {
      for (const value of values) this.#meet(value);
      this.#meetGuards([guard]);
    }
    if (statement.kind === "if") this.#meetGuards(statement.arms.map(({ guard }) => guard));
    if (statement.kind === "command") statement.text.values.forEach((value) => this.#meet(value));
    if ("target" in statement) this.#meet(statement.target, "string");
    if ("value" in statement) this.#meet(statement.value);
    if (statement.kind !== "set") return;
    const { variable, operator, value } = statement;
    this.#meet(variable, operator && operator !== "+" ? "number" : undefined);
    this.types.assign(variable.name, value);
    const declared = this.declared.get(variable.name);
    if (declared && !isConstant(declared.value)) {
      const message = `${quoted(`$${variable.name}`)} is a smart variable, and cannot be set.`;
      throw errorAt(variable.place, problems.refused(message));
    }
  }
}
