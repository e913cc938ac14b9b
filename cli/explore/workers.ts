/**
 * The other cores. A worker is this same program in a child process, which works alike under Deno,
 * under Node and in the single binary. It reads a setup and then batches, one JSON value a line,
 * answers each batch, and ends when its input does.
 */
import { type ChildProcess, spawn } from "node:child_process";
import process from "node:process";
import { createInterface } from "node:readline";
import { memoryLimit } from "../io/memory.ts";
import { inputLines } from "../io/stdin.ts";
import { writeJson } from "../io/streams.ts";
import { StoryFolder } from "../story/folder.ts";
import { packedFiles, Story, type StoryParts, type StorySettings } from "../story/story.ts";
import { type Batch, type BatchResult, Searcher } from "../../core/tools/mod.ts";

interface WorkerSetup extends Omit<StoryParts, "files" | "conversion"> {
  /** The files of a story that was converted in memory, by name. */
  readonly converted?: Record<string, string>;
  readonly settings: StorySettings;
  readonly root: string;
  readonly number: number;
  readonly answers: readonly string[];
}

const WORKER_VARIABLE = "ANSELME_EXPLORE_WORKER";

export function isWorker(): boolean {
  return process.env[WORKER_VARIABLE] === "1";
}

export async function serveBatches(): Promise<void> {
  let searcher: Searcher | undefined;
  for await (const line of inputLines(Infinity)) {
    if (searcher) writeJson(searcher.search(JSON.parse(line)));
    else searcher = searcherFor(JSON.parse(line));
  }
}

function searcherFor(
  { settings, root, number, answers, converted, ...sources }: WorkerSetup,
): Searcher {
  // The first process has given the warnings already.
  const quiet = { ...settings, warn: () => {} };
  return new Searcher(
    new Story({
      ...sources,
      files: converted ? packedFiles(converted) : new StoryFolder(root, quiet),
    }, quiet),
    number,
    Date.now,
    answers,
  );
}

function ownArguments(): string[] {
  const script = process.argv[1];
  const isInsideBinary = /^(\/\$bunfs\/|[A-Z]:[\\/]~BUN[\\/])/.test(script);
  if (isInsideBinary) return [];
  return process.versions.deno ? ["run", "--allow-all", "--quiet", script] : [script];
}

export class SearchWorker {
  readonly #child: ChildProcess;
  readonly #answers: AsyncIterator<string>;

  constructor(story: Story, number: number, answers: readonly string[]) {
    const env = { ...process.env, [WORKER_VARIABLE]: "1" };
    const command = ["explore", "-", "--max-memory", String(memoryLimit())];
    this.#child = spawn(process.execPath, [...ownArguments(), ...command], {
      env,
      stdio: ["pipe", "pipe", "ignore"],
    });
    const lines = createInterface({ input: this.#child.stdout! });
    this.#answers = lines[Symbol.asyncIterator]();
    // A worker that fails gives no answer, which is handled where one is awaited.
    this.#child.on("error", () => lines.close());
    this.#child.stdin!.on("error", () => {});
    const { entry, host, translation, seed, settings: { limits, stdlib, locale } } = story;
    const settings = { limits, seed, stdlib, locale };
    this.#send({
      entry,
      host,
      translation,
      settings,
      root: story.displayPath("."),
      converted: story.conversion &&
        Object.fromEntries(story.conversion.files.map(({ name, text }) => [name, text])),
      number,
      answers,
    });
  }

  #send(message: WorkerSetup | Batch): void {
    this.#child.stdin!.write(`${JSON.stringify(message)}\n`);
  }

  /** Gives nothing if the worker has died. */
  async search(batch: Batch): Promise<BatchResult | undefined> {
    this.#send(batch);
    try {
      const { done, value } = await this.#answers.next();
      return done ? undefined : JSON.parse(value);
    } catch {
      return undefined;
    }
  }

  stop(): void {
    this.#child.kill("SIGKILL");
  }
}
