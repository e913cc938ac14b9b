/** The game beside the text: the page's own player, with an editor for its engine. */
import type { Pack } from "../../../core/tools/mod.ts";
import { PagePlayer } from "../../player.ts";
import { cannotStart, dataBlock } from "../../startup.ts";
import { GameStorage } from "../../storage.ts";
import type { Host } from "./host.ts";
import { Links } from "./links.ts";
import { Relay } from "./relay.ts";

/** What the frame must know of the editor around it. */
export interface Surroundings {
  isDark(): boolean;
  /** Whether the writer is in the frame. */
  hasFocus(): boolean;
}

/** The player moves the focus as it draws. In this frame, that must never take it from the text. */
function keepFocusOut({ hasFocus }: Surroundings): void {
  const { focus } = HTMLElement.prototype;
  HTMLElement.prototype.focus = function (options): void {
    if (hasFocus()) focus.call(this, options);
  };
}

function start(pack: Pack, host: Host, editor: Surroundings): void {
  const showTheme = (isDark: boolean): void => {
    new GameStorage(pack.saveName).write("theme", isDark ? "dark" : "light");
    document.documentElement.classList.toggle("dark", isDark);
  };
  showTheme(editor.isDark());
  const links = new Links(host.reveal, (choices) => relay.push({ do: "rewind", choices }));
  const relay: Relay = new Relay(host, {
    show: (reply) => player.show(reply),
    shown: (whole) => links.attach(whole),
  });
  const player = new PagePlayer(pack, (request) => relay.ask(request));
  addEventListener("keydown", host.press, true);
  host.connect({
    reload: () => relay.push({ do: "reload" }),
    start: (scene) => relay.push({ do: "start", scene }),
    mark: (place) => links.mark(place),
    showTheme,
    focus: () =>
      document.querySelector<HTMLElement>("#prompt :is(input, .option, .action)")?.focus(),
  });
  player.start();
}

export function startFrame(host: Host, editor: Surroundings): void {
  document.documentElement.classList.toggle("dark", editor.isDark());
  keepFocusOut(editor);
  dataBlock("story").then((story) => start(JSON.parse(story), host, editor)).catch(
    cannotStart,
  );
}
