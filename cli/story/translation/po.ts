/** Writing gettext files. */
import { Buffer } from "node:buffer";
import { type GetTextTranslation, po } from "gettext-parser";
import type { UpdatedEntry } from "../../../mod.ts";
import type { Content } from "../../../web/translation/decoding.ts";
import type { WritableFile } from "../../../web/translation/entry_file.ts";
import { SCRIPT_MODIFIERS } from "../../../web/translation/language.ts";
import {
  flagsOf,
  LINE_ID,
  otherNotes,
  type PoEntry,
  type PoFile,
  readPo,
  SPEAKER,
} from "../../../web/translation/po.ts";

function messageOf(entry: UpdatedEntry<PoEntry>, msgctxt: string | undefined): GetTextTranslation {
  const { id, original, translation, position, speaker, review, previous, comment, from } = entry;
  const old = from?.message;
  const flags = [...review ? ["fuzzy"] : [], ...flagsOf(old).filter((flag) => flag !== "fuzzy")];
  const notes = [speaker && SPEAKER + speaker.replaceAll("\n", " "), id && LINE_ID + id];
  return {
    msgctxt,
    msgid: original,
    msgid_plural: old?.msgid_plural,
    msgstr: [translation, ...old?.msgstr.slice(1) ?? []],
    comments: {
      translator: comment,
      extracted: [...notes.filter(Boolean), ...otherNotes(old)].join("\n"),
      reference: position,
      flag: flags.join(", "),
      previous: previous && `msgid "${previous.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`,
    },
  };
}

function writePo(
  entries: readonly UpdatedEntry<PoEntry>[],
  { header, headers, lastComment }: PoFile,
): Uint8Array {
  const taken = new Set<string>();
  const messages = entries.map((entry) => {
    // Gettext's tools refuse two entries that are alike, even if one is obsolete.
    let context = entry.context;
    for (let nth = 2; taken.has(`${context ?? ""}\0${entry.original}`); nth++) {
      context = [entry.context, `nth: ${nth}`].filter(Boolean).join(" | ");
    }
    taken.add(`${context ?? ""}\0${entry.original}`);
    return messageOf(entry, context);
  });
  const section = (obsolete: boolean): Record<string, GetTextTranslation> =>
    Object.fromEntries(
      messages.filter((_, index) => Boolean(entries[index].obsolete) === obsolete).entries(),
    );
  // Folding could cut a character in two.
  const text = po.compile({
    charset: "utf-8",
    headers,
    translations: { "": { "": header ?? { msgid: "", msgstr: [] } }, all: section(false) },
    obsolete: { all: section(true) },
  }, { foldLength: 0 }).toString();
  return Buffer.from(text.replace(/^#\|(?=.*\n#~)/gm, "#~|") + lastComment);
}

/** `sr-Latn` is `sr@latin`. */
function gettextName(tag: string): string {
  const { language, script = "", region } = new Intl.Locale(tag);
  const modifier = SCRIPT_MODIFIERS[script];
  return modifier
    ? [language, region].filter(Boolean).join("_") + modifier
    : tag.replaceAll("-", "_");
}

export function openPo(content: Content): WritableFile<PoEntry> {
  const file = readPo(content);
  const locale = content.wanted ?? content.named;
  const headers = {
    ...file.headers,
    "Language": file.headers.Language || (locale ? gettextName(locale) : ""),
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=UTF-8",
    "Content-Transfer-Encoding": "8bit",
  };
  const { entries, faults, doubts } = file;
  return {
    entries,
    faults,
    doubts,
    locale: file.locale,
    write: (updated) => writePo(updated, { ...file, headers }),
  };
}
