/** A standalone executable: Bun's runtime, the terminal player and the story. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileError } from "../io/system_error.ts";
import { findBun, inScratchFolder } from "./bun.ts";
import type { Pack } from "../../core/tools/mod.ts";
import { playerCode } from "./players.ts";
import { buildProgram, type Destination } from "./program.ts";

export async function buildStandalone(pack: Pack, destination: Destination): Promise<Uint8Array> {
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
    return buildProgram(bun, folder, [join(folder, "story.cjs")], destination);
  });
}
