/** What the extension asks of the preview's thread, and the end that asks. */
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Call, Engine as Editor, Framed, Result } from "../../../web/editor/engine.ts";
import { FILES } from "./names.ts";
import type { Library } from "./settings.ts";

export interface Setup {
  /** The extension's. */
  readonly folder: string;
  readonly stdlib: Library;
}

export interface Engine extends Pick<Editor, "play"> {
  /** Turns to the story that `path` is in, and gives the folder that holds its pictures and sounds. */
  open(path: string): Promise<string>;
  /** Replaces all the unsaved texts. */
  edit(texts: readonly (readonly [path: string, text: string])[]): void;
  /** The page finds that folder at the address `base`, which its content policy allows as `source`. */
  frame(base: string, source: string): Promise<Framed>;
  /** Those in which a change may change the story. */
  folders(): string[];
}

export class EngineThread {
  readonly #worker: Worker;
  readonly #waiting = new Map<number, (result: Result) => void>();
  #calls = 0;

  /** After `fail`, or `stop`, no call is answered. */
  constructor(setup: Setup, fail: (error: Error) => void) {
    // What the commands print as notes is of no use here.
    this.#worker = new Worker(join(setup.folder, FILES.worker), {
      workerData: setup,
      stderr: true,
    });
    this.#worker.stderr.resume();
    this.#worker.on("error", fail);
    this.#worker.on("message", (result: Result) => {
      this.#waiting.get(result.id)!(result);
      this.#waiting.delete(result.id);
    });
  }

  async call<Method extends keyof Engine>(
    method: Method,
    ...args: Parameters<Engine[Method]>
  ): Promise<Awaited<ReturnType<Engine[Method]>>> {
    const id = this.#calls++;
    this.#worker.postMessage({ id, method, args } satisfies Call<Engine>);
    const { value, fault } = await new Promise<Result>((take) => this.#waiting.set(id, take));
    if (fault) throw new Error(fault.message);
    return value as Awaited<ReturnType<Engine[Method]>>;
  }

  stop(): void {
    this.#worker.terminate();
  }
}
