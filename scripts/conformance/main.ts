/**
 * Runs conformance suites: `npm run -s conformance -- [--no-fast-paths] [--saves] [--check] DIR...`.
 * With `--check`, it lists what the checker says of each case that runs without an error, and any
 * error fails the case.
 */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { createTwoFilesPatch } from "diff";
import { check } from "../../mod.ts";
import { sessionTranscript, type Way } from "./hopping.ts";
import { transcriptOf } from "./transcript.ts";

const NO_FAST_PATHS = "--no-fast-paths";
const SAVES = "--saves";
const CHECK = "--check";

/** What `transcript.ts` gives to each case. */
const HOST = `:@$interrupt(code="") ()
:@$wait(duration::is number) ()
:@$serialize(value) ""
:@$run in new branch(code) ()`;
const GLOBALS = { deserialize: "(str::is string)" };

function readText(path: string): string | undefined {
  return statSync(path, { throwIfNoEntry: false })?.isFile()
    ? readFileSync(path, "utf8")
    : undefined;
}

const expectedPath = (suite: string, file: string): string =>
  join(suite, file.replace(/\.ans$/, ".out"));

function casesIn(suite: string): string[] {
  if (!statSync(suite, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(suite, { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".ans") && existsSync(expectedPath(suite, file)))
    .sort();
}

function passes(suite: string, file: string, fastPaths: boolean, saves: boolean): boolean {
  const load = (path: string): string | undefined => readText(join(suite, path));
  const inSession = (way: Way): string =>
    sessionTranscript(file, load(file)!, { load, fastPaths }, way);
  const expected = saves ? inSession("straight").repeat(2) : readText(expectedPath(suite, file))!;
  const actual = saves
    ? inSession("saved") + inSession("updated")
    : transcriptOf(file, load(file)!, load, fastPaths);
  if (actual.trimEnd() === expected.trimEnd()) return true;
  console.log(
    `FAIL ${join(suite, file)}\n${createTwoFilesPatch("expected", "actual", expected, actual)}`,
  );
  return false;
}

const isClean = (suite: string, file: string): boolean =>
  !/^(--- error ---|--# parse error #--)$/m.test(readText(expectedPath(suite, file))!);

function passesCheck(suite: string, source: string): boolean {
  const load = (path: string): string | undefined => readText(join(suite, path));
  const found = check(load(source)!, { source, load, host: HOST, globals: GLOBALS });
  for (const { file, line, severity, code, message } of found) {
    console.log(`${join(suite, file)}:${line}: ${severity}[${code}]: ${message}`);
  }
  return found.every(({ severity }) => severity === "warning");
}

const args = process.argv.slice(2);
const suites = args.filter((argument) => ![NO_FAST_PATHS, SAVES, CHECK, "--"].includes(argument));
if (suites.length === 0) {
  console.error(`Usage: npm run -s conformance -- [${NO_FAST_PATHS}] [${SAVES}] [${CHECK}] DIR...`);
  process.exit(2);
}

let passed = 0;
let failed = 0;
for (const suite of suites) {
  const cases = casesIn(suite);
  if (cases.length === 0) {
    console.log(`FAIL ${suite} holds no case: no .ans file with an .out file beside it.`);
    failed++;
  }
  for (const file of cases) {
    if (args.includes(CHECK) && !isClean(suite, file)) continue;
    const isRight = args.includes(CHECK)
      ? passesCheck(suite, file)
      : passes(suite, file, !args.includes(NO_FAST_PATHS), args.includes(SAVES));
    if (isRight) passed++;
    else failed++;
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
