/** "Play from here", at the end of each line that begins a scene. */
import { Decoration, type EditorView, WidgetType } from "@codemirror/view";
import { button } from "../../dom.ts";
import type { Named } from "../engine.ts";
import { iconOf } from "../ui/icons.ts";
import { Marks } from "./marks.ts";

class PlayButton extends WidgetType {
  readonly scene: string;
  readonly #play: (scene: string) => void;

  constructor(scene: string, play: (scene: string) => void) {
    super();
    this.scene = scene;
    this.#play = play;
  }

  override eq(other: PlayButton): boolean {
    return other.scene === this.scene;
  }

  /** The keyboard has a shortcut, and the list of scenes. */
  toDOM(): HTMLElement {
    const attributes = { class: "play-here", tabindex: "-1", spellcheck: "false" };
    const node = button(attributes, () => this.#play(this.scene), iconOf("play"), "Play from here");
    node.addEventListener("mousedown", (event) => event.preventDefault());
    return node;
  }
}

export const sceneButtons = new Marks();

export function showScenes(
  view: EditorView,
  scenes: readonly Named[],
  play: (scene: string) => void,
): void {
  const { doc } = view.state;
  const buttons = scenes.filter(({ place }) => place.line <= doc.lines).map(({ text, place }) =>
    Decoration.widget({ widget: new PlayButton(text, play), side: 1 }).range(
      doc.line(place.line).to,
    )
  );
  sceneButtons.set(view, buttons);
}

/** The last scene that begins above the cursor, or on its line. */
export function sceneAtCursor({ state }: EditorView): string | undefined {
  let scene: string | undefined;
  const end = state.doc.lineAt(state.selection.main.head).to;
  state.field(sceneButtons.extension, false)?.between(0, end, (_from, _to, { spec }) => {
    scene = (spec.widget as PlayButton).scene;
  });
  return scene;
}
