/** What the writers of one converted story share. */
import { labelPlace } from "../../../library/modules/scene/visits.ts";
import { builtInsNamed } from "../../catalog/built_ins.ts";
import { call, type Code, string } from "../code.ts";
import type { Report } from "../report.ts";
import type { Row } from "../writer.ts";
import type { Analysis } from "./analysis.ts";
import { Comments } from "./comments.ts";
import type { Home } from "./locals.ts";
import {
  allIn,
  type Flow,
  type Item,
  type Label,
  type Node,
  stepsIn,
  type Target,
  type Variable,
} from "./model.ts";
import { Naming } from "./naming.ts";

/** A line at the top of the story, which only some stories need. */
export type Need = "spacing" | "format" | "turns" | "functions";

export class Context {
  readonly analysis: Analysis;
  readonly report: Report;
  readonly names: Naming;
  readonly comments: Comments;
  readonly cast: ReadonlySet<string>;
  /** Every built-in that has been written. */
  readonly used = new Set<string>();
  readonly needs = new Set<Need>();
  readonly usedItems = new Set<Item>();
  /** The once-only options that `seen` can tell of. Any other label counts its own visits. */
  readonly seenLabels = new Set<Label>();
  /** The once-only options that `once` cannot stand for. */
  readonly selfCounting = new Set<Label>();
  /** The sequences that an option shares with its echo, and the calls that stand for them. */
  readonly shared = new Map<Node, Code | undefined>();
  /** The modules that the file being written has to import. */
  modules = new Set<string>();
  /** The flow being written, its variables, and the definitions that go above it. */
  flow: Flow;
  homes: ReadonlyMap<Variable, Home> = new Map();
  above: Row[] = [];
  readonly functionTable: string;
  readonly hostName: string;

  constructor(analysis: Analysis, report: Report, cast: Set<string>, used: Iterable<string>) {
    this.analysis = analysis;
    this.report = report;
    this.cast = cast;
    this.names = new Naming(analysis.story, used);
    this.comments = new Comments(analysis.story);
    this.flow = analysis.story.flows[0];
    this.functionTable = this.names.take("function named");
    const isTaken = analysis.story.sources.some(({ name }) => /^host\.\w+$/i.test(name));
    this.hostName = isTaken ? "host script.ans" : "host.ans";
    const met = new Set<Node>();
    for (const part of allIn(analysis.story.flows.flatMap(({ body }) => body))) {
      if (part.kind === "option" && part.isOnce) this.#classify(part);
      if (part.kind === "sequence" && met.size === met.add(part).size) {
        this.shared.set(part, undefined);
      }
    }
  }

  #classify(option: Node & { kind: "option" }): void {
    const { paths, jumps, effects, numbered } = this.analysis;
    const { label, text, test, body } = option;
    const entries = stepsIn(body.slice(1))
      .filter((step) => step.kind === "label" && jumps.has(step.label));
    // A jump to a label inside a `once` uses it up, which in ink it does not.
    const isPassedThrough = entries.length > 0 &&
      (effects.counted.has(label) || paths.reach(entries).has(option));
    const isOwnWay = isPassedThrough || !text || this.analysis.waiting.needsOfferIf(option);
    if (!isOwnWay && label.name && !numbered.has(label)) this.seenLabels.add(label);
    // Were the last fallback met again, as when the game starts its knot anew, ink would fail.
    const isFallback = (step: Node): boolean =>
      step.kind === "option" && !step.text && !step.isImplied;
    const isOnly = !text && !test && !paths.comesBack(option) &&
      [...paths.reach([option], (_, way) => way !== "pick")].filter(isFallback).length === 1;
    if (!isOwnWay || (isOnly && !isPassedThrough)) return;
    this.selfCounting.add(label);
    this.names.label(label, "option");
  }

  /** Calls a built-in, and has its module imported if `std:all` lacks it. */
  call(name: string, ...args: readonly Code[]): Code {
    const origins = builtInsNamed(name).map(({ origin }) => origin);
    const module = origins.find((origin) => origin === "std:ink" || origin === "std:sets");
    if (module && !origins.includes("library")) this.modules.add(module);
    this.used.add(name);
    return call(name, ...args);
  }

  /** The name of a place. As a value, it has an `arrow`. */
  address(target: Target, arrow = ""): Code {
    const { names } = this;
    if (target.is !== "label") return string(arrow + names.scene(target));
    return string(arrow + labelPlace(names.scene(target.flow), names.label(target)));
  }
}
