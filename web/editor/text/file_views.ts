/** What is shown of a file beside its text, or instead of it. */
import { diffLines } from "diff";
import { mediaTypeOf } from "../../../core/tools/mod.ts";
import { button, element } from "../../dom.ts";
import type { Folder } from "../files/folder.ts";
import { kindOf } from "../files/kinds.ts";
import type { StoryFile } from "../files/story_file.ts";
import { ask } from "../ui/dialogs.ts";
import { aside, worded } from "../ui/parts.ts";

/** Of a long stretch that both versions have, this many lines are shown at each end. */
const CONTEXT = 2;

/** For a picture, for a file that is not text, or for none. */
export function fileView(file: StoryFile | undefined): HTMLElement {
  if (file === undefined) return aside("There is no story file here. Make one with New file.");
  const { name, content, saved: { remark } } = file;
  const kind = kindOf(name);
  if (kind !== "image" && kind !== "audio") {
    return aside(remark ?? `${name} is a part of the game, but another program has to edit it.`);
  }
  const shown = kind === "image"
    ? element("img", { alt: name })
    : element("audio", { controls: "", "aria-label": name });
  // Under a `blob:` address, an SVG that is opened by itself would have the editor's origin.
  const reader = new FileReader();
  reader.onload = () => shown.src = reader.result as string;
  reader.readAsDataURL(new Blob([content], { type: mediaTypeOf(name) }));
  const line = kind === "image"
    ? `image(${JSON.stringify(name)}, "What it shows")`
    : `sound(${JSON.stringify(name)})`;
  const caption = element("figcaption", {}, "In a story: ", element("code", {}, line));
  return element("figure", {}, shown, caption);
}

function differences(theirs: string, mine: string): HTMLElement {
  const changes = diffLines(theirs, mine, { timeout: 2000 });
  const parts = changes?.map(({ added, removed, value }) => {
    if (added || removed) {
      return element(added ? "ins" : "del", {}, value.replace(/^(?=.|\n)/gm, added ? "+ " : "− "));
    }
    const lines = value.replace(/\n$/, "").split("\n");
    if (lines.length > 2 * CONTEXT + 1) lines.splice(CONTEXT, lines.length - 2 * CONTEXT, "…");
    return element("span", {}, lines.map((line) => `  ${line}\n`).join(""));
  });
  const attributes = { class: "differences", tabindex: "0", role: "group" };
  return element("pre", { ...attributes, "aria-label": "Differences" }, ...parts ?? [theirs]);
}

/** `done` is called once a conflict is settled. */
export function fileNotice(folder: Folder, file: StoryFile, done: () => void): Node[] {
  const { name, conflict, failure, saved: { remark } } = file;
  const say = (text: string): HTMLElement => element("p", {}, ...worded(text));
  if (conflict === undefined) {
    if (failure) return [say(`This file is not saved. ${failure} The editor keeps trying.`)];
    return remark && file.text !== undefined ? [say(remark)] : [];
  }
  const keep = (label: string, whose: "mine" | "theirs"): HTMLElement =>
    button({ class: "plain" }, () => folder.settle(name, whose).then(done), label);
  if (conflict.stored === undefined) {
    const news = say("This file was deleted elsewhere while you were changing it.");
    const letGo = (): void =>
      void ask({
        title: `Let ${name} go?`,
        content: ["The editor has the only copy of its text. Undo cannot bring it back."],
        accept: ["Discard my text", () => folder.settle(name, "theirs")],
      }).addEventListener("close", done);
    return [news, keep("Keep mine", "mine"), button({ class: "plain" }, letGo, "Let it go")];
  }
  const compare = (): void =>
    void ask({
      title: `Two versions of ${name}`,
      content: [
        "Lines with − are only in theirs, and lines with + only in yours.",
        differences(conflict.text ?? "", file.text!),
      ],
    });
  return [
    say("This file was changed elsewhere while you were changing it. Yours is not saved yet."),
    button({ class: "plain" }, compare, "Compare"),
    keep("Keep mine", "mine"),
    keep("Take theirs", "theirs"),
  ];
}
