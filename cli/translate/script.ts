/** A recording script, for the terminal or as a sheet. */
import { extname } from "node:path";
import type { Take } from "../../core/tools/mod.ts";
import { decodeSource, visible } from "../../mod.ts";
import { FORMULA_OR_VALUE, guarded } from "../../web/translation/cells.ts";
import { writeRows } from "../../web/translation/sheet.ts";
import { UsageError } from "../io/exit.ts";
import { readBytes } from "../io/read.ts";
import { writeOut } from "../io/streams.ts";
import { writeFileAtomic } from "../io/write.ts";
import { statOutput } from "../story/output_path.ts";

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
export function writeScript(path: string, takes: readonly Take[]): void {
  const delimiter = { ".csv": ",", ".tsv": "\t" }[extname(path).toLowerCase()];
  if (delimiter === undefined) {
    throw new UsageError(`${path} is not a .csv or .tsv file.`, "without -o, it is printed");
  }
  const headings = Object.keys(COLUMNS);
  const size = statOutput(path)?.size;
  if (size) {
    const [first] = decodeSource(readBytes(path, size) ?? new Uint8Array(), path).text.split("\n");
    if (first.trim().replaceAll('"', "").split(/[,;\t]/).join() !== headings.join()) {
      throw new UsageError(
        `${path} has other columns than a recording script, so it is left as it is.`,
        "name a new file",
      );
    }
  }
  const rows = takes.map((take) =>
    Object.values(COLUMNS).map((cell) => guarded(cell(take), FORMULA_OR_VALUE))
  );
  const dialect = { delimiter, announced: false, isUtf16: false };
  writeFileAtomic(path, writeRows([headings, ...rows], dialect));
}
