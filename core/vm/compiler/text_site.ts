/** The places in a story that can be translated. */
import type { Position } from "../../diagnostics/diagnostic.ts";
import type { Node, TextNode, TranslatableNode } from "../../syntax/ast.ts";
import { hashOfText } from "../../syntax/line_hash.ts";
import { printCode } from "../../syntax/print.ts";
import { type Span, spansIn, speechIn } from "../../syntax/prose.ts";
import { walk } from "../../syntax/walk.ts";
import type { Text } from "../values/value.ts";

export const castSetting = (speaker: string): string => `cast/${speaker}`;

interface Spoken {
  readonly speaker: string;
  /** The setting that has the speaker's tags, if they are in the cast. */
  readonly setting: string;
  /** What is left of the literal. It is translated, and has an ID, as if it were written so. */
  readonly site: TextSite;
}

/** A text literal or `%` expression, with what is costly to work out about it each time. */
export class TextSite {
  declare readonly node: TextNode | TranslatableNode;
  /** The items that its variations gave, as the end of a line ID. A save must keep it. */
  declare readonly variant: string;
  /** Its value where there are no tags, if that is constant. */
  declare plain: Text | null;
  #code: string | null = null;
  #position: Position | null = null;
  #hash: string | null = null;
  #calls: Node[] | null = null;
  #speech: Spoken | null | undefined;
  #spans: readonly Span[] | null | undefined;

  constructor(node: TextNode | TranslatableNode, variant = "") {
    this.node = node;
    this.variant = variant;
    this.plain = null;
  }

  /** The same place, for one of the texts that it can give. */
  varied(variant: string): TextSite {
    const site = new TextSite(this.node, variant);
    site.#code = this.code;
    site.#position = this.position;
    site.#hash = this.hash;
    site.#speech = this.speech;
    return site;
  }

  get hash(): string {
    return this.#hash ??= hashOfText(this.node);
  }

  /** If it starts as a line of someone in a cast would. */
  get speech(): Spoken | null {
    if (this.#speech !== undefined) return this.#speech;
    const found = speechIn(this.node);
    return this.#speech = found &&
      {
        speaker: found.speaker,
        setting: castSetting(found.speaker),
        site: new TextSite(found.node),
      };
  }

  /** If it has markup. */
  get spans(): readonly Span[] | null {
    if (this.#spans !== undefined) return this.#spans;
    return this.#spans = this.node.kind === "text" ? spansIn(this.node) : null;
  }

  /** The calls that are written in it. */
  get calls(): readonly Node[] {
    if (this.#calls !== null) return this.#calls;
    const calls: Node[] = [];
    walk(this.node, (node) => void (node.kind === "call" && calls.push(node)));
    return this.#calls = calls;
  }

  get code(): string {
    return this.#code ??= printCode(this.node);
  }

  get position(): Position {
    return this.#position ??= this.node.source.position(this.node.at);
  }
}
