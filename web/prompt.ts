/** What stands under the story: the options, a pause, the end or an error. */
import { directionOf } from "./direction.ts";
import { button, element } from "./dom.ts";
import { lineContent } from "./line.ts";
import type { PageError, PageLine } from "./messages.ts";
import type { Words } from "./words.ts";

export type Action = readonly [label: string, press: () => void];

/** A second click this soon was aimed at the options that have just gone. */
const DOUBLE_CLICK_MS = 400;

export class Prompt {
  readonly node = element("div", { id: "prompt", "aria-live": "polite" });

  clear(): void {
    this.node.replaceChildren();
  }

  options(options: readonly PageLine[], words: Words, choose: (index: number) => void): void {
    const shownAt = performance.now();
    const items = options.map((option, index) => {
      const press = ({ detail }: MouseEvent): void => {
        if (option.disabled) return;
        if (detail < 2 || performance.now() - shownAt > DOUBLE_CLICK_MS) choose(index);
      };
      const number = element("span", { class: "number" }, `${index + 1} `);
      const text = element("span", {}, ...lineContent(option, { isButton: true }));
      // Not `disabled`, which would take it out of the reach of the keyboard and screen readers.
      const attributes = { class: "option", "aria-disabled": String(option.disabled === true) };
      return element(
        "li",
        {},
        button({ ...attributes, ...directionOf(option) }, press, number, text),
      );
    });
    this.node.replaceChildren(
      element("ol", { role: "list", "aria-label": words.choices }, ...items),
    );
  }

  /** It is kept from being announced, or every pause would talk over the story. */
  pause(words: Words, skip: () => void): void {
    const attributes = { class: "pause", "aria-label": words.skip, "aria-live": "off" };
    this.#say(words, button(attributes, skip, "•••"));
  }

  working(words: Words): void {
    this.#say(words, element("p", { class: "aside" }, words.working));
  }

  more(words: Words, proceed: () => void): void {
    this.#say(words, actionRow([[words.proceed, proceed]]));
  }

  end(words: Words, actions: readonly Action[]): void {
    this.#say(words, element("h2", { class: "end" }, words.end), actionRow(actions));
  }

  fault(words: Words, { message, details }: PageError, actions: readonly Action[]): void {
    const english = { lang: "en", dir: "ltr" };
    const heading = element("h2", {}, words.fault);
    const box = element("div", { class: "fault" }, heading, element("p", english, message));
    if (details) box.append(element("pre", { ...english, tabindex: "0" }, details));
    this.#say(words, box, actionRow(actions));
  }

  /** Handles a key if it is one of the prompt's, and tells whether it was. */
  press({ key, code, target }: KeyboardEvent): boolean {
    const options = [...this.node.querySelectorAll<HTMLElement>("button.option")];
    // On an AZERTY keyboard, the digits' keys give other characters.
    const digit = /^[1-9]$/.test(key) ? key : /^Digit([1-9])$/.exec(code)?.[1];
    if (digit !== undefined) return click(options[Number(digit) - 1]);
    if (key === "ArrowDown" || key === "ArrowUp") return moveFocus(options, key === "ArrowDown");
    const onControl = target instanceof Element && target.matches("button, select, a");
    if (onControl || (key !== "Enter" && key !== " ")) return false;
    const proceed = this.node.querySelector<HTMLElement>("button.pause, div:only-child > .action");
    return proceed !== null && isInView(proceed) && click(proceed);
  }

  #say(words: Words, ...nodes: HTMLElement[]): void {
    for (const node of nodes) Object.assign(node, { lang: words.locale, dir: "ltr" });
    this.node.replaceChildren(...nodes);
  }
}

export function actionRow(actions: readonly Action[]): HTMLElement {
  const buttons = actions.map(([label, press]) => button({ class: "action" }, press, label));
  return element("div", { class: "actions" }, ...buttons);
}

function click(control: HTMLElement | undefined): boolean {
  control?.click();
  return control !== undefined;
}

function isInView(node: HTMLElement): boolean {
  return node.getBoundingClientRect().bottom <= innerHeight;
}

/** The arrows scroll the page until the options are in view, and again above the first. */
function moveFocus(options: readonly HTMLElement[], down: boolean): boolean {
  const current = options.indexOf(document.activeElement as HTMLElement);
  const next = options[current + (down ? 1 : -1)];
  if (next === undefined || (current < 0 && !isInView(next))) return false;
  next.focus();
  return true;
}
