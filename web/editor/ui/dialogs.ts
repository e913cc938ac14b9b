/** Questions, which hold the page until they are answered, and notices, which do not. */
import { button, element } from "../../dom.ts";
import { messageOf } from "../files/store.ts";
import { iconButton } from "./icons.ts";

const NOTICE_MS = 8000;

export interface Question {
  readonly title: string;
  readonly content: readonly (Node | string)[];
  /** Its button's words, and what it does. If that throws, the question stays, and shows why. */
  readonly accept?: readonly [label: string, act: () => unknown];
}

export function ask({ title, content, accept }: Question): HTMLDialogElement {
  const refusal = element("p", { class: "refusal", role: "alert" });
  const submit = accept ? [element("button", { class: "primary" }, accept[0])] : [];
  const cancel = button({ class: "plain" }, () => dialog.close(), accept ? "Cancel" : "Close");
  const form = element(
    "form",
    {},
    element("h2", { id: "dialog-title" }, title),
    ...content.map((part) => typeof part === "string" ? element("p", {}, part) : part),
    refusal,
    element("div", { class: "buttons" }, cancel, ...submit),
  );
  const dialog = element("dialog", { "aria-labelledby": "dialog-title" }, form);
  let isBusy = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    try {
      await accept?.[1]();
      dialog.close();
    } catch (error) {
      refusal.textContent = messageOf(error);
    }
    isBusy = false;
  });
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function textField(label: string, value: string): [HTMLElement, HTMLInputElement] {
  const input = element("input", { value, spellcheck: "false", autocomplete: "off", required: "" });
  return [element("label", { class: "field" }, label, input), input];
}

export type Choice = readonly [label: Node | string, act: () => void];

/** A list to pick one from, with the arrows or the pointer. */
export function pick(title: string, choices: readonly Choice[]): void {
  const buttons = choices.map(([label, act]) =>
    button({}, () => {
      dialog.close();
      act();
    }, label)
  );
  const list = element("div", { class: "choices" }, ...buttons);
  list.addEventListener("keydown", (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)!
      .focus();
  });
  const dialog = ask({ title, content: [list] });
}

export const notices = element("div", { id: "notices", role: "status" });

/** It takes the place of the last. With `stays`, it does not go by itself. */
export function notify(news: string | HTMLElement, { stays = false } = {}): void {
  const close = iconButton("close", "Close this notice", () => notice.remove());
  const notice = element(
    "div",
    {},
    typeof news === "string" ? element("p", {}, news) : news,
    close,
  );
  notices.replaceChildren(notice);
  if (!stays) setTimeout(() => notice.remove(), NOTICE_MS);
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function chooseFiles(
  attributes: Record<string, string>,
  take: (files: File[]) => void,
): void {
  const input = element("input", { type: "file", ...attributes });
  input.addEventListener("change", () => input.files!.length > 0 && take([...input.files!]));
  input.click();
}
