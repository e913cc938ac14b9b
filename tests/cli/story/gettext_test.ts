import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { isSkipped, programPath } from "../../support/programs.ts";
import { open, play, update } from "../../support/translation.ts";

const test = (name, body) => Deno.test(name, { ignore: isSkipped("gettext") }, body);

/** Nothing if it refuses the file. */
function gettext(tool, input, ...args) {
  const program = programPath("gettext").replace(/msgcat(?=[^/\\]*$)/, tool);
  const { status, stdout } = spawnSync(program, [...args, "-o", "-", "-"], {
    input: Buffer.from(input),
  });
  return status === 0 ? stdout : undefined;
}

/** What a program that uses gettext would show, by original. */
function compiled(po) {
  const mo = gettext("msgfmt", gettext("msgcat", po, "-t", "UTF-8"), "--endianness=little");
  const text = (table, index) => {
    const at = mo.readUInt32LE(table) + 8 * index;
    const start = mo.readUInt32LE(at + 4);
    return mo.toString("utf8", start, start + mo.readUInt32LE(at)).split("\0")[0];
  };
  const pairs = Array.from({ length: mo.readUInt32LE(8) }, (_, at) => [text(12, at), text(16, at)]);
  return Object.fromEntries(pairs.filter(([original]) => original !== ""));
}

async function read(po) {
  const { entries, faults, doubts } = await open("x.po", po);
  assert.deepEqual([...faults, ...doubts], []);
  const used = entries.filter((entry) => !entry.review && !entry.obsolete && entry.translation);
  return Object.fromEntries(
    used.map((
      { context, original, translation },
    ) => [context ? `${context}\x04${original}` : original, translation]),
  );
}

const HEADER = 'msgid ""\nmsgstr "Language: fr\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n';

test("every form of the syntax means what it means to msgfmt", async () => {
  const po = HEADER + String.raw`msgid "octal"
msgstr "th\303\251 \101\1012 \7"

msgid "hex"
msgstr "th\xc3\xA9 \x41 \x4142"

msgid "a letter in two strings"
msgstr "th\303"
  "\251"

msgid "adja" "cent" msgstr "a""b" # a note

msgid
"keyword alone"
msgstr
	"\a\b\f\v\t\\n\" # no comment"

msgid "joined"
msgstr "one \
line"

msgctxt "door" msgid "cat" msgid_plural "cats" msgstr [ 0 ] "chat" msgstr[1] "chats"

#, no-wrap fuzzy
#| msgid "was"
msgid "unsure"
msgstr "no"

#! fuzzy
msgid "unsure too"
msgstr "no"

#~ msgid "gone"
#~ msgstr ""
#~ "no"
`;
  const expected = compiled(po);
  assert.equal(expected.octal, "thé AA2 \x07");
  assert.deepEqual(await read(po), expected);
  for (const args of [["-E"], ["-i"], ["-w", "20"], ["--strict"], ["-E", "-w", "20"]]) {
    assert.deepEqual(await read(gettext("msgcat", po, ...args)), expected, String(args));
  }
  const story = Object.keys(expected).map((key) => `| ${key.split("\x04").at(-1)}\n`).join("");
  const { cat, ...others } = compiled(await update(story, "x.po", po));
  assert.deepEqual({ ...others, "door\x04cat": cat }, expected);
});

test("what msgfmt refuses is a fault, and spoils no other entry", async () => {
  const texts = ['"C:\\dir"', '"\\x"', '"\\u00e9"', '"\\351"', '"a" b', "", '"a"\nmsgstr "b"'];
  const plural = 'msgid "a" msgid_plural "b" msgstr[1] "c" msgstr[0] "d"';
  for (const entry of [...texts.map((text) => `msgid "a"\nmsgstr ${text}`), plural]) {
    const po = `${HEADER}${entry}\n\nmsgid "z"\nmsgstr "Z"\n`;
    assert.equal(
      gettext("msgfmt", po) && gettext("msgcat", po, "-t", "ISO-8859-1"),
      undefined,
      entry,
    );
    const { entries, faults } = await open("x.po", po);
    assert.deepEqual([entries.map((each) => each.translation), faults.length], [["Z"], 1], entry);
  }
});

const SAMPLES = {
  "ISO-8859-1 ISO-8859-9 ISO-8859-14 ISO-8859-15 CP850 CP1252 CP1254": "Thé glacé",
  "ISO-8859-2 ISO-8859-13 CP1250 CP1257": "Zażółć",
  "ISO-8859-3": "Ĉu ŝi",
  "ISO-8859-4": "Tēja",
  "ISO-8859-5 KOI8-R KOI8-U KOI8-T CP866 CP1251": "Чай готов",
  "ISO-8859-6 CP1256": "شاي",
  "ISO-8859-7 CP1253": "Τσάι",
  "ISO-8859-8 CP1255": "תה חם",
  "CP874 TIS-620": "ชาร้อน",
  // The second byte of 表, 功 and 誠 is that of a backslash.
  "CP932 SHIFT_JIS EUC-JP": "お茶の表",
  "BIG5 BIG5-HKSCS CP950": "茶的功",
  "GBK GB18030": "热茶誠",
  "GB2312": "热茶好喝",
  "EUC-KR": "따뜻한 차",
  "CP949": "똠방각하",
  "VISCII": "Trà nóng ạ",
  "GEORGIAN-PS": "ჩაი",
};

test("each charset that gettext declares is read, also in escapes", async () => {
  const entry = (text) => `${HEADER}msgid "Tea"\nmsgstr "${text}"\n`;
  for (const [charsets, text] of Object.entries(SAMPLES)) {
    for (const charset of charsets.split(" ")) {
      for (const args of [[], ["-E"]]) {
        const po = gettext("msgcat", entry(text), "-t", charset, ...args);
        assert.deepEqual(await read(po), { Tea: text }, `${charset} ${args}`);
      }
    }
  }
  await assert.rejects(read(gettext("msgcat", entry("차"), "-t", "JOHAB")), /JOHAB cannot be read/);
});

test("a reference with spaces survives wrapping", async () => {
  const position = "the long road/chapter 1/a night at an inn.ans:12:3";
  const po = `${HEADER}#: ${position}\nmsgid "a"\nmsgstr "b"\n`;
  const isolated = po.replace(/#: (.*\.ans)/, "#: \u2068$1\u2069");
  for (const form of [gettext("msgcat", po, "-w", "20"), isolated]) {
    assert.equal((await open("x.po", form)).entries[0].position, position);
  }
});

Deno.test("a script after the language is read and written", async () => {
  const po = await update("| Tea", "sr-Latn.po", "", (entry) => ({ ...entry, translation: "Čaj" }));
  assert.match(String(po), /Language: sr@latin/);
  assert.deepEqual(await play("| Tea", "x.po", po), {
    lines: ["Čaj"],
    warnings: [],
    locale: "sr-Latn",
  });
});

Deno.test("UTF-8 under another charset's name is read, and in doubt", async () => {
  const po = `${HEADER.replace("UTF-8", "ISO-8859-2")}msgid "Tea"\nmsgstr "Thé"`;
  const { lines, warnings } = await play("| Tea", "x.po", po);
  assert.deepEqual([lines, warnings], [["Thé"], ["5 guessed-encoding"]]);
});
