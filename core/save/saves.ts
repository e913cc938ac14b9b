/** Saving and loading the persistent data, or a single value. */
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { Fault } from "../diagnostics/fault.ts";
import { Struct, type Value } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import { decode } from "./decode.ts";
import { encode } from "./encode.ts";
import { damaged, type SaveFormat, seal, unseal } from "./envelope.ts";

export const DATA: SaveFormat = { name: "anselme-data", version: 1 };
const VALUE: SaveFormat = { name: "anselme-value", version: 1 };

function write(format: SaveFormat, value: Value, branch: Branch): string {
  return seal(format, JSON.stringify(encode(value, branch)), branch.runtime.limits);
}

function read(format: SaveFormat, text: string, branch: Branch): Value {
  const { data } = unseal(format, text, branch.runtime.limits);
  try {
    return decode(data, branch);
  } catch (error) {
    // Building a value runs parts of the parser and the library, whose complaints are about the save.
    const isOthers = error instanceof AnselmeError ||
      (error instanceof Fault && !/^(save|limit)-/.test(error.problem.code));
    throw isOthers ? damaged(`one of its values cannot be made again (${error.message})`) : error;
  }
}

export function saveData(branch: Branch): string {
  return write(DATA, new Struct(branch.persistentEntries()), branch);
}

/** Changes nothing unless the whole save can be read. `replace` drops the keys that it lacks. */
export function loadData(text: string, branch: Branch, replace = false): void {
  const data = read(DATA, text, branch);
  if (!(data instanceof Struct)) throw damaged("it holds no persistent data");
  for (const [key, { name }] of replace ? branch.persistentEntries() : []) {
    if (!data.entries.has(key)) branch.meter.apart(() => branch.persist(name, null));
  }
  for (const { name, value } of data.entries.values()) {
    branch.meter.apart(() => branch.persist(name, value));
  }
}

export function serialize(value: Value, branch: Branch): string {
  return write(VALUE, value, branch);
}

export function deserialize(text: string, branch: Branch): Value {
  return read(VALUE, text, branch);
}
