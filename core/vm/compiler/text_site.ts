/** The places in a story that can be translated. */
import type { Position } from "../../diagnostics/diagnostic.ts";
import type { Node, TextNode, TranslatableNode } from "../../syntax/ast.ts";
import { hashOfText } from "../../syntax/line_hash.ts";
import { printCode } from "../../syntax/print.ts";
import { type Span, spansIn, speechIn } from "../../syntax/prose.ts";
import { walk } from "../../syntax/walk.ts";
import { settingName } from "../settings.ts";
import type { Name } from "./names.ts";
import type { Text } from "../values/value.ts";

export const castSetting = (speaker: string): Name => settingName(`cast/${speaker}`);

interface Spoken {
  readonly speaker: string;
  /** The setting that has the speaker's tags, if they are in the cast. */
  readonly setting: Name;
  /** What is left of the literal. It is translated, and has an ID, as if it were written so. */
  readonly site: TextSite;
}

/** What few texts are asked for. */
interface Details {
  code: string | null;
  calls: Node[] | null;
  spans: readonly Span[] | null | undefined;
}

/** A text literal or `%` expression, with what is costly to work out about it each time. */
export class TextSite {
  declare readonly node: TextNode | TranslatableNode;
  /** The items that its variations gave, as the end of a line ID. A save must keep it. */
  declare readonly variant: string;
  /** Its value where there are no tags, if that is constant. */
  declare plain: Text | null;
  declare private knownPosition: Position | null;
  declare private knownHash: string | null;
  declare private knownSpeech: Spoken | null | undefined;
  declare private knownDetails: Details | null;

  constructor(node: TextNode | TranslatableNode, variant = "") {
    this.node = node;
    this.variant = variant;
    this.plain = null;
    this.knownPosition = null;
    this.knownHash = null;
    this.knownSpeech = undefined;
    this.knownDetails = null;
  }

  private get details(): Details {
    return this.knownDetails ??= { code: null, calls: null, spans: undefined };
  }

  /** The same place, for one of the texts that it can give. */
  varied(variant: string): TextSite {
    const site = new TextSite(this.node, variant);
    site.knownPosition = this.position;
    site.knownHash = this.hash;
    site.knownSpeech = this.speech;
    site.knownDetails = this.details;
    return site;
  }

  get hash(): string {
    return this.knownHash ??= hashOfText(this.node);
  }

  /** If it starts as a line of someone in a cast would. */
  get speech(): Spoken | null {
    if (this.knownSpeech !== undefined) return this.knownSpeech;
    const found = speechIn(this.node);
    return this.knownSpeech = found &&
      {
        speaker: found.speaker,
        setting: castSetting(found.speaker),
        site: new TextSite(found.node),
      };
  }

  /** If it has markup. */
  get spans(): readonly Span[] | null {
    const { details, node } = this;
    if (details.spans !== undefined) return details.spans;
    return details.spans = node.kind === "text" ? spansIn(node) : null;
  }

  /** The calls that are written in it. */
  get calls(): readonly Node[] {
    return this.details.calls ??= callsIn(this.node);
  }

  get code(): string {
    return this.details.code ??= printCode(this.node);
  }

  get position(): Position {
    return this.knownPosition ??= this.node.source.position(this.node.at);
  }
}

function callsIn(root: Node): Node[] {
  const calls: Node[] = [];
  walk(root, (node) => void (node.kind === "call" && calls.push(node)));
  return calls;
}
