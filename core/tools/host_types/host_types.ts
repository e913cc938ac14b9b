/**
 * A host script as a TypeScript module: the interface that the game must implement, and the function
 * that registers an implementation. The script is run, so its checks may come from anywhere.
 */
import { machineFor } from "../../api/runs.ts";
import { inside, State } from "../../api/state.ts";
import type { StateOptions } from "../../api/types.ts";
import { Code } from "../../vm/compiler/code.ts";
import { intern } from "../../vm/compiler/names.ts";
import { AnselmeError } from "../../diagnostics/diagnostic.ts";
import type { Located, Node, Program } from "../../syntax/ast.ts";
import { operandsOf } from "../../syntax/forms.ts";
import { parse } from "../../syntax/parse.ts";
import { printCode } from "../../syntax/print.ts";
import { Closure, isFunctionLike, membersOf, POSITIONAL } from "../../vm/values/functions.ts";
import type { Value } from "../../vm/values/value.ts";
import type { Branch } from "../../vm/branch.ts";
import { evaluate } from "../../vm/calls.ts";
import { asFault, diagnose } from "../../vm/failure.ts";
import type { Machine, Outcome } from "../../vm/machine.ts";
import { headerOf } from "../../vm/mismatch.ts";
import { Resolver } from "../project/resolver.ts";
import { bridgeScript, type Declaration, declarationsIn, errorAt } from "./declarations.ts";
import { type Member, moduleText, RESERVED_PARAMETERS, RESERVED_TYPES } from "./module_text.ts";
import { conversions } from "./opaque.ts";
import { ANY, type Direction, identifierFor, type Type, TypeWriter } from "./type_writer.ts";

export interface HostTypesOptions extends StateOptions {
  /** The name of a script given as text. */
  source?: string;
  /** What the module imports this library as; "anselme-ts" by default. */
  importFrom?: string;
}

function complete(branch: Branch, begin: (vm: Machine) => Outcome): Value {
  const vm = machineFor(branch, branch.runtime.global, undefined, false, begin);
  try {
    vm.run();
    return vm.pending ?? null;
  } catch (error) {
    throw new AnselmeError(diagnose(error, vm));
  }
}

function closureOf({ symbol, node }: Declaration, branch: Branch): Closure {
  const binding = branch.binding(branch.runtime.root, intern(symbol.name));
  const value = binding && branch.read(binding.variable);
  for (const member of isFunctionLike(value) ? membersOf(value) : []) {
    if (member instanceof Closure && member.template.node === node) return member;
  }
  throw errorAt(symbol, {
    code: "undefined-name",
    message: `Once this script has run, \`${symbol.name}\` is not the function declared here.`,
    hint: "the script must not end before this line, or change the variable after it",
  });
}

function literalType(node: Node | null, resolver: Resolver): Type | null {
  if (node === null || node.kind === "nil") return ["null"];
  if (node.kind === "number" || node.kind === "string") return [node.kind];
  const standard = resolver.builtIn(node)?.name;
  return standard === "true" || standard === "false" ? ["boolean"] : null;
}

/** A default is not checked, so a literal one may add to the type, as in `name::is string=()`. */
function defaultType(node: Node | null, checked: Type, resolver: Resolver): Type {
  const type = node && literalType(node, resolver);
  if (type === null) return [];
  return checked.includes(printCode(node!)) ? [] : type;
}

function memberFor(
  declaration: Declaration,
  isAlone: boolean,
  types: TypeWriter,
  branch: Branch,
  resolver: Resolver,
): Member {
  const { symbol, node, result, bridge } = declaration;
  const closure = closureOf(declaration, branch);
  types.learnNames(closure.scope);
  const typeAt = (place: Located, check: Value | undefined, direction: Direction): Type => {
    try {
      return types.typeOf(check, direction);
    } catch (error) {
      if (error instanceof AnselmeError) throw error;
      throw errorAt(place, asFault(error, branch.meter).problem);
    }
  };
  const taken = new Set(RESERVED_PARAMETERS);
  const parameters = node.parameters.map((parameter, index) => {
    const checked = typeAt(parameter, closure.checks?.[index], "argument");
    const type = [...checked, ...defaultType(parameter.default, checked, resolver)];
    return { name: identifierFor(parameter.name, taken), type };
  });
  const check = operandsOf(result, "_::_")?.[1];
  return {
    key: isAlone ? symbol.name : `${symbol.name}${headerOf(closure)}`,
    bridge,
    parameters,
    result: check === undefined ? literalType(result, resolver) ?? ANY : typeAt(
      check,
      complete(branch, (vm) => evaluate(vm, new Code(check), closure.scope)),
      "result",
    ),
  };
}

/** Runs a host script, and gives the TypeScript for it. A fault in it is an `AnselmeError`. */
export function hostTypes(script: string | Program, options: HostTypesOptions = {}): string {
  const state = new State(options);
  const branch = inside.branch(state);
  const { limits, global, library } = branch.runtime;
  const program = typeof script === "string" ? parse(script, options.source, { limits }) : script;
  const declarations = declarationsIn(program);
  state.eval(program);
  const call = (deferred: Closure): Value =>
    complete(branch, (vm) => vm.call(deferred, [], POSITIONAL, global));
  const types = new TypeWriter(branch, call, RESERVED_TYPES);
  const resolver = new Resolver([program], { language: options.language ?? undefined });
  const names = declarations.map(({ symbol }) => symbol.name);
  const members = declarations.map((declaration) => {
    const { name } = declaration.symbol;
    const isAlone = names.indexOf(name) === names.lastIndexOf(name);
    return memberFor(declaration, isAlone, types, branch, resolver);
  });
  const hasOwnTypes = types.opaque.size > 0;
  return moduleText({
    file: program.source.name,
    importFrom: options.importFrom ?? "anselme-ts",
    aliases: types.aliases,
    members,
    script: [
      ...hasOwnTypes ? conversions(library.names) : [],
      ...bridgeScript(program, declarations, hasOwnTypes),
    ],
  });
}
