/** A whole file at a glance: its symbols and its colours. */
import {
  type DocumentSymbol,
  type SemanticTokensLegend,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import {
  type Colour,
  colours,
  type Definition,
  type Heading,
  headingsOf,
  isHeading,
} from "../../core/tools/editor/mod.ts";
import { toLink, toPosition, toRange } from "./protocol.ts";
import type { Version } from "./story.ts";
import type { Texts } from "./texts.ts";
import type { Place } from "./workspace.ts";

const SYMBOLS: Readonly<Record<Definition["kind"], SymbolKind>> = {
  variable: SymbolKind.Variable,
  parameter: SymbolKind.Variable,
  function: SymbolKind.Function,
  case: SymbolKind.EnumMember,
  scene: SymbolKind.Module,
  pool: SymbolKind.Namespace,
  once: SymbolKind.Event,
  anchor: SymbolKind.Key,
};

const MOST_FOUND = 1000;

export function symbolTree({ version, name: file }: Place): DocumentSymbol[] {
  const page = version.pageOf(file);
  const toSymbol = ({ name, definition, range, children }: Heading): DocumentSymbol => ({
    name: name.name,
    detail: definition.signatures[0]?.label ??
      (definition.kind === "variable" ? definition.type : definition.kind),
    kind: SYMBOLS[definition.kind],
    range: toRange(page, range),
    selectionRange: toRange(page, name.location),
    children: children.map(toSymbol),
  });
  return headingsOf(page, version.index!.namesIn(file)).map(toSymbol);
}

export function symbolList(texts: Texts, { version, name }: Place): SymbolInformation[] {
  return version.index!.namesIn(name).filter(isHeading).map((one) => ({
    name: one.name,
    kind: SYMBOLS[one.definitions[0].kind],
    location: toLink(texts, version, one.location),
  }));
}

/** The definitions whose names hold each word of `query`, in any case. */
export function searchSymbols(
  texts: Texts,
  versions: readonly Version[],
  query: string,
): SymbolInformation[] {
  const words = query.toLowerCase().split(" ");
  // A file that is in several stories is listed once.
  const places = new Map<string, Place>();
  for (const version of versions) {
    for (const [address, name] of version.names) {
      if (!places.has(address)) places.set(address, { version, name });
    }
  }
  return [...places.values()].flatMap((place) => symbolList(texts, place))
    .filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)))
    .slice(0, MOST_FOUND);
}

/** Only the protocol's own types, which every theme colours. */
export const TYPES: Readonly<Record<Colour["kind"], string>> = {
  comment: "comment",
  string: "string",
  number: "number",
  operator: "operator",
  keyword: "keyword",
  variable: "variable",
  parameter: "parameter",
  function: "function",
  case: "enumMember",
  key: "property",
  speaker: "type",
  scene: "namespace",
  pool: "namespace",
  once: "namespace",
  anchor: "namespace",
};

export const LEGEND: SemanticTokensLegend = {
  tokenTypes: [...new Set(Object.values(TYPES))],
  tokenModifiers: ["declaration", "defaultLibrary"],
};

/** Five numbers for each token, its place counted from the one before. */
export function semanticTokens({ version, name }: Place): number[] {
  const page = version.pageOf(name);
  let last = { line: 0, character: 0 };
  return colours(version.index!, name, page).flatMap((colour) => {
    const [{ line, character }, before] = [toPosition(page, colour), last];
    last = { line, character };
    return [
      line - before.line,
      character - (line === before.line ? before.character : 0),
      colour.length,
      LEGEND.tokenTypes.indexOf(TYPES[colour.kind]),
      (colour.isDefinition ? 1 : 0) | (colour.isBuiltIn ? 2 : 0),
    ];
  });
}
