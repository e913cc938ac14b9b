/** What a host sees: options, values and events. */
import type { Diagnostic, Position } from "../diagnostics/diagnostic.ts";
import type { AsyncLoader, Loader } from "../files/loader.ts";
import type { Language } from "../library/library.ts";
import type { Limits } from "../limits.ts";
import type { ScriptValue } from "./script_value.ts";
import type { Workspace } from "./workspace.ts";

/**
 * A script's value in host form. A struct or table is a plain object if all its keys are strings,
 * and a `Map` otherwise. A text is the array of its parts.
 */
export type HostValue =
  | null
  | boolean
  | number
  | string
  | ScriptValue
  | HostValue[]
  | Map<HostValue, HostValue>
  | { [key: string]: HostValue };

/** A script's value as it is, not converted. */
export type RawValue = null | boolean | number | string | ScriptValue;

/** A key that is not a string stands under its built-in format, so a tag without a key is `"1"`. */
export type Tags = Readonly<Record<string, HostValue>>;

export interface TextPart {
  readonly text: string;
  readonly tags: Tags;
}

/** The content of a story's `.ids.json` file. */
export interface LineIds {
  readonly lines: Readonly<Record<string, { readonly id: string }>>;
}

export interface TextLine {
  /** Made of its speaker, its original words and its variant, and fit to name a recording. */
  readonly id: string;
  readonly text: string;
  readonly parts: readonly TextPart[];
  /** Where the text is written in the story, even if it was translated. */
  readonly position: Position;
  /** The text's code before translation and interpolation, such as `| Pay {price} |`. */
  readonly code: string;
  readonly raw: ScriptValue;
}

export interface ChoiceOption extends TextLine {
  /** Whether it is only shown. At least one option of an event is not. */
  readonly disabled: boolean;
  /** Picks this option; its body runs at the next step. Throws if it is disabled or out of date. */
  choose(): void;
}

export interface TextEvent {
  readonly type: "text";
  readonly lines: readonly TextLine[];
}

export interface ChoiceEvent {
  readonly type: "choice";
  readonly options: readonly ChoiceOption[];
}

export interface ReturnEvent {
  readonly type: "return";
  /** Whatever has no host form is a `ScriptValue`. */
  readonly value: HostValue;
  readonly raw: RawValue;
}

export interface ErrorEvent {
  readonly type: "error";
  readonly error: Diagnostic;
}

export interface InterruptEvent {
  readonly type: "interrupt";
}

/** Sent by a host function that returned `state.pause(name, data)`, and by `ask`. */
export interface CustomEvent {
  readonly type: "custom";
  readonly name: string;
  readonly data: unknown;
  /** Gives the paused host function its result, which is otherwise `()`. */
  resolve(result?: unknown): void;
  /** Makes the paused host function fail at the next step. */
  reject(message: string): void;
}

export interface Question {
  readonly prompt: TextLine;
  /** What an empty answer stands for. */
  readonly default: string | null;
  /** A longer answer is cut to this many characters. */
  readonly maxLength: number;
  /** Whether it is put again because the last answer would not do. */
  readonly repeated: boolean;
}

/** Sent by `ask` of std:story. `isQuestion` tells it from other events. */
export interface QuestionEvent extends CustomEvent {
  readonly name: "std:ask";
  readonly data: Question;
  /** Gives what the player typed. It must be called before the next step. */
  resolve(answer: string): void;
}

export type StoryEvent =
  | TextEvent
  | ChoiceEvent
  | ReturnEvent
  | ErrorEvent
  | InterruptEvent
  | CustomEvent;

export type { AsyncLoader, Language, Loader };

export interface StateOptions {
  /** The language of the standard library's names; `null` leaves it to `loadLibrary`. */
  language?: Language | null;
  /** The language that the story is told in, as a BCP 47 tag; by default the library's. */
  locale?: string;
  /** The same seed gives the same numbers everywhere. Without one, it is 0. */
  seed?: number;
  /** Replaces the generator: a whole number from `min` to `max`, or without them one in [0, 1). */
  random?: (min?: number, max?: number) => number;
  load?: Loader;
  /** With it, a line keeps its `id` when it is reworded. */
  lineIds?: LineIds;
  /** Receives what `print` prints. */
  print?: (text: string) => void;
  limits?: Partial<Limits>;
  /** Called before each line of code runs, with its source's name and its line number. */
  trace?: (file: string, line: number) => void;
  /** `false` makes every call go the general way: slower, with the same results. */
  fastPaths?: boolean;
  /** Sends each line as an event of its own, as soon as it is written. */
  lineByLine?: boolean;
}

export interface AsyncStateOptions extends Omit<StateOptions, "load"> {
  load?: AsyncLoader;
}

export interface VariableOptions {
  /** The name is a persistent key, which need not exist, even if a variable has it too. */
  persistent?: boolean;
}

export type Listener = (value: HostValue, previous: HostValue) => void;

export interface LoadOptions {
  /** Drops the persistent keys that the save lacks. */
  replace?: boolean;
}

/** A change of the parent's that a merge undid. */
export interface Overwritten {
  /** A story-wide variable's name, or a persistent key. */
  readonly name: HostValue;
  readonly persistent: boolean;
  /** What the parent had there. */
  readonly lost: HostValue;
}

export interface RunOptions {
  /** The name of code given as text, for positions. */
  source?: string;
  tags?: Readonly<Record<string, unknown>> | ReadonlyMap<unknown, unknown>;
  /** Runs the code in this scope, where its top-level variables stay, instead of in a new one. */
  workspace?: Workspace;
}

export interface EvalOptions extends RunOptions {
  /** Whether the result comes as it is, not converted. */
  raw?: boolean;
}
