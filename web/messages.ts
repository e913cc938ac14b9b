/** What the page and its engine say to each other. Each request gets one reply. */
import type { Question } from "../mod.ts";
import type { Filing, Pack, Picture, Resumed, StoredSaves } from "../core/tools/mod.ts";

/** Older lines leave the page, so that it stays quick however long the story runs. */
export const MOST_LINES = 1000;

export type Request =
  | {
    readonly do: "open";
    readonly pack: Pack;
    readonly locale: string;
    readonly stored?: StoredSaves;
    readonly takesOther?: boolean;
  }
  | { readonly do: "translate"; readonly locale: string }
  | { readonly do: "load"; readonly save: string }
  | { readonly do: "choose"; readonly index: number }
  | { readonly do: "answer"; readonly text: string }
  | { readonly do: "continue" | "undo" | "restart" | "fall back" };

export interface Span {
  readonly text: string;
  readonly bold: boolean;
  readonly italic: boolean;
  readonly color?: string;
  /** It stands in the place of the text. */
  readonly picture?: Picture;
  readonly link?: string;
  readonly classes: readonly string[];
}

export interface PageLine {
  readonly spans: readonly Span[];
  readonly speaker?: string;
  /** It stands above the words. */
  readonly picture?: Span;
  readonly classes: readonly string[];
  readonly sounds: readonly string[];
  /** Whether it is only there to be heard. */
  readonly isUnseen: boolean;
  /** Whether it is an option that the player took. */
  readonly chosen?: boolean;
  /** Whether it is an answer that the player typed. It is then also `chosen`. */
  readonly typed?: boolean;
  /** Whether it is an option that cannot be taken. */
  readonly disabled?: boolean;
}

export interface PageError {
  readonly message: string;
  /** The place and the source line, for the writer. */
  readonly details?: string;
}

export interface PageQuestion extends Omit<Question, "prompt"> {
  readonly at: "question";
  readonly prompt: PageLine;
}

/** Why the engine handed back control. After `busy` and `wait`, the page asks it to continue. */
export type PagePrompt =
  | { readonly at: "choice"; readonly options: readonly PageLine[] }
  | PageQuestion
  | { readonly at: "wait"; readonly seconds: number }
  | { readonly at: "busy" | "end" }
  | { readonly at: "error"; readonly fault: PageError; readonly canFallBack: boolean }
  | { readonly at: "unreadable save"; readonly isOtherStory: boolean };

export interface Reply {
  /** If present, it replaces all that is shown. */
  readonly history?: readonly PageLine[];
  readonly lines: readonly PageLine[];
  readonly stop: PagePrompt;
  readonly canUndo: boolean;
  /** Each stays as it is if it is left out. */
  readonly statusBar?: readonly PageLine[];
  readonly music?: string | null;
  /** `null` if the game could not be saved. */
  readonly save?: string | null;
  /** In the place of `save`, until the player acts: the game for a slot or a file. */
  readonly unplayed?: string | null;
  readonly hasChoices?: boolean;
  /** Why a save was not loaded. */
  readonly refusal?: string;
  /** What became of the save that was opened, and what to do before it is written over. */
  readonly resumed?: Resumed;
  readonly filing?: Filing;
}
