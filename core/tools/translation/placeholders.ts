/** Whether a translation and its `{…}` are sound, and what to show if they are not. */
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { closest } from "../../hints/suggest.ts";
import { ALL, COMMON_MODULES, MODULES } from "../../library/modules/registry.ts";
import { type Language, libraryNames } from "../../library/library.ts";
import type { Node, Program } from "../../syntax/ast.ts";
import { literalString, operandsOf } from "../../syntax/forms.ts";
import { printCode } from "../../syntax/print.ts";
import { walk } from "../../syntax/walk.ts";
import { Resolver } from "../project/resolver.ts";
import { damageIn, mayBeDamaged } from "./damage.ts";
import type { TranslationEntry } from "./entry.ts";
import { hasLoneStar } from "./stars.ts";
import { withPlainCode } from "./typography.ts";
import type { Unit } from "./units.ts";
import { isPlaceholder, onlyWords, type Piece, type Placeholder, readWording } from "./wording.ts";

export interface Finding extends Problem {
  /** The span to underline in the translation. */
  readonly at: number;
  readonly end: number;
}

export interface Verdict {
  /** What to show; nothing if the original has to be. */
  readonly pieces: readonly Piece[] | undefined;
  /** A `{…}` that would fail, or letters that are damaged. */
  readonly fault?: Finding;
  /** A difference from the original, which may be intended. */
  readonly difference?: Finding;
}

/** A line of the story, or an entry's own original where the story is not at hand. */
export type Original =
  & Pick<Unit, "pieces" | "original">
  & Partial<Pick<Unit, "node" | "hasMarkup">>;

export const isIntended = ({ comment = "" }: TranslationEntry): boolean =>
  /\bintended\b/i.test(comment);

const MAY_BE_CODE = /^$|[{*]/;
const BRACE_HINT = "for a brace that is only text, write `{{`";

function namesIn(code: Node): { used: Set<string>; declared: Set<string> } {
  const names = { used: new Set<string>(), declared: new Set<string>() };
  walk(code, (node) => {
    if (node.kind === "name") names.used.add(node.name);
    if (node.kind === "symbol") names.declared.add(node.name);
    if (node.kind === "function") {
      for (const { name } of node.parameters) names.declared.add(name);
    }
  });
  return names;
}

/** What a placeholder does, without the words inside it, which are there to be translated. */
function gistOf({ code }: Placeholder): string {
  const marks = new Set<string>();
  walk(code, (node) => {
    // Pairs come and go with the plural forms that a language has.
    if (node.kind === "name" && node.name !== "_:_") marks.add(node.name);
    if (node.kind === "number") marks.add(String(node.value));
    const [, field] = operandsOf(node, "_._") ?? [];
    if (field) marks.add(`.${literalString(field) ?? ""}`);
    const [tags] = operandsOf(node, "_#_") ?? [];
    if (tags) marks.add(printCode(tags));
  });
  return [...marks].sort().join("\n");
}

/** The placeholders of `pieces` that `others` has nothing like. */
function absent(pieces: readonly Piece[], others: readonly Piece[]): Placeholder[] {
  const present = new Set(others.filter(isPlaceholder).map(gistOf));
  return pieces.filter(isPlaceholder).filter((piece) => !present.has(gistOf(piece)));
}

/** The usual case, which needs no look at the code. */
function haveSamePlaceholders(a: readonly Piece[], b: readonly Piece[]): boolean {
  let next = 0;
  const nextOfB = (): Placeholder | undefined => {
    while (next < b.length && !isPlaceholder(b[next])) next++;
    return b[next++] as Placeholder | undefined;
  };
  return a.every((piece) => !isPlaceholder(piece) || piece.written === nextOfB()?.written) &&
    nextOfB() === undefined;
}

function listed(placeholders: readonly Placeholder[]): string {
  return [...new Set(placeholders.map(({ written }) => `\`${written}\``))].join(", ");
}

function differenceOf(lost: Placeholder[], added: Placeholder[], end: number): Finding | undefined {
  const claims = [
    lost.length > 0 ? `lacks ${listed(lost)}` : "",
    added.length > 0 ? `has ${listed(added)}, which the original does not` : "",
  ].filter(Boolean);
  if (claims.length === 0) return undefined;
  return {
    code: "placeholders-differ",
    message: `This translation ${claims.join(", and ")}.`,
    hint: "if that is meant, write `intended` in the entry's comment",
    ...added.length > 0 ? spanOf(added[0]) : { at: 0, end },
  };
}

function spanOf({ at, written }: Placeholder): { at: number; end: number } {
  return { at, end: at + written.length };
}

function unpairedStars(
  { node, pieces }: Original,
  translated: readonly Piece[],
  translation: string,
): Finding | undefined {
  const at = translation.search(/(?<!\\)\*/);
  const text = node?.kind === "translatable" ? node.code : node;
  if (at < 0 || text?.kind !== "text") return undefined;
  if (!hasLoneStar(translated, text) || hasLoneStar(pieces, text)) return undefined;
  return {
    code: "unpaired-stars",
    message: "The stars of this translation do not pair up, so players would see one.",
    hint: "a star touches its words, as in `*so*`; for the sign itself, write `\\*`",
    at,
    end: translation.lastIndexOf("*") + 1,
  };
}

export class PlaceholderCheck {
  readonly #programs: readonly Program[];
  readonly #options: { readonly language?: Language };
  #known: Set<string> | undefined;

  constructor(programs: readonly Program[], options: { readonly language?: Language }) {
    this.#options = options;
    this.#programs = programs;
  }

  get #languages(): readonly Language[] {
    const { language } = this.#options;
    return language ? [language] : ["enUS", "frFR"];
  }

  /** The word `intended` in the entry's comment accepts all but faulty braces. */
  judge(line: Original, entry: TranslationEntry): Verdict {
    const { translation } = entry;
    // Most lines are words alone, with nothing in them that could be at fault.
    const isPlain = onlyWords(line.pieces) !== undefined && !MAY_BE_CODE.test(translation);
    if (isPlain && !mayBeDamaged(translation)) return { pieces: [translation] };
    const verdict = this.#judgeAsMeant(line.pieces, translation);
    if (isIntended(entry)) return { ...verdict, difference: undefined };
    const damage = damageIn(line.original, translation);
    if (damage) {
      const { isLegible, ...fault } = damage;
      return { pieces: isLegible ? verdict.pieces : undefined, fault };
    }
    if (verdict.fault || verdict.difference) return verdict;
    const { pieces } = verdict;
    return line.hasMarkup
      ? { pieces, difference: unpairedStars(line, pieces!, translation) }
      : verdict;
  }

  /** Curly quotes and full-width signs count as plain ones, where only that makes sound code. */
  #judgeAsMeant(original: readonly Piece[], translation: string): Verdict {
    const typed = this.#judgeCode(original, translation);
    const plain = typed.fault || typed.difference ? withPlainCode(translation) : translation;
    if (plain === translation) return typed;
    const meant = this.#judgeCode(original, plain);
    if (meant.fault) return typed.pieces && !original.some(isPlaceholder) ? typed : meant;
    return typed.fault || !meant.difference ? meant : typed;
  }

  /** Faulty braces are shown as they were typed, unless the line would then lack a value. */
  #judgeCode(original: readonly Piece[], translation: string): Verdict {
    const { pieces, broken } = readWording(translation);
    if (broken.length === 0 && haveSamePlaceholders(original, pieces)) return { pieces };
    const own = new Set(
      original.filter(isPlaceholder).flatMap(({ code }) => [...namesIn(code).used]),
    );
    const faults: Finding[] = broken.map(({ at, why }) => ({
      code: "broken-placeholder",
      message: `The braces here hold no valid code. ${why}`.trim(),
      hint: BRACE_HINT,
      at,
      end: at + 1,
    }));
    const shown = pieces.map((piece) => {
      const fault = isPlaceholder(piece) && this.#unknownName(piece, own);
      if (!fault) return piece;
      faults.push(fault);
      return (piece as Placeholder).written;
    });
    const lost = absent(original, shown);
    if (faults.length > 0) return { pieces: lost.length > 0 ? undefined : shown, fault: faults[0] };
    return { pieces, difference: differenceOf(lost, absent(pieces, original), translation.length) };
  }

  #unknownName(placeholder: Placeholder, own: ReadonlySet<string>): Finding | undefined {
    const { used, declared } = namesIn(placeholder.code);
    // Alone between braces, `nom` or `type` is a translated variable, not the library's function.
    const isStandard = (name: string): boolean =>
      placeholder.code.kind !== "name" &&
      this.#languages.some((each) => libraryNames(each).has(name));
    const name = [...used].find((name) =>
      !own.has(name) && !declared.has(name) && !isStandard(name) &&
      !(this.#known ??= this.#allNames()).has(name)
    );
    if (name === undefined) return undefined;
    const words = [...own].filter((candidate) => !candidate.includes("_"));
    const guess = closest(name, words) ?? (words.length === 1 ? words[0] : undefined);
    return {
      code: "unknown-placeholder",
      message: `The story has nothing named \`${name}\`.`,
      hint: guess ? `names in braces are not translated: did you mean \`${guess}\`?` : BRACE_HINT,
      ...spanOf(placeholder),
    };
  }

  /** A name that the story merely uses counts too, since the game may define it. */
  #allNames(): Set<string> {
    const names = new Resolver(this.#programs);
    const loaded = names.mentionsOf("load").map(({ call }) => call && names.meaningOf(call));
    const named = loaded.flatMap((each) => each?.kind === "module" ? each.path : []);
    const paths = named.includes(ALL) ? [...COMMON_MODULES.keys(), ...named] : named;
    return new Set([
      ...this.#programs.flatMap(({ declared, body }) => [...declared, ...namesIn(body).used]),
      ...paths.flatMap((path) => [...MODULES.get(path)?.keys() ?? []]),
    ]);
  }
}

/** Whether there is anything to translate, in the text itself or inside its placeholders. */
export function hasWords(pieces: readonly Piece[]): boolean {
  const isWord = (part: unknown): boolean => typeof part === "string" && /\p{L}/u.test(part);
  return pieces.some((piece) => {
    if (!isPlaceholder(piece)) return isWord(piece);
    let found = false;
    const keys = new Set<Node | undefined>();
    walk(piece.code, (node) => {
      keys.add(operandsOf(node, "_._")?.[1]).add(operandsOf(node, "_#_")?.[0]);
      if (keys.has(node)) return false;
      if (node.kind === "string" || node.kind === "text") found ||= node.parts.some(isWord);
    });
    return found;
  });
}
