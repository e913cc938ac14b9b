/** The variables that a client observes, by the numbers that it was given for them. */
import type { Listener } from "../../mod.ts";
import { messageOf } from "../io/system_error.ts";
import type { Peer } from "./rpc.ts";

export class Observers {
  readonly #peer: Peer;
  readonly #byNumber = new Map<number, { readonly owner: object; readonly end: () => void }>();
  #last = 0;

  constructor(peer: Peer) {
    this.#peer = peer;
  }

  /** `owner` is a session or a branch, and `subject` says to the client what is observed. */
  add(owner: object, subject: object, observe: (listener: Listener) => () => void): number {
    const observer = ++this.#last;
    const tell = (news: object): void =>
      this.#peer.notify("variable.changed", { observer, ...subject, ...news });
    const end = observe((value, previous) => {
      try {
        tell({ value, previous });
      } catch (error) {
        // A value that is too long to send must not fail the request that changed it.
        tell({ error: messageOf(error) });
      }
    });
    this.#byNumber.set(observer, { owner, end });
    return observer;
  }

  /** False if there is none of this number. */
  end(observer: number): boolean {
    this.#byNumber.get(observer)?.end();
    return this.#byNumber.delete(observer);
  }

  endThoseOf(gone: object | undefined): void {
    for (const [observer, { owner }] of this.#byNumber) if (owner === gone) this.end(observer);
  }
}
