import assert from "node:assert/strict";
import { Server } from "../../../cli/server/server.ts";
import { StoryFolder } from "../../../cli/story/folder.ts";
import { defaultLimits } from "../../../mod.ts";
import { withFiles } from "../../support/cli.ts";

export function serve(connection, { root = ".", flags, ...changes } = {}) {
  const limits = { ...defaultLimits, ...changes };
  const folder = new StoryFolder(root, { limits });
  new Server(connection, { folder, limits, seed: 1, ...flags }).serve();
}

/** Gives a server these messages, and returns all that it sends, without `"jsonrpc":"2.0"`. */
export function exchange(messages, options = {}, sent = []) {
  const waiting = messages[Symbol.iterator]();
  const receive = () => {
    const { done, value } = waiting.next();
    if (done || value instanceof Uint8Array) return value;
    return new TextEncoder().encode(typeof value === "string" ? value : JSON.stringify(value));
  };
  const bare = ({ jsonrpc, ...rest }) => jsonrpc === "2.0" ? rest : "no version";
  const send = (line) => {
    const message = JSON.parse(line);
    sent.push(Array.isArray(message) ? message.map(bare) : bare(message));
  };
  serve({ receive, send }, options);
  return sent;
}

export const request = (id, method, ...params) => ({ jsonrpc: "2.0", id, method, params });
export const notice = (method, ...params) => ({ jsonrpc: "2.0", method, params });
export const answer = (id, ...result) => ({ jsonrpc: "2.0", id, result });
export const LIBRARY = notice("load_stdlib", "main");

/** A game. The server pulls its messages, so each method is a generator, to be used with `yield*`. */
class Client {
  /** What the server has sent and nothing has taken. */
  inbox = [];
  /** What answers `session.call`, by the function's name, and `session.migrate`, as `migrate`. */
  functions = {};
  calls = [];
  changes = [];
  #lastId = 0;

  /** Sends a request, and leaves its response in the inbox. */
  *post(method, params) {
    const id = `r${++this.#lastId}`;
    yield { id, method, params };
    return id;
  }

  /** The response to `id`. Calls on the way are answered. */
  *response(id) {
    for (;;) {
      const index = this.inbox.findIndex((message) => message.id === id || message.method);
      assert.ok(index >= 0, `nothing answers ${id}`);
      const [message] = this.inbox.splice(index, 1);
      if (!message.method) return message;
      if (message.method === "variable.changed") this.changes.push(message.params);
      else yield* this.#answer(message);
    }
  }

  *#answer({ id, params: { name = "migrate", from, args = [from] } }) {
    this.calls.push([name, ...args]);
    try {
      const result = this.functions[name](...args);
      yield { id, result: (result?.next ? yield* result : result) ?? null };
    } catch (error) {
      if (error instanceof assert.AssertionError) throw error;
      yield { id, error: { code: 1, message: error.message } };
    }
  }

  /** Named parameters are about the session "s", unless they say otherwise. */
  *#exchange(method, params) {
    const isOurs = !Array.isArray(params) && !("branch" in params || "observer" in params);
    return yield* this.response(
      yield* this.post(method, isOurs ? { session: "s", ...params } : params),
    );
  }

  *ask(method, params = {}) {
    const { result, error } = yield* this.#exchange(method, params);
    assert.equal(error, undefined);
    return result;
  }

  *expect(method, params, result) {
    assert.deepEqual(yield* this.ask(method, params), result);
  }

  *refuses(method, params, pattern, code = 0) {
    const response = yield* this.#exchange(method, params);
    assert.equal(response.error?.code, code, `${method}: ${JSON.stringify(response)}`);
    assert.match(response.error.message, pattern);
    return response.error;
  }

  /** Steps once for each of `expected`, which are events as `brief` gives them. */
  *sees(expected, params = {}) {
    for (const event of expected) {
      assert.equal(brief(yield* this.ask("session.step", params)), event);
    }
  }
}

/** `a / b` for lines, `* a * b` for options, and otherwise the type. */
export function brief({ type, lines, options, message }) {
  if (lines) return lines.map(({ text }) => text).join(" / ");
  if (options) return options.map(({ text }) => `* ${text}`).join(" ");
  return message ? `${type}: ${message}` : type;
}

/** Runs `game`, a generator function that is given a `Client`, against a server on these files. */
export function playOn(files, game, options = {}) {
  return withFiles(files, (root) => {
    const client = new Client();
    let outcome = new Error("The server stopped listening.");
    // A failure must not be thrown through the server, which would answer it as an error.
    function* guarded() {
      try {
        yield* game(client, root);
        outcome = undefined;
      } catch (error) {
        outcome = error;
      }
    }
    exchange(guarded(), { root, ...options }, client.inbox);
    if (outcome) throw outcome;
  });
}
