/**
 * What `cast` and `markup` read in a text literal. Only its own written characters count: a text's
 * parts take turns, written ones first, so an escape or a `{…}` is never a speaker or a mark.
 */
import type { CallNode, Node, TextNode, TranslatableNode } from "./ast.ts";
import { argumentFor } from "./forms.ts";

export interface Speech {
  readonly speaker: string;
  /** The literal without its speaker. */
  readonly node: TextNode;
}

/** French puts a space before the colon, and Chinese and Japanese have a colon of their own. */
const SPEAKER = /^([^:：]*[^\s:：])\s?[:：]\s*/;

/** What the literal says if the name that it starts with is in the cast. */
export function speechIn(node: Node): Speech | null {
  const first = node.kind === "text" ? node.parts[0] as string | undefined : undefined;
  if (first === undefined || !(first.includes(":") || first.includes("："))) return null;
  const [label, speaker] = SPEAKER.exec(first) ?? [];
  const { parts } = node as TextNode;
  return label === undefined
    ? null
    : { speaker, node: { ...node as TextNode, parts: parts.with(0, first.slice(label.length)) } };
}

const implied = new WeakMap<Node, TranslatableNode>();

/** A plain string of `cast`, `ask` or `image`, as the `%` string under which it is translated. */
export function asTranslatable(code: Node): TranslatableNode {
  const { source, at, end } = code;
  if (!implied.has(code)) implied.set(code, { kind: "translatable", source, at, end, code });
  return implied.get(code)!;
}

/** The node as it stands in the source, which has no `%` for those of `asTranslatable`. */
export function asWritten(node: Node): Node {
  return node.kind === "translatable" && implied.get(node.code) === node ? node.code : node;
}

/** Where a call of `ask` has its prompt and its refusal, which are translated. */
export function wordsOfAsk(call: CallNode): [prompt?: Node, refusal?: Node] {
  return [argumentFor(call, "prompt", 0), argumentFor(call, "refusal", 3)];
}

export const [ITALIC, BOLD] = [1, 2];

/** Written characters, or the code of a `{…}`. `style` is a sum of `ITALIC` and `BOLD`. */
export interface Span {
  readonly part: string | Node;
  readonly style: number;
}

interface Stars {
  /** How many of them are no mark. */
  left: number;
  /** The styles that they turn on or off. */
  toggles: number;
}

/** Null if it has no pair of marks. A mark opens before a word, and closes after one. */
export function spansIn({ parts }: TextNode): Span[] | null {
  if (!parts.some((part) => typeof part === "string" && part.includes("*"))) return null;
  const pieces: (string | Node | Stars)[] = [];
  const open: Stars[] = [];
  let isMarked = false;
  parts.forEach((part, at) => {
    if (at % 2 === 1) return pieces.push(part);
    const runs = (part as string).split(/(\*+)/);
    runs.forEach((run, index) => {
      if (index % 2 === 0) return pieces.push(run);
      const stars = { left: run.length, toggles: 0 };
      const [before, after] = [runs[index - 1], runs[index + 1]];
      pieces.push(stars);
      const closes = before === "" ? at > 0 : /\S$/.test(before);
      for (let opener; closes && stars.left > 0 && (opener = open.at(-1));) {
        const count = opener.left > 1 && stars.left > 1 ? BOLD : ITALIC;
        for (const mark of [opener, stars]) {
          mark.left -= count;
          mark.toggles ^= count;
        }
        if (opener.left === 0) open.pop();
        isMarked = true;
      }
      const opens = after === "" ? at < parts.length - 1 : /^\S/.test(after);
      if (opens && stars.left > 0) open.push(stars);
    });
  });
  let style = 0;
  const spans = pieces.map((piece): Span => {
    if (typeof piece === "string" || "kind" in piece) return { part: piece, style };
    const both = style & (style ^= piece.toggles);
    return { part: "*".repeat(piece.left), style: both };
  });
  return isMarked ? spans.filter(({ part }) => part !== "") : null;
}
