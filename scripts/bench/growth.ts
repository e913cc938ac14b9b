/** Measures one growth case at one size, alone in this process. Prints JSON, for `main.ts`. */
import { readFileSync } from "node:fs";
import process from "node:process";
import { GROWTH } from "./growth_cases.ts";
import { median, milliseconds } from "./timing.ts";

/** On Linux, `maxRSS` starts from that of the process which started this one. */
function peakKilobytes(): number {
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

export interface Cost {
  readonly milliseconds: number;
  readonly megabytes: number;
}

const RUNS = 3;

const [name, size] = process.argv.slice(2);
const { prepare, weighsWhatStays } = GROWTH[name];
const collectGarbage = (globalThis as { gc?: () => void }).gc!;
const work = prepare(Number(size));
const kept: unknown[] = [];
let peak = 0;
const times = Array.from({ length: RUNS }, () => {
  const time = milliseconds(() => kept[0] = work());
  // Of one run: the JIT may keep its objects alive through the next.
  peak ||= peakKilobytes() * 1024;
  collectGarbage();
  return time;
});
const bytes = weighsWhatStays ? process.memoryUsage().heapUsed : peak;
const cost: Cost = { milliseconds: median(times), megabytes: bytes / 2 ** 20 };
console.log(JSON.stringify(cost));
