/** Legacy charsets for the commands, since Node's `TextDecoder` lacks some and misreads others. */
import { Buffer } from "node:buffer";
import iconv from "iconv-lite";
import type { Charsets } from "../../../web/translation/decoding.ts";

export const charsets: Charsets = (bytes, charset) =>
  iconv.encodingExists(charset) ? iconv.decode(Buffer.from(bytes), charset) : undefined;
