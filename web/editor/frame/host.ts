/** How the editor and the player in its frame reach each other. They share an origin. */
import type { Reply } from "../../messages.ts";
import type { FrameRequest, Place } from "../engine.ts";

export interface Frame {
  /** The story has changed. */
  reload(): void;
  start(scene: string | undefined): void;
  /** Marks the played lines that come from the cursor's line. */
  mark(place: Place | undefined): void;
  showTheme(isDark: boolean): void;
  focus(): void;
}

export interface Host {
  connect(frame: Frame): void;
  /** Gives nothing if what is shown should stay. */
  play(request: FrameRequest): Promise<Reply | undefined>;
  reveal(place: Place): void;
  /** For the editor's own shortcuts. */
  press(event: KeyboardEvent): void;
}

export interface HostElement extends HTMLIFrameElement {
  host: Host;
}
