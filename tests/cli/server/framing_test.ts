import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { FramedConnection } from "../../../cli/server/framing.ts";
import { Input } from "../../../cli/server/transport.ts";
import { bytesFor } from "../../../cli/io/read.ts";
import { LIBRARY, request, serve } from "./support.ts";

const SAVE_SIZE = 20_000;
const header = (length) => `Content-Length: ${length}\r\n\r\n`;
const json = (message) => typeof message === "string" ? message : JSON.stringify(message);
const framed = (message) => header(Buffer.byteLength(json(message))) + json(message);
const ping = (id) => request(id, "active", "main");

/** What the server had written when it asked for more than `input`, and all that it wrote. */
function feed(input, chunkSize = Infinity) {
  let rest = Buffer.from(input);
  let output = "";
  let early;
  const read = () => {
    if (rest.length === 0) return void (early = output);
    const chunk = rest.subarray(0, Math.min(chunkSize, rest.length));
    rest = rest.subarray(chunk.length);
    return chunk;
  };
  const write = (text) => output += text;
  serve(new FramedConnection(new Input(read), write, bytesFor(SAVE_SIZE)), { saveSize: SAVE_SIZE });
  return { early, output };
}

/** Reads output that must all have headers. */
function unframe(output) {
  const messages = [];
  for (let rest = Buffer.from(output); rest.length > 0;) {
    const [{ length: start }, count] = /^Content-Length: (\d+)\r\n\r\n/.exec(rest.toString());
    messages.push(JSON.parse(rest.subarray(start, start + Number(count))));
    rest = rest.subarray(start + Number(count));
  }
  return messages;
}

Deno.test("headers count bytes, wherever the chunks are cut", () => {
  const body = json(request(2, "eval", "main", '"é😀 Content-Length: 1"'));
  const input = `\ufeff${framed(LIBRARY)}${framed(JSON.stringify(ping(1), null, 2))}\r\n` +
    `Content-Type: application/vscode-jsonrpc; charset=utf-8\r\n${framed(body)}` +
    `X-Other: 1\ncontent-length:${json(ping(3)).length}\n\n${json(ping(3))}`;
  for (const size of [1, 2, 3, 7, Infinity]) {
    assert.deepEqual(unframe(feed(input, size).early).map(({ result }) => result), [
      [false],
      ["é😀 Content-Length: 1"],
      [false],
    ]);
  }
});

Deno.test("each message is answered in its own framing", () => {
  const pong = (id) => `{"jsonrpc":"2.0","id":${id},"result":[false]}`;
  const { early } = feed(
    `${json(ping(1))}\n${framed(ping(2))}${json(ping(3))}\n${framed(ping(4))}`,
  );
  assert.equal(early, `${pong(1)}\n${framed(pong(2))}${pong(3)}\n${framed(pong(4))}`);
  assert.match(feed("name: value\n").early, /^\{.*-32700.*\}\n$/);
});

const BODY = json(ping(1));
const FAULTS = [
  ["Content-Length: abc\r\n", /number of bytes, not "abc"/],
  ["Content-Length: -5\r\n", /not "-5"/],
  ["Content-Length: 1.5\r\n", /not "1.5"/],
  ["Content-Length:\r\n", /number of bytes/],
  ["Content-Length 5\r\n", /A header is a line such as/],
  ["Content-Length: 5\r\nContent-Length: 6\r\n", /two `Content-Length`/],
  ["Content-Type: x\r\n\r\n", /no `Content-Length`/],
  ["Content-Length: 5\r\n{", /empty line must follow/],
  [header(0), /no content/],
  [`Content-Length: ${"1".repeat(9000)}`, /longer than 8192 bytes/],
  [`Content-Type: x\r\n${"X: y\r\n".repeat(2000)}`, /longer than 8192 bytes/],
  [header("9".repeat(400)), /more than 60003 bytes; --max-save-size/, -32600],
];

Deno.test("a fault in the headers is told at once, and the next message is served", () => {
  for (const [start, pattern, code = -32700] of FAULTS) {
    for (const size of [1, Infinity]) {
      const [{ id, error }, ...others] = unframe(feed(start, size).early);
      assert.deepEqual([id, error.code, others], [null, code, []], start);
      assert.match(error.message, pattern);
      const after = unframe(feed(`${start}\r\n${BODY}${framed(ping(2))}`, size).early);
      assert.deepEqual(after.map(({ id }) => id), [null, 2], start);
      assert.match(feed(`${start}\r\n${json(ping(2))}\n`, size).early, /"id":2,"result".*\n$/);
    }
  }
});

Deno.test("a wrong length costs an error, and not the connection", () => {
  const body = json(request(1, "eval", "main", '"ééé"'));
  const outcomes = (input) => unframe(feed(input).output).map(({ id, error }) => id ?? error.code);
  assert.deepEqual(outcomes(header(body.length) + body + framed(ping(2))), [-32700, 2]);
  const tooMany = header(BODY.length + 4) + BODY + framed(ping(2)) + framed(ping(3));
  assert.deepEqual(outcomes(tooMany), [-32700, -32700, 3]);
  assert.deepEqual(outcomes(`${framed(ping(1))}junk\nmore\n${framed(ping(2))}`), [1, -32700, 2]);
  assert.match(feed(header(99) + "{}").output, /ended after 2 of this message's 99 bytes/);
});

Deno.test("a message that is too long is refused under its id", () => {
  for (const [length, ids] of [[30_000, [7, 8]], [200_000, [null, 7, 8]]]) {
    for (const between of ["", "\n"]) {
      const long = framed(request(7, "eval", "main", "x".repeat(length)));
      const sent = unframe(feed(long + between + framed(ping(8)), 1000).early);
      assert.deepEqual(sent.map(({ id }) => id), ids);
      assert.equal(sent.at(-2).error.code, -32600);
    }
  }
});

Deno.test("after any junk, a client gets through again", () => {
  const piece = fc.oneof(
    fc.constantFrom(...FAULTS.map(([start]) => start), "\r\n", "\n", BODY, header(3), "{", "é"),
    fc.string(),
  );
  fc.assert(
    fc.property(fc.array(piece), fc.integer({ min: 1, max: 9000 }), (pieces, size) => {
      const { early } = feed(`${pieces.join("")}\n${framed(ping(2)).repeat(3)}`, size);
      assert.ok(early.endsWith(framed('{"jsonrpc":"2.0","id":2,"result":[false]}')));
    }),
    { seed: 1 },
  );
});

Deno.test("an id comes back as it was written", () => {
  const ids = ["9007199254740993", "123456789012345678901234567890", "1e400", "1.0", "-0", "1E+2"];
  const message = (id, method = "active") =>
    `{"method":"${method}","params":["main"], "id" : ${id} }`;
  const idsIn = (input) =>
    Array.from(feed(`${input}\n`).output.matchAll(/"2\.0","id":([^,]*),/g), ([, id]) => id);
  assert.deepEqual(idsIn(ids.map((id) => message(id)).join("\n")), ids);
  assert.deepEqual(idsIn(`[${ids.map((id) => message(id, "none"))}]`), ids);
  const decoys = String
    .raw`{"params":["main",{"id":1},"\"id\":2,\\"],"id":3,"x":"id","\u0069d":4.0,"method":"active","y":[{"id":5}]}`;
  assert.deepEqual(idsIn(decoys), ["4.0"]);
  assert.deepEqual(
    idsIn(`["id",[{"id":1},2],${decoys},{"id":1.0,"id":"a"},${message("2.50")}]`),
    ["null", "null", "4.0", '"a"', "2.50"],
  );
  for (const id of ids) {
    assert.deepEqual(idsIn(`{"id":${id},"method":"${"x".repeat(SAVE_SIZE)}"}`), [id]);
  }
});
