/** A new workbook: one sheet whose columns take all that is typed as text, below fixed headings. */
import { Buffer } from "node:buffer";
import { COLUMNS } from "../../../../web/translation/headings.ts";
import type { Parts } from "./archive.ts";
import { writtenText } from "./xml.ts";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPES = "application/vnd.openxmlformats-";

const STYLES = `<styleSheet ${MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyAlignment="1">
<alignment vertical="top" wrapText="1"/></xf>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

function links(targets: Readonly<Record<string, string>>): string {
  const items = Object.entries(targets).map(([kind, target], at) =>
    `<Relationship Id="rId${at + 1}" Type="${LINKS}/${kind}" Target="${target}"/>`
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${
    items.join("")
  }</Relationships>`;
}

function sheet(headings: readonly string[]): string {
  // Those past the last heading are for more languages.
  const widths = [...COLUMNS.map((name) => /original|translation/.test(name) ? 50 : 18), 50];
  const columns = widths.map((width, at) =>
    `<col min="${at + 1}" max="${
      at + 1 < widths.length ? at + 1 : 64
    }" width="${width}" style="1" customWidth="1"/>`
  );
  const cells = headings.map((text, at) =>
    `<c r="${String.fromCharCode(65 + at)}1" s="2" t="inlineStr"><is><t>${
      writtenText(text)
    }</t></is></c>`
  );
  return `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
<cols>${columns.join("")}</cols><sheetData><row r="1">${
    cells.join("")
  }</row></sheetData></worksheet>`;
}

export function blankWorkbook(headings: readonly string[]): Parts {
  const typed = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="${TYPES}officedocument.spreadsheetml.${type}+xml"/>`;
  const parts = {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="${TYPES}package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
${typed("workbook", "sheet.main")}${typed("styles", "styles")}
${typed("worksheets/sheet1", "worksheet")}</Types>`,
    "_rels/.rels": links({ officeDocument: "xl/workbook.xml" }),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${LINKS}"><bookViews><workbookView/></bookViews>
<sheets><sheet name="Lines" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": links({
      worksheet: "worksheets/sheet1.xml",
      styles: "styles.xml",
    }),
    "xl/styles.xml": STYLES,
    "xl/worksheets/sheet1.xml": sheet(headings),
  };
  const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
  return new Map(
    Object.entries(parts).map(([name, xml]) => [name, () => Buffer.from(declaration + xml)]),
  );
}
