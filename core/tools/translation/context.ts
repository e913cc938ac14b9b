/**
 * What tells the occurrences of a repeated line apart. It names the surroundings and not the line
 * number, so that it still fits when lines move, and it is written for a translator to read:
 * `inn.ans | in: greet | by: Mara | after: Will you pay? | before: No`.
 */

export interface Context {
  readonly file: string;
  /** The definition that the line stands in. */
  readonly in: string;
  /** The speaker. */
  readonly by: string;
  /** The start of the line above and of the line below; `-` at either end of a file. */
  readonly after: string;
  readonly before: string;
  /** A count, where all the rest is the same as for an earlier line. */
  readonly nth: string;
}

const FIELDS = ["in", "by", "after", "before", "nth"] as const;
const SEPARATOR = " | ";
const QUOTED_START = /^.{0,40}/su;

/** The start of `text`, fit to be a field. */
export function quoted(text: string): string {
  return QUOTED_START.exec(text)![0].replace(/[\s|]{2,}|[^\S ]|\|/g, " ").trim();
}

/** The fields `after` and `before` of the line at `index` among those of one file. */
export function neighbours(
  lines: readonly { readonly original: string }[],
  index: number,
): Pick<Context, "after" | "before"> {
  const at = (place: number): string => quoted(lines[place]?.original ?? "") || "-";
  return { after: at(index - 1), before: at(index + 1) };
}

export function writeContext(context: Partial<Context>): string {
  const fields = FIELDS.filter((name) => context[name]).map((name) => `${name}: ${context[name]}`);
  return [context.file ?? "", ...fields].join(SEPARATOR);
}

export function readContext(text: string): Context {
  const [file, ...fields] = text.normalize().split(/\s+\|\s+/);
  const context = { file: file.trim(), in: "", by: "", after: "", before: "", nth: "" };
  for (const field of fields) {
    const name = FIELDS.find((candidate) => field.startsWith(`${candidate}:`));
    if (name) context[name] = field.slice(name.length + 1).trim();
  }
  return context;
}
