/** A workbook's XML, read as a stream, with the offsets at which it can be edited. */
import sax from "sax";

export interface Element {
  /** Without its prefix, as are the names of `attributes`. */
  readonly name: string;
  /** With its colon, or empty. */
  readonly prefix: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent: Element | undefined;
  /** The offsets of its `<`, of what is inside it, and past its end. */
  readonly start: number;
  readonly inside: number;
  end: number;
  text: string;
}

const unprefixed = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Gives each element once it is closed. Throws if the XML is not well formed. */
export function readXml(xml: string, visit: (element: Element) => void): void {
  const parser = sax.parser(true);
  let open: Element | undefined;
  parser.onerror = (error): void => {
    throw error;
  };
  parser.onopentag = (tag): void => {
    const name = unprefixed(tag.name);
    const attributes: Record<string, string> = {};
    for (const key in tag.attributes) attributes[unprefixed(key)] = tag.attributes[key] as string;
    const prefix = tag.name.slice(0, -name.length);
    const [start, inside] = [parser.startTagPosition - 1, parser.position];
    open = { name, prefix, attributes, parent: open, start, inside, end: inside, text: "" };
  };
  parser.ontext = parser.oncdata = (text): void => {
    if (open) open.text += text;
  };
  parser.onclosetag = (): void => {
    const closed = open!;
    closed.end = parser.position;
    open = closed.parent;
    visit(closed);
  };
  parser.write(xml).close();
}

export function elementsNamed(xml: string, name: string): Element[] {
  const found: Element[] = [];
  readXml(xml, (element) => void (element.name === name && found.push(element)));
  return found;
}

/** Workbooks write what XML cannot hold as `_x000B_`. */
export function cellText(written: string): string {
  return written.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

export function writtenText(text: string): string {
  const coded = (sign: string): string =>
    `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return text.replace(
    /_(?=x[\da-fA-F]{4}_)|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    coded,
  )
    .replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
