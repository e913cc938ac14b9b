/** What every importer says of a function of the game's whose result the story reads. */
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";

export const standIn = (name: string, result: string, host: string): Problem => ({
  code: "stand-in",
  message: `${quoted(name)} is a function of the game. Its stand-in always gives ${
    quoted(result)
  }.`,
  hint: `to play as the game does, write it in ${host}, or name your own script with --host`,
});
