/** `npm run fuzz -- [--time SECONDS] [--count N] [--seed N] [--kind KIND]`: damaged sources and saves must give a result or a diagnostic. */
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { createContext, Script } from "node:vm";
import { Fuzzer, type Input, KINDS } from "./fuzzer.ts";

/** With the fuzzer's tight limits, an input that takes longer has found work that no limit counts. */
const SLOW_MILLISECONDS = 3000;

const text = { type: "string" } as const;
const { values } = parseArgs({ options: { time: text, count: text, seed: text, kind: text } });
const count = Number(values.count ?? Infinity);
const seconds = Number(values.time ?? (values.count === undefined ? 60 : Infinity));
const seed = Number(values.seed ?? Date.now() % 1e6);
const kind = KINDS.find((name) => name === values.kind);
if (!(count > 0 && seconds > 0 && Number.isInteger(seed) && kind === values.kind)) {
  console.error(
    `Usage: npm run fuzz -- [--time SECONDS] [--count N] [--seed N] [--kind ${KINDS.join("|")}]`,
  );
  process.exit(2);
}

const findings = new Set<string>();
let folder: string | undefined;

const context = createContext();
const call = new Script("input.run()");

/** Throws if it is slow, also where it would never end. */
function runInTime(input: Input): string {
  context.input = input;
  return call.runInContext(context, { timeout: SLOW_MILLISECONDS, displayErrors: false });
}

function report(input: Input, error: unknown): void {
  const account = error instanceof Error ? error.stack ?? error.message : String(error);
  const signature = account.split("\n", 2).join().replace(/\d+/g, "");
  if (findings.has(signature)) return;
  findings.add(signature);
  const path = join(
    folder ??= mkdtempSync(join(tmpdir(), "anselme-fuzz-")),
    `${input.kind}-${findings.size}.txt`,
  );
  writeFileSync(path, input.text);
  console.log(`FINDING ${path}\n${account.split("\n", 5).join("\n")}\n`);
}

const fuzzer = new Fuzzer(seed);
const tally = new Map<string, number>();
const start = performance.now();
let done = 0;
let failed = 0;
for (; done < count && performance.now() - start < seconds * 1000; done++) {
  const input = fuzzer.next(kind);
  try {
    const key = `${input.kind}: ${runInTime(input) === "result" ? "a result" : "a diagnostic"}`;
    tally.set(key, (tally.get(key) ?? 0) + 1);
  } catch (error) {
    failed++;
    report(input, error);
  }
}
for (const [key, times] of [...tally].sort()) console.log(`${key}: ${times}`);
console.log(`seed ${seed}, ${Math.round((performance.now() - start) / 1000)} s`);
console.log(`${done - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
