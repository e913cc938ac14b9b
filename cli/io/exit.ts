/** How a command ends. */

export const Exit = {
  done: 0,
  /** The script has an error, or a check or test failed. */
  failed: 1,
  /** Wrong usage, or a file that cannot be read or written. */
  usage: 2,
  /** A choice was reached and there was no answer. */
  unanswered: 3,
  interrupted: 130,
} as const;

export type ExitCode = typeof Exit[keyof typeof Exit];

/** Wrong usage, or a file that cannot be read or written: printed plainly, with exit code 2. */
export class UsageError extends Error {
  override readonly name: string = "UsageError";
  readonly hint: string | undefined;

  constructor(message: string, hint?: string) {
    super(message);
    this.hint = hint;
  }
}
