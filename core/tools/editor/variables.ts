/** The values that a story has where it stands, for a writer to watch. Looking changes nothing. */
import { Handle, ScriptValue, toRaw } from "../../api/script_value.ts";
import { inside } from "../../api/state.ts";
import { storyVariables } from "../../api/variables.ts";
import { AnselmeError } from "../../diagnostics/diagnostic.ts";
import type { Session } from "../../session/session.ts";
import type { Program } from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";
import { SETTING } from "../../vm/settings.ts";
import { formatReadably } from "../../vm/values/format.ts";
import { isFunctionLike } from "../../vm/values/functions.ts";
import { isComposite } from "../../vm/values/value.ts";
import { clipped } from "../wording.ts";

export interface ShownVariable {
  readonly name: string;
  readonly value: string;
  /** Who can read it: every file, only the code around this place, or `persist`. */
  readonly reach: "story" | "here" | "persistent";
}

const LONGEST_VALUE = 300;

function shown(value: unknown, formatter = formatReadably): string {
  if (value instanceof Handle) return clipped(value.formatted(formatter), LONGEST_VALUE);
  const text = typeof value === "string" ? JSON.stringify(value) : String(value ?? "()");
  return clipped(text, LONGEST_VALUE);
}

function namesDefinedIn(programs: readonly Program[]): Set<string> {
  const names = new Set<string>();
  for (const { body } of programs) {
    walk(body, (node) => void (node.kind === "symbol" && names.add(node.name)));
  }
  return names;
}

/** Nothing for a name that means nothing here, or that holds code. */
function peeked(session: Session, name: string): string | undefined {
  try {
    const value = session.peek(name);
    if (value instanceof ScriptValue) {
      return /^(function|overload|script|scene|environment)$/.test(value.type)
        ? undefined
        : shown(value);
    }
    if (value === null || typeof value !== "object") return shown(value);
    // In a pair, a list or a text comes as it is, and not in its host form.
    return shown(
      session.peek(`0: ${name}`),
      (pair, branch) =>
        formatReadably(isComposite(pair) && pair.kind === "pair" ? pair.value : pair, branch),
    );
  } catch (error) {
    if (error instanceof AnselmeError) return undefined;
    throw error;
  }
}

/** Variables that are not story-wide are looked for under the names that `programs` define. */
export function variablesOf(session: Session, programs: readonly Program[]): ShownVariable[] {
  const branch = inside.branch(session.state);
  const storyWide = new Map(storyVariables(branch));
  const isValue = (name: string): boolean => {
    const variable = storyWide.get(name);
    return variable === undefined || variable.alias || !isFunctionLike(branch.read(variable));
  };
  const names = [...new Set([...storyWide.keys(), ...namesDefinedIn(programs)])].filter(isValue);
  const variables = names.flatMap((name): ShownVariable[] => {
    const value = peeked(session, name);
    return value === undefined
      ? []
      : [{ name, value, reach: storyWide.has(name) ? "story" : "here" }];
  });
  const persistent = [...branch.persistentEntries().values()].flatMap((
    { name, value },
  ): ShownVariable[] =>
    typeof name === "string" && !name.startsWith(SETTING)
      ? [{ name, value: shown(toRaw(value, branch)), reach: "persistent" }]
      : []
  );
  return [...variables, ...persistent];
}
