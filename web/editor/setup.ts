/** What `anselme edit` puts in the editor's page. */
import type { Limits } from "../../mod.ts";

/** What `compile` puts around a story. */
export interface PageCode {
  /** The script that the page holds as it is, and the one that it holds packed. */
  readonly loader: string;
  readonly player: string;
  readonly style: string;
}

export interface EditorSetup {
  /** The folder that is served. Without one, the files are kept in the browser. */
  readonly folder?: {
    readonly name: string;
    readonly path: string;
    /** The file to show first, if one was named. */
    readonly file?: string;
  };
  readonly limits: Limits;
  /** The script of the editor's workers. */
  readonly worker: string;
  /** For the game that is exported. */
  readonly game: PageCode;
  /** For the player beside the text, whose story runs in one of the editor's workers. */
  readonly frame: PageCode;
}
