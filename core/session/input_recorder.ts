/** The border between a story and the game: all that crosses it inward is written down here. */
import { failed, type HostCall, interceptors, PauseRequest } from "../api/host_calls.ts";
import { inside } from "../api/state.ts";
import { AnselmeError, type Position, type Problem } from "../diagnostics/diagnostic.ts";
import { Fault } from "../diagnostics/fault.ts";
import type { HostPause } from "../vm/buffer.ts";
import { messageOf } from "../vm/failure.ts";
import type { Machine } from "../vm/machine.ts";
import { hash, spell } from "../place/digest.ts";
import { HostValues } from "./host_values.ts";
import type { Action, Call, Input, Intervention } from "./inputs.ts";
import type { Track } from "./track.ts";
import { MOST_INPUTS } from "./bulk.ts";
import { Promised } from "../vm/promised.ts";
import type { ActionLog, RecordedState } from "./recorded_state.ts";

/** During a replay: the journal's answer to a call, or null to call the game after all. */
export type Answers = (call: HostCall, args: string) => Call | null;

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
  /** How many came before those, and are not kept. What no journal can hold counts as one. */
  skipped = 0;
  /** The script that the state has. */
  track: Track;
  /** Where an intervention would stand. */
  at: Intervention["at"] = 0;
  /** Whether the code now running will run again in a replay. */
  isReplayable = true;
  answers: Answers | null = null;
  /** Told when the game has interrupted the story between two steps. */
  onInterrupt: () => void = () => {};
  /** Told when the game has done so much between two steps that the inputs should be cut. */
  onFlood: () => void = () => {};
  readonly #state: RecordedState;
  /** The game's function that is running. */
  #current: Call | null = null;
  /** How many of the game's actions are under way, one inside the other. */
  #depth = 0;

  constructor(state: RecordedState, track: Track) {
    const branch = inside.branch(state);
    this.values = new HostValues(branch);
    this.#state = state;
    this.track = track;
    state.log = this;
    interceptors.set(branch, (call, args, vm) => this.#intercept(call, args, vm));
  }

  get isInCall(): boolean {
    return this.#current !== null;
  }

  /** How many inputs there have been since the last choice. */
  get count(): number {
    return this.skipped + this.inputs.length;
  }

  /** For a new turn, or for one that a snapshot stands in. */
  restart(inputs: Input[], skipped: number): void {
    const { open } = this.track;
    // That call has yet to get its answer, which must go into this list and no other.
    const at = open === null
      ? -1
      : inputs.findLastIndex((input) => "calls" in input && input.waits !== undefined);
    this.inputs = at < 0 ? inputs : inputs.with(at, open!.call);
    this.skipped = skipped;
  }

  /** A snapshot has been taken, which stands for all the inputs so far. */
  forget(): void {
    this.skipped = this.count;
    if (this.inputs.length > 0) this.inputs = [];
  }

  /** Something has happened that no replay would do again. */
  noteGap(): void {
    this.forget();
    this.skipped++;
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
    this.#depth++;
    try {
      return this.within(true, perform);
    } finally {
      if (--this.#depth === 0 && !this.isInCall && this.inputs.length > MOST_INPUTS) this.onFlood();
    }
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
    this.track.open = { call, request, answer: answer?.waits?.open ? null : answer };
    return request;
  }

  /** For a script that a snapshot has put at, or just before, the custom event of a call. */
  reopen(track: Track, saved: Call): HostPause {
    const { calls, with: args, actions } = saved;
    const { name, flush, open } = saved.waits!;
    const call = { calls, with: args, ...actions && { actions }, waits: { name, flush } };
    const request = new PauseRequest(name, this.values.read(open?.data), flush);
    track.open = { call, request, answer: open === undefined ? saved : null };
    return request.open();
  }

  /** Gives a custom event the answer that the journal has. */
  answerPause({ open, stop }: Track): void {
    const { gives, rejected } = open!.answer!;
    const pause = stop as HostPause;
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
    const { open } = this.track;
    this.track.open = null;
    if (!open?.request.pause) return;
    const { call, request: { pause, data } } = open;
    Object.assign(call, this.#outcome(pause));
    if (!(data instanceof Promised)) return;
    // A promise was no event, so a replay gives its result at once.
    if (call.rejected !== undefined) call.fails = failureOf(call.rejected, call.calls);
    delete call.waits;
    delete call.rejected;
  }

  /** A script's open call as a save must hold it now. Nothing if its data is beyond any save. */
  callOf({ open, isAnswered }: Track): Call | undefined {
    const { call, request: { name, flush, data, pause }, answer } = open!;
    if (answer !== null) return { ...call, gives: answer.gives, rejected: answer.rejected };
    if (data instanceof Promised) return undefined;
    if (isAnswered) return { ...call, ...this.#outcome(pause!) };
    try {
      return {
        ...call,
        waits: { name, flush, open: data === undefined ? {} : { data: this.values.write(data) } },
      };
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }

  /** The inputs as a save must hold them now. Only calling a function again brings back what it cannot. */
  snapshot(track: Track): Input[] {
    return this.inputs.flatMap((input) =>
      input === track.open?.call ? this.callOf(track) ?? [] : input
    );
  }
}
