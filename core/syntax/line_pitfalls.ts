/** Lines that start a block as other languages do, and numbers that are written as in other countries. */
import { isAttachedBlock, type Line, type Node, type Program } from "./ast.ts";
import { calledName, literalString, operandsOf } from "./forms.ts";
import { habitIn } from "./habits.ts";
import type { Warn } from "./pitfalls.ts";
import { walk } from "./walk.ts";

/** Those that take the block below them, with `!` or with brackets. */
const BARE = /^(?:else|sinon|menu|once|fallback|sequence|cycle|shuffle)$/;
const HEADER =
  /^(else if|if|elif|while|for|def|sinon si|si|tant que|pour|scene|once|else|sinon|menu|fallback)(?![\p{L}\d])/u;

function hintForHeader(word: string, written: string): string {
  if (written.slice(word.length).trim() === ":") return `write \`${word}!\``;
  if (/^ *[(!]/.test(written.slice(word.length)) && word !== "elif") return "remove it";
  return habitIn(written, 0)?.hint ?? `write \`${word}(…)\`, with brackets and no colon`;
}

/** For a line that has a block below it. */
export function checkHeader(
  { code, start }: Line,
  { source, declared }: Program,
  warn: Warn,
): void {
  if (code.kind === "name" && BARE.test(code.name) && !declared.has(code.name)) {
    const message = `Without \`!\`, this does nothing, and the lines below never run.`;
    const hint = `write \`${code.name}!\``;
    return warn({ code: "uncalled-function", message, hint }, code.at, code.end);
  }
  const [left, right] = operandsOf(code, "_:_") ?? [];
  if (right === undefined || !isAttachedBlock(right) || declared.has("_:_")) return;
  const written = source.text.slice(start, code.end);
  const word = HEADER.exec(written)?.[1];
  if (word === undefined || declared.has(literalString(left) ?? calledName(left) ?? word)) return;
  const message = "This colon makes the lines below run in any case.";
  warn({ code: "stray-colon", message, hint: hintForHeader(word, written) }, code.at, code.end);
}

/** Twine's links and macros can be valid code, of no effect. */
export function checkTwine({ start }: Line, { source }: Program, warn: Warn): void {
  const written = source.text.slice(start, source.lineEnd(start));
  if (!/^\[\[[^[\],"]+->[^[\],"]+\]\]|^\((set|if): *\$/.test(written)) return;
  const problem = { code: "unused-value", message: "This line does nothing." };
  warn({ ...problem, hint: habitIn(written, 0)?.hint }, start, start + written.length);
}

/** `2,5` is two numbers. In brackets, that is what is meant. */
export function findDecimalCommas({ source, body }: Program, warn: Warn): void {
  const { text } = source;
  if (!/\d,\d/.test(text)) return;
  walk(body, (node: Node) => {
    const last = node.kind === "tuple" && node.bare && node.items.length === 2 && node.items[1];
    if (!last) return;
    const before = text.slice(source.lineStart(node.items[0].at), node.at + 1);
    const [written, whole] = /(?<![(\d,])(\d+),$/.exec(before) ?? [];
    const digits = /\d+/y;
    digits.lastIndex = node.at + 1;
    const rest = digits.exec(text)?.[0];
    if (written === undefined || rest === undefined) return;
    const hint = rest.length === 3
      ? `write \`${whole}${rest}\` or \`${whole}.${rest}\``
      : `write \`${whole}.${rest}\``;
    const problem = { code: "decimal-comma", message: "This comma makes two values.", hint };
    warn(problem, node.at - whole.length, node.at + 1 + rest.length);
  });
}
