/** Sheets that are saved as text, with any delimiter. They are written back in the same way. */
import { guarded } from "./cells.ts";
import { type Content, type DecodedText, readDecoded } from "./decoding.ts";
import type { WritableFile } from "./entry_file.ts";
import { HEADING_ROWS, layoutsOf, missingHeadings } from "./headings.ts";
import {
  DELIMITERS,
  readRows,
  readUnquotedRows,
  type Row,
  withoutPadding,
  writeRows,
} from "./sheet.ts";
import { newHeadings, readTable, type RowEntry } from "./table.ts";

/** The delimiter is the one with which a row of headings appears. */
function findHeadings(
  text: string,
  delimiters: readonly string[],
  name: string,
): { delimiter: string; mayGuess: boolean; headings: readonly string[] } {
  for (const mayGuess of [false, true]) {
    for (const delimiter of delimiters) {
      const rows = readRows(text, delimiter, HEADING_ROWS);
      const [layout] = layoutsOf(rows, mayGuess);
      if (layout) return { delimiter, mayGuess, headings: rows[layout.top].cells };
    }
  }
  throw missingHeadings(name);
}

/** With tabs, quotes may be the dialogue's own. The likelier reading comes first. */
function waysToRead(text: string, delimiter: string): Row[][] {
  const quoted = readRows(text, delimiter);
  if (delimiter !== "\t" || !/(?:^|\t)"/m.test(text)) return [quoted];
  // Whoever quotes cells does so for those with a quote, which is doubled, or with a line break.
  const doubles = /(?:^|\t)"[^"\t]*(?:""[^"\t]*)+"(?:\t|$)/m.test(text);
  const hasBareQuotes = quoted.some(({ cells, isBroken }) => isBroken || /"/.test(cells.join()));
  const ways = [quoted, readUnquotedRows(text)];
  return hasBareQuotes && !doubles ? ways.reverse() : ways;
}

function fileOf(content: Content, { text: whole, doubts }: DecodedText): WritableFile<RowEntry> {
  const { name, bytes, wanted } = content;
  const [announcement = "", announced] = /^"?sep=(.)"?.*\n/i.exec(whole) ?? [];
  const text = whole.trim() === ""
    ? `${newHeadings(wanted).join(/\.(tsv|txt)$/i.test(name) ? "\t" : ",")}\n`
    : whole.slice(announcement.length);
  const delimiters = announced ? [announced] : DELIMITERS;
  const { delimiter, mayGuess, headings } = findHeadings(text, delimiters, name);
  const isPadded = headings.slice(1).every((heading) => heading.startsWith(" "));
  const isUtf16 = bytes[0] >= 0xfe || bytes.subarray(0, 2).includes(0);
  const dialect = { delimiter, announced: announced !== undefined, isUtf16 };
  const [first, ...alternatives] = waysToRead(
    isPadded ? withoutPadding(text, delimiter) : text,
    delimiter,
  ).flatMap((rows) =>
    layoutsOf(rows, mayGuess).map((layout) =>
      readTable(rows, layout, content, {
        doubts,
        keepsRows: false,
        guard: guarded,
        save(headings, updated): Uint8Array {
          const all = [...rows.slice(0, layout.top), { cells: headings }, ...updated];
          return writeRows(all.map(({ cells }) => cells), dialect);
        },
      })
    )
  );
  if (first === undefined) throw missingHeadings(name);
  return { ...first, alternatives };
}

export function readCsv(content: Content): WritableFile<RowEntry> {
  return readDecoded(content, (decoded) => fileOf(content, decoded));
}
