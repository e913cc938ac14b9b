/** Request ids as they were written, since `JSON.parse` rounds a large one and respells `1.0`. */

const NUMBER = "-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][-+]?\\d+)?";
const NUMBER_AFTER_KEY = new RegExp(`\\s*:\\s*(${NUMBER})`, "y");
const ID_KEY = /^"(?:i|\\u0069)(?:d|\\u0064)"$/;
const HEAD = new RegExp(
  `^\\s*\\{(?:\\s*"jsonrpc"\\s*:\\s*"2\\.0"\\s*,)?\\s*"id"\\s*:\\s*(${NUMBER}|"[\\w-]*")\\s*,\\s*"(\\w+)"`,
);

/** The place after the string that opens at `start`. */
function endOfString(json: string, start: number): number {
  for (let end = json.indexOf('"', start + 1);; end = json.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (json[end - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return end + 1;
  }
}

/** For each message in valid JSON that is one or a batch of them, its `id` if that is a number. */
export function numericIds(json: string): (string | undefined)[] {
  const ids: (string | undefined)[] = [];
  const depthOfFields = json[0] === "[" ? 2 : 1;
  for (let at = 0, depth = 0, index = 0; at < json.length;) {
    const character = json[at];
    if (character !== '"') {
      if (character === "{" || character === "[") depth++;
      else if (character === "}" || character === "]") depth--;
      else if (character === "," && depth < depthOfFields) index++;
      at++;
      continue;
    }
    const key = json.slice(at, at = endOfString(json, at));
    if (depth !== depthOfFields || !ID_KEY.test(key)) continue;
    NUMBER_AFTER_KEY.lastIndex = at;
    ids[index] = NUMBER_AFTER_KEY.exec(json)?.[1] ?? ids[index];
  }
  return ids;
}

/** For a message that is too long to parse: its id, if it starts with that, and what it is. */
export function leadingId(bytes: Uint8Array): { id: string; isResponse: boolean } | undefined {
  const [, id, next] = HEAD.exec(new TextDecoder().decode(bytes.subarray(0, 200))) ?? [];
  const isResponse = next === "result" || next === "error";
  return isResponse || next === "method" || next === "params" ? { id, isResponse } : undefined;
}
