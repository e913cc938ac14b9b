/** One script that a session plays, the story's own or a conversation, and how far the game is with its event. */
import { evaluate } from "../vm/calls.ts";
import type { MachineStop } from "../api/events.ts";
import type { PauseRequest } from "../api/host_calls.ts";
import { giveResult, machineFor, scriptFrom } from "../api/runs.ts";
import { fromHost } from "../api/convert.ts";
import { writeStack } from "../library/modules/scene/scenes.ts";
import { destination, stage } from "../library/modules/scene/transitions.ts";
import { codeOf } from "../snapshot/aside.ts";
import { begin, defineLate } from "../snapshot/late.ts";
import type { Late } from "../update/defining.ts";
import { Camera, type Thread } from "../snapshot/capture.ts";
import type { Branch } from "../vm/branch.ts";
import { Buffer, type Menu } from "../vm/buffer.ts";
import type { Machine, Outcome } from "../vm/machine.ts";
import type { Call } from "./inputs.ts";

/** A call whose custom event the story has not got past. */
export interface OpenCall {
  readonly call: Call;
  readonly request: PauseRequest;
  /** The journal's answer, if it had one. */
  readonly answer: Call | null;
}

export class Track implements Thread {
  /** The story's own has none. */
  readonly name: string;
  /** While it is being stepped, the state has it instead. */
  machine: Machine | null = null;
  buffer: Buffer = new Buffer();
  /** Where it stands, until that has been dealt with. */
  stop: MachineStop | null = null;
  /** Whether the game has had `stop` as an event, or need not have it. */
  isDelivered = false;
  isAnswered = false;
  /** The call whose custom event it has not got past. */
  open: OpenCall | null = null;
  readonly waitsAt = (pause: MachineStop): boolean => this.stop === pause;
  readonly camera: Camera = new Camera();

  constructor(name: string) {
    this.name = name;
  }

  /** The menu at which an option is picked whose body has not yet run. */
  get pickedMenu(): Menu | null {
    return this.stop?.type === "choice" && this.stop.picked !== null ? this.stop : null;
  }

  leaveStop(): void {
    this.stop = null;
    this.isDelivered = this.isAnswered = false;
  }
}

/**
 * A script that plays a scene on an empty stack. `prepare` runs first, and may define it.
 * The definitions that it gives need the player, who is asked before the scene starts.
 */
export function sceneScript(
  branch: Branch,
  scene: string,
  args: readonly unknown[],
  prepare?: () => readonly Late[],
): Machine {
  const values = branch.meter.apart(() => args.map((argument) => fromHost(argument, branch)));
  const { global } = branch.runtime;
  const play = (vm: Machine): Outcome => {
    const late = prepare?.() ?? [];
    destination(vm.branch, scene, values);
    writeStack(branch, []);
    let outcome = stage(vm, "switch", [scene, ...values], global);
    for (const { variable, value, scope } of late.toReversed()) {
      // The frames so far still get what they were to be handed.
      if (outcome === undefined) vm.after(begin);
      else vm.after(giveResult, [outcome]);
      vm.after(defineLate, [variable, scope]);
      outcome = evaluate(vm, codeOf(value), scope);
    }
    return outcome;
  };
  return machineFor(branch, global, `start of ${scene}`, true, scriptFrom(play));
}
