/**
 * Anselme 2 has no namespaces, so each definition needs a name that is free in its file or scoped
 * function. It keeps its own where it can, and else takes its namespace's name in front.
 */
import { libraryNames } from "../../../library/library.ts";
import { COMMON_MODULES } from "../../../library/modules/registry.ts";
import { groupBy } from "../../groups.ts";
import { nameLike } from "../code.ts";
import { NamePool } from "../names.ts";
import type { Analysis } from "./analysis.ts";
import { COUNTER_ALIASES } from "./built_ins.ts";
import { REFERENCE } from "./kinds.ts";
import { type Family, type Routine, type Union, Variable } from "./model.ts";
import { eachTermOf } from "./targets.ts";

/** A `Routine` is named for the function that runs a checkpoint alone, or that a resume starts in. */
export type Named = Variable | Family | Union | Routine;

/** Hiding one of these would trip up whoever goes on writing. */
const BASIC =
  "if,else,else if,while,for,return,break,continue,true,false,load,import,include,format,wait"
    .split(",");

// deno-fmt-ignore
const OPERATORS: Readonly<Record<string, string>> = {
  "_+_": "plus", "_-_": "minus", "_*_": "times", "_/_": "divided", "_//_": "quotient",
  "_%_": "remainder", "_^_": "power", "_==_": "equals", "_!=_": "differs", "_<_": "below",
  "_<=_": "at most", "_>_": "above", "_>=_": "at least", "_::_": "annotated", "-_": "negated",
  "!_": "not", "{}": "as text", "()": "index",
};

const COUNTERS = new Map([...COUNTER_ALIASES.enUS].map(([word, sign]) => [sign, word]));

function wishesOf(own: string, owner: Routine | undefined): string[] {
  const wishes = [Object.hasOwn(OPERATORS, own) ? OPERATORS[own] : own];
  for (let outer = owner; outer?.name; outer = outer.parent) {
    wishes.push(`${outer.name} ${wishes.at(-1)}`);
  }
  return [...wishes, `my ${wishes[0]}`];
}

const depthOf = (routine: Routine | undefined): number => routine ? 1 + depthOf(routine.parent) : 0;

interface Claim {
  readonly named: Named;
  readonly home: Routine;
  readonly wishes: readonly string[];
  /** Lower ranks choose first. */
  readonly rank: number;
  /** A plain variable can hide a function. Another function would be merged with it. */
  readonly mayHide?: boolean;
}

export class Naming {
  /** Every name that was given out. */
  readonly taken = new Set<string>();
  readonly #gameNames: ReadonlySet<string>;
  readonly #names = new Map<Named, string>();
  /** For a shared parameter, the name that it has in the parameter list. */
  readonly #parameters = new Map<Variable, string>();

  /** `reserved` are the names that the converted code itself uses. */
  constructor(story: Analysis, reserved: ReadonlySet<string>, hasAllModules: boolean) {
    this.#gameNames = story.gameNames;
    const forbidden = new Set([...BASIC, ...reserved, ...story.gameNames]);
    const modules = hasAllModules ? [...COMMON_MODULES.values()] : [];
    const library = new Set([
      ...libraryNames("enUS").keys(),
      ...modules.flatMap((m) => [...m.keys()]),
    ]);
    const mentions = mentionsByHome(story.routines);
    const pools = new Map<Routine, NamePool>();
    const byHome = groupBy(claimsOf(story), ({ home }) => home);
    for (const home of [...byHome.keys()].sort((a, b) => depthOf(a) - depthOf(b))) {
      const pool = new NamePool();
      pools.set(home, pool);
      const isOuter = (name: string): boolean => {
        let outer = home.parent;
        while (outer && !pools.get(outer)?.has(name)) outer = outer.parent;
        return outer !== undefined || library.has(name);
      };
      const needed = new Set([...mentions.get(home) ?? []].map((named) => this.#names.get(named)));
      for (const { named, wishes, mayHide } of byHome.get(home)!.sort((a, b) => a.rank - b.rank)) {
        const name = pool.take(
          wishes,
          (name) => !forbidden.has(name) && (mayHide ? !needed.has(name) : !isOuter(name)),
        );
        this.#names.set(named, name);
        this.taken.add(name);
      }
    }
    const spare = new NamePool();
    for (const name of [...this.taken, ...forbidden]) spare.add(name);
    for (const parameter of story.sharedParameters) {
      const name = nameLike(parameter.name);
      this.#parameters.set(parameter, spare.has(name) ? spare.take([`given ${name}`]) : name);
    }
  }

  of(named: Named): string {
    return this.#names.get(named)!;
  }

  ofParameter(parameter: Variable): string {
    return this.#parameters.get(parameter) ?? this.of(parameter);
  }

  /** A name for a value that the converted code keeps for a moment. */
  spare(wish: string): string {
    let name = wish;
    for (let number = 2; this.taken.has(name) || this.#gameNames.has(name); number++) {
      name = `${wish} ${number}`;
    }
    return name;
  }
}

/** For each function with parameters, all that the code inside it names. */
function mentionsByHome(routines: readonly Routine[]): Map<Routine, Set<Named>> {
  const mentions = new Map<Routine, Set<Named>>();
  for (const routine of routines) {
    const found: Named[] = [...routine.counters.values()];
    eachTermOf(routine, (term) => {
      if ("variable" in term) found.push(term.variable);
      if (!("callee" in term)) return;
      found.push(term.callee.named, ...term.callee.routines.flatMap((r) => [r, r.host.family]));
    });
    for (let outer: Routine | undefined = routine; outer; outer = outer.parent) {
      if (outer.parameters === undefined) continue;
      if (!mentions.has(outer)) mentions.set(outer, new Set());
      for (const named of found) mentions.get(outer)!.add(named);
    }
  }
  return mentions;
}

function claimsOf(story: Analysis): Claim[] {
  const claims: Claim[] = [];
  const LATE = 1000;
  const variable = (named: Variable): void => {
    const { name, owner, role, isUsedEarly, isSaved } = named;
    const rank = depthOf(owner);
    const wishes = wishesOf(COUNTERS.get(name) ?? name, owner);
    if (role === "counter" || story.sharedParameters.has(named)) {
      const own = owner.name ? wishes.slice(1) : wishes;
      claims.push({ named, home: owner.home, wishes: own, rank: LATE + rank });
    } else if (role === "parameter") {
      claims.push({ named, home: owner, wishes, rank: 0, mayHide: true });
    } else {
      const mayHide = !isUsedEarly && !(isSaved && story.needsSaving(named)) &&
        story.isEager(named) && !story.kinds.mayBe(named, REFERENCE);
      claims.push({ named, home: owner.home, wishes, rank, mayHide });
    }
  };
  for (const routine of story.routines) {
    const { kind, name, parent, family, counters, variables, checkpoints, home } = routine;
    [...variables.values(), ...counters.values()].forEach(variable);
    if (kind === "start" || kind === "lambda") continue;
    const wishes = wishesOf(name || "main", parent);
    if (routine.runsAlone) {
      claims.push({ named: routine, home, wishes: wishes.slice(1), rank: LATE });
    } else if (routine.isScoped && checkpoints.some(({ isEntered }) => isEntered)) {
      claims.push({ named: routine, home, wishes: [`${wishes[0]} body`], rank: LATE });
    }
    if (kind === "checkpoint" || family.routines[0] !== routine) continue;
    claims.push({
      named: family,
      home: parent?.home ?? routine,
      wishes: routine.isBuiltIn ? [`built in ${wishes[0]}`] : wishes,
      // Most files are never called by name.
      rank: kind === "file" || kind === "folder"
        ? LATE + Number(kind === "folder")
        : depthOf(parent),
    });
  }
  for (const union of story.unions) {
    const [wish] = wishesOf(union.families[0].routines[0].name, undefined);
    claims.push({ named: union, home: union.home, wishes: [`any ${wish}`], rank: LATE });
  }
  return claims;
}
