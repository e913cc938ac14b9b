/** The lines and options that wait to be shown, in the words and the language of the story as it is now. */
import { wasHeld } from "../library/modules/ink/flow.ts";
import {
  askAgain,
  type Asking,
  putQuestion,
  takeTyped,
  takeVerdict,
} from "../library/modules/story/ask.ts";
import { remake } from "../library/standard/native.ts";
import type { Finder } from "../place/finder.ts";
import { rowOf } from "../place/rows.ts";
import { offersAround, optionsAside, textAside, valueAside } from "../snapshot/aside.ts";
import { isStep } from "../snapshot/install.ts";
import { offeringBlock } from "../snapshot/offers.ts";
import type { SavedThread } from "../snapshot/read.ts";
import type { RecordReader } from "../snapshot/record_reader.ts";
import { literalWords } from "../syntax/forms.ts";
import type { Branch } from "../vm/branch.ts";
import { type Choice, heldChoice, heldText, type Menu } from "../vm/buffer.ts";
import type { Continuation } from "../vm/machine.ts";
import { castOf } from "../vm/prose.ts";
import type { Scope } from "../vm/scope.ts";
import { isGone, Native } from "../vm/values/functions.ts";
import { Text } from "../vm/values/value.ts";
import type { Placed } from "./frames.ts";
import type { Homes } from "./homes.ts";

const ASKING: readonly Continuation[] = [putQuestion, takeTyped, takeVerdict, askAgain];

export class Rewriter {
  readonly #branch: Branch;
  readonly #reader: RecordReader;
  readonly #finder: Finder;
  readonly #homes: Homes;

  constructor(branch: Branch, reader: RecordReader, finder: Finder, homes: Homes) {
    this.#branch = branch;
    this.#reader = reader;
    this.#finder = finder;
    this.#homes = homes;
  }

  isReworded(text: Text): boolean {
    const line = this.#reader.sites.get(text)?.line;
    return !!line && !this.#finder.isUnchanged(line);
  }

  /** With the values that it had: nothing is worked out again. */
  text(text: Text): Text {
    const { site, parts } = text;
    if (site !== null && literalWords(site.node) !== undefined) {
      const prompt = this.#stringIn(text, this.#branch.runtime.global);
      if (prompt !== null) return prompt;
    }
    if (site?.node.kind !== "text" || site.node.parts.length !== parts.length) return text;
    const { runtime } = this.#branch;
    if (parts.length === 1) {
      return textAside(this.#branch, site.node, runtime.global, parts[0].tags) ?? text;
    }
    const hasProse = castOf(site, this.#branch) !== null || site.spans !== null;
    if (runtime.hasTranslations || hasProse || !this.isReworded(text)) return text;
    const written = site.node.parts;
    return new Text(
      parts.map((part, at) =>
        typeof written[at] === "string" ? { ...part, text: written[at] } : part
      ),
      site,
    );
  }

  /** A text that `ask` has made of a string, worked out again. */
  #stringIn({ site, parts }: Text, scope: Scope): Text | null {
    if (site?.node.kind !== "translatable" || site.node.code.kind !== "string") return null;
    const words = valueAside(this.#branch, site.node, scope);
    return typeof words === "string" ? new Text([{ ...parts[0], text: words }], site) : null;
  }

  #textIn(text: Text, scope: Scope, { steady }: SavedThread): Text {
    const prompt = this.#stringIn(text, scope);
    if (prompt !== null) return prompt;
    const again = (): Text | null => text.site && textAside(this.#branch, text.site.node, scope);
    const reworded = (steady.includes(text) && again()) || this.text(text);
    return reworded === text && this.isReworded(text) ? again() ?? text : reworded;
  }

  #option(option: Choice, thread: SavedThread): Choice[] {
    const { text, body, scope } = option;
    const isLost = this.#reader.sites.get(text)?.node === null;
    // Its block may have been taken away, or be that of a `once`.
    const hasLostBody = isGone(body) ||
      (body instanceof Native && body.recipe?.args.some(isGone) === true);
    if (isLost) return [];
    return [{
      ...option,
      text: this.#textIn(text, scope, thread),
      ...hasLostBody && { body: withoutBlock(body!) },
    }];
  }

  #offering(option: Choice): ReturnType<typeof offeringBlock> {
    const row = option.text.site && rowOf(option.text.site.node);
    const scope = (row && this.#homes.wrapperOf(row, option.scope)) ?? option.scope;
    return offeringBlock({ ...option, scope }, (outer) => this.#homes.blockOf(outer));
  }

  /** What the lines around its options offer now, if they are all that made the menu. */
  #offeredAgain({ choices }: Menu): Choice[] | null {
    // Their lines alone would not lead back into their scene.
    if (choices.some(({ body }) => wasHeld(body))) return null;
    const left = choices.filter(({ text }) => text.site !== null);
    const found = left.length > 0 ? this.#offering(left[0]) : null;
    const rows = found === null ? [] : offersAround(found.row);
    const isWhole = left.every(({ text }) =>
      rows.includes(rowOf(text.site!.node)!.within(rows[0]?.block)!)
    );
    return found !== null && isWhole ? optionsAside(this.#branch, rows, found.scope) : null;
  }

  /** False if nothing is left to take. */
  menu(menu: Menu, thread: SavedThread): boolean {
    const { picked } = menu;
    const kept = menu.choices.map((option) => this.#option(option, thread));
    menu.picked = picked && (kept[menu.choices.indexOf(picked)][0] ?? null);
    const again = thread.isRepeatable && menu.picked === null ? this.#offeredAgain(menu) : null;
    Object.assign(menu, { choices: again ?? kept.flat() });
    return menu.choices.some(({ disabled }) => !disabled);
  }

  /** The first option of a menu waits for the lines before it, and may no longer be the first. */
  #optionsAbove(first: Choice): Choice[] {
    const found = this.#offering(first);
    if (found === null) return [];
    const above = offersAround(found.row).filter(({ index }) => index < found.row.index);
    return optionsAside(this.#branch, above, found.scope) ?? [];
  }

  frames(frames: readonly Placed[], thread: SavedThread): Placed[] {
    const { buffer, stop } = thread;
    buffer.texts = buffer.texts.map((text) => this.text(text));
    buffer.choices = buffer.choices.flatMap((option) => this.#option(option, thread));
    if (stop?.type === "text") {
      Object.assign(stop, { texts: stop.texts.map((text) => this.text(text)) });
    }
    return frames.flatMap((frame): Placed[] => {
      if (!isStep(frame)) return [frame];
      const { continuation, args: [held, scope] } = frame;
      if (ASKING.includes(continuation)) {
        const [prompt, refusal, caller, ...rest] = frame.args as Asking;
        const words = [prompt, refusal].map((text) => text && this.#textIn(text, caller, thread));
        return [{ continuation, args: [...words, caller, ...rest] }];
      }
      if (continuation === heldText) {
        return [{
          continuation,
          args: [this.#textIn(held as Text, scope as Scope, thread), scope],
        }];
      }
      if (continuation !== heldChoice) return [frame];
      const options = [
        ...this.#optionsAbove(held as Choice),
        ...this.#option(held as Choice, thread),
      ];
      return options.reverse().map((option) => ({ continuation, args: [option] }));
    });
  }
}

function withoutBlock(body: NonNullable<Choice["body"]>): Choice["body"] {
  if (!(body instanceof Native)) return undefined;
  return remake(body.recipe!.id, body.recipe!.args.map((item) => isGone(item) ? null : item));
}
