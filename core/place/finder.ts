/** Finding the lines of a save in the story as it is now, wherever in its files they have gone. */
import type { Source } from "../syntax/source.ts";
import { KINDS } from "./kinds.ts";
import { type Clue, headOf, type Landmark } from "./landmark.ts";
import { groupBy, type Row, rowsOf } from "./rows.ts";
import { isOldFunction, only, Search } from "./search.ts";

export interface SavedLine {
  /** What its file is now, if it still is. */
  readonly source: Source | null;
  readonly isEdited: boolean;
  readonly sieve: string;
  /** Its offset in the file as it was. */
  readonly start: number;
  /** The line whose block was its section. */
  readonly owner: SavedLine | null;
  /** The saved lines whose owner it is. */
  readonly inner: SavedLine[];
  readonly mark: Landmark;
}

export class Finder {
  /** The files that are new or edited: a line cannot have moved into any other. */
  readonly #edited: readonly Source[];
  readonly #found = new Map<SavedLine, Row | null>();
  #byHead: Map<number, Row[]> | null = null;

  constructor(edited: readonly Source[]) {
    this.#edited = edited;
  }

  find(line: SavedLine): Row | null {
    if (!line.isEdited) {
      const row = rowsOf(line.source!).at(line.start);
      return row?.line.start === line.start ? row : null;
    }
    let row = this.#found.get(line);
    if (row === undefined) this.#found.set(line, row = this.#search(line));
    return row;
  }

  /** Whether the line is there with the words that it had. */
  isUnchanged(line: SavedLine): boolean {
    return !line.isEdited || this.find(line)?.digest === line.mark.digest;
  }

  /** For a line that is gone: the row that it would follow, null for none, or nothing if that is unknown. */
  predecessor(line: SavedLine): Row | null | undefined {
    return this.#home(line)?.predecessor();
  }

  #home(line: SavedLine): Search | null {
    const { source, owner } = line;
    if (owner === null) return source && new Search(line, rowsOf(source).section(null));
    const row = this.find(owner);
    return row && new Search(line, rowsOf(row.source).section(row));
  }

  #search(line: SavedLine): Row | null {
    const home = this.#home(line);
    return home?.byWords(true) ?? this.#anywhere(line.mark) ?? home?.byHead() ??
      this.#byName(line.mark) ??
      home?.byBody() ?? this.#byContent(line) ?? this.#withNeighbours(line) ??
      home?.byNeighbours() ?? null;
  }

  /** A line that the story had once, and has once. */
  #anywhere({ isUnique, digest, kind }: Clue): Row | null {
    if (!isUnique) return null;
    const rows = this.#edited.flatMap((source) => rowsOf(source).withDigest(digest));
    return only(rows.filter((row) => KINDS[row.kind] === kind));
  }

  /** A function or scene that went to another file. */
  #byName({ head, kind, body }: Landmark): Row | null {
    if (head === 0 || body.length === 0 || (kind !== KINDS.definition && kind !== KINDS.script)) {
      return null;
    }
    this.#byHead ??= groupBy(
      this.#edited.flatMap((source) => rowsOf(source).section(null)),
      headOf,
    );
    return only(
      (this.#byHead.get(head) ?? []).filter((row) =>
        KINDS[row.kind] === kind &&
        rowsOf(row.source).section(row).some(({ digest }) =>
          body.some((clue) => clue.digest === digest)
        )
      ),
    );
  }

  /** By the lines below it: all of those that are found must have gone to one place. */
  #byContent({ mark, inner, sieve }: SavedLine): Row | null {
    const rows = [...mark.body, ...inner.map((line) => line.mark)].map((clue) =>
      this.#anywhere(clue)
    );
    const holders = rows.filter((row) => row !== null).map((row) =>
      mark.kind === KINDS.branch ? row.parent : row.owner
    );
    const holder = only([...new Set(holders)]);
    return holder !== null && KINDS[holder.kind] === mark.kind &&
        !isOldFunction(holder, mark, sieve)
      ? holder
      : null;
  }

  /** A line with common words that went to another section along with its neighbours. */
  #withNeighbours(line: SavedLine): Row | null {
    const { mark } = line;
    for (const clue of [...mark.before, ...mark.after]) {
      const neighbour = this.#anywhere(clue);
      const found = neighbour &&
        new Search(line, rowsOf(neighbour.source).section(neighbour.owner)).byWords(false);
      if (found) return found;
    }
    return null;
  }
}
