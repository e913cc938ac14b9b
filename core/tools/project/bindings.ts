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

  constructor({ body }: Ast.Program) {
    // A chain of operators is a very deep tree, and `a += b` holds `a` twice.
    const seen = new Set<Ast.Node>();
    const pending: (() => void)[] = [];
    const visit = (node: Ast.Node, place: Place) => (): void => {
      if (node.kind === "call" && seen.size === seen.add(node).size) return;
      for (const task of this.#read(node, place, visit).reverse()) pending.push(task);
    };
    pending.push(visit(body, { scope: this.exports, line: { scope: this.exports } }));
    while (pending.length > 0) pending.pop()!();
  }

  /** Takes note of `node`, and gives what is left to do for it, in order. */
  #read(
    node: Ast.Node,
    place: Place,
    visit: (node: Ast.Node, place: Place) => () => void,
  ): (() => void)[] {
    let { scope } = place;
    const last: (() => void)[] = [];
    if (node.kind === "block") {
      scope = new Scope(scope);
      return node.lines.flatMap(({ code, attached }) => {
        const line = node.chain ? place.line : { scope };
        const below = (): void => {
          const inner = new Scope(line.scope, definitionIn(code) !== undefined);
          visit(attached!, { scope: inner, line })();
        };
        return [visit(code, { scope, line }), ...attached ? [below] : []];
      });
    }
    if (node.kind === "name") this.#mention(node.name, node, scope);
    if (node.kind === "quote") {
      for (const item of leavesOf(node.code)) {
        if (item.kind === "name") this.assigned.add(item.name);
      }
    } else if (node.kind === "function") {
      scope = new Scope(scope, true);
      for (const { name } of node.parameters) this.#define(scope, name, { parameterOf: node });
    } else if (node.kind === "call") {
      this.calls.set(node.callee, node);
      const member = memberOf(node);
      if (member) this.#mention(member.name, node, scope);
      if (member && node.assigned) this.assigned.add(member.name);
      if (member?.name === "import all") scope.imports.push(member.owner);
      const [target, value] = operandsOf(node, "_=_") ?? [];
      const [first, second] = node.args;
      this.loadsAll ||= literalString(first) === ALL;
      if (target) {
        if (target.kind === "symbol") this.functionNames.set(value!, target.name);
        last.push(() => this.#declare(target, scope, target.kind === "symbol" ? { value } : {}));
      } else if (calledName(node) === "import" && second) {
        last.push(() => this.#declare(second, scope, { from: first }));
      } else if (calledName(node) === "unpack" && second) {
        last.push(() => this.#declare(second, scope, {}));
      } else if (first?.kind === "symbol") {
        // As in `for(:item, items)`, whose body sees the variable.
        this.#declare(first, place.line.scope = scope = new Scope(scope), {});
      } else if (isAttachedBlock(node)) place.line.scope = scope;
    }
    const inner = scope === place.scope ? place : { ...place, scope };
    return [...children(node).map((child) => visit(child, inner)), ...last];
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
