/** The border between a story and the game: all that crosses it inward is written down here. */
import { failed, type HostCall, interceptors, PauseRequest } from "../api/host_calls.ts";
import { inside } from "../api/state.ts";
import { AnselmeError, type Position, type Problem } from "../diagnostics/diagnostic.ts";
import { Fault } from "../diagnostics/fault.ts";
import type { HostPause } from "../vm/buffer.ts";
import { messageOf } from "../vm/failure.ts";
import type { Machine } from "../vm/machine.ts";
import { hash, spell } from "./digest.ts";
import { HostValues } from "./host_values.ts";
import type { Action, Call, Input, Intervention } from "./journal.ts";
import type { ActionLog, RecordedState } from "./recorded_state.ts";

/** During a replay: the journal's answer to a call, or null to call the game after all. */
export type Answers = (call: HostCall, args: string) => Call | null;

/** A call whose custom event the story has not got past. */
interface OpenCall {
  readonly call: Call;
  readonly request: PauseRequest;
  /** The journal's answer, if it had one. */
  readonly answer: Call | null;
}

const NOWHERE: Position = { file: "", line: 0, column: 0 };

/** Containers are left out: they may be large, and the order of calls tells them apart. */
function digestOf(args: readonly unknown[]): string {
  if (args.length === 0) return "";
  return spell(hash(args.map((item) => typeof item === "object" ? "" : `${item}`).join("\n")), 4);
}

function failureOf(error: unknown, name: string): Problem & Position {
  if (error instanceof Fault) return { ...error.problem, ...NOWHERE };
  if (!(error instanceof AnselmeError)) return failureOf(failed(name, messageOf(error)), name);
  const { code, message, hint, file, line, column } = error.diagnostic;
  return { code, message, hint, file, line, column };
}

const errorFor = (failure: Problem & Position): AnselmeError =>
  new AnselmeError({ ...failure, severity: "error", stack: [] });

export class InputRecorder implements ActionLog {
  readonly values: HostValues;
  /** Since the last choice. */
  inputs: Input[] = [];
  /** Where an intervention would stand. */
  at: Intervention["at"] = 0;
  /** Whether the code now running will run again in a replay. */
  isReplayable = true;
  answers: Answers | null = null;
  /** Told when the game has interrupted the story between two steps. */
  onInterrupt: () => void = () => {};
  readonly #state: RecordedState;
  /** The game's function that is running. */
  #current: Call | null = null;
  #open: OpenCall | null = null;

  constructor(state: RecordedState) {
    const branch = inside.branch(state);
    this.values = new HostValues(branch);
    this.#state = state;
    state.log = this;
    interceptors.set(branch, (call, args, vm) => this.#intercept(call, args, vm));
  }

  get isInCall(): boolean {
    return this.#current !== null;
  }

  within<T>(isReplayable: boolean, work: () => T): T {
    const outer = this.isReplayable;
    this.isReplayable = isReplayable;
    try {
      return work();
    } finally {
      this.isReplayable = outer;
    }
  }

  act<T>(action: Action, perform: () => T): T {
    if (this.#current !== null) (this.#current.actions ??= []).push(action);
    else {
      this.inputs.push({ does: action, at: this.at });
      if (action[0] === "interrupt") {
        this.closePause();
        this.onInterrupt();
      }
    }
    return this.within(true, perform);
  }

  /** What failed the first time fails again, and the game has dealt with that. */
  repeat(action: Action): void {
    try {
      this.#state.repeat(action);
    } catch (error) {
      if (!(error instanceof AnselmeError || error instanceof Fault)) throw error;
    }
  }

  #intercept(host: HostCall, args: unknown[], vm: Machine): unknown {
    if (host.raw) this.values.noteRawCall(host.name, args);
    const call: Call = { calls: host.name, with: host.cosmetic ? "" : digestOf(args) };
    const answer = this.answers?.(host, call.with) ?? null;
    const outer = this.#current;
    this.inputs.push(this.#current = call);
    try {
      const result = answer === null
        ? this.within(false, () => host.invoke(vm, args))
        : this.#reenact(answer);
      if (vm.pause !== null) return null;
      if (result instanceof PauseRequest) return this.#wait(call, result, answer, vm);
      if (result !== undefined && result !== null) call.gives = this.values.write(result);
      return result;
    } catch (error) {
      call.fails = failureOf(error, host.name);
      throw error instanceof Fault ? errorFor(call.fails) : error;
    } finally {
      this.#current = outer;
    }
  }

  #reenact({ actions = [], fails, waits, gives }: Call): unknown {
    for (const action of actions) this.repeat(action);
    if (fails !== undefined) throw errorFor(fails);
    if (waits === undefined) return this.values.read(gives);
    return new PauseRequest(waits.name, this.values.read(waits.open?.data), waits.flush);
  }

  #wait(call: Call, { name, data, flush }: PauseRequest, answer: Call | null, vm: Machine): object {
    // The game may give the same request more than once.
    const request = new PauseRequest(name, data, flush);
    call.waits = { name, flush };
    if (!vm.sendsEvents) return request;
    this.#open = { call, request, answer: answer?.waits?.open ? null : answer };
    return request;
  }

  /** Whether the story is at, or just before, a custom event that the journal has the answer to. */
  get knowsAnswer(): boolean {
    return this.#open?.answer != null;
  }

  answerPause(pause: HostPause): void {
    const { gives, rejected } = this.#open!.answer!;
    pause.failure = rejected ?? null;
    try {
      pause.result = this.values.read(gives);
    } catch (error) {
      pause.failure = messageOf(error);
    }
  }

  /** How the game has answered a custom event, if it has. */
  #outcome({ result, failure }: HostPause): Partial<Call> {
    if (failure !== null) return { rejected: failure };
    try {
      return result === undefined || result === null ? {} : { gives: this.values.write(result) };
    } catch (error) {
      return { rejected: messageOf(error) };
    }
  }

  /** The story goes on from its custom event, or was interrupted before it. */
  closePause(): void {
    const open = this.#open;
    if (open?.request.pause) Object.assign(open.call, this.#outcome(open.request.pause));
    this.#open = null;
  }

  /** The inputs as a save must hold them now. `isAnswered` is about the custom event at hand. */
  snapshot(isAnswered: boolean): Input[] {
    if (this.#open === null) return this.inputs.slice();
    const { call, request: { name, flush, data, pause }, answer } = this.#open;
    const withOutcome = (outcome: Partial<Call>): Input[] =>
      this.inputs.map((input) => input === call ? { ...call, ...outcome } : input);
    if (answer !== null) return withOutcome({ gives: answer.gives, rejected: answer.rejected });
    if (isAnswered) return withOutcome(this.#outcome(pause!));
    try {
      const open = data === undefined ? {} : { data: this.values.write(data) };
      return withOutcome({ waits: { name, flush, open } });
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      // Only calling the function again can bring back data that no save can hold.
      return this.inputs.filter((input) => input !== call);
    }
  }
}
