/**
 * From the nodes of a Lua save to our values. Every cycle runs through a list, a table or a
 * variable, so those are made empty and filled once the value that holds them is whole.
 */
import { CONSTANT } from "../../../library/standard/checks.ts";
import { damaged } from "../../../save/envelope.ts";
import type { FunctionNode } from "../../../syntax/ast.ts";
import type { Branch } from "../../../vm/branch.ts";
import { Code, Template } from "../../../vm/compiler/code.ts";
import { intern } from "../../../vm/compiler/names.ts";
import { spreadChecks } from "../../../vm/instructions.ts";
import { mentionedNames } from "../../../vm/lookup.ts";
import { Binding, Scope, Variable } from "../../../vm/scope.ts";
import { setEntry } from "../../../vm/values/entries.ts";
import {
  Closure,
  isFunctionLike,
  isMember,
  type Member,
  membersOf,
  Overload,
} from "../../../vm/values/functions.ts";
import {
  Anchor,
  type Entries,
  List,
  Pair,
  type Part,
  Struct,
  Sym,
  Table,
  Text,
  Tuple,
  Typed,
  type Value,
} from "../../../vm/values/value.ts";
import { clipped } from "../../wording.ts";
import type { Graph } from "./bytes.ts";
import { codeOf } from "./code.ts";
import {
  asNode,
  contentOf,
  entriesOf,
  isNode,
  lacking,
  listAt,
  type LuaTable,
  named,
  nodeAt,
  numberAt,
  optionalNodeAt,
  stringAt,
  tableAt,
  unknownClass,
  Unsupported,
} from "./graph.ts";
import {
  functionsIn,
  isDefinedInLua,
  isProvided,
  isWrittenInLua,
  isWrittenInStory,
  LibraryNames,
  libraryValue,
  parameterOf,
} from "./library.ts";
import { complete, nested, type Task } from "./nesting.ts";

/** The library's checks that are written in Lua, by their parameter. */
const LIKELIEST_CHECKS = new Map<unknown, string>([["exp", "is tuple"], ["value", "is typed"]]);

const symbolOf = (variable: LuaTable): LuaTable =>
  nodeAt(asNode(variable, "variable metadata"), "symbol", "symbol");
const nameOf = (variable: LuaTable): string => stringAt(symbolOf(variable), "string");

/** Lua keeps no order. This one is the same whichever Lua wrote the save: numbers, strings, the rest. */
export function sortedEntries(struct: LuaTable): [LuaTable, LuaTable][] {
  const ranked = entriesOf(struct).map((entry) => {
    const [key] = entry;
    if (key.kind === "number") return { entry, rank: 0, by: numberAt(key, "number") };
    if (key.kind === "string") return { entry, rank: 1, by: stringAt(key, "string") };
    return { entry, rank: 2, by: key.kind === "anchor" ? stringAt(key, "name") : "" };
  });
  ranked.sort((a, b) => a.rank - b.rank || Number(a.by > b.by) - Number(a.by < b.by));
  return ranked.map(({ entry }) => entry);
}

export class Converter {
  /** What could not be carried over exactly, for the last `convert`. */
  readonly warnings: Set<string> = new Set();
  readonly #branch: Branch;
  readonly #garbled: ReadonlySet<string>;
  readonly #isDefined: (name: string) => boolean;
  readonly #library: LibraryNames;
  /** A value that is still being built is `undefined`. */
  readonly #values = new Map<LuaTable, Value | undefined>();
  readonly #variables = new Map<LuaTable, Variable>();
  #added: LuaTable[] = [];
  #fillings: Task<void>[] = [];

  /** `isDefined` tells the game's names. */
  constructor(graph: Graph, branch: Branch, isDefined: (name: string) => boolean) {
    this.#branch = branch;
    this.#garbled = graph.garbled;
    this.#isDefined = isDefined;
    this.#library = new LibraryNames(graph.variables);
  }

  /** The whole value. After a failure, nothing half made is left for another to share. */
  convert(node: LuaTable): Value {
    const { limits } = this.#branch.runtime;
    [this.#added, this.#fillings] = [[], []];
    try {
      const value = complete(this.#value(node), limits);
      for (const filling of this.#fillings) complete(filling, limits);
      return value;
    } catch (error) {
      for (const added of this.#added) {
        this.#values.delete(added);
        this.#variables.delete(added);
      }
      throw error;
    }
  }

  *#value(node: LuaTable): Task<Value> {
    this.#branch.meter.spend(1);
    if (!this.#values.has(node)) {
      this.#values.set(node, undefined);
      this.#added.push(node);
      this.#values.set(node, yield* nested(this.#build(asNode(node))));
    }
    const value = this.#values.get(node);
    if (value === undefined) throw damaged(`a ${named(node.kind!)} node holds itself`);
    return value;
  }

  #child(owner: LuaTable, key: string | number, kind?: string): Task<Value> {
    return this.#value(nodeAt(owner, key, kind));
  }

  *#all(nodes: readonly LuaTable[]): Task<Value[]> {
    const values: Value[] = [];
    for (const node of nodes) values.push(yield* this.#value(node));
    return values;
  }

  *#entries(struct: LuaTable): Task<Entries> {
    const entries: Entries = new Map();
    for (const [key, value] of sortedEntries(struct)) {
      const entry = new Pair(yield* this.#value(key), yield* this.#value(value));
      setEntry(entries, entry, this.#branch.meter);
    }
    return entries;
  }

  #string(node: LuaTable, key: string): string {
    const text = stringAt(node, key);
    if (this.#garbled.has(text)) {
      this.warnings.add(`has a string that is not UTF-8, and now reads "${clipped(text, 40)}"`);
    }
    return text;
  }

  *#build(node: LuaTable): Task<Value> {
    switch (node.kind) {
      case "nil":
        return null;
      case "boolean": {
        const value = node.get("value");
        if (typeof value !== "boolean") throw lacking(node, "value");
        return value;
      }
      case "number":
        return numberAt(node, "number");
      case "string":
        return this.#string(node, "string");
      case "anchor":
        return new Anchor(this.#string(node, "name"));
      case "pair":
        return new Pair(yield* this.#child(node, "name"), yield* this.#child(node, "value"));
      case "tuple":
        return new Tuple(yield* this.#all(listAt(node, "list")), node.get("explicit") === false);
      case "struct":
        return new Struct(yield* this.#entries(node));
      case "list":
      case "table": {
        const { epoch } = this.#branch;
        const container = node.kind === "list" ? new List([], epoch) : new Table(new Map(), epoch);
        this.#fillings.push(this.#fill(container, node));
        return container;
      }
      case "typed":
        return new Typed(
          yield* this.#child(node, "expression"),
          yield* this.#child(node, "type_expression"),
        );
      case "text":
        return yield* this.#text(node);
      case "symbol": {
        const check = optionalNodeAt(node, "value_check");
        return new Sym(
          intern(this.#string(node, "string")),
          node.get("alias") === true,
          node.get("exported") === true,
          check === null ? undefined : yield* this.#value(check),
        );
      }
      case "overload":
      case "function": {
        const name = this.#library.nameOf(node);
        if (name !== undefined) return libraryValue(name)!;
        if (node.kind === "function") return yield* this.#closure(node);
        return new Overload(yield* this.#members(functionsIn(node)));
      }
      default:
        throw unknownClass(node);
    }
  }

  *#fill(container: List | Table, node: LuaTable): Task<void> {
    if (container instanceof Table) {
      container.value = yield* this.#entries(contentOf(node, "struct"));
    } else container.value = yield* this.#all(listAt(contentOf(node, "tuple"), "list"));
  }

  *#text(node: LuaTable): Task<Text> {
    const parts: Part[] = [];
    for (const part of listAt(node, "list")) {
      const text = (yield* this.#child(part, 1, "string")) as string;
      parts.push({ text, tags: (yield* this.#child(part, 2, "struct")) as Struct });
    }
    return new Text(parts, null);
  }

  *#members(nodes: readonly LuaTable[]): Task<Member[]> {
    const members = yield* this.#all(nodes);
    if (!members.every(isMember)) throw damaged("an overload holds something that is no function");
    return members;
  }

  *#closure(node: LuaTable): Task<Closure> {
    if (isWrittenInLua(node)) throw new Unsupported("a function that is written in Lua");
    const { runtime, meter, epoch } = this.#branch;
    const [parameters, body] = [nodeAt(node, 1, "parameter tuple"), nodeAt(node, 2)];
    const own = entriesOf(nodeAt(node, 3, "struct")).map(([, variable]) => variable);
    const listed = tableAt(node, 4).values();
    const used = new Map(listed.map((item) => asNode(item)).map((item) => [nameOf(item), item]));
    const block = used.get("_");
    used.delete("_");
    const { program, constants } = codeOf({
      parameters,
      body,
      attached: block && contentOf(block, "quote"),
      checkName: (check) => this.#library.nameOf(check) ?? "saved check",
    }, meter);
    runtime.admit(program);
    const [line] = program.body.lines;
    const template = new Template(line.code as FunctionNode, "literal");
    const scope = new Scope(runtime.global, "plain", 1, epoch);
    scope.code = template;
    scope.attached = line.attached && new Code(line.attached);
    const bind = (name: string, variable: Variable | null, isOwn = false): void => {
      if (variable !== null) scope.set(new Binding(intern(name), variable, isOwn, 0));
    };
    const mentioned = mentionedNames(scope);
    const isLibrary = isProvided(node);
    for (const [name, variable] of used) {
      if (!mentioned.some((names) => names.has(name))) continue;
      // The library's own code uses the English names, which a French state does not have.
      const provided = isLibrary ? libraryValue(name) : undefined;
      if (!this.#goesByName(variable)) bind(name, this.#variable(variable));
      else if (provided !== undefined) bind(name, new Variable(provided, epoch));
    }
    for (const [name, value] of constants) {
      bind(name, new Variable(yield* this.#value(value), epoch));
    }
    for (const variable of own) bind(nameOf(variable), this.#variable(variable), true);
    const checks: Value[] = [];
    for (const parameter of listAt(parameters, "list")) {
      const check = optionalNodeAt(parameter, "value_check");
      if (check !== null) checks.push(this.#guessed(check) ?? (yield* this.#value(check)));
    }
    const depth = parameters.get("eval_depth");
    return new Closure(
      template,
      scope,
      checks.length === 0 ? null : spreadChecks(template, checks, 0),
      Number.isInteger(depth) ? depth as number : 1,
      !isNode(body, "return boundary"),
    );
  }

  /** A parameter's check that is written in Lua, and that nothing in the save names. */
  #guessed(check: LuaTable): Value | undefined {
    if (!isWrittenInLua(check) || this.#library.nameOf(check) !== undefined) return undefined;
    const name = LIKELIEST_CHECKS.get(parameterOf(check));
    if (name === undefined) return undefined;
    this.warnings.add(`has a function with a check in Lua, which is taken to be ${named(name)}`);
    return libraryValue(name);
  }

  /** Whether it is the library's or the game's, and so is looked up when the function runs. */
  #goesByName(variable: LuaTable): boolean {
    const [symbol, name, value] = [symbolOf(variable), nameOf(variable), contentOf(variable)];
    const members = functionsIn(value);
    if (members.some(isWrittenInStory)) return false;
    const isExported = symbol.get("exported") === true;
    if (members.some(isProvided) && !isExported && isDefinedInLua(symbol)) return true;
    if (!isExported) return false;
    if (members.some(isWrittenInLua)) return true;
    const provided = libraryValue(name);
    if (provided === undefined) return this.#isDefined(name);
    // A story may export data under a name of the library's, such as `name`.
    return members.length > 0 || provided === (value.get("value") ?? value.get("number"));
  }

  #variable(node: LuaTable): Variable {
    let variable = this.#variables.get(node);
    if (variable === undefined) {
      this.#variables.set(node, variable = new Variable(null, this.#branch.epoch));
      this.#added.push(node);
      this.#fillings.push(this.#fillVariable(variable, node));
    }
    return variable;
  }

  *#fillVariable(variable: Variable, node: LuaTable): Task<void> {
    const [symbol, name, value] = [symbolOf(node), nameOf(node), contentOf(node)];
    const members = functionsIn(value);
    const written = members.filter(isWrittenInStory);
    const provided = libraryValue(name) ?? null;
    // A story that defines `_+_` gets an overload of its own function and the library's.
    variable.value = isFunctionLike(provided) && written.length > 0 && members.some(isProvided)
      ? new Overload([...yield* this.#members(written), ...membersOf(provided)])
      : yield* this.#value(value);
    variable.alias = symbol.get("alias") === true;
    const check = optionalNodeAt(symbol, "value_check");
    if (check === null) return;
    if (!isWrittenInLua(check) || this.#library.nameOf(check) !== undefined) {
      variable.check = yield* this.#value(check);
    } else if (parameterOf(check) === "exp" && !["tuple", "quote"].includes(value.kind!)) {
      // The other checks with this parameter, `is tuple` and `is quote`, would refuse the value.
      variable.check = CONSTANT;
    } else this.warnings.add(`has lost the check of ${named(name)}, which is written in Lua`);
  }
}
