/** Saves of the Lua implementation, which are bytes, inside the protocol's JSON strings. */
import { Buffer } from "node:buffer";
import type { Limits, State } from "../../mod.ts";
import { importLuaSave, isLuaSave } from "../../core/tools/import/lua/mod.ts";
import { printNote } from "../io/report.ts";

/** Our own saves start with a brace, and so are neither. */
const ENCODINGS = ["latin1", "base64"] as const;

/** A Lua save, in base64 or with a character for each byte, is imported. Any other text is kept. */
export function ownSave(text: string, limits: Limits, state?: State): string {
  const encoding = ENCODINGS.find((name) => isLuaSave(Buffer.from(text.slice(0, 4), name)));
  // A character above 255 stands for no byte.
  if (encoding === undefined || /[\u0100-\uffff]/.test(text)) return text;
  const isDefined = (name: string): boolean => state?.defined(name) ?? false;
  const { save, warnings } = importLuaSave(Buffer.from(text, encoding), { limits, isDefined });
  for (const warning of warnings) printNote(`warning: ${warning}`);
  return save;
}

/**
 * A client in Lua puts the save's bytes in its `load` request as they are, which is not UTF-8.
 * Gives such a request with a character for each byte, and nothing for any other message.
 */
export function rawLoadRequest(bytes: Uint8Array): string | undefined {
  const text = Buffer.from(bytes).toString("latin1");
  try {
    const { method, params } = JSON.parse(text);
    if (method !== "load" || !isLuaSave(Buffer.from(params[1].slice(0, 3), "latin1"))) return;
  } catch {
    return;
  }
  return text;
}
