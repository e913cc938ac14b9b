/** The script of the preview's page: the player of `anselme edit`, with the extension for its host. */
import type { Frame } from "../../../web/editor/frame/host.ts";
import { startFrame } from "../../../web/editor/frame/start.ts";
import type { Reply } from "../../../web/messages.ts";
import type { Place } from "../../../web/editor/engine.ts";
import type { FromPage, ToPage } from "./messages.ts";
import { NewsBar } from "./news_bar.ts";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
const reveal = (place: Place): void => extension.postMessage({ type: "reveal", place });
const news = new NewsBar(reveal);
/** By the request's id, which is random so that an answer to an earlier page fits none. */
const waiting = new Map<number, (reply: Reply | undefined) => void>();

function isDark(): boolean {
  const kind = document.body.dataset.vscodeThemeKind;
  return kind === "vscode-dark" || kind === "vscode-high-contrast";
}

function connect(frame: Frame): void {
  new MutationObserver(() => frame.showTheme(isDark()))
    .observe(document.body, { attributeFilter: ["data-vscode-theme-kind"] });
  addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
    if (data.type === "reload") frame.reload();
    else if (data.type === "mark") frame.mark(data.place);
    else if (data.type === "played") {
      waiting.get(data.id)?.(data.played.reply);
      if (waiting.delete(data.id)) news.show(data.played, data.pageFault);
    }
  });
}

// VS Code's own style sheet would make the page differ from the published one.
document.getElementById("_defaultStyles")?.remove();
document.body.append(news.node);
startFrame({
  connect,
  reveal,
  play: (request) =>
    new Promise((resolve) => {
      const id = Math.random();
      waiting.set(id, resolve);
      extension.postMessage({ type: "play", id, request });
    }),
  // VS Code listens for its own shortcuts.
  press: () => {},
}, { isDark, hasFocus: () => document.hasFocus() });
