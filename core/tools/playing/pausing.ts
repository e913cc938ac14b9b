/** For a host that can answer a call either way: by pausing the script, or by blocking. */
import { interceptors } from "../../api/host_calls.ts";
import { inside, type State } from "../../api/state.ts";

const pausable = new WeakMap<State, boolean>();

/** Takes a step of `state`, during which its functions can ask `canPause`. */
export function withPauses<T>(state: State, step: () => T): T {
  const branch = inside.branch(state);
  const inner = interceptors.get(branch);
  interceptors.set(branch, (call, args, vm) => {
    const outer = canPause(state);
    pausable.set(state, vm.sendsEvents);
    try {
      return inner ? inner(call, args, vm) : call.invoke(vm, args);
    } finally {
      pausable.set(state, outer);
    }
  });
  try {
    return step();
  } finally {
    if (inner) interceptors.set(branch, inner);
    else interceptors.delete(branch);
  }
}

/** Even in a step, some code is not the script's own, such as an alias that an observer reads. */
export function canPause(state: State): boolean {
  return pausable.get(state) ?? false;
}
