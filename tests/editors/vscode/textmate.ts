/** Runs the grammar as VS Code does, and compares what it finds with the parser's tokens. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tokenize } from "../../../core/syntax/tokens.ts";
import { GRAMMAR, SCOPE } from "../../../editors/vscode/language/grammar.ts";

const require = createRequire(import.meta.url);
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: () => Promise.resolve(JSON.parse(JSON.stringify(GRAMMAR))),
}).loadGrammar(SCOPE);

/** Each piece of `code`, line breaks included, with its innermost scope. */
export function scopesOf(code) {
  let state = textmate.INITIAL;
  return code.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const pieces = tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scopes,
    }));
    return [...pieces, { text: "\n", scopes: [SCOPE] }];
  });
}

/** The parser's kind of token for each scope. The first that fits counts. */
const KINDS = Object.entries({
  "comment": "comment",
  "string.unquoted.prose": "text",
  "keyword.control.bar": "text",
  "string.quoted": "string",
  "punctuation.definition.template-expression": "interpolation",
  "punctuation.section.begin": "open",
  "punctuation.section.end": "close",
  "constant.numeric": "number",
  "storage.type": "symbol",
  "variable.other.definition": "symbol",
  "entity.name.function.definition": "symbol",
  "entity.name.tag.anchor": "anchor",
  "keyword.operator": "operator",
  "keyword.control.operator": "operator",
  "keyword.control": "name",
  "constant.language": "name",
  "entity.name.function": "name",
  "variable.other": "name",
});

function kindOf(scopes) {
  const scope = scopes.findLast((scope) => !scope.startsWith("constant.character.escape"));
  return KINDS.find(([start]) => scope.startsWith(start))?.[1] ?? "blank";
}

/** The first character to which the grammar and the parser give different kinds, if any. */
export function disagreement(code) {
  const tokens = tokenize(code);
  const text = tokens.map((token) => token.text).join("");
  const expected = tokens.flatMap(({ text, kind }) => Array(text.length).fill(kind));
  const found = scopesOf(text).flatMap(({ text, scopes }) =>
    Array(text.length).fill(kindOf(scopes))
  );
  const at = expected.findIndex((kind, at) => kind !== found[at] && !" \t\n".includes(text[at]));
  if (at < 0) return undefined;
  const start = text.lastIndexOf("\n", at) + 1;
  const marked = `${text.slice(start, at)}‸${text.slice(at).split("\n")[0]}`;
  return `${marked.trim()}: ${expected[at]} to the parser, ${found[at]} to the grammar`;
}
