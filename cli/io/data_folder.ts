/** Where each system has programs keep what belongs to a user. */
import { posix, win32 } from "node:path";

export interface System {
  readonly platform: string;
  readonly home: string;
  readonly env: Readonly<Record<string, string | undefined>>;
}

/** The path of `name`, which may have `/` in it, in Anselme's part of the user's data. */
export function dataPath(name: string, { platform, home, env }: System): string {
  const { join, isAbsolute } = platform === "win32" ? win32 : posix;
  // A relative path would make the saves depend on the current folder.
  const setOr = (path: string | undefined, usual: string): string =>
    path !== undefined && isAbsolute(path) ? path : join(home, usual);
  const base = platform === "win32"
    ? setOr(env.APPDATA, "AppData/Roaming")
    : platform === "darwin"
    ? join(home, "Library/Application Support")
    : setOr(env.XDG_DATA_HOME, ".local/share");
  return join(base, "anselme", name);
}

/** Where a compiled story keeps its saves. */
export function dataFolder(saveName: string, system: System): string {
  return dataPath(`stories/${saveName}`, system);
}
