/**
 * A story reduced to what its graph shows. The reader turns syntax into these steps, and the flow
 * follows them from one node to the next.
 */
import type { Position } from "../../diagnostics/diagnostic.ts";

/** A file, script, scene or named function. */
export interface Unit {
  readonly kind: "start" | "file" | "script" | "scene" | "function";
  readonly name: string;
  readonly position: Position;
  readonly steps: Step[];
  takesArguments: boolean;
  /** The scene of which this function is a part. */
  partOf?: Unit;
}

export type Leave = "return" | "break" | "continue" | "leave menu";

export type Step =
  /** The start of a line that coverage counts. */
  | { readonly kind: "line"; readonly line: number; readonly file: string }
  /** Whatever ends the menu before it. */
  | { readonly kind: "text"; readonly text?: string }
  | StopStep
  | Call
  | Transition
  | { readonly kind: "leave"; readonly how: Leave }
  | Branch
  | Loop;

export interface StopStep {
  readonly kind: "option" | "checkpoint";
  readonly label: string;
  readonly position: Position;
  readonly body: Step[];
  /** For an option that is offered only until it is taken. */
  readonly once?: boolean;
}

export interface Transition {
  readonly kind: "transition";
  readonly how: string;
  readonly scene: string | undefined;
  /** Where a `jump to` goes: in `scene`, or else in its own. */
  readonly label?: string;
}

export interface Call {
  readonly kind: "call";
  /** Asked only once every file is read, since a name may be defined further down. */
  readonly target: () => Unit | undefined;
  /** `passed` to a function that may call it, or only `mentioned`, as in a table. */
  readonly how: "called" | "passed" | "mentioned";
  readonly anchor?: string;
  readonly label?: string;
}

export interface Branch {
  readonly kind: "branch";
  /**
   * `maybe` is a block that some function may run; `function` is also one, but keeps its `return`
   * to itself; `aside` is run by the game, at no particular point.
   */
  readonly how: "if" | "else if" | "else" | "fallback" | "maybe" | "function" | "aside";
  readonly label?: string;
  readonly body: Step[];
}

export interface Loop {
  readonly kind: "loop";
  readonly how: "counted" | "for ever" | "menu";
  readonly label: string;
  readonly position: Position;
  readonly body: Step[];
}

/** Every step, nested ones included. `enter` says which bodies to look into. */
export function flatSteps(
  steps: readonly Step[],
  enter: (step: Step) => boolean = () => true,
): Step[] {
  return steps.flatMap((step) =>
    "body" in step && enter(step) ? [step, ...flatSteps(step.body, enter)] : [step]
  );
}
