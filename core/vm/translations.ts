/** Keeping translations, and finding the one that applies to a text. */
import { foldedPath } from "../files/spelling.ts";
import { type BlockNode, isAttachedBlock, type Node, type Program } from "../syntax/ast.ts";
import { literalString, literalWords, operandsOf } from "../syntax/forms.ts";
import { PlainEntry } from "../syntax/plain_entries.ts";
import { printCode } from "../syntax/print.ts";
import type { Source } from "../syntax/source.ts";
import { contextOf } from "../syntax/template.ts";
import type { Branch, Translation } from "./branch.ts";
import { Code } from "./compiler/code.ts";
import { intern } from "./compiler/names.ts";
import type { TextSite } from "./compiler/text_site.ts";

/** The tags that tie a translation to one place, or to one file. */
export interface Context {
  readonly source?: string;
  readonly file?: string;
}

/** A translation's key is this, in any spelling of the paths, and then its original as it prints. */
const keyStart = ({ source, file }: Context): string => foldedPath(JSON.stringify([source, file]));

const ANYWHERE = keyStart({});
const START_WITH_PLACE = /^\["(?:[^"\\]|\\.)*",(?:null|"(?:[^"\\]|\\.)*")\]/;

export function storeTranslation(key: string, translation: Translation, branch: Branch): void {
  const { runtime } = branch;
  runtime.hasTranslations = true;
  if (!key.startsWith(ANYWHERE)) {
    const start = START_WITH_PLACE.exec(key)?.[0];
    runtime.translatesByFile ||= !start?.endsWith(",null]");
    if (start !== undefined) runtime.translatedByPlace.add(key.slice(start.length));
  }
  branch.translations.set(key, translation);
}

/** What `original -> translated` does. */
export function addTranslation(
  original: Node,
  translated: Code,
  attached: Code | null,
  context: Context,
  branch: Branch,
): void {
  if (original.kind === "translatable") {
    const [from, to] = [original, translated.node].map(literalWords);
    if (from && to) branch.runtime.untranslated.set(to, from);
  }
  const translation = { code: translated, attached, source: translated.node.source };
  storeTranslation(keyStart(context) + printCode(original), translation, branch);
}

const fileStarts = new WeakMap<Source, string>();
const fileOf = (place: string): string => place.slice(0, place.indexOf(":"));

/** The best of those that apply to `site`. */
export function translationOf(site: TextSite, branch: Branch): Translation | undefined {
  const { translations, runtime } = branch;
  const { node, code } = site;
  if (runtime.translatedByPlace.has(code)) {
    const source = contextOf(node);
    const inFile = runtime.translatesByFile
      ? translations.get(keyStart({ source, file: fileOf(source) }) + code)
      : undefined;
    const found = inFile ?? translations.get(keyStart({ source }) + code);
    if (found !== undefined) return found;
  }
  if (!runtime.translatesByFile) return translations.get(ANYWHERE + code);
  let start = fileStarts.get(node.source);
  if (start === undefined) {
    fileStarts.set(node.source, start = keyStart({ file: fileOf(contextOf(node)) }));
  }
  return translations.get(start + code) ?? translations.get(ANYWHERE + code);
}

/** An escape, code, a speaker or markup. */
const MORE_THAN_WORDS = /[\\{:：*]/;

class PlainTranslation implements Translation {
  declare readonly attached: null;
  readonly #entry: PlainEntry;
  #code: Code | null = null;

  constructor(entry: PlainEntry) {
    this.attached = null;
    this.#entry = entry;
  }

  get source(): Source {
    return this.#entry.source;
  }

  get words(): string | undefined {
    const { written } = this.#entry;
    return written === "" || MORE_THAN_WORDS.test(written) ? undefined : written;
  }

  get code(): Code {
    return this.#code ??= new Code(this.#entry.readTranslation());
  }
}

const OPERATORS = ["_->_", "_#_", "_:_"].map(intern);

/** Nothing unless `tags` is one literal tag of a translation's. */
function withTag(context: Context, tags: Node): Context | undefined {
  const [key, value] = operandsOf(tags, "_:_") ?? [];
  const [name, text] = [literalString(key), literalString(value)];
  if (text === undefined || (name !== "source" && name !== "file")) return undefined;
  return name === "file" ? { ...context, file: text } : { ...context, source: text };
}

/**
 * Adds the translations of a program that holds nothing else, with no need to compile it. False if
 * it has to be run after all, which will add again whatever was added here.
 */
export function addAllTranslations({ body }: Program, branch: Branch): boolean {
  const { uncontested, trace } = branch.runtime;
  const isUsual = trace === null && OPERATORS.every(({ slot }) => uncontested[slot] !== undefined);
  return isUsual && addLines(body, {}, branch);
}

function addLines({ lines }: BlockNode, context: Context, branch: Branch): boolean {
  let start: string | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    if (line instanceof PlainEntry && line.attached === null) {
      const own = line.place === undefined
        ? start ??= keyStart(context)
        : keyStart({ source: line.place, file: context.file });
      storeTranslation(own + line.original, new PlainTranslation(line), branch);
    } else if (!addLine(line.code, line.attached, context, branch)) return false;
  }
  return true;
}

function addLine(code: Node, block: BlockNode | null, context: Context, branch: Branch): boolean {
  const [tags, tagged] = operandsOf(code, "_#_") ?? [];
  if (tags !== undefined) {
    const inner = withTag(context, tags);
    if (inner === undefined) return false;
    return block !== null && isAttachedBlock(tagged!)
      ? addLines(block, inner, branch)
      : addLine(tagged!, block, inner, branch);
  }
  if (block !== null) return false;
  if (code.kind === "block") return addLines(code, context, branch);
  const [original, translated] = operandsOf(code, "_->_") ?? [];
  // Called by its name, the operator gets values.
  if (code.kind !== "call" || !original || code.args.some(({ kind }) => kind !== "quote")) {
    return false;
  }
  addTranslation(original, new Code(translated!), null, context, branch);
  return true;
}
