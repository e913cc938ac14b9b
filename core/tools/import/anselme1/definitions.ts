/**
 * Writing definitions. In Anselme 1 they exist from the start, wherever they stand, so those inside
 * a block or an unscoped function move to just above it, in the file or the scoped function.
 */
import * as code from "../code.ts";
import { atom, type Code } from "../code.ts";
import { BLANK, comment, heading, type Row, row } from "../writer.ts";
import { relay } from "./calls.ts";
import { type Context, keyOf } from "./context.ts";
import { ExpressionWriter } from "./expressions.ts";
import { CONTAINER, NIL } from "./kinds.ts";
import {
  BOOKMARK,
  type Family,
  REACHED,
  type Routine,
  SEEN,
  type Statement,
  type Variable,
} from "./model.ts";
import { usesLaterDefinition } from "./order.ts";
import { LOCAL_REFERENCE } from "./problems.ts";
import { type Site, StatementWriter } from "./statements.ts";

const withoutOrigin = (rows: readonly Row[]): Row[] =>
  rows.map(({ text, block }) => ({ text, block: block && withoutOrigin(block) }));

export class DefinitionWriter {
  readonly terms: ExpressionWriter;
  readonly #context: Context;
  readonly #lines: StatementWriter;
  /** Whether the story has several files, so that what they share has to be exported. */
  readonly #exports: boolean;

  constructor(context: Context, exports: boolean) {
    this.#context = context;
    this.#exports = exports;
    this.terms = new ExpressionWriter(context);
    this.#lines = new StatementWriter(this.terms);
  }

  /** The lines of a file or a scoped function, with `joint` above the first that runs. */
  inPlace(owner: Routine, block: readonly Statement[], joint: readonly Row[]): Row[] {
    const definitions = this.#counters(owner);
    const hoists = joint.length > 0 || usesLaterDefinition(block);
    const take = (): Row[] => definitions.splice(0);
    const rows = this.#lines.block(
      block,
      this.#site(owner, definitions),
      hoists ? undefined : take,
    );
    const gap = definitions.length + joint.length > 0 && !owner.isScoped ? [BLANK] : [];
    return [...definitions, ...joint, ...gap, ...rows];
  }

  /** The definitions among these lines, without the others. */
  only(owner: Routine, block: readonly Statement[]): Row[] {
    const definitions: Row[] = [];
    const rest = this.#lines.block(block, this.#site(owner, definitions));
    return [...definitions, BLANK, ...rest.filter(({ isComment }) => isComment)];
  }

  /** A function, after all that is defined in it. */
  routine(routine: Routine, above: readonly Row[] = [], block = routine.body): Row[] {
    const { names, story } = this.#context;
    const { family, place, assigned, parameters = [] } = routine;
    if (routine.kind === "class" && routine.parent!.isLocal) {
      story.report.warn(place, LOCAL_REFERENCE);
    }
    const definitions = routine.isScoped ? [] : this.#counters(routine);
    const taken = [...parameters, ...assigned ? [assigned] : []].flatMap((parameter) => {
      if (!story.sharedParameters.has(parameter)) return [];
      definitions.push(row(code.definition(names.of(parameter), code.NIL), parameter.place));
      return [row(`${names.of(parameter)} = ${names.ofParameter(parameter)}`, parameter.place)];
    });
    const rows = routine.isScoped
      ? this.#scopedBody(routine)
      : this.#lines.body(routine, this.#lines.block(block, this.#site(routine, definitions)));
    const setter = assigned ? ` = ${this.terms.parameter(assigned, parameters.length + 1)}` : "";
    const head = `:${this.#flag(family)}$${names.of(family)}(${
      this.terms.parameters(routine)
    })${setter}`;
    const own = heading(head, place, this.#underCallerTags(routine, [...taken, ...rows]));
    const alone = routine.isScoped ? [] : this.#aloneBlocks(routine);
    const all = [BLANK, ...definitions, BLANK, ...above, own, BLANK, ...alone];
    return routine.isBuiltIn ? withoutOrigin(all) : all;
  }

  /** Overloads that are seen together, for those of this file or scoped function. */
  unions(home: Routine): Row[] {
    const { names, story } = this.#context;
    return story.unions.filter((union) => union.home === home).flatMap((union) => {
      const symbol = (this.#exports && !home.isLocal ? "@" : "") + names.of(union);
      return union.families.map((family) => row(code.definition(symbol, atom(names.of(family)))));
    });
  }

  /** What the helpers find the target of a reference in. */
  references(): Row[] {
    const context = this.#context;
    const { names, story: { targets, effects } } = context;
    if (!effects.followsReferences) return [];
    const entries: [string, Code][] = [];
    for (const [path, callee] of targets.functions) {
      const [routine] = callee.routines;
      if (routine.parent!.isLocal) continue;
      const isPlain = routine.kind !== "checkpoint" && !routine.resumes;
      const call = (restarts: boolean): Code => relay(context, callee, restarts);
      entries.push([path, isPlain ? atom(names.of(callee.named)) : call(false)]);
      if (routine.resumes || routine.runsAlone) entries.push([`${path}()`, call(true)]);
    }
    for (const variable of targets.variables) {
      if (variable.isLocal) continue;
      const role = code.string(variable.isConstant ? "constant" : "variable");
      entries.push([variable.key, code.pair(role, code.prefix(">", atom(names.of(variable))))]);
    }
    for (const [path, real] of targets.aliases) {
      entries.push([path, code.pair(code.string("alias"), code.string(real))]);
    }
    if (entries.length === 0) return [];
    const rows = entries.map(([path, value], index) =>
      row(code.pair(code.string(path), value).text + (index + 1 < entries.length ? "," : ""))
    );
    return [
      BLANK,
      ...comment(["What `ref` and `member` can lead to."]),
      row(`:${this.#exports ? "@" : ""}${context.use("references")} = {`, undefined, rows),
      row("}"),
    ];
  }

  #flag(defined: Variable | Family): string {
    if (!this.#exports) return "";
    const { effects, targets } = this.#context.story;
    if (!("role" in defined)) {
      const [{ parent, kind }] = defined.routines;
      // The game may call any function that stands in a file.
      const isOuter = kind === "file" || parent!.kind === "file" || parent!.kind === "folder";
      return !parent?.isLocal && (defined.isShared || isOuter) ? "@" : "";
    }
    const isTarget = effects.followsReferences && targets.variables.has(defined);
    return !defined.isLocal && (defined.isShared || isTarget) ? "@" : "";
  }

  #site(owner: Routine, definitions: Row[]): Site {
    return {
      owner,
      define: (statement, above) => {
        const rows = statement.kind === "variable"
          ? [...above, this.#variable(statement.variable, statement)]
          : "routine" in statement
          ? this.routine(statement.routine, above)
          : [];
        for (const each of rows) definitions.push(each);
        return [];
      },
    };
  }

  #scopedBody(routine: Routine): Row[] {
    const { names } = this.#context;
    const joint = [...this.unions(routine), ...this.#aloneBlocks(routine)];
    if (!routine.checkpoints.some(({ isEntered }) => isEntered)) {
      return this.#lines.body(routine, this.inPlace(routine, routine.body, joint));
    }
    // A resume would skip the definitions, so it starts in a function below them.
    const definitions = this.#counters(routine);
    const rows = this.#lines.block(routine.body, this.#site(routine, definitions));
    const body = heading(
      `:$${names.of(routine)}()`,
      routine.place,
      this.#lines.body(routine, rows),
    );
    return [...definitions, body, ...joint, row(code.call(names.of(routine)))];
  }

  #underCallerTags(routine: Routine, rows: Row[]): Row[] {
    const context = this.#context;
    if (!context.story.effects.inheritsTags(routine)) return rows;
    return [heading(`${context.helper("caller tags").text} #`, routine.place, rows)];
  }

  /** For `f.c()`, a function that holds only the checkpoint. */
  #aloneBlocks({ checkpoints, family }: Routine): Row[] {
    return checkpoints.filter(({ runsAlone }) => runsAlone).flatMap((checkpoint) => {
      const line = this.#lines.checkpoint(checkpoint, { owner: checkpoint, define: () => [] });
      const flag = checkpoint.isLocal ? "" : this.#flag(family);
      const head = `:${flag}$${this.#context.names.of(checkpoint)}()`;
      return [
        ...comment([`A copy of the checkpoint ${checkpoint.name}, to run its block alone.`]),
        row(head, checkpoint.place, this.#underCallerTags(checkpoint, [line])),
        BLANK,
      ];
    });
  }

  #saved(symbol: string, variable: Variable, start: Code): string {
    return `:&${symbol} => ${this.#context.library("persist", keyOf(variable), start).text}`;
  }

  /** Those of a function and of its checkpoints that something reads. */
  #counters(routine: Routine): Row[] {
    const context = this.#context;
    const { isLocal, resumes, place, key } = routine;
    const rows: Row[] = [];
    const reset = (path: string, start: Code): void =>
      void rows.push(
        row(code.infix(context.library("persist", code.string(path)), "=", start), place),
      );
    if (isLocal && (resumes || routine.counters.has(BOOKMARK))) {
      reset(`${key}.${BOOKMARK}`, code.NIL);
    }
    for (
      const counter of [routine, ...routine.checkpoints].flatMap((r) => [...r.counters.values()])
    ) {
      const symbol = this.#flag(counter) + context.names.of(counter);
      const start = counter.name === BOOKMARK ? code.NIL : atom("0");
      if (isLocal && counter.name === REACHED) reset(counter.key, start);
      const isPlain = isLocal && counter.name === SEEN;
      rows.push(
        row(isPlain ? code.definition(symbol, start) : this.#saved(symbol, counter, start), place),
      );
    }
    return rows;
  }

  #variable(variable: Variable, { place }: Statement): Row {
    const context = this.#context;
    const { story, story: { kinds } } = context;
    const { constraint, isConstant } = variable;
    const start = variable.start!;
    const name = atom(this.#flag(variable) + context.names.of(variable));
    const check = constraint && this.terms.check(constraint);
    const guard = isConstant ? atom(context.use("constant")) : check;
    const { text: symbol } = guard ? code.checked(name, guard) : name;
    let value = this.terms.result(start);
    if (isConstant && kinds.of(start) & CONTAINER) value = context.helper("frozen", value);
    const isSaved = story.needsSaving(variable);
    // Saving nil deletes the key, after which the first value would come back.
    if (
      story.isEager(variable) && !(isSaved && kinds.mayBe(variable, NIL) && kinds.of(start) !== NIL)
    ) {
      return row(
        isSaved ? this.#saved(symbol, variable, value) : code.definition(symbol, value),
        place,
      );
    }
    const first = code.lambda(check ? code.checked(value, check) : value);
    const lazy = context.helper("lazy", first, ...isSaved ? [keyOf(variable)] : []);
    return row(code.definition(`&${symbol}`, lazy), place);
  }
}
