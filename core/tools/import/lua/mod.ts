/** `anselme-ts/lua`: turns a save of the Lua implementation into one of ours. */
import { rootBranch } from "../../../api/family.ts";
import { forHost } from "../../../api/runs.ts";
import { Fault, limitFault } from "../../../diagnostics/fault.ts";
import { type Limits, withDefaults } from "../../../limits.ts";
import { damaged } from "../../../save/envelope.ts";
import { markImported } from "../../../save/imported.ts";
import { saveData } from "../../../save/saves.ts";
import type { Branch } from "../../../vm/branch.ts";
import type { Meter } from "../../../vm/meter.ts";
import { format } from "../../../vm/values/format.ts";
import type { Value } from "../../../vm/values/value.ts";
import { clipped, grouped } from "../../wording.ts";
import { type Graph, isLuaSave, readGraph } from "./bytes.ts";
import { repetitive, Unsupported } from "./graph.ts";
import { Converter, sortedEntries } from "./values.ts";

export { isLuaSave };

export interface LuaSaveOptions {
  /** Leaves out each key whose value cannot be carried over, with a warning, rather than fail. */
  skipUnsupported?: boolean;
  /** Whether the game defines this name. A saved function then reads the game's export, not a copy. */
  isDefined?: (name: string) => boolean;
  limits?: Partial<Limits>;
}

export interface ImportedSave {
  /** For `State.load`, `Session.restore` or `--save`. */
  readonly save: string;
  /** How many keys of persistent data it has. */
  readonly keys: number;
  /** A sentence for each thing that was not carried over exactly. */
  readonly warnings: readonly string[];
}

/** Back-references let a small file stand for endless work, so the work is bounded by its size. */
const STEPS = { least: 1_000_000, perByte: 8 };
const [LF, CR] = [10, 13];

/** Throws an `AnselmeError` for a save that cannot be read. It runs nothing that the save holds. */
export function importLuaSave(
  data: Uint8Array | ArrayBuffer,
  options: LuaSaveOptions = {},
): ImportedSave {
  const bytes = data instanceof ArrayBuffer ? new Uint8Array(data) : data;
  if (!(bytes instanceof Uint8Array)) {
    throw new TypeError("A Lua save must be given as bytes, in a Uint8Array or an ArrayBuffer.");
  }
  const given = withDefaults(options.limits);
  const steps = Math.min(given.steps, STEPS.least + STEPS.perByte * bytes.length);
  // Without a library, the names of its functions stay unbound, for the state that loads the save.
  const branch = rootBranch({ language: null, limits: { ...given, steps } });
  return forHost(branch, "save", () => {
    try {
      return convert(graphOf(bytes, branch.meter), branch, options);
    } catch (error) {
      if (!(error instanceof Fault) || error.problem.code !== "limit-steps") throw error;
      if (steps < given.steps) throw repetitive();
      const message = `This save takes more than ${grouped(steps)} steps to convert.`;
      throw Fault.of({ ...error.problem, message });
    }
  });
}

function graphOf(bytes: Uint8Array, meter: Meter): Graph {
  const { limits } = meter;
  if (bytes.length > limits.saveSize) throw limitFault("saveSize", limits);
  if (bytes.length === 0) throw new Fault("save-truncated", "This save is empty.");
  if (!startsWith(bytes, 0x22, 0xd5, 0xd3) && !isLuaSave(bytes)) throw foreign(bytes);
  try {
    return readGraph(bytes, meter);
  } catch (error) {
    // On Windows, a file that Lua opened with "w" and not "wb" has a CR before each LF.
    const isText = bytes.includes(LF) &&
      bytes.every((byte, i) => byte !== LF || bytes[i - 1] === CR);
    if (!isText) throw error;
    return readGraph(bytes.filter((_, i) => bytes[i + 1] !== LF), meter);
  }
}

/** As far as the bytes go. */
function startsWith(bytes: Uint8Array, ...start: number[]): boolean {
  return start.every((byte, i) => (bytes[i] ?? byte) === byte);
}

function foreign(bytes: Uint8Array): Fault {
  if (startsWith(bytes, 0x22, 0xef, 0xbf, 0xbd) || startsWith(bytes, 0x22, 0xc3, 0x95, 0xc3)) {
    return damaged("it was read or copied as text, which has changed its bytes");
  }
  return new Fault("save-foreign", "This is not a save of Anselme's Lua implementation.");
}

function convert(graph: Graph, branch: Branch, options: LuaSaveOptions): ImportedSave {
  const converter = new Converter(graph, branch, options.isDefined ?? (() => false));
  const warnings: string[] = [];
  for (const [keyNode, valueNode] of sortedEntries(graph.root)) {
    let key: Value | undefined;
    const subject = (): string =>
      key === undefined ? "A key" : `The key ${clipped(spelled(key, branch), 60)}`;
    converter.warnings.clear();
    try {
      key = converter.convert(keyNode);
      branch.persist(key, converter.convert(valueNode));
      for (const warning of converter.warnings) warnings.push(`${subject()} ${warning}.`);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const message = `${subject()} holds ${error.message}, which cannot be carried over.`;
      if (!options.skipUnsupported) {
        throw new Fault(error.problem.code, message, {
          hint: "to leave it out, add `--skip-unsupported` (in a game, `skipUnsupported: true`)",
        });
      }
      warnings.push(`${message} It is left out.`);
    }
  }
  const keys = branch.persistentEntries().size;
  return { save: markImported(saveData(branch)), keys, warnings };
}

function spelled(key: Value, branch: Branch): string {
  return typeof key === "string" ? `"${key}"` : format(key, branch);
}
