/** The waiting that `stepAsync` does: see `Promised`. */
import type { HostPause } from "../vm/buffer.ts";
import { messageOf } from "../vm/failure.ts";
import { Promised } from "../vm/promised.ts";
import type { MachineStop } from "./events.ts";

export type PromisePause = HostPause & { readonly data: Promised };

/** Such a stop is no event: wait with `answerWhenSettled`, then go on. */
export function waitsForPromise(stop: MachineStop | undefined): stop is PromisePause {
  return stop?.type === "custom" && stop.data instanceof Promised;
}

export async function answerWhenSettled(pause: PromisePause): Promise<void> {
  const { data } = pause;
  await data.settled;
  pause.result = data.value;
  if (data.failure) pause.failure = messageOf(data.failure.error);
}
