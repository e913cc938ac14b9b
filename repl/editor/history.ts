/** Earlier inputs, kept across runs in a file with one JSON string a line. */
import { appendFileSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname } from "node:path";
import process from "node:process";
import { dataPath } from "../../cli/io/data_folder.ts";
import { ensureFolder } from "../../cli/io/folders.ts";
import { writeFileAtomic } from "../../cli/io/write.ts";

const KEPT = 1000;
const PRIVATE = 0o600;

/** Nothing if `ANSELME_HISTORY` is set to be empty. */
export function historyPath(): string | undefined {
  const { platform, env } = process;
  if (env.ANSELME_HISTORY !== undefined) return env.ANSELME_HISTORY || undefined;
  return dataPath("history", { platform, env, home: homedir() });
}

/** The REPL works just as well without its history, so no fault of the file's is reported. */
function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const asLine = (input: string): string => `${JSON.stringify(input)}\n`;

export class History {
  /** Oldest first. */
  readonly inputs: string[];
  readonly #path: string | undefined;

  constructor(path: string | undefined) {
    this.#path = path;
    const lines = path && quietly(() => readFileSync(path, "utf8").split("\n")) || [];
    const all = lines.map((line) => quietly(() => JSON.parse(line)))
      .filter((input) => typeof input === "string");
    this.inputs = all.slice(-KEPT);
    if (all.length <= 2 * KEPT) return;
    quietly(() => writeFileAtomic(path!, this.inputs.map(asLine).join(""), { mode: PRIVATE }));
  }

  /** Appends at once, so that neither a crash nor a second REPL loses anything. */
  add(input: string): void {
    if (input.trim() === "" || input === this.inputs.at(-1)) return;
    this.inputs.push(input);
    const path = this.#path;
    if (path === undefined) return;
    quietly(() => {
      ensureFolder(dirname(path));
      appendFileSync(path, asLine(input), { mode: PRIVATE });
    });
  }
}
