// Plays generated stories, and works out from `trace` which lines make up each event.
import assert from "node:assert/strict";
import { AnselmeError, Session } from "../../../mod.ts";
import { show } from "../session/support.ts";
import { linesOf, render, spell, spotsOf } from "./tree.ts";

/** A session with a game whose answers depend on its count of calls, so a repeated call shows. */
export class Player {
  constructor(story, seed, { calls = 0, choices = 0, trace = undefined } = {}) {
    Object.assign(this, { story, seed, calls, choices });
    const { files, entry, lineAt } = render(story);
    this.session = new Session(files[entry], {
      source: entry,
      seed,
      load: (path) => files[path],
      trace: trace && ((file, number) => {
        const line = lineAt.get(`${file}:${number}`);
        if (line && !this.peeking) trace(line);
      }),
      setup: (state) => {
        state.define("roll", "()", () => ++this.calls);
        state.define("ask", "()", () => state.pause("ask", ++this.calls));
        state.define("wait", "()", () => state.pause("wait", ++this.calls, { flush: true }));
      },
    });
  }

  /** Gives the index of the option, if it chose one. The same seed gives the same answers. */
  answer(event) {
    if (event.type === "custom") event.resolve(event.data + 100);
    if (event.type !== "choice") return undefined;
    const mixed = Math.imul(this.seed * 31 + ++this.choices, 0x9e3779b1) >>> 16;
    const index = mixed % event.options.length;
    event.options[index].choose();
    return index;
  }

  /** The next events as text. An error fails the test, since no generated story has one. */
  playOn(count) {
    const shown = [];
    while (this.session.active && shown.length < count) {
      const event = this.session.step();
      assert.notEqual(event.type, "error", `${event.error?.message} at line ${event.error?.line}`);
      shown.push(show(event));
      this.answer(event);
    }
    return shown;
  }

  /** The value of each variable that can be read here, by key; "a=b" tells if two are shared. */
  values() {
    const values = new Map();
    const read = (key, code) => {
      try {
        values.set(key, this.session.peek(spell(this.story, code)));
      } catch (error) {
        if (!(error instanceof AnselmeError) || !/undefined-name/.test(codeOf(error))) throw error;
      }
    };
    this.peeking = true;
    for (const { defines, holds, shares, locals = [] } of linesOf(this.story)) {
      for (const key of locals) read(key, `«${key}»`);
      if (holds) read(defines, holds === "counter" ? `«${defines}»!` : `«${defines}»`);
      if (shares) read(`${defines}=${shares}`, `«${defines}» == «${shares}»`);
    }
    this.peeking = false;
    return values;
  }
}

const codeOf = (error) => error.diagnostic?.code ?? error.code;

/** The runs that led to a run of a line: blocks, calls, and with `flushes` what ended each menu. */
export function chainOf(run, flushes = true) {
  const found = new Set();
  const visit = (link) => {
    if (link === undefined || found.has(link)) return;
    found.add(link);
    visit(link.parent);
    if (flushes) visit(link.flusher);
  };
  visit(run);
  return [...found];
}

/** Follows a story line by line. A run is one execution of a line: { line, time, parent }. */
class Tracker {
  runs = [];
  #latest = new Map();
  #callers = new Map();
  #written = [];
  #usedUp = new Set();
  #lastEvent = 0;

  constructor(story) {
    this.story = story;
    this.spots = new Map(spotsOf(story).map((spot) => [spot.line, spot]));
  }

  trace(line) {
    const { parent, file } = this.spots.get(line);
    let above = parent ? this.#latest.get(parent) : this.#callers.get(file.key);
    if (parent?.defines) {
      const caller = this.#callers.get(parent.defines) ?? this.#callers.get("start");
      above = { line: parent, parent: caller };
    }
    const run = { line, time: this.runs.length, parent: above };
    this.runs.push(run);
    this.#latest.set(line, run);
    if (line.calls || line.kind === "start") this.#callers.set(line.calls ?? "start", run);
    if (line.words && !this.#usedUp.has(line)) this.#written.push(run);
  }

  /** `own` are the runs that the event shows, and `waiting` those written for a later event. */
  event(event) {
    let own = [];
    if (event.type === "choice") {
      own = this.#written.filter((run) => run.line.kind === "option");
      assert.equal(own.length, event.options.length, "the test lost track of the options");
    }
    for (const { text } of event.type === "text" ? event.lines : []) {
      own.push(
        this.#written.find((run) =>
          !own.includes(run) && text.startsWith(this.story.spelling[run.line.words])
        ),
      );
      assert.ok(own.at(-1), "the test lost track of the texts");
    }
    const waiting = this.#written = this.#written.filter((run) => !own.includes(run));
    const here = this.runs.at(-1);
    const starts = [...own, ...waiting].map((run) => run.held ? this.#lastEvent : run.time);
    const counted = starts.filter((_, i) => i < own.length || !waiting[i - own.length].held);
    const span = this.runs.slice(Math.min(here.time, ...counted));
    this.#lastEvent = this.runs.length;
    return { own, waiting: [...waiting], here, span, time: this.runs.length };
  }

  chose(run, flusher) {
    // A text that ended the menu is held back until the option's body has run.
    for (const held of this.#written) held.held = true;
    this.#latest.set(run.line, { ...run, flusher });
    if (run.line.once) this.#usedUp.add(run.line);
  }
}

/**
 * Plays up to `count` events. Gives a moment for each, and the runs of all lines.
 * `look(player, index)` is called at each event before its answer, and adds to its moment.
 */
export function record(story, seed, count, look = () => ({})) {
  const tracker = new Tracker(story);
  const player = new Player(story, seed, { trace: (line) => tracker.trace(line) });
  const moments = [];
  while (moments.length < count) {
    const event = player.session.step();
    assert.notEqual(event.type, "error", `${event.error?.message} at line ${event.error?.line}`);
    if (event.type === "return") break;
    const { calls, choices } = player;
    const place = tracker.event(event);
    const moment = { ...place, event, shown: show(event), calls, choices };
    moments.push({ ...moment, ...look(player, moments.length) });
    const index = moments.at(-1).answer = player.answer(event);
    if (index !== undefined) tracker.chose(place.own[index], place.here);
  }
  return { moments, runs: tracker.runs };
}
