/** Where a story stands, for `peek`. An event is often sent only after its own block has ended. */
import type { LoadedFiles } from "../snapshot/loaded_files.ts";
import { outward, type Scope } from "../vm/scope.ts";
import type { Track } from "./track.ts";

/** The scopes to try, in order. `current` is that of the code that sent the event. */
export function scopesToPeekIn(
  { stop, buffer: { lastScope }, name }: Track,
  current: Scope,
  files: LoadedFiles,
): Scope[] {
  if (stop?.type === "choice" && stop.question) return [current];
  const isSent = stop?.type === "choice" || stop?.type === "text" || stop?.type === "return";
  const written = isSent && lastScope !== null ? [lastScope] : [];
  const isInside = stop?.type === "choice" && [...outward(lastScope)].includes(current);
  const entry = isSent && name === "" && files.latest.length > 0 ? [files.latest[0].scope] : [];
  return [...new Set(isInside ? [...written, ...entry] : [current, ...written, ...entry])];
}
