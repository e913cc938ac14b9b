/** The script of the frame beside the text: the page's own player, with the editor for its engine. */
import type { Pack } from "../../../core/tools/mod.ts";
import { PagePlayer } from "../../player.ts";
import { cannotStart, dataBlock } from "../../startup.ts";
import { GameStorage } from "../../storage.ts";
import type { HostElement } from "./host.ts";
import { Links } from "./links.ts";
import { Relay } from "./relay.ts";

const { host } = frameElement as HostElement;

const isEditorDark = (): boolean => parent.document.documentElement.classList.contains("dark");

/** The player moves the focus as it draws. In this frame, that must never take it from the text. */
function keepFocusOut(): void {
  const { focus } = HTMLElement.prototype;
  HTMLElement.prototype.focus = function (options): void {
    if (parent.document.activeElement === frameElement) focus.call(this, options);
  };
}

function start(pack: Pack): void {
  const showTheme = (isDark: boolean): void => {
    new GameStorage(pack.saveName).write("theme", isDark ? "dark" : "light");
    document.documentElement.classList.toggle("dark", isDark);
  };
  showTheme(isEditorDark());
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

document.documentElement.classList.toggle("dark", isEditorDark());
keepFocusOut();
dataBlock("story").then((story) => start(JSON.parse(story))).catch(cannotStart);
