/** Yarn Spinner's strings tables, which are sheets with the columns `id` and `text`. */
import type { StringsTable } from "../../../core/tools/import/yarn/mod.ts";
import type { Diagnostic } from "../../../mod.ts";
import { decodeContent } from "../../../web/translation/decoding.ts";
import { warningAt } from "../../../web/translation/entry_file.ts";
import { languageNamed, languageOfPath } from "../../../web/translation/language.ts";
import { DELIMITERS, readRows, withoutPadding } from "../../../web/translation/sheet.ts";
import { HEADING_ROWS } from "../../../web/translation/headings.ts";
import { charsets } from "../translation/charsets.ts";

export interface Table extends StringsTable {
  readonly locale: string | undefined;
  readonly warnings: readonly Diagnostic[];
}

const columnIn = (cells: readonly string[], heading: string): number =>
  cells.findIndex((cell) => cell.trim().toLowerCase() === heading);

const isHeadings = ({ cells }: { cells: readonly string[] }): boolean =>
  columnIn(cells, "id") >= 0 && columnIn(cells, "text") >= 0;

/** Nothing for any other sheet. `wanted` is its language, if a project tells. */
export function readTable(name: string, bytes: Uint8Array, wanted?: string): Table | undefined {
  const named = languageOfPath(name);
  const { text, doubts } = decodeContent({ name, bytes, wanted, named, charsets });
  const delimiter = DELIMITERS.find((each) => readRows(text, each, HEADING_ROWS).some(isHeadings));
  if (delimiter === undefined) return undefined;
  const headings = readRows(text, delimiter, HEADING_ROWS).find(isHeadings)!.cells;
  const isPadded = headings.slice(1).every((heading) => heading.startsWith(" "));
  const [id, words, language] = ["id", "text", "language"].map((each) => columnIn(headings, each));
  const warnings = [...doubts];
  const rows: Table["rows"][number][] = [];
  let [line, isBelow, stated] = [1, false, ""];
  for (const row of readRows(isPadded ? withoutPadding(text, delimiter) : text, delimiter)) {
    const { cells, isBroken } = row;
    if (isBroken || (isBelow && cells.slice(headings.length).join("").trim() !== "")) {
      const message = "The cells of this row cannot be told apart, so it is left out.";
      warnings.push(warningAt(name, line, "yarn-strings", message, "mend its quotes"));
    } else if (isBelow && !isHeadings(row) && cells.join("").trim() !== "") {
      rows.push({ id: cells[id] ?? "", text: cells[words] ?? "", line });
      stated ||= cells[language] ?? "";
    }
    isBelow ||= isHeadings(row);
    line += cells.join("").split("\n").length;
  }
  return { name, text, rows, warnings, locale: wanted ?? languageNamed(stated) ?? named };
}
