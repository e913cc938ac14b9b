/** A session as a save, and back. docs/save-format.md describes the format. */
import type { Limits } from "../limits.ts";
import { damaged, ensure, type SaveFormat, seal, unseal } from "../save/envelope.ts";
import { patched, spellPatch } from "../snapshot/patch.ts";
import { Snapshot } from "../snapshot/snapshot.ts";
import { truncatedSeed } from "../vm/random.ts";
import type { Journal, Tail } from "./journal.ts";
import { readTurns, readWords, TurnWriter } from "./spelling.ts";
import { Moment, type Position, thinned } from "./timeline.ts";
import { isCount, isRecord, readCall, readInputs } from "./validate.ts";

const SESSION: SaveFormat = { name: "anselme-session", version: 2 };
const STANDS: readonly unknown[] = ["after", "waiting", "failed", "ended"];

export interface Saved {
  readonly id: string | null;
  readonly journal: Journal;
  /** The persistent data as last merged. */
  readonly data: string;
  /** Null where no snapshot can be taken: the journal then leads there from the last moment. */
  readonly present: Moment | null;
  /** Oldest first. A save of version 1 has none, and is null here. */
  readonly moments: readonly Moment[] | null;
  /** Whether it has a present or any moment. Asking for those may be costly. */
  readonly hasPlaces: boolean;
  /** The next number for an object of a snapshot. */
  readonly counter: { next: number };
}

/** The earlier places take this many characters before most are left out, and then before all are. */
const ROOM = { ample: 64_000, most: 400_000 };
/** Whatever they cost. */
const FEWEST = 3;

/** Null if it has no snapshot. */
function spellMoment(moment: Moment, base: Moment | undefined): string | null {
  if (moment.patch?.base === (base ?? moment)) return moment.patch.text;
  const snapshot = moment.snapshot();
  if (snapshot === null) return null;
  const changes = spellPatch(base?.snapshot() ?? Snapshot.EMPTY, snapshot);
  const text = `[${JSON.stringify(spellPosition(moment.position))},${changes}]`;
  if (base !== undefined) moment.patch = { base, text };
  return text;
}

function spellPosition(position: Position): unknown[] {
  const {
    serial,
    turn,
    inputs,
    shown,
    events,
    draws,
    drawn,
    lines,
    words,
    isMenu,
    version,
    language,
    deliveries,
  } = position;
  const given = deliveries.map(({ name, isDelivered, call }) => [name, isDelivered, call]);
  return [
    serial,
    turn,
    inputs,
    shown,
    events,
    draws,
    drawn,
    lines,
    words,
    isMenu,
    version,
    language.id,
    given,
  ];
}

function readPosition(json: unknown): Position {
  ensure(Array.isArray(json) && json.length === 13 && json.slice(0, 9).every(isCount), "a place");
  const [
    serial,
    turn,
    inputs,
    shown,
    events,
    draws,
    drawn,
    lines,
    words,
    isMenu,
    version,
    language,
    given,
  ] = json;
  ensure(
    typeof language === "string" && (version === null || typeof version !== "object"),
    "a place",
  );
  ensure(
    Array.isArray(given) && given.every((one) => Array.isArray(one) && typeof one[0] === "string"),
    "a place",
  );
  ensure(given[0]?.[0] === "", "a place");
  const deliveries = given.map(([name, isDelivered, call]) => ({
    name,
    isDelivered: isDelivered === true,
    call: call && readCall(call),
  }));
  return {
    serial,
    turn,
    inputs,
    shown,
    events,
    draws,
    drawn,
    lines,
    words,
    isMenu: isMenu === true,
    version,
    language: { id: language },
    deliveries,
  };
}

/** Newest first, each as its difference from the one before it in the list. */
function spellMoments(moments: readonly Moment[]): string[] {
  const sparse = new Set(thinned(moments));
  const written: string[] = [];
  let base: Moment | undefined;
  let size = 0;
  for (const moment of moments.toReversed()) {
    if (written.length > FEWEST && size > (sparse.has(moment) ? ROOM.most : ROOM.ample)) continue;
    const text = spellMoment(moment, base);
    if (text === null) continue;
    if (base !== undefined) size += text.length;
    written.push(text);
    base = moment;
  }
  return written;
}

const areSizes = (json: unknown): json is number[] => Array.isArray(json) && json.every(isCount);

const PLACES = ',"places":[';

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged("a place is malformed");
  }
}

/**
 * The data of a save that is still as it was written, with its places cut apart by their `sizes`.
 * They are most of it, and a restore reads only the first. Nothing for any other text.
 */
function readInParts(body: string): unknown {
  const end = body.indexOf(PLACES);
  if (end < 0) return undefined;
  let head;
  try {
    head = JSON.parse(`${body.slice(0, end)}}`);
  } catch {
    return undefined;
  }
  const { sizes } = head;
  if (!areSizes(sizes)) return undefined;
  let at = end + PLACES.length - 1;
  const texts = sizes.map((size) => body.slice(at + 1, at += size + 1));
  const isCut = at === body.length - 2 &&
    texts.every((text) => text.startsWith("[[") && text.endsWith("}]"));
  return isCut ? { ...head, places: texts.map((text) => new SpeltPlace(text)) } : undefined;
}

/** A place whose records are only read when they are needed. */
class SpeltPlace {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** If a string or a call in it looks like its end, the whole place has to be read. */
  get position(): unknown {
    try {
      return JSON.parse(this.text.slice(1, this.text.indexOf("]]],{") + 3));
    } catch {
      return (parsed(this.text) as unknown[])[0];
    }
  }
}

/** Oldest first. */
function readMoments(json: unknown, turns: number): Moment[] {
  ensure(Array.isArray(json), "the list of places");
  let newer: Moment | undefined;
  return json.map((entry) => {
    const isSpelt = entry instanceof SpeltPlace;
    ensure(isSpelt || (Array.isArray(entry) && isRecord(entry[1])), "a place");
    const base = newer;
    newer = new Moment(readPosition(isSpelt ? entry.position : entry[0]), () => {
      const changes = (isSpelt ? parsed(entry.text) as unknown[] : entry)[1];
      ensure(isRecord(changes), "a place");
      return patched(base?.snapshot() ?? Snapshot.EMPTY, changes);
    });
    ensure(newer.position.turn <= (base?.position.turn ?? turns), "a place");
    newer.patch = {
      base: base ?? newer,
      get text(): string {
        return isSpelt ? entry.text : JSON.stringify(entry);
      },
    };
    return newer;
  }).reverse();
}

/** Writes the saves of one session. */
export class SaveWriter {
  readonly #turns = new TurnWriter();
  /** The game may give its first data in any layout. */
  #start = { given: null as string | null, text: "null" };

  write({ id, journal, data, present, moments, counter }: Saved, limits: Limits): string {
    const { story, files, seed, start, scene, busiest, since, bulk, hasConversed, turns, tail } =
      journal;
    const places = spellMoments([...moments ?? [], ...present ? [present] : []]);
    const head = JSON.stringify({
      id,
      story,
      files: [...files],
      seed,
      scene,
      busiest,
      since,
      bulk,
      hasConversed,
      turns: this.#turns.write(turns),
      tail,
      hasPresent: present !== null,
      objects: counter.next,
      sizes: places.map(({ length }) => length),
    });
    if (start !== this.#start.given) {
      this.#start = { given: start, text: JSON.stringify(JSON.parse(start ?? "null")) };
    }
    const rest = `"start":${this.#start.text},"persistent":${data}${PLACES}${places.join()}]`;
    return seal(SESSION, `${head.slice(0, -1)},${rest}}`, limits);
  }
}

function readTail(json: unknown): Tail {
  ensure(isRecord(json), "the position");
  const { inputs, skipped = 0, shown, lead, stands } = json;
  ensure(
    isCount(skipped) && isCount(shown) && isCount(lead) && STANDS.includes(stands),
    "the position",
  );
  return { inputs: readInputs(inputs), skipped, shown, lead, stands: stands as Tail["stands"] };
}

function isFile(json: unknown): json is [string, string] {
  return Array.isArray(json) && typeof json[0] === "string" && typeof json[1] === "string";
}

const isName = (json: unknown): json is string | null => json === null || typeof json === "string";

/** Throws a `Fault` for a save that cannot be read. */
export function readSave(text: string, limits: Limits): Saved {
  const { version, data: json } = unseal(SESSION, text, limits, readInParts);
  ensure(isRecord(json), "the session");
  const { story, files, seed, start, busiest, turns, tail, persistent } = json;
  ensure(typeof story === "string" && Array.isArray(files) && files.every(isFile), "the file list");
  ensure(typeof seed === "number" && isCount(busiest), "the journal");
  ensure((start === null || isRecord(start)) && isRecord(persistent), "the persistent data");
  const common = {
    story,
    files: new Map(files),
    start: start && JSON.stringify(start),
    busiest,
    tail: readTail(tail),
  };
  const data = JSON.stringify(persistent);
  if (version === 1) {
    ensure(typeof turns === "string", "the journal");
    const journal = {
      ...common,
      seed: truncatedSeed(seed),
      scene: null,
      since: 0,
      bulk: 0,
      hasConversed: false,
      turns: readWords(turns, readInputs(json.inputs)),
    };
    return {
      id: null,
      journal,
      data,
      present: null,
      moments: null,
      hasPlaces: false,
      counter: { next: 1 },
    };
  }
  const { id, scene, since, bulk, hasConversed, hasPresent, objects, places } = json;
  ensure(
    isName(id) && isName(scene) && isCount(since) && isCount(bulk) && isCount(objects),
    "the session",
  );
  ensure(typeof hasConversed === "boolean" && areSizes(json.sizes ?? []), "the session");
  const journal = { ...common, seed, scene, since, bulk, hasConversed, turns: readTurns(turns) };
  const moments = readMoments(places, journal.turns.length);
  ensure(hasPresent === false || (hasPresent === true && moments.length > 0), "the list of places");
  return {
    id,
    journal,
    data,
    hasPlaces: moments.length > 0,
    present: hasPresent ? moments.pop()! : null,
    moments,
    counter: { next: objects },
  };
}
