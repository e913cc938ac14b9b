/** The form in which the player types an answer. */
import { directionOf } from "./direction.ts";
import { element } from "./dom.ts";
import { lineContent } from "./line.ts";
import type { PageQuestion } from "./messages.ts";
import type { Words } from "./words.ts";

export function questionForm(
  question: PageQuestion,
  words: Words,
  answer: (text: string) => void,
): HTMLElement {
  const input = element("input", {
    id: "answer",
    type: "text",
    dir: "auto",
    maxlength: String(question.maxLength),
    autocomplete: "off",
    spellcheck: "false",
    enterkeyhint: "go",
    "aria-required": String(question.default === null),
    "aria-invalid": String(question.repeated),
  });
  const send = element("button", { class: "action", lang: words.locale }, words.answer);
  const form = element(
    "form",
    { class: "question" },
    element(
      "label",
      { for: "answer", class: "line", ...directionOf(question.prompt) },
      ...lineContent(question.prompt),
    ),
    input,
    send,
  );
  if (question.default) {
    input.placeholder = question.default;
    input.setAttribute("aria-describedby", "answer-default");
    const hint = element("span", { lang: words.locale }, `${words.ifEmpty} `);
    form.append(
      element(
        "p",
        { id: "answer-default", dir: "auto" },
        hint,
        element("bdi", {}, question.default),
      ),
    );
  }
  const submit = (event: Event): void => {
    event.preventDefault();
    if (input.value.trim() !== "" || question.default !== null) answer(input.value);
    else input.focus();
  };
  // Not the form's `submit`, which a sandboxed frame never sends. Enter clicks the button.
  send.addEventListener("click", submit);
  return form;
}

/** Lets the player type at once, unless the form lies beyond lines that are still to be read. */
export function focusQuestion(prompt: HTMLElement): void {
  const input = prompt.querySelector("input");
  if (input === null || document.querySelector("dialog[open]") !== null) return;
  // The page may still be scrolling there.
  const watcher = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    watcher.disconnect();
    const isBusy = document.activeElement?.matches("button, select, a, input") === true;
    if (!isBusy) input.focus({ preventScroll: true });
  });
  watcher.observe(input);
}
