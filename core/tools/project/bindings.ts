/** The scopes of one file, and where in them each name is written. Read once for each parse. */
import { ALL } from "../../library/modules/registry.ts";
import type * as Ast from "../../syntax/ast.ts";
import { isAttachedBlock } from "../../syntax/ast.ts";
import {
  calledName,
  definitionIn,
  literalString,
  memberOf,
  operandsOf,
} from "../../syntax/forms.ts";
import { children } from "../../syntax/walk.ts";

export interface Definition {
  readonly name: string;
  /** How many definitions of its file come before it. */
  readonly order: number;
  /** The code of its first value. */
  readonly value?: Ast.Node;
  /** The file or module that it is imported from. */
  readonly from?: Ast.Node;
  readonly parameterOf?: Ast.FunctionNode;
  /** Its scope defines the name again, as for an overload. */
  repeated?: boolean;
}

export class Scope {
  readonly parent: Scope | undefined;
  /** Its code runs later, so it also sees what is defined below it. */
  readonly deferred: boolean;
  readonly definitions: Map<string, Definition> = new Map();
  /** The owner of each `import all`. */
  readonly imports: Ast.Node[] = [];

  constructor(parent?: Scope, deferred = false) {
    this.parent = parent;
    this.deferred = deferred;
  }

  /** What code finds that stands after `order` definitions. */
  find(name: string, order = Infinity): Definition | undefined {
    const own = this.definitions.get(name);
    if (own !== undefined && own.order < order) return own;
    return this.parent?.find(name, this.deferred ? Infinity : order);
  }
}

/** `line` holds the scope that the line's attached block will stand in. */
type Place = { readonly scope: Scope; readonly line: { scope: Scope } };

export class Bindings {
  readonly exports: Scope = new Scope();
  /** Where each name is used or defined. */
  readonly places: Map<Ast.Node, { scope: Scope; order: number }> = new Map();
  /** The nodes that mention each name, alone or after a dot. */
  readonly mentions: Map<string, Ast.Node[]> = new Map();
  /** The call of each callee. */
  readonly calls: Map<Ast.Node, Ast.CallNode> = new Map();
  /** The names that something may assign. */
  readonly assigned: Set<string> = new Set();
  /** The name that each function is defined under. */
  readonly functionNames: Map<Ast.Node, string> = new Map();
  /** Whether it has a `load("std:all")`. */
  loadsAll = false;
  #order = 0;
  /** What is left to do, the next last. */
  readonly #pending: ({ readonly node: Ast.Node; readonly place: Place } | (() => void))[] = [];

  constructor({ body }: Ast.Program) {
    // A chain of operators is a very deep tree, and `a += b` holds `a` twice.
    const seen = new Set<Ast.Node>();
    const pending = this.#pending;
    pending.push({ node: body, place: { scope: this.exports, line: { scope: this.exports } } });
    for (let task = pending.pop(); task !== undefined; task = pending.pop()) {
      if (typeof task === "function") task();
      else if (task.node.kind !== "call" || seen.size < seen.add(task.node).size) {
        this.#read(task.node, task.place);
      }
    }
  }

  #readLines({ lines, chain }: Ast.BlockNode, place: Place): void {
    const scope = new Scope(place.scope);
    for (let index = lines.length - 1; index >= 0; index--) {
      const { code, attached } = lines[index];
      const line = chain ? place.line : { scope };
      if (attached) {
        this.#pending.push(() => {
          const inner = new Scope(line.scope, definitionIn(code) !== undefined);
          this.#readLines(attached, { scope: inner, line });
        });
      }
      this.#pending.push({ node: code, place: { scope, line } });
    }
  }

  /** Takes note of `node`, and adds what is left to do for it. */
  #read(node: Ast.Node, place: Place): void {
    let { scope } = place;
    if (node.kind === "block") return this.#readLines(node, place);
    if (node.kind === "name") return this.#mention(node.name, node, scope);
    if (node.kind === "quote") {
      for (const item of leavesOf(node.code)) {
        if (item.kind === "name") this.assigned.add(item.name);
      }
    } else if (node.kind === "function") {
      scope = new Scope(scope, true);
      for (const { name } of node.parameters) this.#define(scope, name, { parameterOf: node });
    } else if (node.kind === "call") scope = this.#readCall(node, place);
    const inner = scope === place.scope ? place : { scope, line: place.line };
    const nodes = children(node);
    for (let index = nodes.length - 1; index >= 0; index--) {
      this.#pending.push({ node: nodes[index], place: inner });
    }
  }

  /** Gives the scope of its operands. */
  #readCall(node: Ast.CallNode, { scope, line }: Place): Scope {
    this.calls.set(node.callee, node);
    const member = memberOf(node);
    if (member) this.#mention(member.name, node, scope);
    if (member && node.assigned) this.assigned.add(member.name);
    if (member?.name === "import all") scope.imports.push(member.owner);
    const assignment = operandsOf(node, "_=_");
    const { 0: first, 1: second } = node.args;
    this.loadsAll ||= literalString(first) === ALL;
    if (assignment) {
      const [target, value] = assignment;
      if (target.kind === "symbol") this.functionNames.set(value, target.name);
      this.#declareAfter(target, scope, target.kind === "symbol" ? { value } : {});
    } else if (calledName(node) === "import" && second) {
      this.#declareAfter(second, scope, { from: first });
    } else if (calledName(node) === "unpack" && second) {
      this.#declareAfter(second, scope, {});
    } else if (first?.kind === "symbol") {
      // As in `for(:item, items)`, whose body sees the variable.
      this.#declare(first, line.scope = scope = new Scope(scope), {});
    } else if (isAttachedBlock(node)) line.scope = scope;
    return scope;
  }

  /** After the operands, which do not see it yet. */
  #declareAfter(target: Ast.Node, scope: Scope, origin: Partial<Definition>): void {
    this.#pending.push(() => this.#declare(target, scope, origin));
  }

  #mention(name: string, node: Ast.Node, scope: Scope): void {
    this.places.set(node, { scope, order: this.#order });
    if (!this.mentions.has(name)) this.mentions.set(name, []);
    this.mentions.get(name)!.push(node);
  }

  #declare(target: Ast.Node, scope: Scope, origin: Partial<Definition>): void {
    for (const symbol of leavesOf(target)) {
      if (symbol.kind !== "symbol") continue;
      const home = symbol.exported ? this.exports : scope;
      this.#define(home, symbol.name, origin);
      this.places.set(symbol, { scope: home, order: this.#order });
    }
  }

  #define({ definitions }: Scope, name: string, origin: Partial<Definition>): void {
    const first = definitions.get(name);
    if (first) first.repeated = true;
    else definitions.set(name, { ...origin, name, order: this.#order++ });
  }
}

function leavesOf(node: Ast.Node): Ast.Node[] {
  return node.kind === "tuple" ? node.items.flatMap(leavesOf) : [node];
}

const known = new WeakMap<Ast.Program, Bindings>();

export function bindingsOf(program: Ast.Program): Bindings {
  if (!known.has(program)) known.set(program, new Bindings(program));
  return known.get(program)!;
}
