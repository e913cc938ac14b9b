/** Writing the words of a line or an option, with their subtexts and inserted values. */
import * as code from "../code.ts";
import type { Code, Piece } from "../code.ts";
import type { Values } from "./calls.ts";
import { NUMBER, WORD } from "./kinds.ts";
import type { Term } from "./model.ts";
import { CUT_LINE, WRITING_SUBTEXT } from "./problems.ts";

interface Writer extends Values {
  tags(term: Term): Code;
  shown(term: Term): Code;
}

export class TextWriter {
  readonly #writer: Writer;

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  /** The pieces of a whole line. The spaces at its end count only if something can follow them. */
  line(term: Term, isFollowed: boolean): Piece[] {
    const pieces = term.op === "words" ? this.#pieces(term) : [this.embedded(term)];
    const last = pieces.at(-1);
    if (isFollowed) this.#writer.context.needsTidying = true;
    else if (typeof last === "string") {
      let end = last.length;
      while (last[end - 1] === " ") end--;
      pieces[pieces.length - 1] = last.slice(0, end);
    }
    if (pieces.every((piece) => piece === "")) this.#writer.context.needsTidying = true;
    return pieces;
  }

  /** Words under their conditions, loops and tags, as an expression. */
  embedded(term: Term): Code {
    const writer = this.#writer;
    const { context } = writer;
    const { op, args: [inner, decorator] } = term;
    if (op === "words") return code.text(this.#pieces(term));
    if (op === "tagged") return code.infix(writer.tags(decorator), "#", this.embedded(inner));
    context.needsTidying = true;
    const [condition, text] = [writer.truth(decorator), this.embedded(inner)];
    if (op === "when") {
      context.setsStatus = true;
      return context.library("if", condition, code.lambda(text), code.lambda(code.text([])));
    }
    const loop = context.library("while", code.lambda(condition), code.lambda(code.call(text)));
    return context.helper("said", code.lambda(loop));
  }

  /** `%[…]`. */
  buffer({ args: [text] }: Term): Code {
    return this.embedded(text);
  }

  #pieces({ args }: Term): Piece[] {
    return args.flatMap((part): Piece[] => {
      if (part.op === "literal") return [part.text];
      const [inner] = part.args;
      if (part.op === "inserted") return [this.#inserted(inner)];
      if (this.#hasGap(inner)) this.#writer.context.needsTidying = true;
      return inner.op === "words" ? this.#pieces(inner) : [this.#subtext(inner)];
    });
  }

  #subtext(term: Term): Code {
    const { context, context: { story: { effects, report } } } = this.#writer;
    const decorators: Term[] = [];
    for (let each = term; each.op !== "words"; each = each.args[0]) decorators.push(each.args[1]);
    const writing = decorators.find((each) => effects.writes(each) || effects.cuts(each));
    if (writing === undefined) return this.embedded(term);
    report.warn(writing.place, effects.cuts(writing) ? CUT_LINE : WRITING_SUBTEXT);
    return context.helper("said", code.lambda(this.embedded(term)));
  }

  #hasGap({ op, args }: Term): boolean {
    if (op !== "words") return this.#hasGap(args[0]);
    const [first, last] = [args[0], args.at(-1)];
    return last === undefined || (first.op === "literal" && first.text.startsWith(" ")) ||
      (last.op === "literal" && last.text.endsWith(" "));
  }

  #inserted(term: Term): Code {
    const writer = this.#writer;
    const { context, context: { story: { effects, kinds, report } } } = writer;
    const [writes, cuts] = [effects.writes(term), effects.cuts(term)];
    if (cuts) report.warn(term.place, CUT_LINE);
    if (writes || !kinds.is(term, NUMBER | WORD)) context.needsTidying = true;
    if (!writes && !cuts) return writer.shown(term);
    return context.helper("said", code.lambda(writer.value(term)), ...writer.dialectArgument);
  }
}
