/** Pieces of the syntax tree that run on their own. Each is compiled when it first runs. */
import type { BlockNode, FunctionNode, Located, Node } from "../../syntax/ast.ts";
import { isAttachedBlock } from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";
import type { Formula } from "../formulas/formula.ts";
import type { Scope } from "../scope.ts";
import { type HostFunction, Signature } from "../values/functions.ts";
import { intern, type Name } from "./names.ts";
import type { Chunk } from "./opcodes.ts";

interface Mentions {
  readonly names: Set<string>;
  /** `names`, and those of parameters: what creating a function looks up. */
  readonly bound: Set<string>;
  readonly anchors: Set<string>;
}

export function mentionsIn(root: Node): Mentions {
  const names = new Set<string>();
  const anchors = new Set<string>();
  const parameters: string[] = [];
  walk(root, (node) => {
    if (node.kind === "name") names.add(node.name);
    else if (node.kind === "anchor") anchors.add(node.name);
    else if (node.kind === "function") node.parameters.forEach(({ name }) => parameters.push(name));
  });
  const bound = parameters.length === 0 ? names : new Set([...names, ...parameters]);
  return { names, bound, anchors };
}

/** Most functions have no parameters, and share these. */
const NONE: readonly never[] = [];
const NO_PARAMETERS = new Signature(NONE, false);

/** An expression, or the lines of a source or attached block, which run in a scope made for them. */
export class Code {
  declare readonly node: Node;
  declare readonly isBlock: boolean;
  declare chunk: Chunk | null;
  declare hasRun: boolean;
  declare private knownMentions: Mentions | null;
  declare private knownFunction: Template | null;

  constructor(node: Node) {
    this.node = node;
    this.isBlock = node.kind === "block" && !node.chain;
    this.chunk = null;
    this.hasRun = false;
    this.knownMentions = null;
    this.knownFunction = null;
  }

  get mentions(): Mentions {
    return this.knownMentions ??= mentionsIn(this.node);
  }

  /** The function without parameters whose body is this code. */
  get asFunction(): Template {
    return this.knownFunction ??= new Template(
      functionOf(this.node, NONE, this.node),
      this.isBlock ? "block" : "getter",
      this,
    );
  }
}

export function functionOf(
  { source, at, end }: Located,
  parameters: FunctionNode["parameters"],
  body: Node,
  assigns = false,
): FunctionNode {
  return { kind: "function", source, at, end, parameters, assigns, body };
}

/** What a function was made from: `$`, an attached block, either half of `>`, or a host's `define`. */
export type Form = "literal" | "block" | "getter" | "setter" | "host";

const CALLS_BEFORE_FORMULA = 8;

/** What all the functions made by one literal have in common. */
export class Template extends Code {
  declare readonly node: FunctionNode;
  declare readonly form: Form;
  /** The block or quoted code behind a function that is not a literal. */
  declare readonly origin: Code | null;
  declare readonly signature: Signature;
  declare readonly variables: readonly Name[];
  declare readonly hasDefaults: boolean;
  /** Whether a call can go straight into a block, with no code of its own. */
  declare readonly isJustABlock: boolean;
  /** The code as it prints, which for a setter is not the code that runs. */
  declare readonly shown: FunctionNode;
  /** The name that it was defined under, for call stacks. */
  declare name: string | null;
  declare host: HostFunction | null;
  /** Null if it has none. It is only looked for when there are no more calls to wait. */
  declare formula: Formula | null | undefined;
  declare callsToWait: number;

  constructor(node: FunctionNode, form: Form, origin: Code | null = null, shown = node) {
    super(node);
    this.form = form;
    this.origin = origin;
    this.shown = shown;
    const { length } = node.parameters;
    this.signature = length === 0 ? NO_PARAMETERS : new Signature(shown.parameters, node.assigns);
    this.variables = length === 0 ? NONE : node.parameters.map(({ name }) => intern(name));
    this.hasDefaults = this.signature.required < length;
    this.name = null;
    this.host = null;
    this.formula = undefined;
    this.callsToWait = CALLS_BEFORE_FORMULA;
    this.isJustABlock = form === "block" || (!this.hasDefaults && isAttachedBlock(node.body));
  }

  /** The block that a call goes straight into, for a function that was created in `scope`. */
  blockIn(scope: Scope): Code | null {
    if (!this.isJustABlock) return null;
    return this.origin?.isBlock ? this.origin : scope.attached;
  }
}

/** Where the lines of a compiled block start. */
export class BlockSite {
  declare readonly node: BlockNode;
  declare readonly starts: number[];
  declare exit: number;
  declare private firstLines: Map<string, number> | null;

  constructor(node: BlockNode) {
    this.node = node;
    this.starts = new Array(node.lines.length);
    this.exit = 0;
    this.firstLines = null;
  }

  /** The index of the first line that contains this anchor, or 0 if none does. */
  lineOf(anchor: string): number {
    this.firstLines ??= indexAnchors(this.node);
    return this.firstLines.get(anchor) ?? 0;
  }
}

function indexAnchors({ lines }: BlockNode): Map<string, number> {
  const firstLines = new Map<string, number>();
  lines.forEach(({ code, attached }, index) => {
    for (const node of attached === null ? [code] : [code, attached]) {
      for (const anchor of mentionsIn(node).anchors) {
        if (!firstLines.has(anchor)) firstLines.set(anchor, index);
      }
    }
  });
  return firstLines;
}
