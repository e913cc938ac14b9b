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
  isQuestion,
  type Limits,
  type State,
  visible,
} from "../../mod.ts";
import { canPause, withPauses } from "../../core/tools/mod.ts";
import { messageOf } from "../io/system_error.ts";
import type { Calls, Outcome } from "./calls.ts";
import type { Reply } from "./rpc.ts";
import { callResult, scriptResult, toProtocol } from "./values.ts";

export class Branch {
  readonly state: State;
  readonly #calls: Calls;
  readonly #limits: Limits;
  /** The options of the last choice: none once the script has gone on, and undefined before any. */
  #options: readonly ChoiceOption[] | undefined;
  #pick: number | undefined;
  /** Set from when the script calls the client until it goes on. */
  #waiting: { interrupted: boolean; resume?: () => void } | undefined;
  /** How many evaluations wait for the client. */
  #blocked = 0;

  constructor(state: State, calls: Calls, limits: Limits) {
    this.#limits = limits;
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

  choose(pick: number | undefined): void {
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
    if (canPause(this.state)) return this.state.pause("call", params);
    this.#blocked++;
    try {
      return callResult(this.#calls.ask("call", params), this.#limits);
    } finally {
      this.#blocked--;
    }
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
    if (pick !== undefined) options[pick - 1]?.choose();
    this.#options &&= [];
    const event = withPauses(this.state, () => this.state.step());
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
        if (!isQuestion(event)) return this.#awaitCall(event, reply);
        // This protocol has no event for it, and its clients know no call that they did not define.
        event.reject("`step` cannot carry one. Use `session.step`, or define a function `ask`.");
        return this.step(reply);
    }
  }

  #awaitCall(event: CustomEvent, reply: Reply): unknown[] | undefined {
    const waiting: { interrupted: boolean; resume?: () => void } = { interrupted: false };
    const onAnswer = (outcome: Outcome): void => {
      waiting.resume = () => {
        this.#waiting = undefined;
        reply(() => waiting.interrupted ? ["interrupt"] : this.step(reply));
      };
      try {
        if (!waiting.interrupted) event.resolve(callResult(outcome(), this.#limits));
      } catch (error) {
        event.reject(messageOf(error));
      }
      this.resume();
    };
    try {
      this.#calls.start("call", event.data as unknown[], onAnswer);
    } catch (error) {
      event.reject(messageOf(error));
      return this.step(reply);
    }
    this.#waiting = waiting;
  }
}
