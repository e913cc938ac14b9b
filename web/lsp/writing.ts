/** Help while writing: hover, completion and signatures. */
import {
  type CompletionItem,
  CompletionItemKind,
  type Hover,
  type SignatureHelp,
} from "vscode-languageserver";
import {
  completionsAt,
  type Cursor,
  helpFor,
  type Lookout,
  type Offer,
  signaturesAt,
  summaryOf,
} from "../../core/tools/editor/mod.ts";
import { toMarkup, toRange } from "./protocol.ts";
import type { Version } from "./story.ts";
import type { Texts } from "./texts.ts";
import type { Place } from "./workspace.ts";

/** A pool has a definition for each of its storylets. */
const MOST_DEFINITIONS = 5;

export function hover(
  { version, name: file }: Place,
  cursor: Cursor,
  isMarkdown: boolean,
): Hover | null {
  const { index, pageOf } = version;
  const name = index!.nameAt(file, cursor);
  if (name === undefined) {
    const next = { ...cursor, character: cursor.character + 1 };
    const piece = pageOf(file).piecesBefore(next).at(-1);
    const isCode = piece && !["text", "comment", "blank"].includes(piece.kind);
    const type = isCode ? index!.typeAt(file, cursor) : undefined;
    if (type === undefined || type === "unknown") return null;
    return { contents: toMarkup([{ code: [type], words: [] }], isMarkdown) };
  }
  const helps = name.definitions.slice(0, MOST_DEFINITIONS).map((one) =>
    helpFor(one, pageOf, name.type)
  );
  if (helps.length === 0) {
    if (name.type === "unknown" || name.type === "never") return null;
    helps.push({ code: [`${name.name}: ${name.type}`], words: [] });
  }
  return { contents: toMarkup(helps, isMarkdown), range: toRange(pageOf(file), name.location) };
}

const KINDS: Readonly<Record<Offer["kind"], CompletionItemKind>> = {
  variable: CompletionItemKind.Variable,
  parameter: CompletionItemKind.Variable,
  function: CompletionItemKind.Function,
  case: CompletionItemKind.EnumMember,
  scene: CompletionItemKind.Module,
  pool: CompletionItemKind.Module,
  once: CompletionItemKind.Reference,
  anchor: CompletionItemKind.Reference,
  speaker: CompletionItemKind.Value,
  tag: CompletionItemKind.Property,
  value: CompletionItemKind.Value,
  file: CompletionItemKind.File,
  module: CompletionItemKind.Module,
};

export function completion(texts: Texts, version: Version, lookout: Lookout): CompletionItem[] {
  const found = completionsAt(lookout, () => texts.filesIn(version.story.plan.root));
  if (found === undefined) return [];
  const range = toRange(lookout.page, found.range);
  return found.offers.map(({ label, kind, text = label, definition }, rank) => ({
    label,
    kind: KINDS[kind],
    detail: definition && (kind === "variable" || kind === "parameter")
      ? definition.type
      : definition?.signatures[0]?.label ?? kind,
    documentation: definition && summaryOf(definition, version.pageOf) || undefined,
    sortText: String(rank).padStart(5, "0"),
    textEdit: { range, newText: text },
  }));
}

export function signatureHelp(version: Version, lookout: Lookout): SignatureHelp | null {
  const forms = signaturesAt(lookout);
  if (forms.length === 0) return null;
  const signatures = forms.map(({ label, parameters, active, definition }) => ({
    label,
    documentation: summaryOf(definition, version.pageOf) || undefined,
    parameters: parameters.map((label) => ({ label })),
    // One past the last marks none.
    activeParameter: active ?? parameters.length,
  }));
  const activeSignature = Math.max(0, forms.findIndex(({ active }) => active !== undefined));
  const { activeParameter } = signatures[activeSignature];
  return { signatures, activeSignature, activeParameter };
}
