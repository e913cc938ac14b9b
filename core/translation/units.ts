/** The translatables of a story, each with what a translator needs to know about it. */
import {
  isAttachedBlock,
  type Node,
  type Program,
  type TextNode,
  type TranslatableNode,
} from "../syntax/ast.ts";
import { children, walk } from "../syntax/walk.ts";
import { neighbours, quoted, writeContext } from "./context.ts";
import { literalString } from "./story_files.ts";
import { identityOf, type Piece, piecesOf, writeWording } from "./wording.ts";

export interface Unit {
  readonly node: TextNode | TranslatableNode;
  readonly pieces: readonly Piece[];
  readonly original: string;
  /** The same for every occurrence of a line. */
  readonly identity: string;
  readonly speaker: string;
  readonly position: string;
  /** Different for every occurrence of a line. */
  readonly context: string;
  /** Whether it is a side of a `->`, as in a translation that the story loads by itself. */
  readonly inTranslation: boolean;
}

interface Surroundings {
  readonly speaker: string;
  readonly definition: string;
  readonly inTranslation: boolean;
  /** Shared by a line and its attached block, which runs with the tags around the line's `_`. */
  readonly line: { speaker: string };
}

/** How many variables a speaker is followed through. */
const MOST_HOPS = 4;

/** The operands of `node` without their quoting, if it is a use of the infix operator `name`. */
export function operandsOf(node: Node, name: string): [Node, Node] | undefined {
  if (node.kind !== "call" || node.callee.kind !== "name" || node.callee.name !== name) return;
  if (node.args.length !== 2 || node.assigned !== null) return;
  const [left, right] = node.args.map((arg) => arg.kind === "quote" ? arg.code : arg);
  return [left, right];
}

function definitionIn(node: Node): { name: string; value: Node } | undefined {
  const [target, value] = operandsOf(node, "_=_") ?? [];
  return target?.kind === "symbol" ? { name: target.name, value: value! } : undefined;
}

/** Reads the `speaker` or `from` tag out of code, through variables that are defined only once. */
class Speakers {
  readonly #values = new Map<string, Node | null>();

  constructor(programs: readonly Program[]) {
    for (const { body } of programs) {
      walk(body, (node) => {
        const { name, value } = definitionIn(node) ?? {};
        if (name !== undefined) this.#values.set(name, this.#values.has(name) ? null : value!);
      });
    }
  }

  in(tags: Node, hops = 0): string | undefined {
    const known = this.#resolved(tags);
    if (known.kind === "tuple" || known.kind === "struct") {
      if (hops > 1) return undefined;
      return known.items.map((item) => this.in(item, hops + 1)).findLast(Boolean);
    }
    const [key, value] = operandsOf(known, "_:_") ?? [];
    if (!key || !["speaker", "from"].includes(literalString(key) ?? "")) return undefined;
    const name = this.#resolved(value!);
    if (name.kind === "string" || name.kind === "text" || name.kind === "translatable") {
      return writeWording(piecesOf(name));
    }
    return value!.kind === "name" ? `{${value!.name}}` : "";
  }

  #resolved(node: Node): Node {
    for (let hops = 0; hops < MOST_HOPS && node.kind === "name"; hops++) {
      node = this.#values.get(node.name) ?? node;
    }
    return node;
  }
}

/** In the order of a template. Like `walk`, it keeps its own stack. */
function translatablesIn(program: Program, speakers: Speakers): [Unit["node"], Surroundings][] {
  const found: [Unit["node"], Surroundings][] = [];
  const top = { speaker: "", definition: "", inTranslation: false, line: { speaker: "" } };
  const pending: [Node, Surroundings, isAttached?: boolean][] = [[program.body, top]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [node, given, isAttached] = next;
    const around = isAttached ? { ...given, speaker: given.line.speaker } : given;
    if (node.kind === "text" || node.kind === "translatable") {
      found.push([node, around]);
    } else if (isAttachedBlock(node)) {
      around.line.speaker = around.speaker;
    } else if (node.kind === "block" && !node.chain) {
      for (const { code, attached } of node.lines.toReversed()) {
        const defined = attached && definitionIn(code)?.name;
        const line = { speaker: around.speaker };
        const inTranslation = around.inTranslation || operandsOf(code, "_->_") !== undefined;
        const inside = { ...around, definition: defined ?? around.definition, inTranslation, line };
        if (attached) pending.push([attached, inside, true]);
        pending.push([code, inside]);
      }
    } else {
      const [tags] = operandsOf(node, "_#_") ?? [];
      const speaker = tags && speakers.in(tags);
      for (const child of children(node).toReversed()) {
        const isTagged = speaker !== undefined && child !== tags;
        pending.push([child, isTagged ? { ...around, speaker } : around]);
      }
    }
  }
  return found;
}

export function unitsOf(programs: readonly Program[]): Unit[] {
  const speakers = new Speakers(programs);
  const counts = new Map<string, number>();
  return programs.flatMap((program) => {
    const lines = translatablesIn(program, speakers).map(([node, around]) => {
      const pieces = piecesOf(node);
      return { node, pieces, original: writeWording(pieces), around };
    });
    return lines.map(({ around: { speaker, definition, inTranslation }, ...line }, index): Unit => {
      const { source, at } = line.node;
      const identity = identityOf(line.pieces);
      const fields = {
        file: source.name,
        in: quoted(definition),
        by: quoted(speaker),
        ...neighbours(lines, index),
      };
      const key = `${writeContext(fields)}\n${identity}`;
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      const context = writeContext({ ...fields, nth: count > 1 ? String(count) : "" });
      const position = source.contextPosition(at);
      return { ...line, identity, speaker, position, context, inTranslation };
    });
  });
}
