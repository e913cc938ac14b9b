/** Calling the game's own functions from a script. */
import { AnselmeError } from "../diagnostics/diagnostic.ts";
import { Fault } from "../diagnostics/fault.ts";
import type { Value } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import { flushOnce, type HostPause, noEventFault } from "../vm/buffer.ts";
import { messageOf } from "../vm/failure.ts";
import type { Continuation, Machine, Outcome } from "../vm/machine.ts";
import type { Scope } from "../vm/scope.ts";
import { fromHost, toHost } from "./convert.ts";
import { toRaw } from "./script_value.ts";

/** What a host function returns to send an event of its own: see `State.pause`. */
export class PauseRequest {
  declare readonly name: string;
  declare readonly data: unknown;
  declare readonly flush: boolean;
  /** The pause that it last gave. */
  pause: HostPause | null = null;

  constructor(name: string, data: unknown, flush: boolean) {
    this.name = name;
    this.data = data;
    this.flush = flush;
  }

  open(): HostPause {
    return this.pause = {
      type: "custom",
      name: this.name,
      data: this.data,
      result: null,
      failure: null,
    };
  }
}

export interface HostCall {
  readonly name: string;
  readonly raw: boolean;
  readonly cosmetic: boolean;
  readonly invoke: (vm: Machine, args: unknown[]) => unknown;
}

/** Stands between a branch's scripts and the game's functions, and answers as those would. */
export type Interceptor = (call: HostCall, args: unknown[], vm: Machine) => unknown;

export const interceptors: WeakMap<Branch, Interceptor> = new WeakMap();

export function failed(name: string, message: string): Fault {
  return new Fault("host-error", `The game's function \`${name}\` failed: ${message}`);
}

/** The pause, the name of the function that asked for it, and that function's caller. */
type Waiting = [HostPause, string, Scope];

export const takeAnswer: Continuation<Waiting> = (_, vm, [{ failure, result }, name]) => {
  if (failure !== null) throw failed(name, failure);
  return fromHost(result, vm.branch);
};

export const awaitHost: Continuation<Waiting> = (_, vm, waiting) => {
  vm.after(takeAnswer, waiting);
  return vm.wait(waiting[0], waiting[2]);
};

export function callHost(
  call: HostCall,
  args: Value[],
  vm: Machine,
  caller: Scope,
): Outcome {
  const { name, raw, invoke } = call;
  const intercept = interceptors.get(vm.branch);
  const converted = args.map((argument) => (raw ? toRaw : toHost)(argument, vm.branch));
  vm.currentScope = caller;
  let result: unknown;
  try {
    result = intercept === undefined ? invoke(vm, converted) : intercept(call, converted, vm);
  } catch (error) {
    throw error instanceof AnselmeError ? error : failed(name, messageOf(error));
  }
  // It interrupted its own script.
  if (vm.pause !== null) return null;
  if (!(result instanceof PauseRequest)) return fromHost(result, vm.branch);
  if (!vm.sendsEvents) throw noEventFault();
  const waiting: Waiting = [result.open(), name, caller];
  if (!result.flush || vm.branch.buffer.texts.length === 0) return awaitHost(null, vm, waiting);
  vm.after(awaitHost, waiting);
  return flushOnce(vm, caller);
}
