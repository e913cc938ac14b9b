/** The places in a story that can be translated, and the keys that find their translations. */
import type { Position } from "../../diagnostics/diagnostic.ts";
import type { TextNode, TranslatableNode } from "../../syntax/ast.ts";
import { printCode } from "../../syntax/print.ts";
import { contextOf } from "../../syntax/template.ts";
import type { Text } from "../values/value.ts";

/** Under which key a translation of `code` is stored, given the parts of its context. */
export function storageKey(code: string, source?: string, file?: string): string {
  return JSON.stringify([source, file]) + code;
}

/** A text literal or `%` expression, with what is costly to work out about it each time. */
export class TextSite {
  readonly node: TextNode | TranslatableNode;
  /** Its value where there are no tags, if that is constant. */
  plain: Text | null = null;
  #code: string | null = null;
  #position: Position | null = null;
  #keys: readonly string[] | null = null;

  constructor(node: TextNode | TranslatableNode) {
    this.node = node;
  }

  get code(): string {
    return this.#code ??= printCode(this.node);
  }

  get position(): Position {
    return this.#position ??= this.node.source.position(this.node.at);
  }

  /** The keys of the translations that apply here, best first. */
  get translationKeys(): readonly string[] {
    if (this.#keys !== null) return this.#keys;
    const { node, code } = this;
    const source = contextOf(node);
    const file = source.slice(0, source.indexOf(":"));
    return this.#keys = [
      storageKey(code, source, file),
      storageKey(code, source),
      storageKey(code, undefined, file),
      storageKey(code),
    ];
  }
}
