/** The zip archive of a workbook: finding its sheets, and writing it with one of them replaced. */
import { Buffer } from "node:buffer";
import { posix } from "node:path";
// Unlike fflate, it verifies checksums.
import AdmZip from "adm-zip";
import { decodeSource } from "../../../../mod.ts";
import { isOwnText, type Shared, WorkbookFault } from "./worksheet.ts";
import { cellText, elementsNamed, readXml } from "./xml.ts";

/** By name. */
export type Parts = ReadonlyMap<string, () => Buffer>;

export interface SheetPart {
  readonly title: string;
  readonly part: string;
}

/** General, whole numbers and text. */
const PLAIN_FORMATS = ["0", "1", "49"];

/** Unpacks nothing yet. `most` is how many bytes it may all come to. */
export function partsOf(bytes: Uint8Array, most: number): Parts {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = data.toString("latin1", 0, 4);
  if (start === "\xd0\xcf\x11\xe0") {
    throw new WorkbookFault("has a password, or is an old .xls file");
  }
  if (!start.startsWith("PK")) throw new WorkbookFault("is not an .xlsx file, whatever its name");
  const entries = new AdmZip(data, { noSort: true }).getEntries()
    .filter(({ isDirectory }) => !isDirectory);
  const size = entries.reduce((sum, { header }) => sum + header.size, 0);
  if (size > most) {
    const [has, may] = [size, most].map((count) => Math.ceil(count / 1e6));
    throw new WorkbookFault(`unpacks to ${has} MB, and \`--max-source-size\` allows ${may} MB`);
  }
  return new Map(entries.map((entry) => [entry.entryName, () => entry.getData()]));
}

export function textOf(parts: Parts, name: string): string {
  const read = parts.get(name);
  if (!read) throw new WorkbookFault(`is damaged, or is no workbook: it lacks ${name}`);
  return decodeSource(read(), name).text;
}

/** What the part `name` refers to. */
function linksOf(parts: Parts, name: string): { id?: string; kind: string; part: string }[] {
  const folder = posix.dirname(name);
  const list = textOf(parts, posix.join(folder, "_rels", `${posix.basename(name)}.rels`));
  return elementsNamed(list, "Relationship").map((
    { attributes: { Id, Type = "", Target = "" } },
  ) => (
    { id: Id, kind: posix.basename(Type), part: posix.resolve("/", folder, Target).slice(1) }
  ));
}

function stringsIn(xml: string): string[] {
  const strings: string[] = [];
  let text = "";
  readXml(xml, (element) => {
    if (isOwnText(element)) text += element.text;
    if (element.name !== "si") return;
    strings.push(cellText(text));
    text = "";
  });
  return strings;
}

function plainStylesIn(xml: string): boolean[] {
  const plain = new Set(PLAIN_FORMATS);
  const styles: boolean[] = [];
  readXml(xml, ({ name, parent, attributes: { numFmtId = "0", formatCode = "" } }) => {
    if (name === "numFmt" && /^(general|@)$/i.test(formatCode)) plain.add(numFmtId);
    if (name === "xf" && parent?.name === "cellXfs") styles.push(plain.has(numFmtId));
  });
  return styles;
}

/** Hidden sheets are left out. */
export function contentsOf(parts: Parts): { sheets: SheetPart[]; shared: Shared } {
  const book = linksOf(parts, "").find(({ kind }) => kind === "officeDocument")?.part ??
    "a workbook";
  const links = linksOf(parts, book);
  const xmlOf = (wanted: string): string => {
    const link = links.find(({ kind }) => kind === wanted);
    return link ? textOf(parts, link.part) : "";
  };
  const sheets = elementsNamed(textOf(parts, book), "sheet").flatMap(({ attributes }) => {
    const { name: title = "", id, state = "visible" } = attributes;
    const link = links.find((link) => link.id === id && link.kind === "worksheet");
    return link && state === "visible" ? [{ title, part: link.part }] : [];
  });
  const strings = stringsIn(xmlOf("sharedStrings"));
  return { sheets, shared: { strings, isPlainStyle: plainStylesIn(xmlOf("styles")) } };
}

/** Every other part keeps its bytes. */
export function packed(parts: Parts, name: string, xml: string): Uint8Array {
  const zip = new AdmZip(undefined, { noSort: true });
  const sheet = Buffer.from(xml.replace(/^(<\?xml[^>]*encoding=.)[\w-]+/, "$1UTF-8"));
  for (const [part, read] of parts) {
    // With a fixed time, the same content makes the same file.
    zip.addFile(part, part === name ? sheet : read()).header.time = new Date(2000, 0, 1);
  }
  return zip.toBuffer();
}
