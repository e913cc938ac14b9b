/** Converting a story of Yarn Spinner 2 or 3. */
import type { Diagnostic } from "../../../diagnostics/diagnostic.ts";
import type { Program } from "../../../syntax/ast.ts";
import { Source } from "../../../syntax/source.ts";
import { parseAll } from "../../../syntax/tolerant.ts";
import { walk } from "../../../syntax/walk.ts";
import type { KeptLines } from "../../translation/line_ids.ts";
import { errorAt, Report } from "../report.ts";
import type { WrittenFile } from "../writer.ts";
import { Context } from "./context.ts";
import { parseYarn } from "./file_parser.ts";
import { writeStory, type Written } from "./files.ts";
import { Model } from "./model.ts";
import * as problems from "./problems.ts";
import { type Entry, Strings } from "./strings.ts";

export interface StringsTable {
  readonly name: string;
  readonly text: string;
  /** Each with the line of the file that it starts on. */
  readonly rows: readonly { readonly id: string; readonly text: string; readonly line: number }[];
}

export interface ConvertedYarn {
  readonly files: readonly WrittenFile[];
  readonly host: WrittenFile | undefined;
  readonly lineIds: KeptLines | undefined;
  /** For each strings table. */
  readonly entries: readonly (readonly Entry[])[];
  readonly warnings: readonly Diagnostic[];
}

const parsed = (files: readonly WrittenFile[]): Program[] =>
  files.map(({ name, text }) => parseAll(text, name).program);

/** The library's names in the code, and those that its helpers export. */
function namesIn({ files, host }: Written): Set<string> {
  const names = new Set<string>();
  for (const { body } of parsed(files.concat(host ?? []))) {
    const own = new Set<string>();
    const used = new Set<string>();
    walk(body, (node) => {
      if (node.kind === "name") used.add(node.name);
      if (node.kind === "symbol") (node.exported ? names : own).add(node.name);
      if (node.kind === "function") node.parameters.forEach(({ name }) => own.add(name));
    });
    for (const name of used) if (!own.has(name)) names.add(name);
  }
  return names;
}

function placed({ name, text, rows }: StringsTable): Parameters<Strings["entries"]>[0] {
  const source = new Source(text, name);
  const starts = [0, ...Array.from(source.text.matchAll(/\n(?!$)/g), ({ index }) => index + 1)];
  return rows.map((row) => {
    const at = starts[row.line - 1] ?? 0;
    return { ...row, place: { source, at, end: source.lineEnd(at) } };
  });
}

/** `sources` has at least one file. Throws an `AnselmeError` for what Yarn Spinner would refuse. */
export function convertYarn(
  sources: ReadonlyMap<string, string>,
  tables: readonly StringsTable[] = [],
): ConvertedYarn {
  const report = new Report();
  const model = new Model(Array.from(sources, ([name, text]) => parseYarn(name, text, report)));
  if (model.nodes.length === 0) {
    const [[name, text]] = sources;
    const hint = "a node is `title: Start`, a line `---`, its own lines, and a line `===`";
    const place = { source: new Source(text, name), at: 0, end: 1 };
    throw errorAt(place, problems.refused("This story has no node.", hint));
  }
  const context = new Context(model, namesIn(writeStory(new Context(model))), report);
  const written = writeStory(context);
  const { files, host } = written;
  const needsStrings = context.said.size + tables.length > 0;
  const strings = needsStrings ? new Strings(context, written, parsed(files)) : undefined;
  const entries = tables.map((table) => strings!.entries(placed(table)));
  return { files, host, lineIds: strings?.lineIds, entries, warnings: report.warnings };
}
