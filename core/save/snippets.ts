/**
 * Code in a save. It is kept as the source text of the line that it stands on, attached block
 * included, so that the format depends on the language's syntax alone and errors keep their places.
 */
import { Code } from "../vm/compiler/code.ts";
import type { BlockNode, Line, Node, Program } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import { walk } from "../syntax/walk.ts";
import { codeOfSource, type Runtime } from "../vm/runtime.ts";
import { damaged } from "./envelope.ts";

export type Snippet = [file: string, line: number, text: string];

/** A node by its kind and offset in a snippet, or the attached block of the snippet's line. */
export type CodeReference = [snippet: number, kind: string, offset: number];

const ATTACHED = "attached";

const badCode = (state = "missing"): Error => damaged(`a piece of code is ${state}`);

function lastLineBefore({ lines }: BlockNode, offset: number): Line {
  let low = 0;
  for (let high = lines.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (lines[middle].start <= offset) low = middle;
    else high = middle - 1;
  }
  return lines[low];
}

/** The line that `node` is written on, or is the attached block of. */
function lineOf(node: Node): Line {
  const isAttached = node.kind === "block" && !node.chain;
  let line = lastLineBefore(codeOfSource(node.source).node as BlockNode, node.at);
  while (line.attached !== null && !(isAttached && line.attached === node)) {
    const [first] = line.attached.lines;
    if (first === undefined || first.start > node.at) break;
    line = lastLineBefore(line.attached, node.at);
  }
  return line;
}

export class SnippetWriter {
  readonly snippets: Snippet[] = [];
  readonly #written = new Map<Line, { index: number; origin: number }>();

  refer(node: Node): CodeReference {
    const line = lineOf(node);
    let written = this.#written.get(line);
    if (written === undefined) {
      const { source } = node;
      const margin = source.text.slice(source.text.lastIndexOf("\n", line.start) + 1, line.start);
      const indentation = /^[ \t]*/.exec(margin)![0];
      written = { index: this.snippets.length, origin: line.start - indentation.length };
      this.snippets.push([
        source.name,
        source.lineAt(line.start),
        indentation + source.text.slice(line.start, line.stop),
      ]);
      this.#written.set(line, written);
    }
    return line.attached === node
      ? [written.index, ATTACHED, 0]
      : [written.index, node.kind, node.at - written.origin];
  }
}

export class SnippetReader {
  readonly #snippets: readonly unknown[];
  readonly #runtime: Runtime;
  readonly #programs = new Map<unknown, Program>();
  readonly #codes = new Map<string, Code>();

  constructor(snippets: readonly unknown[], runtime: Runtime) {
    this.#snippets = snippets;
    this.#runtime = runtime;
  }

  read(reference: unknown): Code {
    if (!Array.isArray(reference)) throw badCode();
    const [index, kind, offset] = reference;
    const key = `${index} ${kind} ${offset}`;
    if (!this.#codes.has(key)) {
      this.#codes.set(key, new Code(this.#find(this.#line(index), kind, offset)));
    }
    return this.#codes.get(key)!;
  }

  #line(index: unknown): Line {
    let program = this.#programs.get(index);
    if (program === undefined) {
      const snippet = typeof index === "number" ? this.#snippets[index] : undefined;
      const [file, firstLine, text] = Array.isArray(snippet) ? snippet : [];
      if (
        typeof file !== "string" || !Number.isInteger(firstLine) || firstLine < 1 ||
        typeof text !== "string"
      ) {
        throw badCode();
      }
      program = parse(text, file, { firstLine, limits: this.#runtime.limits });
      this.#runtime.admit(program);
      this.#programs.set(index, program);
    }
    if (program.body.lines.length !== 1) throw badCode("not one line");
    return program.body.lines[0];
  }

  #find(line: Line, kind: unknown, offset: unknown): Node {
    let found: Node | null = kind === ATTACHED ? line.attached : null;
    walk(line.code, (node) => {
      if (node.kind === kind && node.at === offset) found ??= node;
      return found === null;
    });
    if (found === null) throw badCode("not where it should be");
    return found;
  }
}
