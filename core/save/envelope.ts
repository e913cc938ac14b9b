/** The outside of every save: JSON with a format name, a version and a checksum of the data. */
import { Fault, limitFault } from "../diagnostics/fault.ts";
import type { Limits } from "../limits.ts";

export interface SaveFormat {
  readonly name: string;
  /** The version that is written, and the newest that can be read. */
  readonly version: number;
}

/** 64 bits as hexadecimal. It notices damage and edits; it is no defence against forgery. */
export function checksum(text: string): string {
  let low = 0x811c9dc5;
  let high = 0x1b873593;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    low = Math.imul(low ^ unit, 0x01000193);
    high = Math.imul(high ^ unit, 0x5bd1e995);
    high ^= high >>> 15;
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

export function damaged(detail: string): Fault {
  return new Fault("save-damaged", `This save is damaged: ${detail}.`);
}

export function ensure(holds: boolean, what: string): asserts holds {
  if (!holds) throw damaged(`${what} is malformed`);
}

/** `body` is the data as JSON. */
export function seal({ name, version }: SaveFormat, body: string, limits: Limits): string {
  const text = `{"format":"${name}","version":${version},"checksum":"${
    checksum(body)
  }","data":${body}}`;
  if (text.length > limits.saveSize) throw limitFault("saveSize", limits);
  return text;
}

/** A save of the Lua implementation is bytes, of which the first is a quotation mark. */
function foreign(mayBeLua?: boolean): Fault {
  const advice = mayBeLua ? " If Lua wrote it, use `anselme import`." : "";
  return new Fault("save-foreign", `This is not an Anselme save.${advice}`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const opening = '{"format":"anselme-';
    const start = text.slice(0, 200).replace(/\s/g, "").slice(0, opening.length);
    if (!opening.startsWith(start)) throw foreign(start[0] === '"');
    throw new Fault(
      "save-truncated",
      `This save is ${start ? "cut short or damaged: it is not complete JSON" : "empty"}.`,
    );
  }
}

const AS_WRITTEN =
  /^\{"format":"([a-z-]+)","version":(\d+),(?:"edition":"\w+",)?"checksum":"(\w+)","data":/;

/** A save that nobody has laid out anew need not be written again to be checked. */
function hasChecksum(text: string, sum: unknown, data: unknown): boolean {
  const body = text.slice(text.indexOf('"data":') + '"data":'.length, -1);
  return sum === checksum(body) || sum === checksum(JSON.stringify(data));
}

/**
 * The data of a save, once it is known to be whole and of this format. If it is still as it was
 * written, `readBody` may read it in a quicker way than as a whole.
 */
export function unseal(
  expected: SaveFormat,
  text: string,
  limits: Limits,
  readBody?: (body: string) => unknown,
): { version: number; data: unknown } {
  if (typeof text !== "string") throw foreign(true);
  if (text.length > limits.saveSize) throw limitFault("saveSize", limits);
  const head = readBody && AS_WRITTEN.exec(text);
  if (head && head[1] === expected.name && head[2] === String(expected.version)) {
    const whole = text.trimEnd();
    const body = whole.slice(head[0].length, -1);
    const data = whole.endsWith("}") && head[3] === checksum(body) ? readBody(body) : undefined;
    if (data !== undefined) return { version: expected.version, data };
  }
  const save = (parseJson(text.replace(/^\uFEFF/, "")) ?? {}) as Record<string, unknown>;
  const { format, version, data } = save;
  if (typeof format !== "string" || !/^anselme-[a-z]+$/.test(format)) throw foreign();
  if (format !== expected.name) {
    throw new Fault(
      "save-foreign",
      `This is a save of the kind "${format}", where one of the kind "${expected.name}" is needed.`,
    );
  }
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw damaged("it has no version");
  }
  if (version > expected.version) {
    throw new Fault(
      "save-newer",
      `This save has version ${version}, and this program reads up to version ${expected.version}.`,
      {
        hint: "open it with the newer release that wrote it",
      },
    );
  }
  if (data === undefined || !hasChecksum(text, save.checksum, data)) {
    throw new Fault("save-edited", "This save was edited or damaged: its checksum does not match.");
  }
  return { version, data };
}
