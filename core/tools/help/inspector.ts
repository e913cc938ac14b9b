/** What a REPL or a game's debug console needs to know of a workspace, without running any code. */
import { toRaw } from "../../api/script_value.ts";
import { inside, type State } from "../../api/state.ts";
import type { RawValue } from "../../api/types.ts";
import { scopeOfWorkspace, type Workspace } from "../../api/workspace.ts";
import { nameOf } from "../../vm/compiler/names.ts";
import { closest } from "../../hints/suggest.ts";
import type { Program } from "../../syntax/ast.ts";
import { parameterList } from "../../syntax/parameters.ts";
import { Closure, isFunctionLike, type Member, membersOf } from "../../vm/values/functions.ts";
import type { Branch } from "../../vm/branch.ts";
import { readableNames } from "../../vm/later_exports.ts";
import { resolve } from "../../vm/lookup.ts";
import type { Scope } from "../../vm/scope.ts";
import { wantsBlock } from "./blocks.ts";
import { builtInOf, builtInsNamed, signaturesOf, TOPICS } from "../catalog/built_ins.ts";

export interface WorkspaceVariable {
  readonly name: string;
  /** For an alias, the function that it reads through. */
  readonly value: RawValue;
  readonly alias: boolean;
}

/** One meaning of a name. */
export interface HelpEntry {
  readonly name: string;
  /** `workspace` is the story or the game; `script` is the inside of any script. */
  readonly origin: "workspace" | "library" | "script" | `std:${string}`;
  /** A parameter list for each of its functions, such as `(l::is list, value)`. */
  readonly signatures: readonly string[];
  /** One line; the workspace's own functions have none. */
  readonly description?: string;
}

/** A part of the standard library, or a module, whose title is then its path. */
export interface HelpTopic {
  readonly title: string;
  readonly summary?: string;
  readonly names: readonly string[];
}

function parametersOf({ template }: Closure): string {
  const { host, shown } = template;
  return host?.parameters ?? parameterList(shown.parameters, shown.assigns);
}

export class Inspector {
  readonly #branch: Branch;
  readonly #scope: Scope;

  constructor(state: State, workspace: Workspace) {
    this.#branch = inside.branch(state);
    this.#scope = scopeOfWorkspace(workspace, this.#branch);
  }

  /** Every name that code in the workspace can use. */
  names(): string[] {
    return readableNames(this.#scope, this.#branch);
  }

  /** The variables defined in the workspace, then the exported ones, each oldest first. */
  variables(): WorkspaceVariable[] {
    const branch = this.#branch;
    const { root, library } = branch.runtime;
    return [this.#scope, root].flatMap((scope) => branch.bindings(scope))
      .filter(({ own, name, variable }) =>
        own && branch.read(variable) !== library.values[name.slot]
      )
      .map(({ name, variable }) => ({
        name: name.text,
        value: toRaw(branch.read(variable), branch),
        alias: variable.alias,
      }));
  }

  #functions(name: string): readonly Member[] {
    const variable = resolve(this.#scope, nameOf(name), this.#branch)?.variable;
    const value = variable === undefined || variable.alias ? null : this.#branch.read(variable);
    return isFunctionLike(value) ? membersOf(value) : [];
  }

  /** Whether the last line of `program`, which has no block yet, is one that uses a block. */
  wantsBlock({ body }: Program): boolean {
    const line = body.lines.at(-1);
    return line?.attached === null && wantsBlock(line.code, (name) => this.#functions(name));
  }

  /** Every meaning of a name. An English name also finds its counterpart in the French library. */
  help(name: string): HelpEntry[] {
    const entries: HelpEntry[] = [];
    const signatures = this.#functions(name).filter((member) => member instanceof Closure)
      .map(parametersOf);
    if (signatures.length > 0) entries.push({ name, origin: "workspace", signatures });
    const meanings = [
      ...this.#libraryNames(name).map(([local, english]) =>
        [local, builtInOf("library", english)!] as const
      ),
      ...builtInsNamed(name).flatMap((row) =>
        row.origin === "library" ? [] : [[name, row] as const]
      ),
    ];
    for (const [name, row] of meanings) {
      entries.push({
        name,
        origin: row.origin,
        signatures: signaturesOf(row),
        description: row.summary,
      });
    }
    return entries;
  }

  #libraryNames(name: string): [local: string, english: string][] {
    const { names } = this.#branch.runtime.library;
    if (names.has(name)) return [[name, names.get(name)!]];
    return [...names].filter(([, english]) => english.split(" or ").includes(name)).slice(0, 1);
  }

  /** All that has a description, in the library's language. */
  topics(): HelpTopic[] {
    return TOPICS.map(({ builtIns, ...topic }) => {
      const names = builtIns.flatMap(({ name, origin }) =>
        origin === "library" ? this.#libraryNames(name).map(([local]) => local) : name
      );
      return { ...topic, names: [...new Set(names)] };
    });
  }

  /** The name in reach, or with a description, that `name` may be a misspelling of. */
  suggest(name: string): string | undefined {
    return closest(name, [...this.names(), ...this.topics().flatMap(({ names }) => names)]);
  }
}
