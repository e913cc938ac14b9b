/** A saved function's syntax tree as source, since our saves keep code as text. */
import { AnselmeError } from "../../../diagnostics/diagnostic.ts";
import { damaged } from "../../../save/envelope.ts";
import type { BlockNode, Line, Node, ParameterNode, Part, Program } from "../../../syntax/ast.ts";
import { isBareTuple } from "../../../syntax/calls.ts";
import * as make from "../../../syntax/nodes.ts";
import { parse } from "../../../syntax/parse.ts";
import { type Form, printBlockBody } from "../../../syntax/print.ts";
import { Source } from "../../../syntax/source.ts";
import { UnambiguousPrinter } from "../../../syntax/unambiguous.ts";
import { children } from "../../../syntax/walk.ts";
import type { Meter } from "../../../vm/meter.ts";
import {
  entriesOf,
  isNode,
  lacking,
  listAt,
  type LuaTable,
  nodeAt,
  numberAt,
  optionalNodeAt,
  placeOf,
  repetitive,
  stringAt,
  tableAt,
  unknownClass,
  Unsupported,
} from "./graph.ts";
import { complete, nested, type Task } from "./nesting.ts";

const NOWHERE = { source: new Source(""), at: 0, end: 0 };
/** In steps: a node is built, printed, parsed and compared. */
const NODE_COST = 10;
/** Only `a += b` and the like use a node twice. */
const REPEATS = { least: 1000, perNode: 4 };

const nameNode = (name: string): Node => make.nameNode(NOWHERE.source, 0, 0, name);
const callOf = (name: string, ...args: Node[]): Node => make.callNode(0, 0, nameNode(name), args);
const blockOf = (lines: Line[], chain: boolean): BlockNode =>
  make.blockNode(NOWHERE.source, 0, lines, chain);

export interface FunctionCode {
  /** One line: the function, with its attached block. */
  readonly program: Program;
  /** The values in the code that no literal can spell, by the names that stand for them. */
  readonly constants: ReadonlyMap<string, LuaTable>;
}

export interface SavedFunction {
  readonly parameters: LuaTable;
  readonly body: LuaTable;
  /** The value of its variable `_`. */
  readonly attached: LuaTable | undefined;
  /** What to show for a parameter's check, which is a value already. */
  checkName(check: LuaTable): string;
}

export function codeOf(saved: SavedFunction, meter: Meter): FunctionCode {
  const builder = new TreeBuilder(meter);
  const block = blockOf([complete(builder.function(saved), meter.limits)], false);
  const { file = "Lua save", line = 1 } = placeOf(saved.parameters) ?? {};
  const text = printBlockBody(block, new BarePrinter());
  meter.spendOnBulk(text.length + file.length);
  try {
    const program = parse(text, file, { firstLine: Math.max(line, 1), limits: meter.limits });
    if (isSameCode(block, program.body)) return { program, constants: builder.constants };
  } catch (error) {
    if (!(error instanceof AnselmeError) || error.diagnostic.code.startsWith("limit-")) throw error;
  }
  throw new Unsupported("a function whose code cannot be written as source");
}

/** Keeps `a, b` bare, since it is several tags where `[a, b]` is one. */
class BarePrinter extends UnambiguousPrinter {
  protected override formOf(node: Node): Form {
    const form = super.formOf(node);
    if (!isBareTuple(node)) return form;
    return { ...form, pieces: [{ sign: "(" }, ...form.pieces.slice(1, -1), { sign: ")" }] };
  }
}

/** Whether the source reads back as the tree, whatever its names and strings held. */
function isSameCode(built: Node, parsed: Node): boolean {
  const pending = [[built, parsed]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [inner, others] = next.map(children);
    if (inner.length !== others.length || outlineOf(next[0]) !== outlineOf(next[1])) return false;
    inner.forEach((child, index) => pending.push([child, others[index]]));
  }
  return true;
}

/** All that tells a node from another with the same children. */
function outlineOf(node: Node): string {
  return JSON.stringify([node.kind, detailsOf(node)]);
}

function detailsOf(node: Node): unknown {
  switch (node.kind) {
    case "number":
      return String(node.value);
    case "name":
    case "anchor":
      return node.name;
    case "symbol":
      return [node.name, node.alias, node.exported];
    case "string":
    case "text":
      return node.parts.map((part) => typeof part === "string" ? part.replaceAll("{", "{{") : "{}")
        .join("");
    case "tuple":
      return node.bare;
    case "call":
      return [node.args.length, node.names];
    case "function":
      return [node.assigns, node.parameters.map((p) => [p.name, !p.check, !p.default])];
    case "block":
      return [node.chain, node.lines.map(({ attached }) => !attached)];
  }
}

/** The original has one class for attached blocks and for `;` chains. */
function needsLines(block: LuaTable): boolean {
  const lines = listAt(block, "expressions");
  return lines.length < 2 || lines.some(({ kind }) => kind === "partial scope" || kind === "flush");
}

/** The block in a value of `_`. */
function blockIn(quote: LuaTable): LuaTable {
  const quoted = nodeAt(quote, "expression");
  return isNode(quoted, "partial scope") ? nodeAt(quoted, "expression") : quoted;
}

class TreeBuilder {
  readonly constants: Map<string, LuaTable> = new Map();
  readonly #meter: Meter;
  readonly #open = new Set<LuaTable>();
  readonly #seen = new Set<LuaTable>();
  #visits = 0;

  constructor(meter: Meter) {
    this.#meter = meter;
  }

  *function(saved: SavedFunction): Task<Line> {
    const parameters: ParameterNode[] = [];
    for (const parameter of listAt(saved.parameters, "list")) {
      const check = optionalNodeAt(parameter, "value_check");
      parameters.push(make.parameterNode(
        NOWHERE.source,
        0,
        this.#text(nodeAt(parameter, "identifier"), "name"),
        check && nameNode(saved.checkName(check)),
        yield* this.#optional(parameter, "default"),
      ));
    }
    const assigns = saved.parameters.get("assignment") === true;
    if (assigns && parameters.length === 0) throw lacking(saved.parameters, "list");
    const hasBoundary = isNode(saved.body, "return boundary");
    const body = hasBoundary ? nodeAt(saved.body, "expression") : saved.body;
    const { code, attached } = isNode(body, "block") && needsLines(body)
      ? { code: callOf("_"), attached: yield* this.#lines(body) }
      : yield* this.#line(body);
    return {
      ...make.lineOf(make.functionNode(0, 0, parameters, assigns, code), 0, 0),
      attached: attached ?? (saved.attached ? yield* this.#lines(blockIn(saved.attached)) : null),
    };
  }

  #text(node: LuaTable, key: string | number): string {
    const text = stringAt(node, key);
    this.#meter.spend(1);
    this.#meter.spendOnBulk(text.length);
    return text;
  }

  *#lines(block: LuaTable, chain = false): Task<BlockNode> {
    const lines: Line[] = [];
    for (const line of isNode(block, "block") ? listAt(block, "expressions") : [block]) {
      lines.push(yield* nested(this.#line(line)));
    }
    if (!chain) return blockOf(lines, false);
    while (lines.length < 2) lines.unshift(make.lineOf(make.nilNode(NOWHERE.source, 0, 0), 0, 0));
    return blockOf(lines, true);
  }

  *#line(line: LuaTable): Task<Line> {
    if (!isNode(line, "partial scope")) return make.lineOf(yield* this.#node(line), 0, 0);
    this.#enter(line);
    const code = yield* this.#child(line, "expression");
    const attached = yield* this.#lines(blockIn(attachedTo(line)));
    this.#open.delete(line);
    return { ...make.lineOf(code, 0, 0), attached };
  }

  #enter(node: LuaTable): void {
    this.#meter.spend(NODE_COST);
    if (!isNode(node)) throw damaged("a piece of code is missing");
    if (this.#open.has(node)) throw damaged("a piece of code holds itself");
    this.#open.add(node);
    this.#seen.add(node);
    if (++this.#visits > REPEATS.least + REPEATS.perNode * this.#seen.size) throw repetitive();
  }

  *#node(node: LuaTable): Task<Node> {
    this.#enter(node);
    const built = yield* nested(this.#build(node));
    this.#open.delete(node);
    return built;
  }

  #child(owner: LuaTable, key: string | number): Task<Node> {
    return this.#node(nodeAt(owner, key));
  }

  *#optional(owner: LuaTable, key: string): Task<Node | null> {
    const node = optionalNodeAt(owner, key);
    return node && (yield* this.#node(node));
  }

  *#items(tuple: LuaTable): Task<Node[]> {
    const items: Node[] = [];
    for (const item of listAt(tuple, "list")) items.push(yield* this.#node(item));
    return items;
  }

  *#parts(node: LuaTable): Task<Part[]> {
    const parts: Part[] = [];
    for (const part of listAt(node, "list")) {
      parts.push(isNode(part, "string") ? this.#text(part, "string") : yield* this.#node(part));
    }
    return parts;
  }

  #constant(node: LuaTable): Node {
    const name = node.kind === "boolean"
      ? String(node.get("value") === true)
      : `saved value ${this.constants.size + 1}`;
    this.constants.set(name, node);
    return nameNode(name);
  }

  *#build(node: LuaTable): Task<Node> {
    switch (node.kind) {
      case "nil":
      case "flush":
        return { ...NOWHERE, kind: node.kind };
      case "number": {
        const value = numberAt(node, "number");
        const isLiteral = value > 0 || Object.is(value, 0);
        return isLiteral ? { ...NOWHERE, kind: "number", value } : this.#constant(node);
      }
      case "string":
        return { ...NOWHERE, kind: "string", parts: [this.#text(node, "string")] };
      case "string interpolation":
        return { ...NOWHERE, kind: "string", parts: yield* this.#parts(node) };
      case "text interpolation":
        return { ...NOWHERE, kind: "text", parts: yield* this.#parts(node) };
      case "identifier":
        return nameNode(this.#text(node, "name"));
      case "anchor":
        return { ...NOWHERE, kind: "anchor", name: this.#text(node, "name") };
      case "symbol":
        return {
          ...NOWHERE,
          kind: "symbol",
          name: this.#text(node, "string"),
          alias: node.get("alias") === true,
          exported: node.get("exported") === true,
          check: yield* this.#optional(node, "value_check"),
        };
      case "pair":
        return callOf("_:_", yield* this.#child(node, "name"), yield* this.#child(node, "value"));
      case "tuple": {
        const items = yield* this.#items(node);
        const bare = node.get("explicit") === false && items.length > 1;
        return make.tupleNode(NOWHERE.source, 0, items, bare);
      }
      case "tuple to struct":
        return { ...NOWHERE, kind: "struct", items: yield* this.#items(nodeAt(node, "tuple")) };
      case "translatable": {
        const code = yield* this.#child(node, "expression");
        const isLiteral = isNode(node.get("expression"), "text interpolation");
        return isLiteral ? code : { ...NOWHERE, kind: "translatable", code };
      }
      case "quote":
        return make.quoted(yield* this.#child(node, "expression"));
      case "call":
        return yield* this.#call(node);
      case "block":
        return yield* this.#lines(node, true);
      case "boolean":
      case "struct":
      case "list":
      case "table":
      case "typed":
      case "text":
        return this.#constant(node);
      default:
        throw unknownClass(node);
    }
  }

  *#call(node: LuaTable): Task<Node> {
    const callee = yield* this.#child(node, "func");
    const given = nodeAt(node, "arguments", "argument tuple");
    const arity = given.get("arity") === null ? 0 : numberAt(given, "arity");
    const args: Node[] = [];
    const names: (string | null)[] = [];
    let assigned: Node | null = null;
    for (let place = 1; place <= arity; place++) {
      if (tableAt(given, "positional").get(place) !== null) {
        args.push(yield* this.#child(tableAt(given, "positional"), place));
        names.push(null);
      } else if (tableAt(given, "named").get(place) !== null) {
        const name = this.#text(tableAt(given, "named"), place);
        args.push(yield* this.#child(tableAt(given, "named"), name));
        names.push(name);
      } else if (assigned === null) assigned = yield* this.#child(given, "assignment");
      else throw lacking(given, place);
    }
    const isPositional = names.every((name) => name === null);
    return make.callNode(0, 0, callee, args, isPositional ? null : names, assigned);
  }
}

/** The value of `_` in a line's `definitions`, whose keys are symbols. */
function attachedTo(line: LuaTable): LuaTable {
  const definitions = tableAt(line, "definitions");
  const values = isNode(definitions, "struct")
    ? entriesOf(definitions).map(([, value]) => value)
    : definitions.values();
  if (values.length !== 1 || !isNode(values[0], "quote")) throw lacking(line, "definitions");
  return values[0] as LuaTable;
}
