/** The built-in format. It never calls a script's own `format`. */
import { formatNumber } from "../../syntax/number.ts";
import { printBlockBody, printCode } from "../../syntax/print.ts";
import type { BlockNode } from "../../syntax/ast.ts";
import type { Branch } from "../branch.ts";
import type { Closure } from "./functions.ts";
import { type Composite, type Entries, isComposite, type Value } from "./value.ts";

export function format(value: Value, branch: Branch): string {
  return isComposite(value) ? new Formatter(branch).format(value) : formatPrimitive(value);
}

/** For a writer's eyes: a text is its words between bars, without its tags. */
export function formatReadably(value: Value, branch: Branch): string {
  return new Formatter(branch, false).format(value);
}

/** As in an interpolation: a string stands for itself. */
export function display(value: Value, branch: Branch): string {
  return typeof value === "string" ? value : format(value, branch);
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\t": "\\t", '"': '\\"' };

function formatPrimitive(value: Exclude<Value, Composite>): string {
  if (typeof value === "number") return formatNumber(value);
  if (typeof value === "string") return `"${value.replace(/[\n\t"]/g, (c) => ESCAPES[c])}"`;
  return value === null ? "()" : String(value);
}

function formatClosure({ template }: Closure): string {
  if (template.host !== null) return `$${template.host.parameters} <host function>`;
  if (template.form === "block") return `$() ${printBlockBody(template.node.body as BlockNode)}`;
  return printCode(template.shown);
}

/** JavaScript orders strings by UTF-16 unit, which puts astral characters too early. */
export function compareCodePoints(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return a.codePointAt(i)! - b.codePointAt(i)!;
  }
  return a.length - b.length;
}

type Grouping = (value: Composite) => boolean;

const isFunction: Grouping = ({ kind }) => kind === "function" || kind === "native";
const isFunctionOrPair: Grouping = (value) => isFunction(value) || value.kind === "pair";
const isOperation: Grouping = (value) =>
  isFunctionOrPair(value) || value.kind === "list" || value.kind === "table" ||
  (value.kind === "symbol" && value.check !== undefined);

class Formatter {
  readonly #branch: Branch;
  readonly #showsTags: boolean;
  /** The values being formatted, outermost first. */
  readonly #path: Composite[] = [];

  constructor(branch: Branch, showsTags = true) {
    this.#branch = branch;
    this.#showsTags = showsTags;
  }

  format(value: Value, grouped?: Grouping): string {
    if (!isComposite(value)) return formatPrimitive(value);
    if (value.kind === "list" && this.#path.includes(value)) return "*[...]";
    if (value.kind === "table" && this.#path.includes(value)) return "*{...}";
    const { meter } = this.#branch;
    meter.descend(this.#path.length);
    this.#path.push(value);
    const text = this.#composite(value);
    this.#path.pop();
    meter.fit(text.length);
    return grouped?.(value) ? `(${text})` : text;
  }

  #composite(value: Composite): string {
    switch (value.kind) {
      case "anchor":
        return `#${value.name}`;
      case "symbol": {
        const check = value.check === undefined ? "" : `::${this.format(value.check, isOperation)}`;
        return `:${value.alias ? "&" : ""}${value.exported ? "@" : ""}${value.name.text}${check}`;
      }
      case "pair":
        return `${this.format(value.name, isFunction)}:${this.format(value.value, isFunction)}`;
      case "tuple":
        return this.#items(value.items);
      case "list":
        return `*${this.#items(this.#branch.read(value))}`;
      case "struct":
        return this.#entries(value.entries);
      case "table":
        return `*${this.#entries(this.#branch.read(value))}`;
      case "text": {
        if (!this.#showsTags) return `| ${value.parts.map(({ text }) => text).join("")} |`;
        const parts = this.#branch.meter.collect(
          value.parts,
          ({ tags, text }) => this.format(tags) + formatPrimitive(text),
        );
        return `| ${parts.join(" ")} |`;
      }
      case "typed":
        return `type(${this.format(value.value)}, ${this.format(value.type, isFunction)})`;
      case "return": {
        const exit = value.exit === "return" ? "" : `, ${value.exit}`;
        return `return(${this.format(value.value, isOperation)}${exit})`;
      }
      case "quote":
        return printCode(value.code.node);
      case "environment":
        return "<environment>";
      case "function":
        return formatClosure(value);
      case "native":
        return `$${value.header.text} <built-in>`;
      case "overload":
        return `overload(${this.#items(value.members, isFunction)})`;
    }
  }

  #items(items: readonly Value[], grouped?: Grouping): string {
    return `[${
      this.#branch.meter.collect(items, (item) => this.format(item, grouped)).join(", ")
    }]`;
  }

  #entries(entries: Entries): string {
    const texts = this.#branch.meter.collect(
      entries.values(),
      ({ name, value }) =>
        `${this.format(name, isFunction)}:${this.format(value, isFunctionOrPair)}`,
    );
    return `{${texts.sort(compareCodePoints).join(", ")}}`;
  }
}
