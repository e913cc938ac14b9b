/** What the page puts in front of the story: notices, and dialogs that wait for an answer. */
import { button, element } from "./dom.ts";
import { type Action, actionRow } from "./prompt.ts";
import type { Words } from "./words.ts";

export function showNotice(text: string, words: Words, ...actions: Action[]): HTMLElement {
  const close = button({ "aria-label": words.dismiss }, () => notice.remove(), "×");
  const notice = element(
    "div",
    { class: "notice", lang: words.locale, dir: "ltr" },
    element(
      "p",
      {},
      text,
      ...actions.map(([label, act]) => button({ class: "offer" }, act, label)),
    ),
    close,
  );
  document.getElementById("notices")!.append(notice);
  return notice;
}

/** It leaves the page when it is closed. */
export function showDialog(name: string, words: Words, ...parts: Node[]): HTMLDialogElement {
  const dialog = element(
    "dialog",
    { lang: words.locale, dir: "ltr", "aria-label": name },
    ...parts,
  );
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function confirm(question: string, words: Words, [label, act]: Action): void {
  const accept = (): void => {
    dialog.close();
    act();
  };
  const answers = actionRow([[words.cancel, () => dialog.close()], [label, accept]]);
  const dialog = showDialog(question, words, element("p", {}, question), answers);
}
