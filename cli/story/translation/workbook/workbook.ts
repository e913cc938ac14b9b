/**
 * Excel workbooks. An update changes cells where they are and adds rows at the end, so comments,
 * colours, charts and formulas stay with their rows without being understood. A spreadsheet library
 * would rebuild the file and drop what it does not know, and `serve` cannot wait for a promise.
 */
import { AnselmeError } from "../../../../mod.ts";
import { guarded, unguarded } from "../../../../web/translation/cells.ts";
import type { Content } from "../../../../web/translation/decoding.ts";
import { errorAt, warningAt, type WritableFile } from "../../../../web/translation/entry_file.ts";
import { type Layout, layoutsOf, missingHeadings } from "../../../../web/translation/headings.ts";
import { closestLanguage, languageNamed } from "../../../../web/translation/language.ts";
import { newHeadings, readTable, type Storage } from "../../../../web/translation/table.ts";
import { messageOf } from "../../../io/system_error.ts";
import { contentsOf, packed, type Parts, partsOf, type SheetPart, textOf } from "./archive.ts";
import { blankWorkbook } from "./blank.ts";
import { WorkbookFault, Worksheet } from "./worksheet.ts";

interface Found extends SheetPart {
  readonly sheet: Worksheet;
  readonly layouts: readonly Layout[];
  /** The language in its title. */
  readonly tag: string | undefined;
}

/** The libraries throw plain errors at a damaged file. */
function orRefused<T>(name: string, hint: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const cause = error instanceof AnselmeError ? error.diagnostic.message : messageOf(error);
    const fault = error instanceof WorkbookFault
      ? cause
      : `is damaged: ${cause.split("\n")[0].replace(/^ADM-ZIP: |\.$/g, "")}`;
    throw errorAt(name, 0, "unusable-workbook", `This workbook ${fault}.`, hint);
  }
}

/** The sheets with headings. A glossary's `source`, or its languages, give way to an `original`. */
function tablesIn(parts: Parts): Found[] {
  const { sheets, shared } = contentsOf(parts);
  const all = sheets.flatMap(({ title, part }) => {
    const sheet = new Worksheet(textOf(parts, part), shared);
    const named = layoutsOf(sheet.rows, false);
    const layouts = named.length > 0 ? named : layoutsOf(sheet.rows, true);
    return layouts.length > 0 ? [{ title, part, sheet, layouts, tag: languageNamed(title) }] : [];
  });
  const own = all.filter(({ sheet, layouts: [{ top, at }] }) =>
    /original/i.test(sheet.rows[top].cells[at.original])
  );
  return own.length > 0 ? own : all;
}

function storageOf(name: string, parts: Parts, { sheet, part }: Found, top: number): Storage {
  return {
    doubts: [],
    keepsRows: true,
    // A sheet that began as a .csv still has its apostrophes, which reading takes away.
    guard: (text, risk) => unguarded(text, risk) === text ? text : guarded(text, risk),
    save(headings, rows): Uint8Array {
      const texts = new Map([[top, headings]]);
      let end = sheet.rows.length;
      for (const { cells, from } of rows) {
        texts.set(from === undefined || texts.has(from) ? end++ : from, cells);
      }
      const hint = "it is left as it is; mend that, then extract again";
      return orRefused(name, hint, () => packed(parts, part, sheet.changed(texts)));
    },
  };
}

/** No bytes make a new workbook. `most` is how many it may unpack to. */
export function readWorkbook(content: Content, most: number): WritableFile {
  const { name, bytes, wanted, named } = content;
  const hint = "open it in a spreadsheet, and save the translation's sheet as a new .xlsx file";
  const [parts, tables] = orRefused(name, hint, () => {
    const parts = bytes.length === 0 ? blankWorkbook(newHeadings(wanted)) : partsOf(bytes, most);
    return [parts, tablesIn(parts)] as const;
  });
  if (tables.length === 0) throw missingHeadings(name);
  const picked = closestLanguage(tables, wanted ?? named);
  const found = picked ?? tables[0];
  const titles = tables.map(({ title }) => `"${title}"`).join(", ");
  if (!picked && wanted && tables.length > 1 && tables.every(({ tag }) => tag)) {
    const message = `This workbook has the sheets ${titles}, and none for ${wanted}.`;
    throw errorAt(name, 0, "language-not-picked", message, "add one with the same headings");
  }
  const passed = picked || tables.length === 1 ? [] : [warningAt(
    name,
    0,
    "other-sheet",
    `Of the sheets ${titles}, only the first is read.`,
    "put all lines on one sheet and hide the others, or name each for its language and pick one",
  )];
  const [first, ...alternatives] = found.layouts.map((layout): WritableFile => {
    const storage = storageOf(name, parts, found, layout.top);
    const table = readTable(found.sheet.rows, layout, content, storage);
    return {
      ...table,
      inLanguage(locale) {
        const read = table.inLanguage!(locale);
        const remarks = [...passed, ...read.remarks ?? []];
        return {
          ...read,
          locale: read.locale ?? (tables.length > 1 || !named ? found.tag : undefined),
          remarks,
        };
      },
    };
  });
  return { ...first, alternatives };
}
