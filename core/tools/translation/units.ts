/** The translatables of a story, each with what a translator needs to know about it. */
import {
  isAttachedBlock,
  type Node,
  type Program,
  type TextNode,
  type TranslatableNode,
} from "../../syntax/ast.ts";
import { definitionIn, operandsOf } from "../../syntax/forms.ts";
import { asTranslatable } from "../../syntax/prose.ts";
import { children } from "../../syntax/walk.ts";
import { neighbours, quoted, writeContext } from "./context.ts";
import { groupBy } from "../groups.ts";
import { speakerIn, Speakers, type SpeakerTags } from "./speakers.ts";
import { identityOf, isPlaceholder, type Piece, piecesOf, writeWording } from "./wording.ts";

export interface Unit {
  readonly node: TextNode | TranslatableNode;
  readonly pieces: readonly Piece[];
  readonly original: string;
  /** The same for every occurrence of a line. */
  readonly identity: string;
  readonly speaker: string;
  /** Empty for nobody, and absent if it is only known when the story runs. */
  readonly speakerName: string | undefined;
  readonly position: string;
  /** Different for every occurrence of a line. */
  readonly context: string;
  /** Whether it is a side of a `->`, as in a translation that the story loads by itself. */
  readonly inTranslation: boolean;
  /** Whether it is a text whose stars may be marks. */
  readonly hasMarkup: boolean;
}

/** An empty text cannot be an entry: gettext reserves it, and in a table it is an empty row. */
export function isListed({ original, inTranslation }: Unit): boolean {
  return original.trim() !== "" && !inTranslation;
}

interface Surroundings {
  readonly tags: SpeakerTags;
  readonly definition: string;
  readonly inTranslation: boolean;
  /** Shared by a line and its attached block, which runs with the tags around the line's `_`. */
  readonly line: { tags: SpeakerTags };
}

/** In the order of a template. Like `walk`, it keeps its own stack. */
function translatablesIn(program: Program, speakers: Speakers): [Unit["node"], Surroundings][] {
  const found: [Unit["node"], Surroundings][] = [];
  const top = { tags: {}, definition: "", inTranslation: false, line: { tags: {} } };
  const pending: [Node, Surroundings, isAttached?: boolean][] = [[program.body, top]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [node, given, isAttached] = next;
    const around = isAttached ? { ...given, tags: given.line.tags } : given;
    if (node.kind === "text" || node.kind === "translatable") {
      const [said, tags] = speakers.spoken(node, around.tags) ?? [node, around.tags];
      found.push([said, said === node ? around : { ...around, tags }]);
    } else if (speakers.plainStrings.has(node)) {
      found.push([asTranslatable(node), around]);
    } else if (isAttachedBlock(node)) {
      around.line.tags = around.tags;
    } else if (node.kind === "block" && !node.chain) {
      for (const { code, attached } of node.lines.toReversed()) {
        const defined = attached && definitionIn(code)?.symbol.name;
        const line = { tags: around.tags };
        const inTranslation = around.inTranslation || operandsOf(code, "_->_") !== undefined;
        const inside = { ...around, definition: defined ?? around.definition, inTranslation, line };
        if (attached) pending.push([attached, inside, true]);
        pending.push([code, inside]);
      }
    } else {
      for (const child of children(node).toReversed()) {
        const tags = speakers.inside(node, child, around.tags);
        pending.push([child, tags === around.tags ? around : { ...around, tags }]);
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
  readonly speakerName: string | undefined;
  readonly inTranslation: boolean;
  readonly hasMarkup: boolean;
  readonly #definition: string;
  readonly #file: FileUnits;
  readonly #index: number;
  #context: string | undefined;

  constructor(node: Unit["node"], around: Surroundings, file: FileUnits) {
    this.node = node;
    this.hasMarkup = file.hasMarkup && (node.kind === "text" || node.code.kind === "text");
    this.pieces = piecesOf(node, this.hasMarkup);
    this.original = writeWording(this.pieces);
    this.identity = this.pieces.some(isPlaceholder) ? identityOf(this.pieces) : this.original;
    ({ shown: this.speaker, name: this.speakerName } = speakerIn(around.tags));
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
  readonly hasMarkup: boolean;
  byIdentity?: Map<string, FileUnit[]>;
}

export function unitsOf(programs: readonly Program[]): Unit[] {
  const speakers = new Speakers(programs);
  return programs.flatMap((program) => {
    const file: FileUnits = { units: [], hasMarkup: speakers.hasMarkup };
    for (const [node, around] of translatablesIn(program, speakers)) {
      file.units.push(new FileUnit(node, around, file));
    }
    return file.units;
  });
}
