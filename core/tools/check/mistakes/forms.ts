/** What the searches for mistakes ask of the tree. */
import type { CallNode, Line, Node } from "../../../syntax/ast.ts";
import { calledName, memberOf, operandsOf } from "../../../syntax/forms.ts";
import { type BuiltIn, builtInsNamed, inLibrary } from "../../catalog/built_ins.ts";
import type { Checker } from "../checker.ts";
import type { Library } from "../library/library.ts";

/** The name that `code` calls, unless the story has given that name a meaning of its own. */
export function libraryCall(checker: Checker, code: Node): string | undefined {
  const name = code.kind === "call" && !code.assigned ? calledName(code) : undefined;
  if (name === undefined || !checker.definitions.has(name)) return name;
  // Importing a module's export defines it too.
  return checker.imports.get(checker.definitions.get(name)!)?.startsWith("std:") ? name : undefined;
}

const NONE: readonly BuiltIn[] = [];

/** Each call of a story is looked up several times. Only the built-ins' own names are kept. */
const knownNames = new WeakMap<Library, Map<string, readonly BuiltIn[]>>();

/** The built-ins that `name` may be, in the story's language. */
export function builtInsCalled({ library }: Checker, name = ""): readonly BuiltIn[] {
  let known = knownNames.get(library);
  if (known === undefined) knownNames.set(library, known = new Map());
  const earlier = known.get(name);
  if (earlier !== undefined) return earlier;
  if (!library.types.has(name) && builtInsNamed(name).length === 0) return NONE;
  const found = builtInsNamed(name).filter(({ origin }) => origin !== "library");
  if (library.types.has(name)) found.unshift(inLibrary(name, "enUS") ?? inLibrary(name, "frFR")!);
  if (found.length > 0) known.set(name, found);
  return found;
}

/** The built-in that `code` calls, be it written `si(…)`, `once!` or `story.once!`. */
export function builtInCalled(checker: Checker, code: Node): BuiltIn | undefined {
  if (code.kind !== "call") return undefined;
  const member = memberOf(code.callee)?.name;
  if (member === undefined) return builtInsCalled(checker, libraryCall(checker, code))[0];
  return checker.definitions.has(member)
    ? undefined
    : builtInsNamed(member).find(({ origin }) => origin.startsWith("std:"));
}

/** The call that offers the line's option, behind any `condition &` or tag. */
export function optionOn(checker: Checker, { code: start }: Line): CallNode | undefined {
  let code = start;
  for (let sides; (sides = operandsOf(code, "_&_") ?? operandsOf(code, "_#_"));) code = sides[1];
  const isText = (arg: Node): boolean => arg.kind === "text" || arg.kind === "translatable";
  const isOption = code.kind === "call" && code.args.some(isText) &&
    builtInCalled(checker, code)?.role === "option";
  return isOption ? code as CallNode : undefined;
}
