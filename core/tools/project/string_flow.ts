/**
 * Which written strings an expression may give, followed through variables, containers, arguments
 * and results. It goes by names alone, and finds less rather than more.
 */
import type { Diagnostic, Problem } from "../../diagnostics/diagnostic.ts";
import {
  type BlockNode,
  type CallNode,
  isAttachedBlock,
  type Node,
  type Program,
  type StringNode,
  type TranslatableNode,
  unquoted,
} from "../../syntax/ast.ts";
import {
  argumentFor,
  calledName,
  definitionIn,
  literalString,
  memberOf,
  operandsOf,
} from "../../syntax/forms.ts";
import { silencerOf } from "../../syntax/silencing.ts";
import { walk } from "../../syntax/walk.ts";
import { groupBy } from "../groups.ts";
import type { Definition } from "./bindings.ts";
import { Resolver } from "./resolver.ts";

export type Written = StringNode | TranslatableNode;

/** By built-in, the first of its arguments that may come out of it, and with a second, the last. */
const PASSES_ON: Readonly<Record<string, readonly [number, number?]>> = {
  "_+_": [0],
  "_|_": [0],
  "_&_": [1],
  "_:_": [1],
  "*_": [0, 0],
  ">_": [0],
  "if": [1],
  "else": [0],
  "else if": [1],
  "return": [0],
  "persist": [1],
  "join": [0],
  "upper": [0],
  "lower": [0],
  "trim": [0],
  "sort": [0, 0],
  "filter": [0, 0],
  "sequence": [0],
  "cycle": [0],
  "shuffle": [0],
  "shuffle once": [0],
  "shuffle stopping": [0],
  "pick": [0],
  "plural": [1],
  "select": [1],
  "match": [1],
};

export class StringFlow {
  /** The code in the braces of every text. */
  readonly shown: Node[] = [];
  readonly names: Resolver;
  /** The strings inside a text or a `%`, which translators get with it. */
  readonly #extracted = new Set<Node>();
  /** What is assigned to a variable, or put in its container. */
  readonly #given = new Map<Definition | undefined, Node[]>();
  readonly #blocks = new Map<Node, BlockNode>();
  readonly #functionNames = new Map<Node, string>();

  constructor(programs: readonly Program[]) {
    this.names = new Resolver(programs);
    const seen = new Set<Node>();
    for (const { body } of programs) {
      walk(body, (node) => seen.size < seen.add(node).size && this.#note(node));
    }
  }

  #note(node: Node): boolean {
    if (node.kind === "text" || node.kind === "translatable") {
      walk(node, (inner) => void (inner.kind === "string" && this.#extracted.add(inner)));
    }
    if (node.kind === "text") {
      this.shown.push(...node.parts.filter((part) => typeof part !== "string"));
    }
    if (node.kind === "block") {
      for (const { code, attached } of node.lines) {
        if (attached) {
          walk(code, (inner) => void (inner.kind === "call" && this.#blocks.set(inner, attached)));
        }
      }
    }
    if (node.kind !== "call") return true;
    const defined = definitionIn(node);
    if (defined) this.#functionNames.set(defined.value, defined.symbol.name);
    const [target, value] = operandsOf(node, "_=_") ?? [];
    if (target?.kind === "name") this.#give(target, value!);
    else if (node.assigned) this.#give(node.callee, node.assigned);
    else if (/^(insert|for)$/.test(calledName(node) ?? "") && node.args.length > 1) {
      this.#give(node.args[0], calledName(node) === "for" ? node.args[1] : node.args.at(-1)!);
    }
    return calledName(node) !== "_->_";
  }

  #give(target: Node, value: Node): void {
    if (target.kind !== "name" && target.kind !== "symbol") return;
    const definition = this.names.definitionOf(target);
    if (definition === undefined) return;
    if (this.#given.has(definition)) this.#given.get(definition)!.push(value);
    else this.#given.set(definition, [value]);
  }

  /** Those that `roots` may give or hold. */
  stringsOf(roots: readonly Node[]): Written[] {
    const found: Written[] = [];
    const reached = new Set<Node | Definition>(roots);
    for (const item of reached) {
      if ("kind" in item && (item.kind === "string" || item.kind === "translatable")) {
        found.push(item);
      }
      for (const next of "kind" in item ? this.#sourcesOf(item) : this.#valuesOf(item)) {
        if (next) reached.add(next);
      }
    }
    return found;
  }

  /** The strings that reach the screen, and that no translator gets. */
  untranslatable(): StringNode[] {
    return this.stringsOf(this.shown).filter((node): node is StringNode =>
      node.kind === "string" && !this.#extracted.has(node) && WORDS.test(wordsOf(node))
    );
  }

  #valuesOf(definition: Definition): (Node | null | undefined)[] {
    const { name, value, from, parameterOf: owner } = definition;
    const given = this.#given.get(definition) ?? [];
    if (from) return [this.#member(from, name), ...given];
    if (owner === undefined) return [value, ...given];
    const index = owner.parameters.findIndex((parameter) => parameter.name === name);
    const calls = this.names.mentionsOf(this.#functionNames.get(owner) ?? "")
      .filter(({ node }) => this.names.meaningOf(node) === owner);
    const passed = calls.map(({ call }) => call && argumentFor(call, name, index));
    return [owner.parameters[index].default, ...passed, ...given];
  }

  #member(owner: Node, name: string): Node | undefined {
    const meaning = this.names.member(owner, name);
    return meaning && "at" in meaning ? meaning : undefined;
  }

  #sourcesOf(node: Node): readonly (Node | Definition | undefined)[] {
    switch (node.kind) {
      case "name":
        return [this.names.definitionOf(node)];
      case "string":
        return node.parts.filter((part) => typeof part !== "string");
      case "tuple":
      case "struct":
        return node.items;
      case "quote":
        return [unquoted(node)];
      case "function":
        return [node.body];
      case "block":
        return this.#resultsOf(node);
      case "call":
        return this.#passedOnBy(node);
      default:
        return [];
    }
  }

  /** Its last line with the conditions that go with it, and what any line below it returns. */
  #resultsOf(block: BlockNode): Node[] {
    const results: Node[] = [];
    for (const { code } of block.lines.toReversed()) {
      results.push(code);
      if (!this.names.called(code)?.follows) break;
    }
    walk(block, (node) => {
      if (this.names.called(node)?.name === "return") results.push(node);
      return node.kind !== "function";
    });
    return results;
  }

  #passedOnBy(call: CallNode): readonly (Node | undefined)[] {
    if (isAttachedBlock(call)) return [this.#blocks.get(call)];
    const member = memberOf(call);
    if (member) return [this.#member(member.owner, member.name)];
    const called = this.names.called(call);
    if (called === undefined) return [this.#entryOf(call) ?? call.callee];
    if (!Object.hasOwn(PASSES_ON, called.name)) return [];
    const [first, last = Infinity] = PASSES_ON[called.name];
    const block = called.role === "branch" ? this.#blocks.get(call) : undefined;
    return [...call.args.slice(first, last + 1), block];
  }

  /** For `hero("title")`, that entry alone of the struct or table as it is written. */
  #entryOf({ callee, args }: CallNode): Node | undefined {
    const key = args.length === 1 ? literalString(args[0]) : undefined;
    let held = key === undefined ? undefined : this.names.meaningOf(callee);
    if (held?.kind === "call" && calledName(held) === "*_") [held] = held.args;
    if (held?.kind !== "struct") return undefined;
    return held.items.find((item) => literalString(operandsOf(item, "_:_")?.[0]) === key) ??
      { ...args[0], kind: "nil" };
  }
}

/** One word with a capital is taken for a name. */
const WORDS = /(?<![\p{L}\d])\p{Ll}{2}|\p{L}[.?!…]|\p{Lo}/u;

export const wordsOf = ({ parts }: StringNode): string =>
  parts.map((part) => typeof part === "string" ? part : " ").join("");

export const UNTRANSLATABLE: Problem = {
  code: "untranslatable-string",
  message: "The player sees this string, but no translator gets it.",
  hint: 'put `%` before it: `%"…"`',
};

/** A warning for each string that the player sees and no translator gets, unless a comment excuses it. */
export function untranslatableIn(programs: readonly Program[]): Diagnostic[] {
  const silencers = new Map(programs.map(({ source }) => [source, silencerOf(source)]));
  const inFile = groupBy(new StringFlow(programs).untranslatable(), ({ source }) => source);
  const strings = programs.flatMap(({ source }) =>
    inFile.get(source)?.sort((a, b) => a.at - b.at) ?? []
  );
  return strings.flatMap(({ source, at, end }) => {
    const warning = source.diagnostic(UNTRANSLATABLE, at, end, "warning");
    return silencers.get(source)!(warning) ? [] : warning;
  });
}
