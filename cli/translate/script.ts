/** A recording script, for the terminal or as a sheet. */
import type { Take } from "../../core/tools/mod.ts";
import { visible } from "../../mod.ts";
import { FORMULA_OR_VALUE, guarded } from "../../web/translation/cells.ts";
import { writeRows } from "../../web/translation/sheet.ts";
import { UsageError } from "../io/exit.ts";
import { writeOut } from "../io/streams.ts";
import { type Guarding, Output } from "../story/output.ts";
import type { OutputKind } from "../story/output_kinds.ts";

const COLUMNS: Readonly<Record<string, (take: Take) => string>> = {
  "speaker": ({ speaker }) => speaker,
  "line id": ({ id }) => id,
  "kind": ({ kind }) => kind,
  "text": ({ text }) => text,
  "status": ({ recordedAs }) => recordedAs === undefined ? "" : "stale",
  "recorded as": ({ recordedAs = "" }) => recordedAs,
  "position": ({ positions }) => positions.join(" "),
  "note": ({ notes }) => notes.join("; "),
};

const HEADINGS = Object.keys(COLUMNS);

/** The takes of these speakers, in any case, or all of them. */
export function saidBy(takes: readonly Take[], speakers?: readonly string[]): readonly Take[] {
  if (speakers === undefined) return takes;
  const folded = (name: string): string => name.normalize().toLowerCase();
  const cast = new Map(takes.map(({ speaker }) => [folded(speaker), speaker]));
  const unknown = speakers.find((name) => !cast.has(folded(name)));
  if (unknown !== undefined) {
    const names = [...cast.values()].filter(Boolean).join(", ");
    const hint = names ? `the speakers are ${names}` : "no line has a `speaker` or `from` tag";
    throw new UsageError(`No line is said by "${unknown}".`, hint);
  }
  const wanted = new Set(speakers.map(folded));
  return takes.filter(({ speaker }) => wanted.has(folded(speaker)));
}

export function printScript(takes: readonly Take[]): void {
  const rows = takes.flatMap(({ speaker, id, kind, text, recordedAs, notes }, index) => {
    const isNext = speaker.toLowerCase() !== takes[index - 1]?.speaker.toLowerCase();
    const remarks = [...recordedAs ? [`stale, recorded as "${recordedAs}"`] : [], ...notes];
    return [
      ...isNext ? [`${index > 0 ? "\n" : ""}${speaker || "(no speaker)"}`] : [],
      `  ${id}  ${kind === "option" ? "* " : ""}${text.replaceAll("\n", "\n    ")}`,
      ...remarks.map((remark) => `    (${remark})`),
    ];
  });
  if (rows.length > 0) writeOut(`${visible(rows.join("\n"))}\n`);
}

/** Only a sheet with a script's own headings is replaced: any other holds someone's work. */
const SCRIPT: OutputKind = {
  name: "a recording script with only its own columns",
  example: "voices.csv",
  extensions: /\.csv$/i,
  isOwn: (head) =>
    head.split(/[\r\n]/)[0].trim().replaceAll('"', "").split(/[,;\t]/).join() === HEADINGS.join(),
};

export function scriptOutput(path: string, guarding: Guarding): Output {
  if (!/\.[ct]sv$/i.test(path)) {
    throw new UsageError(`${path} is not a .csv or .tsv file.`, "without -o, it is printed");
  }
  return new Output(path, SCRIPT, guarding);
}

export function writeScript(output: Output, takes: readonly Take[]): void {
  const delimiter = /\.tsv$/i.test(output.path) ? "\t" : ",";
  const rows = takes.map((take) =>
    Object.values(COLUMNS).map((cell) => guarded(cell(take), FORMULA_OR_VALUE))
  );
  const dialect = { delimiter, announced: false, isUtf16: false };
  output.write(writeRows([HEADINGS, ...rows], dialect));
}
