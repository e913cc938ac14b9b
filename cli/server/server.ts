/** The engine behind a JSON-RPC connection. */
import { resolve } from "node:path";
import { type Language, type Limits, parse, type Program, State, visible } from "../../mod.ts";
import { writeErr } from "../io/streams.ts";
import type { StoryFolder } from "../story/folder.ts";
import { Branch, type Calls } from "./branch.ts";
import { METHODS, type World } from "./methods.ts";
import { Params } from "./params.ts";
import { type Answer, type Connection, ErrorCode, Peer, type Reply, RpcError } from "./rpc.ts";
import { fromProtocol } from "./values.ts";

export interface ServerOptions {
  readonly folder: StoryFolder;
  readonly limits: Limits;
  readonly seed: number;
  readonly locale?: string;
  /** Evaluated as soon as there is a standard library. */
  readonly translation?: Program;
}

/** Each evaluation that waits for the client holds some of JavaScript's stack. */
const MOST_NESTED_EVALUATIONS = 100;
const LONGEST_QUOTED = 100;

const quoted = (id: unknown): string => JSON.stringify(String(id).slice(0, LONGEST_QUOTED));

function checkedId(id: unknown): string | number {
  if (typeof id === "string" || typeof id === "number") return id;
  throw new Error("A branch's id must be a string.");
}

export class Server implements World, Calls {
  readonly #options: ServerOptions;
  readonly #peer: Peer;
  readonly #main: State;
  readonly #byId = new Map<unknown, Branch>();
  readonly #byState = new WeakMap<State, Branch>();
  #lastBranch = 0;
  #nested = 0;

  constructor(connection: Connection, options: ServerOptions) {
    const { folder, limits, seed, locale } = options;
    this.#options = options;
    this.#peer = new Peer(connection, limits.saveSize, this.#dispatch.bind(this));
    this.#main = new State({
      language: null,
      limits,
      seed,
      locale,
      load: (name) => folder.read(name),
      print: (text) => writeErr(`${visible(text)}\n`),
    });
    this.add(this.#main, "main");
  }

  /** Until the client closes the connection. */
  serve(): void {
    while (this.#peer.serveOne());
  }

  #dispatch(name: string, values: unknown, reply: Reply): void {
    let branch: Branch | undefined;
    reply(() => {
      const method = METHODS.get(name);
      if (!method) {
        throw new RpcError(ErrorCode.unknownMethod, `There is no method ${quoted(name)}.`);
      }
      if (!Array.isArray(values) || values.length === 0) {
        const message = "`params` must be an array that starts with a branch's id.";
        throw new RpcError(ErrorCode.invalidParams, message);
      }
      const id = checkedId(values[0]);
      branch = this.#byId.get(id);
      if (!branch) throw new Error(`There is no branch ${quoted(id)}.`);
      const params = new Params(values.slice(1), this.#options.limits);
      return method({ world: this, id, branch, params, reply });
    });
    branch?.resume();
  }

  loadLibrary(language: Language): void {
    this.#main.loadLibrary(language);
    if (this.#options.translation) this.#main.eval(this.#options.translation);
  }

  add(state: State, given: unknown): unknown {
    let id = given;
    while (given === undefined && (id === undefined || this.#byId.has(id))) {
      id = `branch-${++this.#lastBranch}`;
    }
    const branch = new Branch(state, this);
    this.#byId.set(checkedId(id), branch);
    this.#byState.set(state, branch);
    return id;
  }

  remove(id: unknown): void {
    this.#byId.delete(id);
  }

  branchOf(state: State): Branch {
    return this.#byState.get(state)!;
  }

  readProgram(path: string): Program {
    const { folder, limits } = this.#options;
    const name = folder.nameOf(resolve(folder.root, path.replaceAll("\\", "/"))) || ".";
    const text = folder.read(name);
    if (text === undefined) {
      throw new Error(`There is no file ${quoted(name)} in ${resolve(folder.root)}.`);
    }
    return parse(text, name, { limits });
  }

  start(params: unknown[], onAnswer: (outcome: () => unknown) => void): void {
    if (this.#nested >= MOST_NESTED_EVALUATIONS) {
      throw new Error(`${MOST_NESTED_EVALUATIONS} evaluations are waiting for a \`call\` already.`);
    }
    this.#peer.request("call", params, (answer) => onAnswer(() => this.#valueIn(answer)));
  }

  #valueIn(answer: Answer): unknown {
    if ("failure" in answer) throw new Error(answer.failure);
    const result = answer.result ?? [];
    // Lua's encoders cannot tell an empty array from an empty object.
    if (Array.isArray(result) || (result.constructor === Object && !Object.keys(result).length)) {
      return fromProtocol((result as unknown[])[0], this.#options.limits);
    }
    throw new Error("The `result` of a `call` must be an array, such as [12].");
  }

  serveUntil(isDone: () => boolean): void {
    this.#nested++;
    try {
      while (!isDone()) {
        if (!this.#peer.serveOne()) throw new Error("The client closed the connection.");
      }
    } finally {
      this.#nested--;
    }
  }
}
