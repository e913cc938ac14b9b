/** The translatables of a story, each with what a translator needs to know about it. */
import {
  type BlockNode,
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
import { identityOf, type Piece, piecesOf, writeWording } from "./wording.ts";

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
}

type Visit = (node: Unit["node"], around: Surroundings) => void;

/** In the order of a template. */
function visitLines(
  { lines }: BlockNode,
  around: Surroundings,
  speakers: Speakers,
  visit: Visit,
): void {
  for (let index = 0; index < lines.length; index++) {
    const { code, attached } = lines[index];
    if (code.kind === "text" && attached === null) {
      visitText(code, around, speakers, visit);
      continue;
    }
    const inside = {
      tags: around.tags,
      definition: (attached && definitionIn(code)?.symbol.name) ?? around.definition,
      inTranslation: around.inTranslation || operandsOf(code, "_->_") !== undefined,
    };
    const tags = visitCode(code, inside, speakers, visit);
    if (attached) visitLines(attached, withTags(inside, tags), speakers, visit);
  }
}

function visitText(
  node: Unit["node"],
  around: Surroundings,
  speakers: Speakers,
  visit: Visit,
): void {
  const spoken = speakers.spoken(node, around.tags);
  if (spoken === undefined) visit(node, around);
  else visit(spoken[0], withTags(around, spoken[1]));
}

/** Gives the tags around the line's `_`, which its block runs with. Like `walk`, it keeps a stack. */
function visitCode(code: Node, start: Surroundings, speakers: Speakers, visit: Visit): SpeakerTags {
  let blockTags = start.tags;
  const pending = [{ node: code, around: start }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { node, around } = next;
    if (node.kind === "text" || node.kind === "translatable") {
      visitText(node, around, speakers, visit);
    } else if (node.kind === "string" && speakers.plainStrings.has(node)) {
      visit(asTranslatable(node), around);
    } else if (isAttachedBlock(node)) {
      blockTags = around.tags;
    } else {
      const inner = children(node);
      for (let index = inner.length - 1; index >= 0; index--) {
        const child = inner[index];
        if (child.kind === "name" || child.kind === "number") continue;
        const tags = speakers.inside(node, child, around.tags);
        pending.push({ node: child, around: withTags(around, tags) });
      }
    }
  }
  return blockTags;
}

function withTags(around: Surroundings, tags: SpeakerTags): Surroundings {
  const { definition, inTranslation } = around;
  return tags === around.tags ? around : { tags, definition, inTranslation };
}

/** Playing needs the context of repeated lines only, so the others never work theirs out. */
class FileUnit implements Unit {
  declare readonly node: Unit["node"];
  declare readonly pieces: readonly Piece[];
  declare readonly original: string;
  declare readonly identity: string;
  declare readonly speaker: string;
  declare readonly speakerName: string | undefined;
  declare readonly inTranslation: boolean;
  declare readonly hasMarkup: boolean;
  readonly #definition: string;
  readonly #file: FileUnits;
  readonly #index: number;
  #context: string | undefined;

  constructor(node: Unit["node"], around: Surroundings, file: FileUnits) {
    this.node = node;
    this.hasMarkup = file.hasMarkup && (node.kind === "text" || node.code.kind === "text");
    this.pieces = piecesOf(node, this.hasMarkup);
    this.original = writeWording(this.pieces);
    this.identity = this.original.includes("{") ? identityOf(this.pieces) : this.original;
    const { shown, name } = speakerIn(around.tags);
    this.speaker = shown;
    this.speakerName = name;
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
    visitLines(
      program.body,
      { tags: {}, definition: "", inTranslation: false },
      speakers,
      (node, around) => file.units.push(new FileUnit(node, around, file)),
    );
    return file.units;
  });
}
