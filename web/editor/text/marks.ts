/** Decorations that come from a worker, and move with the text until the next ones do. */
import { type Range, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

export class Marks {
  readonly #effect = StateEffect.define<DecorationSet>();
  readonly extension: StateField<DecorationSet> = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) =>
      effects.find((effect) => effect.is(this.#effect))?.value ?? marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  set(view: EditorView, ranges: readonly Range<Decoration>[]): void {
    view.dispatch({ effects: this.#effect.of(Decoration.set(ranges, true)) });
  }
}
