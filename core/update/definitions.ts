/**
 * Going through the saved scopes with the edited story. In each block, only the definitions above
 * the player's place are run, so that it has its new functions, scenes and variables.
 */
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { forgetDeclaredStatusBar } from "../library/modules/story/media.ts";
import { declares, definitionsOn, isLiteral } from "../place/definitions.ts";
import { verbOf } from "../place/kinds.ts";
import { groupBy, type Row, rowsOf } from "../place/rows.ts";
import { valueAside } from "../snapshot/aside.ts";
import { calledIn } from "../snapshot/blocks.ts";
import { isBuiltIn } from "../snapshot/literals.ts";
import { nameOf } from "../vm/compiler/names.ts";
import type { LoadedFiles } from "../snapshot/loaded_files.ts";
import { inherit } from "../snapshot/record_reader.ts";
import { scopeOfLine } from "../snapshot/rerun.ts";
import type { CallNode, Line, Located, Node, Program } from "../syntax/ast.ts";
import { argumentFor, calledName, operandsOf } from "../syntax/forms.ts";
import type { Branch } from "../vm/branch.ts";
import { spreadChecks, tagLayer } from "../vm/instructions.ts";
import { replaceChecks } from "../vm/matching.ts";
import type { Scope } from "../vm/scope.ts";
import type { Closure } from "../vm/values/functions.ts";
import { Environment, isTruthy } from "../vm/values/value.ts";
import { declare } from "../vm/variables.ts";
import { Definer } from "./defining.ts";
import type { Homes } from "./homes.ts";
import type { SavedVariables } from "./variables.ts";

/** How far the running blocks have got. */
export interface Progress {
  /** How many of a block's lines are over. */
  readonly reach: Map<Scope, number>;
  /** The call that opened a scope, and where it was made. */
  readonly calls: Map<Scope, { readonly call: CallNode; readonly caller: Scope }>;
}

function hasDeclaration(line: Line): boolean {
  return declares(line) || (line.attached?.lines.some(hasDeclaration) ?? false);
}

function ignoringErrors(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
  }
}

export class Definitions {
  readonly definer: Definer;
  readonly #branch: Branch;
  readonly #homes: Homes;
  readonly #files: LoadedFiles;
  readonly #progress: Progress;
  readonly #variables: SavedVariables;
  readonly #children: Map<Scope | null, Scope[]>;
  readonly #done = new Set<Scope>();
  /** A block's functions may use what its later lines define, so inner blocks wait for it. */
  readonly #queue: Scope[] = [];

  constructor(
    branch: Branch,
    homes: Homes,
    files: LoadedFiles,
    variables: SavedVariables,
    progress: Progress,
  ) {
    this.#branch = branch;
    this.#homes = homes;
    this.#files = files;
    this.#progress = progress;
    this.#variables = variables;
    this.#children = groupBy(homes.scopes.keys(), (scope) => scope.parent);
    this.definer = new Definer(branch, variables, (...file) => this.#load(...file));
  }

  /** Throws an `AnselmeError` if a definition that the player's place needs fails. */
  run(): void {
    forgetDeclaredStatusBar(this.#branch);
    const [entry] = this.#files.latest;
    if (entry !== undefined) this.#runBlock(entry.scope);
    for (const { scope, levels } of [...this.#homes.scopes.values()]) {
      if (levels < 0) this.#children.get(scope)?.forEach((child) => this.#enter(child, null));
    }
    for (const scope of this.#queue) {
      if (this.#progress.reach.has(scope)) this.#runBlock(scope);
      else ignoringErrors(() => this.#runBlock(scope));
    }
  }

  #load(program: Program, site: Located, isIncluded: boolean): Environment {
    const { body } = program;
    this.#branch.runtime.admit(program);
    const runs = this.#files.latest.filter(({ block }) => block === body);
    const { global } = this.#branch.runtime;
    const file = runs.find((run) => isIncluded ? run.scope.parent === global : run.site === site) ??
      runs.find(({ scope, site }) =>
        site !== null && !this.#done.has(scope) && !this.#progress.reach.has(scope)
      );
    const scope = file?.scope ?? this.#homes.addFile(body, site as Node, isIncluded);
    if (isIncluded && scope.parent!.kind === "export") {
      this.#variables.release(scope.parent!);
      scope.parent = global;
    }
    if (file?.site && !this.#done.has(scope)) this.#files.move(file, site as Node);
    this.#runBlock(scope);
    return new Environment(scope.parent!);
  }

  /** Dates and connects the scopes that a line made, down to the next blocks. */
  #enter(top: Scope, row: Row | null): void {
    const pending = [top];
    let tags = row && operandsOf(row.line.code, "_#_")?.[0];
    for (let scope = pending.pop(); scope !== undefined; scope = pending.pop()) {
      const saved = this.#homes.scopes.get(scope)!;
      if (saved.levels < 0) continue;
      inherit(saved);
      const { context } = scope.parent!;
      if (saved.own.context !== undefined && saved.own.context.resume !== context.resume) {
        scope.context = { ...saved.own.context, tags: context.tags };
      } else if (saved.own.context !== undefined && tags) {
        this.#retag(scope, tags);
        tags = null;
      }
      if (scope.code !== null) scope.createdAt = this.#branch.runtime.clock++;
      if (this.#homes.blockOf(scope) !== null || saved.parameters !== null) this.#queue.push(scope);
      else for (const child of this.#children.get(scope) ?? []) pending.push(child);
    }
  }

  #retag(layer: Scope, written: Node): void {
    const tags = isLiteral(written) || this.#homes.added.has(layer)
      ? valueAside(this.#branch, written, layer.parent!)
      : undefined;
    if (tags !== undefined) layer.context = tagLayer(layer.parent!, tags, this.#branch).context;
  }

  #runBlock(scope: Scope): void {
    if (this.#done.has(scope)) return;
    this.#done.add(scope);
    const block = this.#homes.blockOf(scope);
    const children = groupBy(this.#children.get(scope) ?? [], (child) => {
      const row = this.#homes.rows.get(child);
      return row?.within(block) === row ? row : undefined;
    });
    this.#addParameters(scope);
    const rows = block === null ? [] : rowsOf(block.source).in(block);
    const reach = this.#progress.reach.get(scope) ?? Infinity;
    // A call that is over only lives on for the functions that it made, which stand above this line.
    const isAlive = reach < Infinity || this.#files.of(scope) !== undefined;
    const needed = isAlive ? Infinity : rows.findLastIndex((row) => children.has(row));
    try {
      rows.forEach((row, index) => {
        children.get(row)?.forEach((child) => this.#enter(child, row));
        children.delete(row);
        if (index < reach) this.#runLine(scope, row, index <= needed);
      });
    } finally {
      for (const rest of children.values()) rest.forEach((child) => this.#enter(child, null));
    }
  }

  #runLine(scope: Scope, row: Row, isNeeded: boolean): void {
    const { skipped } = this.#homes.scopes.get(scope)!;
    for (const definition of definitionsOn(row.line)) {
      const isWanted = !skipped.includes(definition.symbol.name) &&
        (isNeeded || isLiteral(definition.value));
      this.definer.define(scope, { ...definition, row }, isWanted);
    }
    if (!isNeeded) return;
    if (declares(row.line)) this.#declare(scope, row);
    else if (
      row.kind === "branch" && !this.#homes.hasBranch(scope, row) && hasDeclaration(row.line)
    ) this.#runBranch(scope, row);
  }

  #declare(scope: Scope, row: Row): void {
    const { code } = row.line;
    const name = calledName(code);
    // With a name that is not defined, it is run to give its error.
    if (
      name !== undefined && !name.includes("_") &&
      isBuiltIn(nameOf(name), scope, this.#branch) === false
    ) return;
    const run = (): void =>
      void this.definer.evaluate(row.line.code, scopeOfLine(row, scope, this.#branch));
    // `f.:count = 0` is refused if the function has kept its count, as it should have.
    if (verbOf(row.line.code) === "_._") ignoringErrors(run);
    else run();
  }

  /** Scenes and translations below a tag, or below a condition that holds. */
  #runBranch(scope: Scope, row: Row): void {
    const { code } = row.line;
    const verb = verbOf(code);
    const holds = verb === "if" &&
      isTruthy(valueAside(this.#branch, (code as CallNode).args[0] ?? code, scope) ?? null);
    if (verb !== "_#_" && !holds) return;
    const inner = this.#homes.addBranch(scope, row);
    this.#children.set(inner.parent, [inner]);
    this.#progress.reach.set(inner, row.line.attached!.lines.length);
    this.#enter(inner.parent!, row);
    this.#runBlock(inner);
  }

  /** A parameter that is new takes what its call now gives, or else its default. */
  #addParameters(scope: Scope): void {
    const template = this.#homes.scopes.get(scope)!.parameters && calledIn(scope);
    if (!template || template.host !== null) return;
    const made = this.#progress.calls.get(scope);
    template.node.parameters.forEach((parameter, at) => {
      const name = template.variables[at];
      if (
        this.#branch.binding(scope, name) !== null ||
        this.#homes.scopes.get(scope)!.parameters!.includes(name.text)
      ) return;
      const given = made && argumentFor(made.call, name.text, at);
      const written = given ?? parameter.default;
      if (written !== null) {
        declare(
          scope,
          name,
          this.definer.evaluate(written, given ? made.caller : scope),
          this.#branch,
        );
      }
    });
  }

  /** A function's checks were worked out when it was made, and its line may now have others. */
  renewChecks(closure: Closure): void {
    const { template, scope } = closure;
    const written = template.node.parameters.flatMap(({ check }) => check ?? []);
    if (written.length === 0 || template.host !== null) return;
    const checks = written.map((check) => valueAside(this.#branch, check, scope.parent!));
    if (checks.every((check) => check !== undefined)) {
      replaceChecks(closure, spreadChecks(template, checks, 0));
    }
  }
}
