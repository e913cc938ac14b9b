/** The limits on what a story may use: their defaults, and their names in flags and error codes. */

/** Bounds that turn a runaway or hostile story into a quick, located error. */
export interface Limits {
  /** Length of one source, in UTF-16 units. */
  sourceSize: number;
  /** Nesting of brackets and blocks in code, and of values inside values. */
  nestingDepth: number;
  /** Function calls in progress at once. */
  callDepth: number;
  /** Work between two events: one step for each call, more for an operation on a large value. */
  steps: number;
  /** Lines or options waiting to be sent. */
  bufferedEvents: number;
  /** Length of one string, and number of elements of one container. */
  valueSize: number;
  /** Files being loaded at once, one inside the other. */
  loadDepth: number;
  /** Length of a save or of a protocol message. */
  saveSize: number;
}

const MEGABYTE = 1024 * 1024;

export const defaultLimits: Readonly<Limits> = {
  sourceSize: 64 * MEGABYTE,
  nestingDepth: 256,
  callDepth: 50_000,
  steps: 10_000_000,
  bufferedEvents: 1_000_000,
  valueSize: 10_000_000,
  loadDepth: 64,
  saveSize: 64 * MEGABYTE,
};

/** `callDepth` as `call-depth`: the end of its diagnostic code and of its command-line flag. */
export function limitSlug(limit: keyof Limits): string {
  return limit.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function withDefaults(limits: Partial<Limits> = {}): Limits {
  const result = { ...defaultLimits };
  for (const [name, value] of Object.entries(limits)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(result, name)) throw new TypeError(`There is no limit named "${name}".`);
    if (!(value >= 1)) throw new TypeError(`The limit "${name}" must be a number from 1 up.`);
    result[name as keyof Limits] = value;
  }
  return result;
}
