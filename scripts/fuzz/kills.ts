/**
 * Kills `anselme run --save` while it saves, and checks after each kill that the save and its backup
 * open, and that no choice which was on the screen is lost: `npm run fuzz:kills [-- COUNT]`.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { AnselmeError, Session } from "../../mod.ts";
import { buildExecutable } from "../build.ts";

/** Its save is large and its turns are short, so that most of its time is spent saving. */
const STORY = `:ballast = "0123456789abcdef"
for(:i, range(15))
\tballast = ballast + ballast
"ballast"!persist = ballast
merge branch!
for(:turn, range(1000000))
\t*| Left at turn {turn}
\t*| Right
\t---
`;

const ANSWERS = "1\n2\n".repeat(2000);
const LONGEST_DELAY_MS = 25;
/** So many kills go on from the same save, before a new one keeps the replays short. */
const KILLS_PER_SAVE = 20;

export interface KillReport {
  /** The kills that left a temporary file, and so came in the middle of a write. */
  midWrite: number;
  readonly faults: string[];
}

/** The number of choices in a save, or why it does not open. */
function choicesIn(path: string): number | string {
  const session = new Session(STORY, { source: "story.ans" });
  try {
    const { outcome } = session.restore(fs.readFileSync(path, "utf8"));
    return outcome === "exact" ? session.choices.length : `its outcome is "${outcome}"`;
  } catch (error) {
    return error instanceof AnselmeError ? error.diagnostic.message : String(error);
  }
}

/** Gives the number of the last turn that was shown. */
async function playAndKill([program, ...args]: readonly string[], cwd: string): Promise<number> {
  const child = spawn(program, [...args, "run", "story.ans", "--save", "save.json"], { cwd });
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text) => output += text);
  child.stderr.resume();
  child.stdin.on("error", () => {}).end(ANSWERS);
  const closed = once(child, "close");
  await Promise.race([once(child.stdout, "data"), closed]);
  await new Promise((resolve) => setTimeout(resolve, Math.random() * LONGEST_DELAY_MS));
  child.kill("SIGKILL");
  const [code, signal] = await closed;
  if (signal !== "SIGKILL") throw new Error(`The story ended by itself, with code ${code}.`);
  return Number([...output.matchAll(/Left at turn (\d+)\n/g)].at(-1)![1]);
}

/** `command` is the `anselme` to try, and `folder` an empty one to work in. */
export async function killWhileSaving(
  command: readonly string[],
  folder: string,
  kills: number,
): Promise<KillReport> {
  const report: KillReport = { midWrite: 0, faults: [] };
  for (let kill = 0; kill < kills; kill++) {
    const cwd = join(folder, String(Math.floor(kill / KILLS_PER_SAVE)));
    fs.mkdirSync(cwd, { recursive: true });
    fs.writeFileSync(join(cwd, "story.ans"), STORY);
    const turn = await playAndKill(command, cwd);
    if (fs.readdirSync(cwd).some((name) => name.endsWith(".tmp"))) report.midWrite++;
    const fault = (text: string): void => void report.faults.push(`Kill ${kill + 1}: ${text}`);
    const saved = choicesIn(join(cwd, "save.json"));
    if (typeof saved === "string") fault(`the save does not open: ${saved}`);
    else if (saved < turn - 1) fault(`turn ${turn} was shown, but the save has ${saved} choices.`);
    const backup = turn > 1 ? choicesIn(join(cwd, "save.json.bak")) : 0;
    if (typeof backup === "string") fault(`the backup does not open: ${backup}`);
  }
  return report;
}

if (import.meta.main) {
  const kills = Number(process.argv[2] ?? 200);
  if (!Number.isInteger(kills) || kills < 1) {
    console.error("Usage: npm run fuzz:kills [-- COUNT]");
    process.exit(2);
  }
  const folder = fs.mkdtempSync(join(tmpdir(), "anselme-kills-"));
  try {
    const binary = join(folder, "anselme");
    buildExecutable(binary);
    const { midWrite, faults } = await killWhileSaving([binary], folder, kills);
    for (const fault of faults) console.log(fault);
    console.log(`${kills} kills, ${midWrite} in the middle of a write, ${faults.length} faults`);
    process.exitCode = faults.length > 0 ? 1 : 0;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
