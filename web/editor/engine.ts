/** What the editor's page asks of its workers. Files are named from the story's folder. */
import type { Diagnostic, Limits } from "../../mod.ts";
import type { ShownVariable, SpeakerCount } from "../../core/tools/editor/mod.ts";
import type { PageLine, Reply, Request } from "../messages.ts";
import type { PageCode } from "./setup.ts";

export interface Place {
  readonly file: string;
  /** Both are counted from 1. */
  readonly line: number;
  readonly column?: number;
}

export interface Fault extends Pick<Diagnostic, "severity" | "message" | "hint"> {
  readonly place?: Place;
}

export interface Named {
  readonly text: string;
  readonly place: Place;
}

export interface PlacedLine extends PageLine {
  readonly place?: Place;
}

/** What the player in the frame may ask, beyond what a compiled one does. */
export type FrameRequest =
  | Request
  | { readonly do: "rewind"; readonly choices: number }
  /** Without a scene, from the start. */
  | { readonly do: "start"; readonly scene?: string }
  | { readonly do: "reload" };

export interface Played {
  /** Absent if what is shown should stay. Its lines are `PlacedLine`s. */
  readonly reply?: Reply;
  /** The scene that the game began at. */
  readonly scene?: string;
  /** What keeps the story, as it is now, from getting to the writer's place. */
  readonly fault?: Fault;
  /** Whether an earlier draft is shown because of it. */
  readonly isBehind?: boolean;
  /** What became of the choices, if they did not all fit. */
  readonly news?: string;
}

export interface Framed {
  readonly title: string;
  /** For the player's frame. There is none if the last one will still do. */
  readonly page?: string;
  readonly fault?: Fault;
}

export interface Bookmark {
  readonly save: string;
  readonly scene?: string;
}

export interface Explored {
  readonly faults: readonly Fault[];
  /** Each is the first of `count` lines in a row. */
  readonly unreached: readonly (Named & { readonly count: number })[];
  readonly reached: number;
  readonly total: number;
  readonly runs: number;
  readonly isExhaustive: boolean;
}

export interface Exported {
  /** Absent if the story has an error. */
  readonly game?: File;
  readonly faults: readonly Fault[];
}

/** What a file holds now; `null` if it is gone. */
export type FileChange = readonly [name: string, content: string | Blob | null];

export interface Engine {
  limit(limits: Limits): void;
  /** `story` is the project's file, or else the one that the story starts in. */
  update(folder: string, story: string, changes: readonly FileChange[]): void;
  /** `addresses` are those of pictures, sounds and fonts. A page cannot load a worker's own. */
  frame(code: PageCode, addresses: ReadonlyMap<string, string>): Promise<Framed>;
  bookmark(): Bookmark | undefined;
  resume(bookmark: Bookmark): void;
  play(request: FrameRequest): Promise<Played>;
  variables(): ShownVariable[];
  scenes(): Promise<Named[]>;
  /** An SVG picture, in which each box has its `file:line` for a title. */
  graph(): Promise<string>;
  words(): Promise<SpeakerCount[]>;
  explore(): Promise<Explored>;
  exportGame(code: PageCode): Promise<Exported>;
  /** Takes a message for the language server, whose own the worker posts as strings. */
  tellServer(message: string): void;
}

export interface Call<Methods = Engine> {
  readonly id: number;
  readonly method: keyof Methods;
  readonly args: readonly unknown[];
}

export interface Result {
  readonly id: number;
  readonly value?: unknown;
  readonly fault?: Fault;
}
