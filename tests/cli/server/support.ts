import { Server } from "../../../cli/server/server.ts";
import { StoryFolder } from "../../../cli/story/folder.ts";
import { defaultLimits } from "../../../mod.ts";

/** Gives a server these messages, and returns all that it sends, without `"jsonrpc":"2.0"`. */
export function exchange(messages, { root = ".", ...changes } = {}) {
  const limits = { ...defaultLimits, ...changes };
  const waiting = messages.values();
  const sent = [];
  const receive = () => {
    const { done, value } = waiting.next();
    if (done || value instanceof Uint8Array) return value;
    return new TextEncoder().encode(typeof value === "string" ? value : JSON.stringify(value));
  };
  const bare = ({ jsonrpc, ...rest }) => jsonrpc === "2.0" ? rest : "no version";
  const send = (line) => {
    const message = JSON.parse(line);
    sent.push(Array.isArray(message) ? message.map(bare) : bare(message));
  };
  const folder = new StoryFolder(root, { limits });
  new Server({ receive, send }, { folder, limits, seed: 1 }).serve();
  return sent;
}

export const request = (id, method, ...params) => ({ jsonrpc: "2.0", id, method, params });
export const notice = (method, ...params) => ({ jsonrpc: "2.0", method, params });
export const answer = (id, ...result) => ({ jsonrpc: "2.0", id, result });
export const LIBRARY = notice("load_stdlib", "main");
