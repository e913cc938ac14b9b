/** The numbers by which a game can tell what this release understands. */
import { DATA } from "../save/saves.ts";

/** Each grows when something changes in a way that an older release would not understand. */
export const versions: Readonly<Record<"language" | "api" | "save", number>> = {
  language: 2,
  api: 2,
  save: DATA.version,
};
