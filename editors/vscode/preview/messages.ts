/** What the preview's page and the extension say to each other. Files are named by their paths. */
import type { Fault, FrameRequest, Place, Played } from "../../../web/editor/engine.ts";

export type FromPage =
  | { readonly type: "play"; readonly id: number; readonly request: FrameRequest }
  | { readonly type: "reveal"; readonly place: Place };

export type ToPage =
  /** `pageFault` is one in the project's settings, translations or style sheet. */
  | {
    readonly type: "played";
    readonly id: number;
    readonly played: Played;
    readonly pageFault?: Fault;
  }
  | { readonly type: "reload" }
  | { readonly type: "mark"; readonly place?: Place };
