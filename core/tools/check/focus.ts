/**
 * Checking only the files that were edited since a whole check. The blocks of the others are passed
 * over, unless they are called with arguments; what they assign is known from that check's memory.
 */
import type { BlockNode, Line, Node, Program } from "../../syntax/ast.ts";
import { definitionIn } from "../../syntax/forms.ts";
import type { Source } from "../../syntax/source.ts";
import type { Memory } from "./memory.ts";
import { walkOnce } from "./syntax.ts";

/** The calls that give something to the whole story. */
const GIVERS = new Set(["scene", "storylet", "load", "include"]);

const kept = new WeakMap<Node, boolean>();

/** Whether a file may need `code`. Of a block it can only use the exports, but of a line any symbol. */
function isNeeded(code: Node): boolean {
  if (!kept.has(code)) {
    let gives = false;
    walkOnce(code, new Set(), (node) => {
      if (node.kind === "symbol") gives ||= node.exported || code.kind !== "block";
      if (node.kind === "name") gives ||= GIVERS.has(node.name);
    });
    kept.set(code, gives);
  }
  return kept.get(code)!;
}

export class Focus {
  readonly memory: Memory;
  readonly #names: ReadonlySet<string>;

  /** `edited` are the files as the whole check read them, and `learnt` is its memory. */
  constructor(edited: readonly Program[], learnt: Memory) {
    this.memory = learnt.copy();
    this.#names = new Set(edited.map(({ source }) => source.name));
    // Memory knows a variable by its old place, so what other files put in it is lost.
    for (const { code } of edited.flatMap(({ body }) => body.lines)) {
      const { symbol, value } = definitionIn(code) ?? {};
      if (symbol?.exported && value?.kind !== "function") this.memory.tainted.add(symbol.name);
    }
  }

  has({ name }: Source): boolean {
    return this.#names.has(name);
  }

  skips(block: BlockNode): boolean {
    return !this.has(block.source) && !isNeeded(block);
  }

  /** The prose, conditions and options of a file that is played from top to bottom. */
  skipsLine({ code, attached }: Line): boolean {
    if (this.has(code.source) || isNeeded(code)) return false;
    return attached === null ? code.kind === "text" : !isNeeded(attached);
  }
}
