/** What references and objects may lead to while the story runs. */
import {
  BOOKMARK,
  type Callee,
  type Definition,
  eachStatement,
  eachTerm,
  type Routine,
  SEEN,
  type Term,
  termOf,
  Variable,
} from "./model.ts";
import { counterOf, routinesIn, variableIn } from "./namespaces.ts";
import { calleeOf } from "./callees.ts";
import type { Resolver } from "./resolver.ts";

/** The terms of a routine's own lines and constraints. Those of its checkpoints are among them. */
export function eachTermOf(routine: Routine, visit: (term: Term) => void): void {
  for (const { constraint } of routine.variables.values()) eachTerm(constraint, visit);
  eachStatement(routine.body, (statement) => eachTerm(termOf(statement), visit));
}

export class Targets {
  /** By path. */
  readonly functions = new Map<string, Callee>();
  readonly variables = new Set<Variable>();
  readonly lambdas: Routine[] = [];
  /** The path of a member by another name, and its real one. */
  readonly aliases = new Map<string, string>();
  /** What `.` may find. */
  readonly members = new Set<Definition>();
  readonly #story: Resolver;
  readonly #bookmarked = new Set<Routine>();

  constructor(story: Resolver) {
    this.#story = story;
    // `undefined` stands for a name that is computed.
    const [keys, assignedKeys] = [new Set<string | undefined>(), new Set<string | undefined>()];
    const keyOf = ({ args: [, key] }: Term): string | undefined =>
      key.op === "literal" ? key.text : undefined;
    const slots = new Set<Term>();
    let [counts, restarts] = [false, false];
    for (const routine of story.routines) {
      if (routine.kind === "class") this.#add(routine);
      eachTermOf(routine, (term) => {
        if (term.op === "assign") slots.add(term.args[0]);
        else if (term.op === "member") (slots.has(term) ? assignedKeys : keys).add(keyOf(term));
        else if (term.op === "reference") this.#addCallee(term.callee);
        else if (term.op === "lambda") this.lambdas.push(...term.callee.routines);
        else if (term.op === "variable reference") this.#addVariable(term.variable);
        else if (term.op === "read" && !slots.has(term)) this.#addCheckpoints(term.variable);
        else if (term.op === "apply") restarts ||= term.args.length === 1;
        else if (term.op === "built-in") counts ||= term.name === "next" || term.name === "cycle";
      });
    }
    // The map grows as members are found.
    for (const { routines } of this.functions.values()) {
      for (const routine of routines) {
        if (counts) counterOf(routine, SEEN);
        if (routine.kind === "checkpoint") {
          routine.isEntered = true;
          routine.runsAlone ||= restarts;
        }
        if (routine.parameters) continue;
        this.#addMembers(routine, keys, false);
        this.#addMembers(routine, assignedKeys, true);
      }
    }
  }

  get routines(): Routine[] {
    return [...[...this.functions.values()].flatMap(({ routines }) => routines), ...this.lambdas];
  }

  #addCallee(callee: Callee): void {
    const [{ key }] = callee.routines;
    if (!this.functions.has(key)) this.functions.set(key, callee);
  }

  #add(...routines: Routine[]): void {
    this.#addCallee(calleeOf(routines, this.#story.root, this.#story.unions));
  }

  #addVariable(variable: Variable): void {
    this.variables.add(variable);
    this.#addCheckpoints(variable);
  }

  #addCheckpoints({ role, name, owner }: Variable): void {
    if (role !== "counter" || name !== BOOKMARK || this.#bookmarked.has(owner)) return;
    this.#bookmarked.add(owner);
    for (const checkpoint of owner.checkpoints) this.#add(checkpoint);
  }

  #addMembers(owner: Routine, keys: ReadonlySet<string | undefined>, assigns: boolean): void {
    const all = [...owner.variables.keys(), ...owner.routines.keys(), ...owner.aliases.keys()];
    for (const key of keys.has(undefined) ? [...all, ...keys] : keys) {
      if (key === undefined) continue;
      const { language } = this.#story.options;
      const routines = routinesIn(owner, key);
      const variable = variableIn(owner, key, language) ?? variableIn(owner, key, "enUS");
      const member = variable ?? routines[0];
      if (member === undefined) continue;
      this.members.add(member);
      if (member instanceof Variable) {
        member.isAssigned ||= assigns;
        this.#addVariable(member);
      } else this.#add(...routines);
      if (member.name !== key) this.aliases.set(`${owner.key}.${key}`, member.key);
    }
  }
}
