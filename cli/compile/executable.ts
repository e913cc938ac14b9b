/** A standalone executable: Bun's runtime, the terminal player and the story. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileError } from "../io/system_error.ts";
import { bunBuild, EXECUTABLE_FLAGS, findBun, inScratchFolder } from "./bun.ts";
import type { Pack } from "../../core/tools/mod.ts";
import { playerCode } from "./players.ts";

/** Bun adds the extension on Windows, unless it is there. */
const BUILT = "story.exe";

export async function buildStandalone(pack: Pack): Promise<Uint8Array> {
  const bun = findBun();
  const data = JSON.stringify(JSON.stringify(pack));
  const sources = {
    "player.cjs": await playerCode("terminal.cjs"),
    "story.cjs": `require("./player.cjs").playPack(JSON.parse(${data}));`,
  };
  return inScratchFolder((folder) => {
    try {
      for (const [name, code] of Object.entries(sources)) writeFileSync(join(folder, name), code);
    } catch (error) {
      throw fileError("write", folder, error);
    }
    bunBuild(bun, folder, [...EXECUTABLE_FLAGS, "story.cjs", "--outfile", BUILT]);
    return readFileSync(join(folder, BUILT));
  });
}
