/** The persistent keys that an update changes, by renaming a scene or rewording or naming a `once`. */
import { isVisit, STACK_KEY } from "../library/modules/scene/scenes.ts";
import { historyKey } from "../library/modules/story/storylets.ts";
import { memoriesIn, namedKeyOf, scriptOfKey } from "../place/keys.ts";
import { scriptNameIn, scriptWordsIn } from "../place/kinds.ts";
import { array, inGroups, string } from "../save/decode.ts";
import { MEMORIES_PART, SCRIPTS_PART } from "../snapshot/read.ts";
import { lookUp, type SavedCode } from "../snapshot/saved_code.ts";
import { ROOT, type Snapshot } from "../snapshot/snapshot.ts";
import { Pair, Tuple } from "../vm/values/value.ts";

const POOL = historyKey("");

export class Renames {
  /** A storylet's new name comes as its pool and its own. */
  readonly #scripts = new Map<string, readonly string[]>();
  readonly #keys = new Map<string, string>();
  readonly #renamedVisits = new Set<Tuple>();

  constructor(snapshot: Snapshot, { finder, lines, nodes }: SavedCode) {
    const root = array(snapshot.get(ROOT), "the snapshot");
    const part = (index: number): [string, unknown][] =>
      inGroups(array(array(root[index], "the keys")[0], "the keys"), 2).map((
        [key, at],
      ) => [string(key), at]);
    const scripts = new Map(part(SCRIPTS_PART));
    for (const [name, line] of scripts) {
      const code = finder.find(lookUp(lines, line))?.line.code;
      const now = code && scriptNameIn(code);
      if (now !== undefined && !scripts.has(now)) this.#scripts.set(name, scriptWordsIn(code!)!);
    }
    for (const [key, call] of part(MEMORIES_PART)) {
      const { node } = lookUp(nodes, call);
      const now = node?.kind === "call"
        ? namedKeyOf(node) ?? memoriesIn(node.source).get(node)
        : undefined;
      if (now !== undefined && now !== key) this.#keys.set(key, now);
    }
  }

  readonly name = (script: string): string => this.#scripts.get(script)?.join(".") ?? script;

  readonly key = (key: string): string => {
    const script = scriptOfKey(key);
    if (script === undefined || !this.#scripts.has(script)) return this.#keys.get(key) ?? key;
    const at = key.startsWith("std:scene/") ? key.indexOf("/", "std:scene/".length) + 1 : 0;
    return key.slice(0, at) + this.name(script) + key.slice(at + script.length);
  };

  storylet(pool: string, name: string): readonly string[] {
    return this.#scripts.get(`${pool}.${name}`) ?? [pool, name];
  }

  /** In place, since the frames of `push` and `start` know a visit by its identity. */
  visit(visit: Tuple): void {
    if (!isVisit(visit) || this.#renamedVisits.has(visit)) return;
    this.#renamedVisits.add(visit);
    Object.assign(visit, { items: visit.items.with(0, this.name(visit.items[0])) });
  }

  /** Those that were renamed come last, and so win over a key that nothing uses any more. */
  readonly entries = (entries: readonly Pair[]): Pair[] => {
    const [kept, renamed]: [Pair[], Pair[]] = [[], []];
    for (const entry of entries) {
      const now = this.#entry(entry);
      (now.name === entry.name ? kept : renamed).push(now);
    }
    return [...kept, ...renamed];
  };

  #entry(entry: Pair): Pair {
    const { name, value } = entry;
    if (typeof name !== "string") return entry;
    if (name.startsWith(STACK_KEY) && value instanceof Tuple) {
      value.items.filter(isVisit).forEach((visit) => this.visit(visit));
    }
    if (!name.startsWith(POOL) || !(value instanceof Tuple)) return new Pair(this.key(name), value);
    const pool = name.slice(POOL.length);
    const played = value.items.map((item) => this.storylet(pool, String(item)));
    const isMoved = played.length > 0 && played.every(([other]) => other === played[0][0]);
    return new Pair(
      isMoved ? historyKey(played[0][0]) : name,
      new Tuple(played.map(([, own]) => own)),
    );
  }
}
