/** The translatables of a story, each with what a translator needs to know about it. */
import {
  isAttachedBlock,
  type Node,
  type Program,
  type TextNode,
  type TranslatableNode,
  unquoted,
} from "../../syntax/ast.ts";
import { children, walk } from "../../syntax/walk.ts";
import { neighbours, quoted, writeContext } from "./context.ts";
import { groupBy } from "./groups.ts";
import { literalString } from "../project/reached_files.ts";
import { identityOf, isPlaceholder, type Piece, piecesOf, writeWording } from "./wording.ts";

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
  const [left, right] = node.args.map(unquoted);
  return [left, right];
}

function definitionIn(node: Node): { name: string; value: Node } | undefined {
  const [target, value] = operandsOf(node, "_=_") ?? [];
  return target?.kind === "symbol" ? { name: target.name, value: value! } : undefined;
}

/** Reads the `speaker` or `from` tag out of code, through variables that are defined only once. */
class Speakers {
  readonly #programs: readonly Program[];
  #values: Map<string, Node | null> | undefined;

  constructor(programs: readonly Program[]) {
    this.#programs = programs;
  }

  #definitions(): Map<string, Node | null> {
    const values = new Map<string, Node | null>();
    for (const { body } of this.#programs) {
      walk(body, (node) => {
        const { name, value } = definitionIn(node) ?? {};
        if (name !== undefined) values.set(name, values.has(name) ? null : value!);
      });
    }
    return values;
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
      node = (this.#values ??= this.#definitions()).get(node.name) ?? node;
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

/** Playing needs the context of repeated lines only, so the others never work theirs out. */
class FileUnit implements Unit {
  readonly node: Unit["node"];
  readonly pieces: readonly Piece[];
  readonly original: string;
  readonly identity: string;
  readonly speaker: string;
  readonly inTranslation: boolean;
  readonly #definition: string;
  readonly #file: FileUnits;
  readonly #index: number;
  #context: string | undefined;

  constructor(node: Unit["node"], around: Surroundings, file: FileUnits) {
    this.node = node;
    this.pieces = piecesOf(node);
    this.original = writeWording(this.pieces);
    this.identity = this.pieces.some(isPlaceholder) ? identityOf(this.pieces) : this.original;
    this.speaker = around.speaker;
    this.inTranslation = around.inTranslation;
    this.#definition = around.definition;
    this.#file = file;
    this.#index = file.units.length;
  }

  get position(): string {
    return this.node.source.contextPosition(this.node.at);
  }

  get context(): string {
    if (this.#context === undefined) this.#placeOccurrences();
    return this.#context!;
  }

  #placeOccurrences(): void {
    const file = this.#file;
    file.byIdentity ??= groupBy(file.units, ({ identity }) => identity);
    const counts = new Map<string, number>();
    for (const unit of file.byIdentity.get(this.identity)!) {
      const fields = {
        file: unit.node.source.name,
        in: quoted(unit.#definition),
        by: quoted(unit.speaker),
        ...neighbours(file.units, unit.#index),
      };
      const context = writeContext(fields);
      const count = (counts.get(context) ?? 0) + 1;
      counts.set(context, count);
      unit.#context = count > 1 ? writeContext({ ...fields, nth: String(count) }) : context;
    }
  }
}

interface FileUnits {
  readonly units: FileUnit[];
  byIdentity?: Map<string, FileUnit[]>;
}

export function unitsOf(programs: readonly Program[]): Unit[] {
  const speakers = new Speakers(programs);
  return programs.flatMap((program) => {
    const file: FileUnits = { units: [] };
    for (const [node, around] of translatablesIn(program, speakers)) {
      file.units.push(new FileUnit(node, around, file));
    }
    return file.units;
  });
}
