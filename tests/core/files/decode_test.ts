import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { AnselmeError } from "../../../core/diagnostics/diagnostic.ts";
import { decodeSource } from "../../../core/files/decode.ts";

const STORY = "| Café “€5” 灯😀\r\n| End\n";

const bytes = (text: string) => Buffer.from(text, "latin1");
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0)!).buffer);
const WIDE = [utf16, (t: string) => utf16(t).swap16(), utf32, (t: string) => utf32(t).swap32()];

function read(...pieces: Uint8Array[]) {
  const { text, warnings } = decodeSource(Buffer.concat(pieces), "inn.ans");
  return [text, ...warnings.map((w) => `${w.severity} ${w.code} ${w.file}:${w.line}:${w.column}`)];
}

Deno.test("UTF-8, and other Unicode encodings with a BOM, are read without a word", () => {
  assert.deepEqual(read(), [""]);
  assert.deepEqual(read(Buffer.from(STORY)), [STORY]);
  for (const encode of [(text: string) => Buffer.from(text), ...WIDE]) {
    assert.deepEqual(read(encode(`\ufeff${STORY.repeat(500)}`)), [STORY.repeat(500)]);
  }
});

Deno.test("UTF-16 and UTF-32 without a BOM are guessed, with a warning", () => {
  for (const encode of WIDE) {
    for (const text of [STORY, STORY.repeat(500), "| 港に夜が来て、灯がひとつずつともる。\n"]) {
      assert.deepEqual(read(encode(text)), [text, "warning guessed-encoding inn.ans:1:1"]);
    }
  }
});

Deno.test("broken UTF-16 is reported where it breaks", () => {
  assert.deepEqual(read(utf16("\ufeffa\nb\ud83dc")), [
    "a\nb\ufffdc",
    "warning damaged-text inn.ans:2:2",
  ]);
  assert.deepEqual(read(utf16("\ufeffa"), bytes("b")), [
    "a\ufffd",
    "warning damaged-text inn.ans:1:2",
  ]);
});

Deno.test("Windows-1252 is read with a warning at its first character", () => {
  assert.deepEqual(read(bytes("a\r\n\r\n| \x93\x80 c\x9cur\x94 \xab\xa0th\xe9\xa0\xbb")), [
    "a\r\n\r\n| “€ cœur” «\u00a0thé\u00a0»",
    "warning not-utf8 inn.ans:3:3",
  ]);
});

Deno.test("bad bytes do not garble the UTF-8 around them", () => {
  assert.deepEqual(read(Buffer.from(STORY), bytes("| th\xe9")), [
    `${STORY}| thé`,
    "warning not-utf8 inn.ans:3:5",
  ]);
  assert.equal(read(bytes("\xe9t\xe9 d\xe9j\xe0 "), Buffer.from("l’été"))[0], "été déjà l’été");
  assert.equal(read(Buffer.from("\ufeff灯"), bytes("\xc0\xaf\xed\xa0\x80"))[0], "灯À¯í\u00a0€");
});

Deno.test("what is not plain text is refused, with its kind", () => {
  const cases: [string, RegExp][] = [
    ["PK\x03\x04\x14\0", /\.docx/],
    ["{\\rtf1\\ansi Hello}", /\.rtf/],
    ["%PDF-1.7\n", /PDF/],
    ["\x89PNG\r\n\x1a\n", /picture/],
    ["\x7fELF\x02\x01\x01\0\0\0\0\0", /binary file/],
    ["\0".repeat(64), /binary file/],
    ["\x01\x02\x03\xff\x04\x05", /binary file/],
    ["\xff\xfea\0\0\0b\0", /binary file/],
    ["| One.\n| Two.\n\0\0\0\0", /inn\.ans:3:1: .*damaged/],
    ["| One.\n| Two\0.\n\n", /inn\.ans:2:6: .*damaged/],
  ];
  for (const [content, message] of cases) {
    assert.throws(() => read(bytes(content)), (error) => {
      assert(error instanceof AnselmeError && error.diagnostic.code === "binary-file");
      assert.match(error.message, message);
      return true;
    }, JSON.stringify(content));
  }
});
