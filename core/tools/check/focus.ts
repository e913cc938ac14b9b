/**
 * Checking only the files that were edited since a whole check. The blocks of the others are passed
 * over, unless they are called with arguments; what they assign is known from that check's memory.
 */
import type { BlockNode, Program } from "../../syntax/ast.ts";
import { definitionIn } from "../../syntax/forms.ts";
import type { Source } from "../../syntax/source.ts";
import type { Memory } from "./memory.ts";
import { walkOnce } from "./syntax.ts";

/** The calls that give something to the whole story. */
const GIVERS = new Set(["scene", "storylet", "load", "include"]);

const giving = new WeakMap<BlockNode, boolean>();

function givesToStory(block: BlockNode): boolean {
  if (!giving.has(block)) {
    let gives = false;
    walkOnce(block, new Set(), (node) => {
      gives ||= node.kind === "symbol"
        ? node.exported
        : node.kind === "name" && GIVERS.has(node.name);
    });
    giving.set(block, gives);
  }
  return giving.get(block)!;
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
    return !this.has(block.source) && !givesToStory(block);
  }
}
