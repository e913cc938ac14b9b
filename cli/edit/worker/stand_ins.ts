/** What the commands' code gets in a browser in place of Node's modules. Any other is empty. */
import { Buffer } from "node:buffer";
import { sha256 } from "@noble/hashes/sha2.js";
import { gzipSync, inflateSync } from "fflate";
import { currentFolder, fs } from "./memory_disk.ts";

type Data = string | Uint8Array;

interface Hash {
  update(data: Data): Hash;
  digest(encoding: "hex" | "base64"): string;
}

const bytesOf = (data: Data): Uint8Array =>
  typeof data === "string" ? new TextEncoder().encode(data) : data;

function createHash(name: string): Hash {
  if (name !== "sha256") throw new Error(`The editor has no hash ${name}.`);
  const state = sha256.create();
  const hash: Hash = {
    update(data): Hash {
      state.update(bytesOf(data));
      return hash;
    },
    digest: (encoding) => Buffer.from(state.digest()).toString(encoding),
  };
  return hash;
}

const process = {
  platform: "linux",
  env: {},
  versions: { node: "20" },
  argv: [],
  cwd: currentFolder,
};

// `node:path` and some libraries take these for granted.
Object.assign(globalThis, { process, Buffer });

export const STAND_INS: Readonly<Record<string, object>> = {
  "node:crypto": { createHash },
  "node:fs": fs,
  "node:process": process,
  "node:timers/promises": { setImmediate: () => new Promise((resolve) => setTimeout(resolve)) },
  "node:tty": { isatty: () => false },
  "node:url": { fileURLToPath: (url: string) => decodeURIComponent(new URL(url).pathname) },
  "node:zlib": {
    // What would be longer is cut off, which the checksum of a workbook's part then shows.
    inflateRawSync: (data: Uint8Array, { maxOutputLength = 0 } = {}) =>
      Buffer.from(
        inflateSync(data, maxOutputLength ? { out: new Uint8Array(maxOutputLength) } : {}),
      ),
    gzipSync: (data: Data) => Buffer.from(gzipSync(bytesOf(data), { level: 9, mem: 12, mtime: 0 })),
  },
};
