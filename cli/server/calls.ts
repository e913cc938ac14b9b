/** Requests to the client, made by code that can be paused and by code that cannot. */
import type { Peer } from "./rpc.ts";

/** Gives the client's result, or throws its error. */
export type Outcome = () => unknown;

/** Each request that blocks holds some of JavaScript's stack. */
const MOST_BLOCKED = 100;

export class Calls {
  readonly #peer: Peer;
  #blocked = 0;

  constructor(peer: Peer) {
    this.#peer = peer;
  }

  start(method: string, params: object, onAnswer: (outcome: Outcome) => void): void {
    if (this.#blocked >= MOST_BLOCKED) {
      throw new Error(`${MOST_BLOCKED} evaluations are waiting for a \`call\` already.`);
    }
    this.#peer.request(method, params, (answer) =>
      onAnswer(() => {
        if ("failure" in answer) throw new Error(answer.failure);
        return answer.result;
      }));
  }

  /** Serves other messages until the answer has come. */
  ask(method: string, params: object): unknown {
    let answered: Outcome | undefined;
    this.start(method, params, (outcome) => answered = outcome);
    this.#blocked++;
    try {
      while (answered === undefined) {
        if (!this.#peer.serveOne()) throw new Error("The client closed the connection.");
      }
    } finally {
      this.#blocked--;
    }
    return answered();
  }
}
