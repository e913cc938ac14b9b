/** Pictures and sounds for the tests, made here. */
import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";

function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** A sky over a sea. */
export function png(width: number, height: number): Uint8Array {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const rows = Array.from({ length: height }, (_, y) => {
    const color = y < height * 0.6 ? [240, 200 - 120 * y / height, 130] : [40, 70, 110];
    return Buffer.concat([Buffer.alloc(1), Buffer.alloc(3 * width, Buffer.from(color))]);
  });
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    chunk("IDAT", deflateSync(Buffer.concat(rows))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

const RATE = 8000;

/** A tone. The tests tell one from another by its length. */
export function wav(seconds: number): Uint8Array {
  const samples = Buffer.alloc(seconds * RATE).map((_, at) => 128 + 20 * Math.sin(at / 3));
  const header = Buffer.from("RIFF....WAVEfmt ....................data....");
  const fields = [[4, 36 + samples.length], [16, 16], [20, 0x10001], [24, RATE], [28, RATE]];
  for (const [at, value] of [...fields, [32, 0x80001], [40, samples.length]]) {
    header.writeUInt32LE(value, at);
  }
  return Buffer.concat([header, samples]);
}
