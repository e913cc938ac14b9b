/** To ink, a story is a stream of pieces and line ends. This cuts the stream into lines. */
import { type Effects, givesValue } from "./effects.ts";
import {
  blocksOf,
  type Branch,
  type Expression,
  type Flow,
  isFunction,
  leaves,
  type Node,
  type NodeOf,
  operandsOf,
  type Part,
  takesOne,
  type Variable,
} from "./model.ts";

export const isBlank = (node: Node): boolean => node.kind === "text" && !/[^ \t]/.test(node.text);

const endsInBlank = (node?: Node): boolean => node?.kind === "text" && /\S[ \t]+$/.test(node.text);

/** Whether something shows, whatever the values. */
export function hasWords(pieces: readonly Node[]): boolean {
  return pieces.some((piece) => {
    if (piece.kind === "text") return !isBlank(piece);
    return "branches" in piece && takesOne(piece) &&
      piece.branches.every(({ body }) => hasWords(body));
  });
}

/** Whether the block is sure to end in the middle of a line. */
function endsInWords(block: readonly Node[]): boolean {
  const last = block.at(-1);
  if (last?.kind === "line") return last.isOpen && hasWords(last.pieces);
  return !!last && "branches" in last && takesOne(last) &&
    last.branches.every(({ body }) => endsInWords(body));
}

/** Whether a function may end in blanks and glue. ink drops those blanks, and so does `in line`. */
export function endsInGap(block: readonly Node[]): boolean {
  for (let at = block.length - 1; at >= 0; at--) {
    const [step, before] = [block[at], block[at - 1]];
    if (blocksOf(step).some(({ body }) => endsInGap(body))) return true;
    if (step.kind === "line" && hasWords(step.pieces)) return false;
    const pieces = step.kind === "glue" && before?.kind === "line"
      ? before.pieces.slice(-1)
      : step.kind === "line" && before?.kind === "glue"
      ? step.pieces
      : [];
    if (pieces.some(isBlank)) return true;
  }
  return false;
}

/** Whether it can stand between braces in a text. */
export function isInline(node: Node): boolean {
  if (node.kind === "text" || node.kind === "print") return true;
  return "branches" in node && node.branches.every(({ body }) => body.every(isInline));
}

/** The calls that write while a value is worked out, as `f` does in `{f() + 1}`. */
export function writersIn(part: Part, effects: Effects): Part[] {
  if (part.kind === "string") return [];
  const direct = part.kind === "print" && part.value.kind === "call" ? part.value : part;
  const inner = [
    ...operandsOf(direct),
    ..."branches" in part && isInline(part) ? part.branches.flatMap(({ body }) => body) : [],
  ].flatMap((each) => writersIn(each, effects));
  return effects.writes(part) ? [part, ...inner] : inner;
}

class Cutter {
  readonly #effects: Effects;
  readonly #isInFunction: boolean;
  readonly #echoed: ReadonlySet<Node>;
  readonly #steps: Node[] = [];
  #pieces: Node[] = [];
  #tags: NodeOf<"tag">[] = [];

  /** `echoed` is the text of the option whose body this is. */
  constructor(effects: Effects, isInFunction: boolean, echoed: readonly Node[] = []) {
    this.#isInFunction = isInFunction;
    this.#effects = effects;
    this.#echoed = new Set(echoed);
  }

  cut(nodes: readonly Node[]): Node[] {
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at];
      let next = at + 1;
      while (next < nodes.length && isBlank(nodes[next])) next++;
      const end = nodes[next]?.kind === "newline" ? nodes.slice(at + 1, next + 1) : [];
      const isAlone = end.length > 0 && this.#tags.length === 0 && this.#pieces.every(isBlank);
      if (node.kind === "tag") this.#addTag(node);
      else if (node.kind === "newline") this.#endLine(node);
      else if (node.kind === "glue") at = this.#glue(node, nodes, at);
      else if (node.kind === "print" && isAlone && this.#isStatement(node.value)) {
        this.#add({ ...node, kind: "do" });
      } else if (
        this.#isPiece(node) && !(isAlone && "branches" in node && !this.#echoed.has(node))
      ) {
        this.#addPiece(node);
      } else if ("branches" in node) {
        const lead = isAlone ? this.#pieces.splice(0) : [];
        this.#addBranches(node, lead, end);
      } else if (node.kind === "option") {
        this.#add({ ...node, body: new Cutter(this.#effects, false, node.text).cut(node.body) });
      } else this.#add(node);
    }
    this.#flush(true);
    return this.#steps;
  }

  #inner(nodes: readonly Node[]): Node[] {
    return new Cutter(this.#effects, this.#isInFunction).cut(nodes);
  }

  /** One that follows glue is that of the words before the glue. */
  #addTag(tag: NodeOf<"tag">): void {
    const [line, glue] = this.#steps.slice(-2);
    const isAfterGlue = glue?.kind === "glue" && line.kind === "line" &&
      line.place.at === tag.place.at &&
      this.#pieces.every(isBlank);
    if (!isAfterGlue) return void this.#tags.push(tag);
    this.#pieces = [];
    this.#steps[this.#steps.length - 2] = { ...line, tags: [...line.tags, tag.pieces] };
  }

  #isPiece(node: Node): boolean {
    const inner = blocksOf(node).flatMap(({ body }) => body);
    return isInline(node) && inner.every((each) => writersIn(each, this.#effects).length === 0);
  }

  #isStatement(value: Expression): boolean {
    return value.kind === "call" && !this.#effects.calleesOf(value).some(givesValue);
  }

  #addPiece(node: Node): void {
    // What a function writes must come after the words before it.
    if (writersIn(node, this.#effects).length > 0) this.#flush(true);
    const last = this.#pieces.at(-1);
    if (node.kind === "text" && last?.kind === "text") {
      this.#pieces[this.#pieces.length - 1] = { ...last, text: last.text + node.text };
    } else if ("branches" in node && endsInBlank(last) && !this.#echoed.has(node)) {
      const branches = node.branches.map(({ body: [first, ...rest], ...branch }) => {
        const lead = first?.kind === "text"
          ? { ...first, text: first.text.replace(/^[ \t]+/, "") }
          : first;
        return { ...branch, body: lead ? [lead, ...rest] : [] };
      });
      this.#pieces.push({ ...node, branches });
    } else this.#pieces.push(node);
  }

  /** Each branch takes what stands before and after it on its line. */
  #addBranches(node: NodeOf<"condition" | "sequence">, lead: Node[], end: Node[]): void {
    const branches = node.branches.map((branch): Branch => {
      const body = [...lead, ...branch.body, ...leaves(branch.body) ? [] : end];
      return { ...branch, body: this.#inner(body) };
    });
    if (node.kind === "sequence" || !node.subject || !this.#effects.change([node.subject])) {
      return this.#add({ ...node, branches });
    }
    const { subject: value, place } = node;
    const variable: Variable = { is: "temporary", name: "case", place };
    this.#add({ kind: "assignment", variable, value, declares: true, place });
    this.#add({ ...node, subject: { kind: "variable", variable }, branches });
  }

  /** Takes the blanks on either side as its gap. Gives the index of the last node that it used. */
  #glue(glue: NodeOf<"glue">, nodes: readonly Node[], at: number): number {
    const [last, next] = [this.#pieces.at(-1), nodes[at + 1]];
    let gap = "";
    // ink trims the blanks that a function ends in, unless they are part of some words.
    const isKept = (text: Node): boolean => !this.#isInFunction || !isBlank(text);
    if (
      last?.kind === "text" && hasWords(this.#pieces) && /[ \t]$/.test(last.text) && isKept(last)
    ) {
      this.#pieces[this.#pieces.length - 1] = { ...last, text: last.text.replace(/[ \t]+$/, "") };
      gap = " ";
    }
    if (this.#pieces.length > 0 && this.#pieces.every(isBlank) && this.#tags.length === 0) {
      if (endsInWords(this.#steps)) [this.#pieces, gap] = [[], " "];
      this.#flush(true);
    }
    this.#flush(false);
    const isSpaced = next?.kind === "text" && /^[ \t]/.test(next.text) && isKept(next);
    this.#steps.push({ ...glue, gap: isSpaced ? " " : gap });
    if (!isSpaced) return at;
    if (!isBlank(next)) this.#pieces.push({ ...next, text: next.text.replace(/^[ \t]+/, "") });
    return at + 1;
  }

  #endLine(newline: Node): void {
    if (this.#pieces.length + this.#tags.length > 0) return this.#flush(false);
    const last = this.#steps.at(-1);
    const isEnded = last?.kind === "line" ? !last.isOpen : last?.kind === "glue";
    if (!isEnded && last?.kind !== "newline" && !leaves(this.#steps)) {
      this.#steps.push({ ...newline });
    }
  }

  #add(step: Node): void {
    this.#flush(true);
    this.#steps.push(step);
  }

  #flush(isOpen: boolean): void {
    const [pieces, tags] = [this.#pieces, this.#tags];
    const first = pieces[0] ?? tags[0];
    if (first === undefined) return;
    [this.#pieces, this.#tags] = [[], []];
    const { place } = first;
    this.#steps.push({ kind: "line", pieces, tags: tags.map((tag) => tag.pieces), isOpen, place });
  }
}

export function cutIntoLines(flow: Flow, effects: Effects): Node[] {
  return new Cutter(effects, isFunction(flow)).cut(flow.body);
}
