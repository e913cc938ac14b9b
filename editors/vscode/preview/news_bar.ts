/** Below the game: why it shows an earlier draft, or what became of the writer's choices. */
import { button, element } from "../../../web/dom.ts";
import type { Fault, Place, Played } from "../../../web/editor/engine.ts";

/** Most faults last only until the word is finished, and are not worth a mention. */
const FAULT_MS = 700;

export class NewsBar {
  readonly node: HTMLElement = element("div", {
    id: "news",
    role: "status",
    lang: "en",
    dir: "ltr",
  });
  readonly #reveal: (place: Place) => void;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(reveal: (place: Place) => void) {
    this.#reveal = reveal;
  }

  show({ fault, isBehind, news }: Played, pageFault: Fault | undefined): void {
    const shown = isBehind ? fault : pageFault ?? fault;
    const rows = [
      ...isBehind ? [["The game shows your last draft that played."]] : [],
      ...shown ? [this.#describe(shown)] : [],
      ...news ? [[news]] : [],
    ].map((row) => element("p", {}, ...row));
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.node.replaceChildren(...rows), rows.length && FAULT_MS);
  }

  #describe({ message, hint, place }: Fault): (Node | string)[] {
    const words = hint ? `${message} Hint: ${hint}` : message;
    if (place === undefined) return [words];
    const name = `${place.file.split(/[\\/]/).pop()}:${place.line}`;
    return [button({}, () => this.#reveal(place), name), " ", words];
  }
}
