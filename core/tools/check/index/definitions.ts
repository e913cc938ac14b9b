/** Turns the recorder's bindings into definitions, following overloads and imports. */
import { moduleWith } from "../../../library/modules/registry.ts";
import type { Located, ParameterNode, SymbolNode } from "../../../syntax/ast.ts";
import { parameterList } from "../../../syntax/parameters.ts";
import type { Source } from "../../../syntax/source.ts";
import { nameSpan, type Span } from "../../../syntax/spans.ts";
import { type Callable, type Parameter, testOf } from "../callable.ts";
import { ANY_ARGUMENTS } from "../closures.ts";
import { scopeOf } from "../library/scopes.ts";
import { lookup, type Scope, type Variable } from "../scope.ts";
import { typeText } from "../signatures.ts";
import { sole, type Type, UNKNOWN } from "../types.ts";
import { type Binding, bindingOf, type Recorder } from "./recorder.ts";
import type { Cursor, Definition, Location, Signature } from "./types.ts";

function cursorAt(source: Source, offset: number): Cursor {
  return { line: source.lineAt(offset) - 1, character: offset - source.lineStart(offset) };
}

export function locationOf({ source, at, end }: Span): Location {
  return { file: source.name, start: cursorAt(source, at), end: cursorAt(source, end) };
}

function functionsOf(type: Type): readonly Callable[] {
  return (sole(type, "function") ?? sole(type, "overload"))?.members ?? [];
}

function signaturesOf(name: string, type: Type): Signature[] {
  return functionsOf(type).map(({ parameters, assigns }) => {
    const nodes = parameters.map(({ node }) => node);
    const named = assigns ? nodes.slice(0, -1) : nodes;
    return {
      label: name + parameterList(nodes, assigns),
      parameters: named.map(({ name }) => name),
    };
  });
}

export class Definitions {
  readonly #recorder: Recorder;
  readonly #host: Source | undefined;
  readonly #known = new Map<object | string, Definition>();
  readonly #types = new Map<Definition, Type>();

  constructor(recorder: Recorder, host: Source | undefined) {
    this.#recorder = recorder;
    this.#host = host;
  }

  /** All that a use of these bindings stands for. */
  behind(bindings: Iterable<Binding>): Definition[] {
    const { uses, overloads } = this.#recorder;
    const found = new Set<Definition>();
    const reached = new Set(bindings);
    for (const binding of reached) {
      const imported = "source" in binding ? uses.get(binding) : undefined;
      if (imported === undefined) found.add(this.of(binding));
      for (const other of imported ?? []) reached.add(other);
      for (const other of overloads.get(binding) ?? this.#extended(binding)) reached.add(other);
    }
    return [...found];
  }

  of(binding: Binding): Definition {
    if ("source" in binding) {
      // The stand-in for a broken line has its own copies of what the line defines.
      const { source, at } = nameSpan(binding as SymbolNode | ParameterNode);
      const key = `${at} ${source === this.#host} ${source.name}`;
      return this.#once(key, () => this.#written(binding));
    }
    const { name, type } = binding;
    const origin = this.#originOf(binding, this.#recorder.variables.get(binding)!.scope);
    return this.#once(`${origin} ${name}`, () => this.make(name, type, { origin }));
  }

  ofParameter({ node, check }: Parameter): Definition {
    const native = this.#recorder.natives.get(node);
    if (native === undefined) return this.of(node);
    const origin = this.#recorder.isOfGame(native) ? "game" : this.#moduleOrLibrary(native.name);
    const type = testOf(check)?.domain ?? UNKNOWN;
    return this.#once(node, () => this.make(node.name, type, { kind: "parameter", origin }));
  }

  /** What a dot finds in a value of this type, leaving aside the scopes around it. */
  membersOf(holder: Type): Definition[] {
    return holder.shapes.flatMap((shape) => {
      const [member] = "members" in shape ? shape.members ?? [] : [];
      if (member?.kind === "native") {
        return [...member.fields ?? []].map(([name, type]) =>
          this.#once(type, () => this.make(name, type, { kind: "case" }))
        );
      }
      return [...scopeOf(shape)?.variables?.values() ?? []]
        .flatMap((variable) => this.behind([bindingOf(variable)]));
    });
  }

  membersBehind(definition: Definition): Definition[] {
    return this.membersOf(this.#types.get(definition) ?? UNKNOWN);
  }

  #once(key: object | string, make: () => Definition): Definition {
    let known = this.#known.get(key);
    if (known === undefined) this.#known.set(key, known = make());
    return known;
  }

  /** The functions of `import all` and of a script join those that have their name already. */
  #extended(binding: Binding): Binding[] {
    if ("source" in binding || !binding.builtIn || !sole(binding.type, "overload")) return [];
    const { parent } = this.#recorder.variables.get(binding)!.scope;
    const outer = parent && lookup(parent, binding.name);
    return outer === undefined || outer.born > binding.born ? [] : [bindingOf(outer)];
  }

  #originOf({ name }: Variable, scope: Scope): Definition["origin"] {
    if (scope === this.#recorder.checker.global) return "game";
    const module = scope.role === "imports" ? moduleWith(name) : scope.file?.name;
    return module as Definition["origin"] | undefined ?? "library";
  }

  #moduleOrLibrary(name = ""): Definition["origin"] {
    const isStandard = this.#recorder.checker.library.types.has(name);
    return (isStandard ? undefined : moduleWith(name) as Definition["origin"]) ?? "library";
  }

  #written(site: Located): Definition {
    const node = site as SymbolNode | ParameterNode;
    const isSymbol = "kind" in node;
    return this.make(node.name, this.#typeOf(site), {
      ...isSymbol ? {} : { kind: "parameter" },
      origin: site.source === this.#host ? "game" : "story",
      location: locationOf(nameSpan(node)),
      exported: isSymbol && node.exported,
    });
  }

  #typeOf(site: Located): Type {
    const { checker: { memory }, values, variables } = this.#recorder;
    const declared = variables.get(site);
    const first = (values.get(site) ?? declared)?.type ?? UNKNOWN;
    if (declared?.variable.alias) {
      const [getter] = functionsOf(first);
      return (getter?.kind === "closure" && getter.outcomes.get(ANY_ARGUMENTS)?.result) || UNKNOWN;
    }
    const summary = memory.summaryOf(site);
    return summary === undefined ? first : memory.read(summary);
  }

  make(name: string, type: Type, fields: Partial<Definition>): Definition {
    const signatures = signaturesOf(name, type);
    const made: Definition = {
      name,
      kind: signatures.length > 0 ? "function" : "variable",
      origin: "story",
      location: undefined,
      type: typeText(this.#recorder.checker, type),
      signatures,
      exported: false,
      ...fields,
    };
    this.#types.set(made, type);
    return made;
  }
}
