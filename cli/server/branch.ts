/**
 * A branch as a client drives it.
 *
 * A script that calls the client is paused until the answer comes, so that answers may come in any
 * order and no branch waits for another. Evaluated code cannot be paused: there the server goes on
 * serving from inside the call.
 */
import {
  AnselmeError,
  type ChoiceOption,
  type CustomEvent,
  type State,
  type StoryEvent,
  visible,
} from "../../mod.ts";
import { messageOf } from "../io/system_error.ts";
import type { Reply } from "./rpc.ts";
import { scriptResult, toProtocol } from "./values.ts";

/** What a branch needs in order to call the client. `outcome` gives the result, or throws. */
export interface Calls {
  start(params: unknown[], onAnswer: (outcome: () => unknown) => void): void;
  /** Serves other messages until `isDone`. */
  serveUntil(isDone: () => boolean): void;
}

export class Branch {
  readonly state: State;
  readonly #calls: Calls;
  /** The options of the last choice: none once the script has gone on, and undefined before any. */
  #options: readonly ChoiceOption[] | undefined;
  #pick: unknown;
  /** Whether the script is running right now, and a call can pause it. */
  #isStepping = false;
  /** Set from when the script calls the client until it goes on. */
  #waiting: { interrupted: boolean; resume?: () => void } | undefined;
  /** How many evaluations wait for the client. */
  #blocked = 0;

  constructor(state: State, calls: Calls) {
    this.state = state;
    this.#calls = calls;
  }

  get status(): "inactive" | "active" | "running" {
    if (this.#waiting || this.#blocked > 0) return "running";
    return this.state.active ? "active" : "inactive";
  }

  /** An interrupted script still counts until its `step` has been answered. */
  get isActive(): boolean {
    return this.state.active || this.#waiting !== undefined;
  }

  choose(pick: unknown): void {
    if (this.#options === undefined) throw new Error("This branch has had no choice to answer.");
    this.#pick = pick;
  }

  /** To be told after the state's script was stopped or replaced. */
  noteInterrupt(): void {
    if (this.#waiting) this.#waiting.interrupted = true;
    this.#options &&= [];
  }

  /** What a function of the client's gives to the code that calls it. */
  call(params: unknown[]): unknown {
    if (this.#isStepping) return this.state.pause("call", params);
    let answered: (() => unknown) | undefined;
    this.#blocked++;
    try {
      this.#calls.start(params, (outcome) => answered = outcome);
      this.#calls.serveUntil(() => answered !== undefined);
    } finally {
      this.#blocked--;
    }
    return answered!();
  }

  /** Goes on with a script whose call was answered, unless an evaluation is still in the way. */
  resume(): void {
    if (this.#blocked === 0) this.#waiting?.resume?.();
  }

  /** Gives the next event, or nothing if that has to wait, and will be given to `reply`. */
  step(reply: Reply): unknown[] | undefined {
    if (this.status === "running") throw new Error("This branch is waiting for a `call`.");
    if (!this.state.active) throw new Error("No script is active here: send `run` first.");
    const options = this.#options ?? [];
    const pick = this.#pick;
    if (typeof pick === "number") options[pick - 1]?.choose();
    this.#options &&= [];
    const event = this.#nextEvent();
    switch (event.type) {
      case "text":
        return ["text", event.lines.map(({ raw }) => toProtocol(raw))];
      case "choice":
        // This protocol cannot mark an option, and its clients would offer any that they are sent.
        this.#options = event.options.filter(({ disabled }) => !disabled);
        this.#pick = undefined;
        return ["choice", this.#options.map(({ raw }) => toProtocol(raw))];
      case "return":
        return ["return", ...scriptResult(event.raw)];
      case "interrupt":
        return ["interrupt"];
      case "error": {
        const isBadPick = event.error.code === "no-choice-made" && pick !== undefined;
        const { message: cause, hint } = event.error;
        const message = isBadPick
          ? `\`choose\` was not given a number from 1 to ${options.length}.`
          : cause + (hint === undefined ? "" : `\nhint: ${hint}`);
        return ["error", visible(new AnselmeError({ ...event.error, message }).message)];
      }
      case "custom":
        return this.#awaitCall(event, reply);
    }
  }

  #nextEvent(): StoryEvent {
    this.#isStepping = true;
    try {
      return this.state.step();
    } finally {
      this.#isStepping = false;
    }
  }

  #awaitCall(event: CustomEvent, reply: Reply): unknown[] | undefined {
    const waiting: { interrupted: boolean; resume?: () => void } = { interrupted: false };
    const onAnswer = (outcome: () => unknown): void => {
      waiting.resume = () => {
        this.#waiting = undefined;
        reply(() => waiting.interrupted ? ["interrupt"] : this.step(reply));
      };
      try {
        if (!waiting.interrupted) event.resolve(outcome());
      } catch (error) {
        event.reject(messageOf(error));
      }
      this.resume();
    };
    try {
      this.#calls.start(event.data as unknown[], onAnswer);
    } catch (error) {
      event.reject(messageOf(error));
      return this.step(reply);
    }
    this.#waiting = waiting;
  }
}
