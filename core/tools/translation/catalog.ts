/** A story's lines for translators, and all that is done with a translation of them. */
import { foldedPath } from "../../files/spelling.ts";
import type { LineIds } from "../../api/types.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Language } from "../../library/library.ts";
import type { Program } from "../../syntax/ast.ts";
import { parse } from "../../syntax/parse.ts";
import { printCode } from "../../syntax/print.ts";
import { contextOf } from "../../syntax/template.ts";
import { type Rendering, TranslationCode } from "./code.ts";
import type { TranslationEntry, UpdatedEntry } from "./entry.ts";
import { untranslatableIn } from "../project/string_flow.ts";
import { isTranslated, matchEntries } from "./matching.ts";
import { type Original, PlaceholderCheck } from "./placeholders.ts";
import { atFinding, atRetyped, statusOf, type TranslationStatus } from "./status.ts";
import { readTemplate, type TemplateEntry } from "./template_reading.ts";
import { unhandled, writeTemplate } from "./template_writing.ts";
import { isListed, type Unit, unitsOf } from "./units.ts";
import { retyped, updatedEntries } from "./update.ts";
import { identityOf, readWording } from "./wording.ts";

/**
 * Everything that a story has to translate. A translation is either a list of entries, as kept in
 * a table or a gettext file, or a template: Anselme code made of `original -> translation` lines.
 */
export class Catalog {
  readonly #story: readonly Program[];
  readonly #programs: readonly Program[];
  /** Its `language` is only read when it is needed, as it may be costly to tell. */
  readonly #options: { readonly language?: Language };
  readonly #units: readonly Unit[];
  readonly #lineIds: LineIds | undefined;
  readonly #listed: readonly Unit[];

  /**
   * `helpers`, such as a host script, are not translated, but `{…}` may use their names, and those
   * of the standard library in `language`, or in any if none is given.
   */
  constructor(
    story: readonly Program[],
    helpers: readonly Program[] = [],
    options: { language?: Language; lineIds?: LineIds } = {},
  ) {
    this.#options = options;
    this.#lineIds = options.lineIds;
    this.#story = eachFileOnce(story);
    this.#programs = [...story, ...helpers];
    this.#units = unitsOf(this.#story);
    this.#listed = this.#units.filter(isListed);
  }

  /** An entry for each line, with what `old` has for it; then the rest of `old`, as obsolete. */
  entries<Entry extends TranslationEntry>(old: readonly Entry[] = []): UpdatedEntry<Entry>[] {
    return updatedEntries(this.#listed, old, this.#lineIds);
  }

  /** The same as a template, which keeps all the translations, comments and code of `old`. */
  template(old: Program = parse("")): string {
    return writeTemplate(this.#units, readTemplate(old));
  }

  /** `file` names the translation in diagnostics. */
  status(translation: readonly TranslationEntry[] | Program, file: string): TranslationStatus {
    const { total, finished, diagnostics } = this.#statusOfEntries(translation, file);
    const strings = untranslatableIn(this.#story);
    return { total: total + strings.length, finished, diagnostics: [...diagnostics, ...strings] };
  }

  #statusOfEntries(
    translation: readonly TranslationEntry[] | Program,
    file: string,
  ): TranslationStatus {
    if (!("body" in translation)) {
      return statusOf(
        this.#listed,
        translation,
        file,
        new PlaceholderCheck(this.#programs, this.#options),
      );
    }
    const template = readTemplate(translation);
    const check = new PlaceholderCheck([...this.#programs, {
      ...translation,
      body: parse("").body,
    }], this.#options);
    return statusOf(unhandled(this.#units, template), template.entries, file, check, applies);
  }

  /**
   * The finished entries as code to evaluate before the story runs. It fits the story as it is
   * now. A faulty entry gives a warning, and does no harm to the others. `isUsed` is false if
   * the story would be played as it is written.
   */
  code(
    entries: readonly TranslationEntry[],
    file: string,
  ): { code: string; warnings: Diagnostic[]; isUsed: boolean } {
    const check = new PlaceholderCheck(this.#programs, this.#options);
    const warnings: Diagnostic[] = [];
    const live = entries.map((entry, index) =>
      (entry.line ? entry : { ...entry, line: index + 1 }) as TranslationEntry & { line: number }
    ).filter(({ obsolete }) => !obsolete);
    const render = (entry: typeof live[0], original: Original): Rendering | undefined => {
      if (entry.review || !isTranslated(entry)) return undefined;
      const { pieces, difference, fault = difference } = check.judge(original, entry);
      if (fault) {
        const notes = [pieces ? "It is used all the same." : "The original is shown instead."];
        warnings.push(atFinding({ ...fault, notes }, entry, file));
      }
      return pieces && { pieces, line: entry.line };
    };

    const matches = matchEntries(this.#listed, live);
    for (const [unit, { entry, borrowed }] of retyped(this.#listed, live, matches)) {
      // Another occurrence's translation is no better than none.
      matches.delete(unit);
      if (!borrowed) warnings.push(atRetyped(unit, entry, file));
    }
    const renderings = new Map<Unit, Rendering>();
    // An entry that serves several lines is judged once.
    const served = new Map<TranslationEntry, Rendering | null>();
    matches.forEach(({ entry }, unit) => {
      let rendering = served.get(entry);
      if (rendering === undefined) served.set(entry, rendering = render(entry, unit) ?? null);
      if (rendering) renderings.set(unit, rendering);
    });
    const code = new TranslationCode();
    code.translate(this.#listed, renderings);

    let seen: Set<string> | undefined;
    for (const entry of served.size < live.length ? live : []) {
      if (served.has(entry)) continue;
      seen ??= new Set(this.#listed.map(({ identity }) => identity));
      const { pieces } = readWording(entry.original);
      const rendering = seen.has(identityOf(pieces))
        ? undefined
        : render(entry, { ...entry, pieces });
      if (rendering) code.translateUnseen(pieces, rendering);
    }
    const text = code.toString();
    // Without the story at hand, any entry may be for one of its lines.
    const isUsed = this.#listed.length > 0 ? renderings.size > 0 : text.trim() !== "";
    return { code: text, warnings: warnings.sort((a, b) => a.line - b.line), isUsed };
  }
}

/** A file may be reached by two spellings of its path, which share their translations. */
function eachFileOnce(programs: readonly Program[]): Program[] {
  const texts = new Map<string, string>();
  return programs.filter(({ source: { name, text } }) => {
    const isNew = texts.get(foldedPath(name)) !== text;
    texts.set(foldedPath(name), text);
    return isNew;
  });
}

function applies({ tags: { file, source }, printed }: TemplateEntry, { node }: Unit): boolean {
  const context = foldedPath(contextOf(node));
  return printed === printCode(node) && foldedPath(source ?? context) === context &&
    (file === undefined || context.startsWith(`${foldedPath(file)}:`));
}
