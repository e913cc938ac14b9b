/** Playing and updating a translation's file as the commands do, and making workbooks. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import AdmZip from "adm-zip";
import Papa from "papaparse";
import { Catalog, defaultLimits, parse } from "../../mod.ts";
import { openStory } from "../../cli/story/open.ts";
import { openContent } from "../../cli/story/translation/formats.ts";
import { blankWorkbook } from "../../cli/story/translation/workbook/blank.ts";
import { bestReading } from "../../web/translation/code.ts";
import { languageOfPath } from "../../web/translation/language.ts";
import { withFiles } from "./cli.ts";
import { runIn } from "./engine.ts";

const limits = defaultLimits;

export function play(story, name, content, locale = undefined) {
  return withFiles({ "story.ans": story, [name]: content }, async (folder) => {
    const warnings = [];
    const warn = ({ line, code }) => warnings.push(`${line} ${code}`);
    const translation = join(folder, name);
    const opened = await openStory(join(folder, "story.ans"), {
      limits,
      translation,
      locale,
      warn,
    });
    const { lines } = runIn(opened.createState(), story);
    return { lines, warnings, locale: opened.settings.locale };
  });
}

export function open(name, content, limits = defaultLimits) {
  const given = { name, bytes: Buffer.from(content), named: languageOfPath(name) };
  return openContent(given, { limits, warn: () => {} });
}

/** Also checks that updating again changes nothing. */
export async function update(story, name, content = "", edit = (entry) => entry) {
  const catalog = new Catalog([parse(story, "story.ans")]);
  const once = async (old, change) => {
    const file = bestReading(await open(name, old), catalog);
    assert.deepEqual(file.faults, []);
    return Buffer.from(file.write(catalog.entries(file.entries).map(change)));
  };
  const first = await once(content, edit);
  assert.equal(String(await once(first, (entry) => entry)), String(first));
  return first;
}

export const rowsOf = (bytes) => Papa.parse(String(bytes), { skipEmptyLines: true }).data;

/** A cell is its text or its XML. `parts` are added to the archive, or replace its own. */
export function workbook(rows, parts = {}) {
  const zip = new AdmZip();
  const blank = [...blankWorkbook([])].map(([name, read]) => [name, read()]);
  const all = {
    ...Object.fromEntries(blank),
    "xl/worksheets/sheet1.xml": worksheet(rows),
    ...parts,
  };
  for (const [name, content] of Object.entries(all)) zip.addFile(name, Buffer.from(content));
  return zip.toBuffer();
}

export function worksheet(rows) {
  const cell = (text) =>
    text.startsWith("<") ? text : `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const data = rows.map((cells) => `<row>${cells.map(cell).join("")}</row>`);
  return `<worksheet><sheetData>${data.join("")}</sheetData></worksheet>`;
}
