/** One of the editor's workers, which is told of changed files just before it is asked anything. */
import type { Call, Engine, Fault, FileChange, Result } from "./engine.ts";
import { kindOf } from "./files/kinds.ts";
import type { Project } from "./project.ts";

export class WorkerFailure extends Error {
  readonly fault: Fault;

  constructor(fault: Fault) {
    super(fault.message);
    this.fault = fault;
  }
}

export function faultOf(error: unknown): Fault {
  return error instanceof WorkerFailure
    ? error.fault
    : { severity: "error", message: String(error) };
}

type Value<Method extends keyof Engine> = Awaited<ReturnType<Engine[Method]>>;

export class WorkerClient {
  /** Takes what the language server says. */
  onSpeech: (message: string) => void = () => {};
  readonly #worker: Worker;
  readonly #project: Project;
  readonly #changed: Set<string>;
  readonly #waiting = new Map<number, (result: Result) => void>();
  readonly #stopListening: () => void;
  #story: string | undefined;
  #lastId = 0;
  #failure: Fault | undefined;

  /** `script` is the address of the worker's code. */
  constructor(script: string, project: Project) {
    this.#project = project;
    this.#changed = new Set(project.folder.names);
    this.#stopListening = project.listen((names) =>
      names.forEach((name) => this.#changed.add(name))
    );
    this.#worker = new Worker(script);
    this.#worker.onmessage = ({ data }: MessageEvent<Result | string>) => {
      if (typeof data === "string") return this.onSpeech(data);
      this.#waiting.get(data.id)?.(data);
      this.#waiting.delete(data.id);
    };
    // An error with a message is one job's. Without one, the worker did not start.
    this.#worker.onerror = ({ message }) => {
      if (message === undefined) this.stop("The browser would not start the editor's worker.");
    };
  }

  /** Rejects with a `WorkerFailure`. */
  call<Method extends keyof Engine>(
    method: Method,
    ...args: Parameters<Engine[Method]>
  ): Promise<Value<Method>> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(new WorkerFailure(this.#failure));
      this.#update();
      this.#waiting.set(
        this.#post(method, args),
        ({ value, fault }) =>
          fault ? reject(new WorkerFailure(fault)) : resolve(value as Value<Method>),
      );
    });
  }

  stop(message = "It was stopped."): void {
    const fault = this.#failure = { severity: "error", message } as const;
    this.#worker.terminate();
    this.#stopListening();
    for (const [id, settle] of this.#waiting) settle({ id, fault });
    this.#waiting.clear();
  }

  #update(): void {
    const { folder: { files }, name, story } = this.#project;
    if (this.#changed.size === 0 && story === this.#story) return;
    const changes = [...this.#changed].map((name): FileChange => {
      const file = files.get(name);
      // A drawing goes into the game byte for byte.
      const text = kindOf(name) === "image" ? undefined : file?.text;
      return [name, text ?? file?.content ?? null];
    });
    this.#changed.clear();
    this.#post("update", [name, this.#story = story, changes]);
  }

  #post(method: keyof Engine, args: readonly unknown[]): number {
    this.#worker.postMessage({ id: ++this.#lastId, method, args } satisfies Call);
    return this.#lastId;
  }
}
