/** Colours from the parser's own tokens. Prose is set as in a book, and code as code. */
import { type Extension, RangeSetBuilder, StateEffect, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, ViewPlugin } from "@codemirror/view";
import { type Token, tokenize } from "../../../core/tools/mod.ts";

/** A file of more characters is coloured anew only when the typing pauses. */
const LARGE = 60_000;
const PAUSE_MS = 200;

const recolour = StateEffect.define();

const marks = new Map<string, Decoration>();

function markOf(name: string): Decoration {
  if (!marks.has(name)) {
    const attributes = { spellcheck: String(name === "text") };
    marks.set(name, Decoration.mark({ class: `t-${name}`, attributes }));
  }
  return marks.get(name)!;
}

function classOf({ kind, text }: Token, next: Token | undefined): string | undefined {
  if (kind === "blank") return undefined;
  if (kind === "name" && /^[(!]/.test(next?.text ?? "")) return "call";
  if (text === "*" && next?.kind === "text") return "option";
  return kind === "open" || kind === "close" ? "operator" : kind;
}

function coloursOf(doc: Text): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  const code = doc.toString();
  const tokens = tokenize(code);
  // Tokens leave out a BOM.
  const shift = code.startsWith("\ufeff") ? 1 : 0;
  const add = (from: number, to: number, name: string): void => {
    if (to > from) builder.add(from + shift, to + shift, markOf(name));
  };
  tokens.forEach((token, index) => {
    const name = classOf(token, tokens[index + 1]);
    const bar = name === "text" ? /^\| ?/.exec(token.text)?.[0].length ?? 0 : 0;
    add(token.at, token.at + bar, tokens[index - 1]?.text === "*" ? "option" : "bar");
    if (name) add(token.at + bar, token.end, name);
  });
  return builder.finish();
}

export const colours: Extension = ViewPlugin.define((view) => {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return {
    decorations: coloursOf(view.state.doc),
    update({ docChanged, changes, state: { doc }, transactions }): void {
      const isDue = transactions.some(({ effects }) => effects.some((one) => one.is(recolour)));
      if (isDue || (docChanged && doc.length <= LARGE)) this.decorations = coloursOf(doc);
      else if (docChanged) {
        this.decorations = this.decorations.map(changes);
        clearTimeout(timer);
        timer = setTimeout(() => view.dispatch({ effects: recolour.of(null) }), PAUSE_MS);
      }
    },
    destroy: (): void => clearTimeout(timer),
  };
}, { decorations: ({ decorations }) => decorations });
