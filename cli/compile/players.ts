/**
 * The code that `compile` puts around a story. The binary carries it as embedded files, which cost
 * nothing until they are read; the npm package has it in a folder beside this module; and from
 * source it is bundled on demand.
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bunBuild, findBun, inScratchFolder } from "./bun.ts";

const FOLDER = "players";

const BROWSER_SCRIPT = ["--target=browser", "--format=iife"];

/** Each file's entry point, from the project's root, and its flags. */
const RECIPES = {
  "terminal.cjs": ["cli/compile/standalone.ts", "--target=node", "--format=cjs"],
  "loader.js": ["web/loader.ts", ...BROWSER_SCRIPT],
  "page.js": ["web/main.ts", ...BROWSER_SCRIPT],
  "page.css": ["web/main.css"],
} as const;

export type PlayerFile = keyof typeof RECIPES;

function besideThisModule(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

function bundle(name: PlayerFile): string {
  const [entry, ...flags] = RECIPES[name];
  return inScratchFolder((folder) => {
    const source = besideThisModule(`../../${entry}`);
    bunBuild(findBun(), folder, [source, "--minify", ...flags, "--outfile", name]);
    return readFileSync(join(folder, name), "utf8");
  });
}

export async function playerCode(name: PlayerFile): Promise<string> {
  const { Bun } = globalThis as { Bun?: { embeddedFiles: readonly File[] } };
  const embedded = Bun?.embeddedFiles.find((file) => file.name === `${FOLDER}/${name}`);
  if (embedded) return await embedded.text();
  const built = besideThisModule(`${FOLDER}/${name}`);
  return existsSync(built) ? readFileSync(built, "utf8") : bundle(name);
}

/** For the builds: bundles every file into a new folder in `parent`, and gives that folder. */
export function writePlayers(parent: string): string {
  const folder = join(parent, FOLDER);
  mkdirSync(folder, { recursive: true });
  for (const name of Object.keys(RECIPES) as PlayerFile[]) {
    writeFileSync(join(folder, name), bundle(name));
  }
  return folder;
}
