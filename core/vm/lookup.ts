/**
 * Finding the variable that a name means.
 *
 * The language binds a function's names when the function is created. Doing so would cost a lookup
 * for each name in each `if` block and option of a story, so a definition scope only notes the time.
 * A lookup that passes one and then meets a younger binding asks what the name meant back then.
 */
import { type Code, Template } from "./compiler/code.ts";
import { intern, type Name } from "./compiler/names.ts";
import type { Branch } from "./branch.ts";
import { Binding, PARAMETER, type Scope, type Variable } from "./scope.ts";
import { SETTING } from "./settings.ts";

/** The variable as seen from `start`; the scopes on the way remember it. */
export function lookup(start: Scope, name: Name, branch: Branch): Variable | null {
  let scope = start;
  let binding = branch.binding(scope, name);
  while (binding === null && scope.parent !== null) {
    binding = branch.binding(scope = scope.parent, name);
  }
  binding ??= branch.runtime.libraryBinding(name);
  if (binding === null) return null;
  if (scope === start) return binding.variable;
  // With one declaration in the whole story, there is no other variable that it could ever mean.
  // But a function must remember a global, since a save copies one only if it has been used.
  const mayBeGlobal = binding.own
    ? scope.depth === 0
    : binding.time !== PARAMETER && scope.code === null;
  if (!mayBeGlobal && !branch.runtime.canBeHidden(name)) return binding.variable;
  return remember(start, scope, binding, branch);
}

function remember(start: Scope, holder: Scope, nearest: Binding, branch: Branch): Variable {
  const { name, variable } = boundEarlier(start, holder, nearest, branch);
  for (let passed = start; passed !== holder; passed = passed.parent!) {
    branch.bind(passed, new Binding(name, variable, false, branch.runtime.clock));
  }
  return variable;
}

/** The same variable, without a trace; `time` leaves out what was bound later. */
export function resolve(start: Scope, name: Name, branch: Branch, time = Infinity): Binding | null {
  for (let scope: Scope | null = start; scope !== null; scope = scope.parent) {
    const binding = branch.binding(scope, name);
    if (binding !== null && binding.time <= time) {
      return boundEarlier(start, scope, binding, branch);
    }
  }
  return branch.runtime.libraryBinding(name);
}

/**
 * `nearest`, in `holder`, loses to whatever the name meant when a function between `start` and
 * `holder` that mentions it was created. The outermost such function bound it first.
 */
function boundEarlier(start: Scope, holder: Scope, nearest: Binding, branch: Branch): Binding {
  const { name } = nearest;
  if (holder.parent === null) return nearest;
  let older: Scope[] | null = null;
  for (let scope = start; scope !== holder; scope = scope.parent!) {
    if (scope.code !== null && scope.createdAt < nearest.time) (older ??= []).push(scope);
  }
  if (older === null) return nearest;
  for (let i = older.length - 1; i >= 0; i--) {
    const earlier = resolve(holder, name, branch, older[i].createdAt);
    if (earlier === null) continue;
    if (earlier.variable === nearest.variable) break;
    if (mentionedNames(older[i]).some((names) => names.has(name.text))) return earlier;
  }
  return nearest;
}

/** The names written in the function of a definition scope, and in the attached block of its line. */
export function mentionedNames({ code, attached }: Scope): ReadonlySet<string>[] {
  // A save must not copy a variable because a parameter of the host's happens to share its name.
  if (code instanceof Template && code.host !== null) return [code.mentions.names];
  return [code, attached].filter((part) => part !== null).map((part) => part.mentions.bound);
}

/**
 * Makes `scope` the definition scope of `code`. Looking a name up now would also make the scopes
 * around it remember the name. That shows when `f.name` or `f.:name` reaches in from outside, so
 * only such names are bound at once; without the fast paths all are, as the language states it.
 */
export function stampCreation(scope: Scope, code: Code, branch: Branch): void {
  const { runtime } = branch;
  scope.code = code;
  scope.createdAt = runtime.clock;
  if (runtime.boundAtOnce.size > 0 || !runtime.fastPaths) bindNames(scope, branch);
  runtime.clock++;
}

function bindNames(scope: Scope, branch: Branch): void {
  const { fastPaths, boundAtOnce } = branch.runtime;
  for (const mentioned of mentionedNames(scope)) {
    // Whichever is shorter, or a story with many of both would take quadratic time.
    const isFewer = fastPaths && boundAtOnce.size < mentioned.size;
    for (const text of isFewer ? boundAtOnce : mentioned) {
      if (!fastPaths || (isFewer ? mentioned : boundAtOnce).has(text)) {
        lookup(scope, intern(text), branch);
      }
    }
  }
}

/** Every name that can be seen from `start`, nearest first. */
export function visibleNames(start: Scope, branch: Branch): Set<string> {
  const names = new Set<string>();
  for (let scope: Scope | null = start; scope !== null; scope = scope.parent) {
    for (const { name: { text } } of branch.bindings(scope)) {
      if (!text.startsWith(SETTING)) names.add(text);
    }
  }
  for (const name of branch.runtime.library.names.keys()) names.add(name);
  return names;
}
