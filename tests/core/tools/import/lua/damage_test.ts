/** Lua saves that are cut short, damaged or absurd. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { importLuaSave } from "../../../../../core/tools/import/lua/mod.ts";
import { AnselmeError, Session, State } from "../../../../../mod.ts";
import { Fuzzer } from "../../../../../scripts/fuzz/fuzzer.ts";
import { soundLuaSave } from "../../../../../scripts/fuzz/lua_saves.ts";
import {
  array,
  container,
  luaSave,
  node,
  savedFunction,
  struct,
  tuple,
} from "../../../../../scripts/fuzz/lua_writer.ts";

const SOUND = luaSave(soundLuaSave());
const bytes = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece, "latin1")));
/** The version, and the start of the `struct` node up to its count of elements. */
const START = "\x22\xd5\xd3\xce\x21struct";

function refusalOf(save, options) {
  try {
    importLuaSave(save, options);
  } catch (error) {
    assert.ok(error instanceof AnselmeError, error.stack);
    return `${error.diagnostic.code}: ${error.message}`;
  }
  assert.fail("it was accepted");
}

function double(n) {
  const wide = Buffer.alloc(9, 0xcb);
  wide.writeDoubleBE(n, 1);
  return wide;
}

Deno.test("a save that is cut anywhere is called cut short", () => {
  assert.equal(importLuaSave(SOUND.buffer).keys, 6);
  for (let length = 0; length < SOUND.length; length++) {
    assert.match(refusalOf(SOUND.subarray(0, length)), /^save-truncated/, `at ${length}`);
  }
});

Deno.test("damage is refused with its cause and place", () => {
  const cases = [
    [bytes("Dear diary"), /^save-foreign: This is not a save of/],
    [bytes("\x21", SOUND.subarray(1)), /^save-foreign: .*has version 6\. Only version 7/],
    [bytes(SOUND, "\n"), /^save-damaged: .*with 1 byte left over/],
    [Buffer.from(Buffer.from(SOUND).toString()), /^save-damaged: .*copied as text/],
    [bytes(START, "\x1c\xd2\x1b"), /at byte 12, 0xD2 cannot start a value/],
    [bytes(START, "\x1c\xd0\x7f\x1b"), /at byte 13, the back-reference 100 leads nowhere/],
    [bytes(START, "\x1c\xd0", double(1.5), "\x1b"), /the back-reference 1\.5 leads nowhere/],
    [bytes(START, "\x1a"), /at byte 11, a count is -1/],
    [bytes(START, double(NaN)), /a count is NaN/],
    [bytes(START, "\xcc"), /a count is not a number/],
    [bytes(START, double(2 ** 50)), /a count is 1,125,899,906,842,624, with only 0 bytes left/],
    [bytes(START, "\x1c\xd6", double(2 ** 31)), /a count is 2,147,483,648/],
    [bytes(START, "\x1b\x1c\xca\xcc"), /a key is nil/],
    [luaSave(tuple()), /it holds no persistent data/],
    [luaSave(struct({ n: node("number") })), /a `number` node lacks its `number`/],
    [luaSave(struct({ t: node("tuple", { list: array([null, tuple()]) }) })), /its element 1/],
    [luaSave(struct({ l: container(node("nil")) })), /a `struct` node is missing/],
  ];
  for (const [save, cause] of cases) assert.match(refusalOf(save), cause);
  assert.throws(() => importLuaSave("text"), /must be given as bytes/);
});

Deno.test("a save that Lua wrote in Windows' text mode is read", () => {
  const sound = Buffer.from(luaSave(struct({ a: -17, b: "one\ntwo\r\n" })));
  const asText = bytes(sound.toString("latin1").replaceAll("\n", "\r\n"));
  assert.equal(importLuaSave(asText).save, importLuaSave(sound).save);
});

Deno.test("absurd nesting and sizes meet a limit", () => {
  assert.match(refusalOf(bytes(START, "\x1c\xcf".repeat(1e6))), /^limit-nesting-depth: .*16,384/);
  assert.match(refusalOf(SOUND, { limits: { saveSize: 100 } }), /^limit-save-size/);
  assert.match(refusalOf(SOUND, { limits: { valueSize: 100 } }), /more than 25 tables/);
  assert.match(refusalOf(SOUND, { limits: { steps: 100 } }), /^limit-steps: .* to convert/);
  // Each link is written before the next refers to it, so the bytes are flat.
  const links = [tuple()];
  while (links.length < 20_000) links.push(tuple(links.at(-1)));
  const root = struct({ chain: links.at(-1) });
  root.items.push(array(links));
  assert.match(refusalOf(luaSave(root)), /^limit-nesting-depth/);
});

Deno.test("a tuple or code that holds itself is damage", () => {
  const ring = tuple();
  ring.get("list").items.push(ring);
  assert.match(refusalOf(luaSave(struct({ ring }))), /a `tuple` node holds itself/);
  const f = savedFunction("$() 0");
  f.get(2).fields.set("expression", ring);
  assert.match(refusalOf(luaSave(struct({ f }))), /a piece of code holds itself/);
});

Deno.test("a small save cannot stand for endless code, keys or copies", () => {
  let doubled = tuple(1);
  for (let level = 0; level < 60; level++) doubled = tuple(doubled, doubled);
  const f = savedFunction("$() 0");
  f.get(2).fields.set("expression", doubled);
  const list = array(Array(3000).fill(node("nil")));
  const copies = tuple(...Array.from({ length: 3000 }, () => node("tuple", { list })));
  for (const entries of [{ f }, [[doubled, 1]], { copies }]) {
    assert.match(refusalOf(luaSave(struct(entries))), /repeats its parts|^limit-/);
  }
  // A value that is left out is tried again for each key that holds it.
  const unsupported = tuple(node("environment"), ...list.items);
  const keys = luaSave(struct(Array.from({ length: 3000 }, (_, key) => [key, unsupported])));
  assert.match(refusalOf(keys, { skipUnsupported: true }), /repeats its parts/);
  assert.equal(importLuaSave(luaSave(struct({ doubled }))).keys, 1);
});

Deno.test("a state or a session that is given a Lua save names `import`", () => {
  for (const save of [SOUND, ...["utf8", "latin1"].map((as) => Buffer.from(SOUND).toString(as))]) {
    assert.throws(() => new State().load(save), /`anselme import`/);
    assert.throws(() => new Session("").restore(save), /`anselme import`/);
  }
});

Deno.test("the fuzzer's Lua saves give a result or a refusal", () => {
  const fuzzer = new Fuzzer(1);
  const endings = new Set(Array.from({ length: 100 }, () => fuzzer.next("lua").run()));
  assert.ok(endings.has("result") && endings.has("save-damaged"), [...endings].join());
});
