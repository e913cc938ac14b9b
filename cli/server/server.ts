/** The engine behind a JSON-RPC connection. */
import { AnselmeError, type Language, parse, type Program, State } from "../../mod.ts";
import { printNote } from "../io/report.ts";
import { jsonDiagnostic } from "../player/output.ts";
import { Branch } from "./branch.ts";
import { Calls } from "./calls.ts";
import { readSource } from "./files.ts";
import { METHODS, type World } from "./methods.ts";
import { type Host, NAMED_METHODS, type NamedMethod } from "./named_methods.ts";
import { Observers } from "./observers.ts";
import { checked, invalid, Params, quoted, TEXT_OR_NUMBER } from "./params.ts";
import { type Connection, ErrorCode, isFields, Peer, type Reply, RpcError } from "./rpc.ts";
import type { ServedSession } from "./served_session.ts";
import { seedOr, type ServerOptions } from "./session_plan.ts";

/** So that a client can tell faults apart by their codes, such as `save-newer`. */
function withFaultsAsData(reply: Reply): Reply {
  return (work) =>
    reply(() => {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof AnselmeError)) throw error;
        throw new RpcError(ErrorCode.failed, error.message, jsonDiagnostic(error.diagnostic));
      }
    });
}

export class Server implements World, Host {
  readonly options: ServerOptions;
  readonly calls: Calls;
  readonly observers: Observers;
  readonly sessions = new Map<string, ServedSession>();
  readonly #peer: Peer;
  readonly #main: State;
  readonly #byId = new Map<unknown, Branch>();
  readonly #byState = new WeakMap<State, Branch>();
  #lastBranch = 0;

  constructor(connection: Connection, options: ServerOptions) {
    const { folder, limits, seed, locale } = options;
    this.options = options;
    this.#peer = new Peer(connection, limits.saveSize, (name, params, reply) => {
      const method = NAMED_METHODS.get(name);
      if (method) this.#dispatchNamed(method, params, withFaultsAsData(reply));
      else this.#dispatch(name, params, reply);
    });
    this.calls = new Calls(this.#peer);
    this.observers = new Observers(this.#peer);
    this.#main = new State({
      language: null,
      limits,
      seed: seedOr(seed),
      locale,
      load: (name) => folder.read(name),
      print: printNote,
    });
    this.add(this.#main, "main");
  }

  /** Until the client closes the connection. */
  serve(): void {
    while (this.#peer.serveOne());
  }

  #dispatchNamed(method: NamedMethod, params: unknown, reply: Reply): void {
    const { session, branch } = isFields(params) ? params : {};
    const owner = this.sessions.get(session as string) ?? this.#byId.get(branch);
    reply(() => method.run(this, params, reply));
    owner?.resume();
  }

  #dispatch(name: string, values: unknown, reply: Reply): void {
    let branch: Branch | undefined;
    reply(() => {
      if (values === undefined) {
        throw new RpcError(ErrorCode.invalidRequest, "A request needs `params`.");
      }
      const method = METHODS.get(name);
      if (!method) {
        throw new RpcError(ErrorCode.unknownMethod, `There is no method ${quoted(name)}.`);
      }
      if (!Array.isArray(values) || values.length === 0) {
        throw invalid("`params` must be an array that starts with a branch's id.");
      }
      const id = checked(values[0], "branch", TEXT_OR_NUMBER);
      branch = this.branchNamed(id);
      const params = new Params(values.slice(1), this.options.limits);
      return method({ world: this, id, branch, params, reply });
    });
    branch?.resume();
  }

  loadLibrary(language: Language): void {
    this.#main.loadLibrary(language);
    if (this.options.translation) this.#main.eval(this.options.translation);
  }

  add(state: State, given: string | number | undefined): string | number {
    let id = given;
    while (id === undefined || (given === undefined && this.#byId.has(id))) {
      id = `branch-${++this.#lastBranch}`;
    }
    const branch = new Branch(state, this.calls, this.options.limits);
    this.remove(id);
    this.#byId.set(id, branch);
    this.#byState.set(state, branch);
    return id;
  }

  remove(id: unknown): void {
    this.observers.endThoseOf(this.#byId.get(id));
    this.#byId.delete(id);
  }

  branchNamed(id: string | number): Branch {
    const branch = this.#byId.get(id);
    if (!branch) throw new Error(`There is no branch ${quoted(id)}.`);
    return branch;
  }

  branchOf(state: State): Branch {
    return this.#byState.get(state)!;
  }

  readProgram(path: string): Program {
    const { folder, limits } = this.options;
    const { name, text } = readSource(folder, path);
    return parse(text, name, { limits });
  }
}
