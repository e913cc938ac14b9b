/** What the translation tools and the formats of their files exchange. */

/** One line of a story and its translation, whatever kind of file holds them. */
export interface TranslationEntry {
  /** Both are natural text: `{…}` holds code, `{{` is a brace, and nothing else is special. */
  readonly original: string;
  /** Empty until it is translated. */
  readonly translation: string;
  /** Tells apart the occurrences of a repeated line. Without it, the entry is for all of them. */
  readonly context?: string;
  /** `file:line:column` in the story, when the entry was last updated. */
  readonly position?: string;
  readonly speaker?: string;
  /** The line's ID, without a variant. It only finds the line if `original` was retyped. */
  readonly id?: string;
  /** The translation is not used until someone has checked it. */
  readonly review?: boolean;
  /** The original that the translation was written for, if that has changed since. */
  readonly previous?: string;
  /** The line has left the story. */
  readonly obsolete?: boolean;
  /** What the translator noted. */
  readonly comment?: string;
  /** Whether the file holds more of the translator's work for this entry, which must be kept. */
  readonly annotated?: boolean;
  /** The entry's line or row in its file. */
  readonly line?: number;
}

export interface UpdatedEntry<Old> extends TranslationEntry {
  /** The entry that this one carries on. */
  readonly from?: Old;
}
