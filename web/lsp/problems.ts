/** Diagnostics and their quick fixes, as the protocol has them. */
import type { CodeAction, Connection, Diagnostic as Problem, Range } from "vscode-languageserver";
import type { Diagnostic } from "../../mod.ts";
import { fixesFor } from "../../core/tools/editor/mod.ts";
import { toLink, toRange } from "./protocol.ts";
import type { Texts } from "./texts.ts";
import type { Report } from "./workspace.ts";

const [ERROR, WARNING] = [1, 2] as const;
/** The tag of code that editors fade out. */
const UNNECESSARY = 1;
const UNUSED = ["unused-variable", "unreachable"];
/** A file that is not a story at all may have a fault on every line. */
const MOST_PER_FILE = 500;

function toProblem(texts: Texts, { page, version }: Report, diagnostic: Diagnostic): Problem {
  const { severity, code, message, hint, notes = [], stack } = diagnostic;
  const relatedInformation = version === undefined ? [] : stack.slice(1).map((call) => {
    const range = version.pageOf(call.file).rangeOf(call);
    return {
      location: toLink(texts, version, { ...range, file: call.file }),
      message: "called from here",
    };
  });
  return {
    range: toRange(page, page.rangeOf(diagnostic)),
    severity: severity === "error" ? ERROR : WARNING,
    code,
    source: "anselme",
    message: [message, ...notes, ...hint ? [`hint: ${hint}`] : []].join("\n"),
    ...relatedInformation.length > 0 ? { relatedInformation } : {},
    ...UNUSED.includes(code) ? { tags: [UNNECESSARY] } : {},
  };
}

/** Sends each file's problems when they change, and after each change of its text. */
export class Publisher {
  readonly #connection: Connection;
  readonly #texts: Texts;
  /** By address. */
  readonly #sent = new Map<string, { uri: string; json: string; isEmpty: boolean }>();

  constructor(connection: Connection, texts: Texts) {
    this.#connection = connection;
    this.#texts = texts;
  }

  publishAll(reports: ReadonlyMap<string, Report>): void {
    for (const [address, { uri, isEmpty }] of this.#sent) {
      if (reports.has(address)) continue;
      this.#sent.delete(address);
      if (!isEmpty) this.#connection.sendDiagnostics({ uri, diagnostics: [] });
    }
    for (const [address, report] of reports) this.publish(address, report);
  }

  publish(address: string, report: Report): void {
    const [uri, version] = [this.#texts.uriOf(address), this.#texts.open.get(address)?.version];
    const diagnostics = report.diagnostics.slice(0, MOST_PER_FILE)
      .map((diagnostic) => toProblem(this.#texts, report, diagnostic));
    const json = JSON.stringify([version, diagnostics]);
    const [old, isEmpty] = [this.#sent.get(address), diagnostics.length === 0];
    this.#sent.set(address, { uri, json, isEmpty });
    const staysEmpty = isEmpty && version === undefined && (old?.isEmpty ?? true);
    if (json !== old?.json && !staysEmpty) {
      this.#connection.sendDiagnostics({ uri, version, diagnostics });
    }
  }
}

/** The fixes for the lines of `range`, so that the cursor need not be on the very word. */
export function quickFixes(
  texts: Texts,
  address: string,
  report: Report,
  range: Range,
): CodeAction[] {
  const { page, version, diagnostics } = report;
  const entry = version?.story.plan.entry;
  const entryPage = version ? version.pageOf(entry!) : page;
  const titles = new Set<string>();
  return diagnostics.filter(({ line }) => range.start.line < line && line <= range.end.line + 1)
    .slice(0, MOST_PER_FILE).flatMap((diagnostic) =>
      fixesFor(diagnostic, page, entryPage).flatMap(
        ({ title, edit, isInEntry, silences }, rank) => {
          if (titles.size === titles.add(JSON.stringify([title, edit])).size) return [];
          const uri = texts.uriOf(isInEntry ? version!.addressOf(entry!) : address);
          const change = { ...edit, range: toRange(isInEntry ? entryPage : page, edit.range) };
          return {
            title,
            kind: "quickfix",
            diagnostics: [toProblem(texts, report, diagnostic)],
            isPreferred: rank === 0 && !silences,
            edit: { changes: { [uri]: [change] } },
          };
        },
      )
    );
}
