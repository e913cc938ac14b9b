/** The one relation behind `==`, `find`, `hash` and the keys of structs, tables and `persist`. */
import { printCode } from "../../syntax/print.ts";
import { type Meter, noteString } from "../meter.ts";
import { type Composite, isComposite, type Key, type Value } from "./value.ts";

/** Numbers are equal when they print the same, but whole numbers are never rounded. */
function roundedKey(n: number): number {
  if (Number.isInteger(n) && Math.abs(n) <= 2 ** 53) return n + 0;
  return Number(n.toPrecision(14));
}

export function equalNumbers(a: number, b: number): boolean {
  return a === b || Object.is(roundedKey(a), roundedKey(b));
}

/** What equality looks at, in order, or null for a value that equals only itself. */
function contents(value: Composite): readonly Value[] | null {
  switch (value.kind) {
    case "anchor":
      return [value.name];
    case "symbol": {
      const flags = [value.name.text, value.alias, value.exported];
      return value.check === undefined ? flags : [...flags, value.check];
    }
    case "pair":
      return [value.name, value.value];
    case "tuple":
      return value.items;
    case "text":
      return value.parts.flatMap(({ text, tags }) => [text, tags]);
    case "typed":
      return [value.value, value.type];
    case "return":
      return [value.value, value.exit];
    case "quote":
      return [printCode(value.code.node)];
    case "overload":
      return value.members;
    default:
      return null;
  }
}

export function equals(a: Value, b: Value, meter: Meter, depth = 0): boolean {
  if (typeof a === "string") noteString(a.length);
  if (a === b) return true;
  if (typeof a === "number") return typeof b === "number" && equalNumbers(a, b);
  if (!isComposite(a) || !isComposite(b) || a.kind !== b.kind) return false;
  meter.descend(depth);
  if (a.kind === "struct" && b.kind === "struct") {
    if (a.entries.size !== b.entries.size) return false;
    meter.spend(a.entries.size);
    for (const [key, { value }] of a.entries) {
      const other = b.entries.get(key);
      if (other === undefined || !equals(value, other.value, meter, depth + 1)) return false;
    }
    return true;
  }
  const left = contents(a);
  const right = contents(b);
  if (left === null || right === null || left.length !== right.length) return false;
  meter.spend(left.length);
  return left.every((item, index) => equals(item, right[index], meter, depth + 1));
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** A string that is the same exactly for equal values. */
export function hash(value: Value, meter: Meter, depth = 0): string {
  if (typeof value === "string") return `${value.length}"${value}`;
  if (typeof value === "number") return String(roundedKey(value));
  if (!isComposite(value)) return String(value);
  meter.descend(depth);
  const inner = (item: Value): string => hash(item, meter, depth + 1);
  if (value.kind === "struct") {
    const entries = meter.collect(
      value.entries.values(),
      (e) => `${inner(e.name)}:${inner(e.value)}`,
    );
    return `{${entries.sort().join()}}`;
  }
  const items = contents(value);
  if (items !== null) return `${value.kind}(${meter.collect(items, inner).join()})`;
  if (!identities.has(value)) identities.set(value, identityCount++);
  return `@${identities.get(value)}`;
}

/** Keys of values that are compared by content start with NUL, which a string's own is kept from. */
export function keyOf(value: Value, meter: Meter): Key {
  if (typeof value === "string") {
    noteString(value.length);
    return value.charCodeAt(0) === 0 ? `\0${value}` : value;
  }
  if (typeof value === "number") return roundedKey(value);
  if (!isComposite(value)) return value;
  return value.kind === "anchor" ? value.key : `\0${hash(value, meter)}`;
}
