/**
 * One running script: a stack of frames and a stack of operands, neither of them JavaScript's.
 *
 * Whatever may need to run script code gives an `Outcome`: the value if it is known at once, or
 * `undefined` if it pushed a frame (or paused) and the value will come from there. Native code that
 * has more to do with that value first pushes a continuation with `after`, or is a `Routine`.
 *
 * A continuation that an event can come under is a named function with its state in its arguments,
 * which never change, so that a session can save it: see `core/snapshot/steps.ts`.
 */
import type { Code } from "./compiler/code.ts";
import { chunkOf, compile } from "./compiler/compiler.ts";
import type { Chunk } from "./compiler/opcodes.ts";
import { limitFault } from "../diagnostics/fault.ts";
import type { Located, Node, Program } from "../syntax/ast.ts";
import type { Closure, Shape } from "./values/functions.ts";
import type { Text, Value } from "./values/value.ts";
import type { Branch } from "./branch.ts";
import type { Pause } from "./buffer.ts";
import { callValue } from "./calls.ts";
import type { Calculator } from "./formulas/calculator.ts";
import { interpret } from "./interpreter.ts";
import { type Meter, noteWork } from "./meter.ts";
import type { Runtime } from "./runtime.ts";
import type { Scope } from "./scope.ts";
import type { Pick } from "./variants.ts";

export type Outcome = Value | undefined;

export interface Continuation<Args = never> {
  (value: Value, vm: Machine, args: Args): Outcome;
  /** Offered each failure above its frame. To take one, it unwinds the stack and gives a value. */
  rescue?(error: unknown, vm: Machine, frame: Frame): Value | undefined;
}

/** Native code that calls script code: `const result = yield vm.call(…)`. */
export type Routine<Result = Outcome> = Generator<Outcome, Result, Value>;

/** Bytecode being run, or with `continuation`, native code waiting for a value. */
export class Frame {
  declare readonly parent: Frame | null;
  declare readonly code: Code | null;
  declare readonly chunk: Chunk | null;
  declare continuation: Continuation | null;
  declare scope: Scope | null;
  /** Where it goes on, and the instruction that it is at. */
  declare next: number;
  declare at: number;
  /** Calls in progress, this one included. */
  declare calls: number;
  declare closure: Closure | null;
  /** Those of the continuation, or of a call whose defaults are still to be bound. */
  declare args: readonly unknown[] | null;

  constructor(
    parent: Frame | null,
    code: Code | null,
    scope: Scope | null,
    continuation: Continuation | null,
    chunk: Chunk | null = code && chunkOf(code),
  ) {
    this.parent = parent;
    this.code = code;
    this.chunk = chunk;
    this.scope = scope;
    this.continuation = continuation;
    this.calls = parent === null ? 0 : parent.calls;
    this.next = 0;
    this.at = 0;
    this.closure = null;
    this.args = null;
  }
}

const LARGEST_SPARE = 1024;

export const toNil: Continuation = () => null;
export const passOn: Continuation = (value) => value;

export class Machine {
  declare readonly branch: Branch;
  declare readonly runtime: Runtime;
  declare readonly meter: Meter;
  /** False for `eval`, which has nobody to send an event to. */
  declare readonly sendsEvents: boolean;
  /** Whether it may wait for a promise of the game's, as under `stepAsync`. */
  awaits = false;
  frame: Frame | null = null;
  /** It starts with an item, so that engines do not first take it for an array of numbers. */
  readonly operands: Value[] = [null];
  /** The number of operands in use. */
  height = 0;
  /** The value on its way to the top frame. */
  pending: Outcome = undefined;
  /** Why it stopped, if it is waiting for the host. */
  pause: Pause | null = null;
  /** The scope of the code that last turned to the host. */
  declare currentScope: Scope;
  /** Where to report an error when no script code is running, as in the final flush. */
  declare lastPlace: Located;
  /** It hands control back once the meter's fuel is down to this. */
  reserve = -1;
  /** The files being loaded, outermost first. */
  readonly loading: string[] = [];
  /** Where lines go in place of the buffer, while `said` of `std:anselme1` collects them. */
  captured: Text[] | null = null;
  calculator: Calculator | null = null;
  /** What each variation gave last. */
  picks: Map<Node, Pick> | null = null;
  /** What `load` gives in place of running a file, while a save is fitted to an edited story. */
  fileStandIn: ((program: Program, site: Located, isIncluded: boolean) => Value) | null = null;
  readonly #spareChunks: Chunk[] = [];

  constructor(branch: Branch, scope: Scope, start: Located, sendsEvents: boolean) {
    this.branch = branch;
    this.runtime = branch.runtime;
    this.meter = branch.meter;
    this.currentScope = scope;
    this.lastPlace = start;
    this.sendsEvents = sendsEvents;
  }

  /** Runs until it pauses, is down to its reserve or ends, leaving its result in `pending`. */
  run(): void {
    this.pause = null;
    for (let frame = this.frame; frame !== null; frame = this.frame) {
      try {
        if (frame.continuation === null) {
          interpret(this, frame);
        } else {
          this.frame = frame.parent;
          this.pending = frame.continuation(this.pending ?? null, this, frame.args as never);
        }
      } catch (error) {
        this.pending = this.#rescue(error);
      }
      if (this.pause !== null || this.meter.fuel <= this.reserve) return;
    }
  }

  #rescue(error: unknown): Value {
    let frame = this.frame;
    while (frame !== null && !frame.continuation?.rescue) frame = frame.parent;
    const value = frame?.continuation?.rescue?.(error, this, frame);
    if (value === undefined) throw error;
    return value;
  }

  push(code: Code, scope: Scope): Frame {
    const chunk = code.chunk ?? this.#compile(code);
    // No jump goes back, so this bounds the variables, pairs and texts that the frame can make.
    noteWork(chunk.length >> 2);
    return this.frame = new Frame(this.frame, code, scope, null, chunk);
  }

  /** Most of a story runs once, so a chunk is only kept when it is needed again. */
  #compile(code: Code): Chunk {
    if (code.hasRun) return chunkOf(code);
    code.hasRun = true;
    return compile(code, this.#spareChunks.pop() as unknown[] | undefined ?? [null]);
  }

  /** Takes back a chunk that was not kept, once its frame has ended. */
  recycle(chunk: Chunk): void {
    if (chunk.length <= LARGEST_SPARE) this.#spareChunks.push(chunk);
  }

  /** Counts the frame just pushed as a call. */
  countCall(): undefined {
    const frame = this.frame!;
    const { limits } = this.runtime;
    if (++frame.calls <= limits.callDepth) return;
    this.frame = frame.parent;
    throw limitFault("callDepth", limits);
  }

  /** `continuation` gets the value of the outcome that the caller is about to give. */
  after<Args extends readonly unknown[]>(continuation: Continuation<Args>, args: Args): void;
  after(continuation: Continuation): void;
  after(continuation: Continuation, args: readonly unknown[] | null = null): void {
    this.frame = new Frame(this.frame, null, null, continuation, null);
    this.frame.args = args;
  }

  call(callee: Value, args: Value[], shape: Shape, caller: Scope): Outcome {
    return callValue(this, callee, args, shape, caller);
  }

  callAndDrop(callee: Value, args: Value[], shape: Shape, caller: Scope): Outcome {
    this.after(toNil);
    return callValue(this, callee, args, shape, caller);
  }

  perform(routine: Routine): Outcome {
    const resume = (value: Value): Outcome => {
      // The routine pushes its callee's frame before it yields, so this one has to be there first.
      this.after(resume);
      const frame = this.frame!;
      const step = routine.next(value);
      if (step.done) frame.continuation = passOn;
      return step.value;
    };
    return resume(null);
  }

  /** Stops for the host. When it goes on, the top frame gets `()`. */
  wait(pause: Pause, scope: Scope): null {
    this.pause = pause;
    this.currentScope = scope;
    return null;
  }
}
