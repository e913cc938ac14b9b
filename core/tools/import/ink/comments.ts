/** The comments and blank lines of the original, each given to the next line that is converted. */
import type { Source } from "../../../syntax/source.ts";
import type { Place } from "../report.ts";
import { BLANK, comment, type Row } from "../writer.ts";
import { blocksOf, type InkStory, stepsIn } from "./model.ts";

/** As ink's own first pass, this knows nothing of strings or escapes. */
const COMMENT = /\/\/(.*)|\/\*([^]*?)(?:\*\/|$(?![^]))|^[ \t]*(TODO.*)/gm;

const isBlankAbove = (source: Source, at: number): boolean =>
  source.lineStart(at) > 0 && source.lineText(source.lineStart(at) - 1).trim() === "";

export class Comments {
  /** By the offset at which their line starts. */
  readonly #rows = new Map<Source, Map<number, Row[]>>();
  readonly #following = new Map<Source, Map<number, number>>();

  constructor({ sources, flows, globals }: InkStory) {
    const steps = flows.flatMap(({ body }) => stepsIn(body))
      .filter((step) => !["newline", "menu"].includes(step.kind) && !("isImplied" in step));
    const branches = steps.flatMap(blocksOf).filter((block) => "place" in block);
    const places = [...flows.slice(1), ...globals, ...steps, ...branches]
      .map(({ place }) => place as Place);
    for (const source of sources) {
      const own = places.filter((place) => place.source === source);
      this.#read(source, [...new Set(own.map(({ at }) => source.lineStart(at)))]);
    }
  }

  #read(source: Source, starts: number[]): void {
    starts.sort((a, b) => a - b).push(Infinity);
    const rows = new Map(starts.map((start): [number, Row[]] => [start, []]));
    this.#rows.set(source, rows);
    this.#following.set(source, new Map(starts.map((start, at) => [start, starts[at + 1]])));
    let next = 0;
    for (const { 1: line, 2: block, 3: todo, index } of source.text.matchAll(COMMENT)) {
      const start = source.lineStart(index);
      while (starts[next] < start) next++;
      const lines = (line ?? block ?? todo).split("\n").map((each) => each.trim());
      const words = lines.slice(
        Math.max(0, lines.findIndex(Boolean)),
        lines.findLastIndex(Boolean) + 1,
      );
      const own = rows.get(starts[next])!;
      if (isBlankAbove(source, start)) own.push(BLANK);
      own.push(...comment(words, { source, at: index, end: index + 1 }));
    }
    for (const [start, own] of rows) {
      const isCommented = own.some(({ origin }) => origin && origin.at >= start);
      if (start < Infinity && !isCommented && isBlankAbove(source, start)) own.push(BLANK);
    }
  }

  /** Each is given once. */
  take({ source, at }: Place): Row[] {
    return this.#rows.get(source)?.get(source.lineStart(at))?.splice(0) ?? [];
  }

  /** Those after the `last` line of a block, as far as they are indented below its `head`. */
  takeInside(head: Place, last: Place): Row[] {
    const { source } = head;
    const marginOf = (at: number): number => source.lineText(at).search(/\S/);
    const next = this.#following.get(source)!.get(source.lineStart(last.at));
    const rows = last.source === source && this.#rows.get(source)!.get(next ?? -1) || [];
    const outside = rows.findIndex(({ origin }) =>
      origin && (origin.at >= next! || marginOf(origin.at) <= marginOf(head.at))
    );
    const inside = rows.slice(0, outside < 0 ? undefined : outside);
    return rows.splice(0, inside.findLastIndex(({ isComment }) => isComment) + 1);
  }

  rest(source: Source): Row[] {
    const rows = [...this.#rows.get(source)!.values()].flatMap((own) => own.splice(0));
    return rows.some(({ isComment }) => isComment) ? [BLANK, ...rows] : [];
  }
}
