/** Where the editor keeps its files: on the disk, through `anselme edit`, or in the browser. */

export interface Stored {
  readonly content: Blob;
  /** It changes whenever the content does. */
  readonly version: string;
}

/** Each method throws an `Error` whose message is fit to show. */
export interface Store {
  /** The version of each file, by its name. */
  list(): Promise<Map<string, string>>;
  read(name: string): Promise<Stored | undefined>;
  /**
   * Gives the new version. Throws `Outdated`, and changes nothing, unless the file is still at the
   * version `known` or, without one, does not exist.
   */
  write(name: string, content: Blob, known: string | undefined): Promise<string>;
  remove(name: string, known: string): Promise<void>;
}

export class Outdated extends Error {
  constructor(name: string) {
    super(`Something else has just written to ${name}, so it was left as it is.`);
  }
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
