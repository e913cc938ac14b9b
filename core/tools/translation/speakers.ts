/** Who says a line, as far as its tags tell without running the story. */
import type { Node, Program, TextNode } from "../../syntax/ast.ts";
import { argumentFor, literalString, literalWords, operandsOf } from "../../syntax/forms.ts";
import { speechIn, wordsOfAsk } from "../../syntax/prose.ts";
import { Constants, DEEPEST } from "./constants.ts";
import { piecesOf, writeWording } from "./wording.ts";

export interface Speaker {
  /** For people to read: a name, `{variable}`, or nothing. */
  readonly shown: string;
  /** What a line's ID is made from; absent if that is only known when the story runs. */
  readonly name?: string;
}

/** What is known of the tags around a line. */
export interface SpeakerTags {
  readonly speaker?: Speaker;
  readonly from?: Speaker;
}

const NOBODY: Speaker = { shown: "", name: "" };
/** The kinds of tag that have no key. */
const KEYLESS = ["string", "number", "nil", "anchor", "symbol", "text", "translatable"];

export function speakerIn({ speaker, from }: SpeakerTags): Speaker {
  return speaker ?? from ?? NOBODY;
}

const uncertain = (tags: SpeakerTags): SpeakerTags => ({
  speaker: { shown: speakerIn(tags).shown },
});

export class Speakers {
  readonly #constants: Constants;
  /** Whether the story gives a speaker to texts that are written elsewhere, with `tag`. */
  readonly #retags: boolean;
  /** By name, the tags of each `cast`. */
  readonly #cast = new Map<string, SpeakerTags>();
  /** The strings in `cast`, `ask` and `image` that are translated though they have no `%`. */
  readonly plainStrings: Set<Node> = new Set();
  /** Whether the story calls `markup` anywhere. */
  readonly hasMarkup: boolean;

  constructor(programs: readonly Program[]) {
    this.#constants = new Constants(programs);
    this.#retags = this.#constants.names.mentionsOf("tag").some(({ call }) =>
      call?.args.length === 2 && call.args[0].kind !== "text" &&
      speakerIn(this.#add({}, call.args[1])) !== NOBODY
    );
    const { names } = this.#constants;
    this.hasMarkup = names.mentionsOf("markup").some(({ call }) =>
      call && names.called(call)?.name === "markup"
    );
    for (const { call } of names.mentionsOf("cast")) {
      if (call === undefined || names.called(call)?.name !== "cast") continue;
      const [given, tags] = call.args;
      const known = given && this.#constants.valueOf(given);
      const name = known && "at" in known ? literalWords(known) : undefined;
      if (name === undefined) continue;
      const own = { speaker: { shown: name, name } };
      this.#cast.set(name, tags ? { speaker: this.#add(own, tags).speaker } : own);
      if (given.kind === "string") this.plainStrings.add(given);
    }
    for (const { call } of names.mentionsOf("image")) {
      const alt = call && names.called(call)?.name === "image" && argumentFor(call, "alt", 1);
      if (alt && alt.kind === "string") this.plainStrings.add(alt);
    }
    for (const { call } of names.mentionsOf("ask")) {
      if (call === undefined || names.called(call)?.name !== "ask") continue;
      for (const words of wordsOfAsk(call)) {
        if (words?.kind === "string") this.plainStrings.add(words);
      }
    }
  }

  /** A line of someone in the cast: its literal without the name, and its tags with the speaker. */
  spoken(node: Node, tags: SpeakerTags): [TextNode, SpeakerTags] | undefined {
    const speech = this.#cast.size === 0 ? null : speechIn(node);
    const own = speech && this.#cast.get(speech.speaker);
    return own ? [speech.node, { ...tags, ...own }] : undefined;
  }

  /** The tags of `child`, which is directly inside `node`. */
  inside(node: Node, child: Node, tags: SpeakerTags): SpeakerTags {
    if (node.kind !== "call") return tags;
    const added = operandsOf(node, "_#_")?.[0];
    if (added) return child === node.args[1] ? this.#add(tags, added) : tags;
    if (child.kind !== "text" && child.kind !== "translatable") return tags;
    if (node.args.length !== 2 && !this.#retags) return tags;
    const called = this.#constants.names.called(node)?.name;
    if (called === "tag" && node.args.length === 2) return this.#add(tags, node.args[1]);
    return this.#retags && (called === undefined || called === "_=_") ? uncertain(tags) : tags;
  }

  #add(tags: SpeakerTags, added: Node, depth = 0): SpeakerTags {
    const known = depth < DEEPEST ? this.#constants.valueOf(added) : undefined;
    if (known && KEYLESS.includes(known.kind)) return tags;
    if (known?.kind === "tuple" || known?.kind === "struct") {
      return known.items.reduce((all, item) => this.#add(all, item, depth + 1), tags);
    }
    const [left, value] = (known?.kind === "call" && operandsOf(known, "_:_")) || [];
    const key = literalString(left);
    if (key === "speaker" || key === "from") return { ...tags, [key]: this.#speaker(value!) };
    return key === undefined ? uncertain(tags) : tags;
  }

  #speaker(value: Node): Speaker | undefined {
    const known = this.#constants.valueOf(value);
    if (known?.kind === "nil") return undefined;
    if (known?.kind === "number") return { shown: String(known.value), name: String(known.value) };
    if (known?.kind === "string" || known?.kind === "text" || known?.kind === "translatable") {
      return { shown: writeWording(piecesOf(known)), name: literalWords(known) };
    }
    return { shown: value.kind === "name" ? `{${value.name}}` : "" };
  }
}
