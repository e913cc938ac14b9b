/** Checking the inputs that a save holds. Values are checked when they are read, by `HostValues`. */
import { ensure } from "../save/envelope.ts";
import type { Call, Input } from "./inputs.ts";

type Check = (json: unknown) => boolean;

export function isRecord(json: unknown): json is Record<string, unknown> {
  return typeof json === "object" && json !== null && !Array.isArray(json);
}

export function isCount(json: unknown): json is number {
  return Number.isSafeInteger(json) && (json as number) >= 0;
}

const isString: Check = (json) => typeof json === "string";
const optional = (check: Check): Check => (json) => json === undefined || check(json);
const listOf = (check: Check): Check => (json) => Array.isArray(json) && json.every(check);

function shaped(fields: Record<string, Check>): Check {
  return (json) =>
    isRecord(json) && Object.entries(fields).every(([name, check]) => check(json[name]));
}

function isAction(json: unknown): boolean {
  if (!Array.isArray(json)) return false;
  const [method, first, second] = json;
  if (["eval", "evalLocal", "interrupt"].includes(method)) {
    return (first === null || isString(first)) && isString(second);
  }
  return method === "merge" ||
    (["define", "defineLocal", "set", "load"].includes(method) && isString(first));
}

const isAbsent: Check = (json) => json === undefined;

const isIntervention = shaped({
  does: isAction,
  at: (json) => json === "menu" || isCount(json),
  calls: isAbsent,
});

const isCall = shaped({
  calls: isString,
  with: isString,
  does: isAbsent,
  actions: optional(listOf(isAction)),
  waits: optional(shaped({
    name: isString,
    flush: (json) => typeof json === "boolean",
    open: optional(isRecord),
  })),
  fails: optional(shaped({
    code: isString,
    message: isString,
    hint: optional(isString),
    notes: optional(listOf(isString)),
    file: isString,
    line: isCount,
    column: isCount,
    excerpt: isAbsent,
  })),
  rejected: optional(isString),
});

export function readInputs(json: unknown): Input[] {
  ensure(Array.isArray(json), "the list of inputs");
  ensure(json.every((input) => isCall(input) || isIntervention(input)), "an input");
  return json;
}

export function readCall(json: unknown): Call {
  ensure(isCall(json), "an input");
  return json as Call;
}
