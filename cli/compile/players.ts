/**
 * The code that `compile` puts around a story, and the editor's. The binary carries it as embedded
 * files, which cost nothing until they are read; the npm package has it in a folder beside this
 * module; and from source it is bundled on demand.
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { PageCode } from "../../web/editor/setup.ts";
import { bunBuild, findBun, inScratchFolder, runBun } from "./bun.ts";

const FOLDER = "players";

const BROWSER_SCRIPT = ["--target=browser", "--format=iife"];

/** Each file's entry point, from the project's root, and its flags. */
const RECIPES = {
  "terminal.cjs": ["cli/compile/standalone.ts", "--target=node", "--format=cjs"],
  "loader.js": ["web/loader.ts", ...BROWSER_SCRIPT],
  "page.js": ["web/main.ts", ...BROWSER_SCRIPT],
  "page.css": ["web/main.css"],
  "editor.js": ["web/editor/main.ts", ...BROWSER_SCRIPT],
  "editor.css": ["web/editor/styles/main.css"],
  "frame.js": ["web/editor/frame/main.ts", ...BROWSER_SCRIPT],
  "frame.css": ["web/editor/frame/frame.css"],
} as const;

/** For a file that needs more than flags, the script with which Bun bundles it. */
const SCRIPTS = { "editor_worker.js": "cli/edit/bundle_worker.ts" } as const;

export type PlayerFile = keyof typeof RECIPES | keyof typeof SCRIPTS;

const hasScript = (name: PlayerFile): name is keyof typeof SCRIPTS => name in SCRIPTS;

function besideThisModule(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

function bundle(name: PlayerFile): string {
  const [entry, ...flags] = hasScript(name) ? [SCRIPTS[name]] : RECIPES[name];
  return inScratchFolder((folder) => {
    const source = besideThisModule(`../../${entry}`);
    if (hasScript(name)) runBun(findBun(), folder, [source, name]);
    else bunBuild(findBun(), folder, [source, "--minify", ...flags, "--outfile", name]);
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

export async function pageCode(): Promise<PageCode> {
  return {
    loader: await playerCode("loader.js"),
    player: await playerCode("page.js"),
    style: await playerCode("page.css"),
  };
}

/** For the builds: bundles every file into a new folder in `parent`, and gives that folder. */
export function writePlayers(parent: string): string {
  const folder = join(parent, FOLDER);
  mkdirSync(folder, { recursive: true });
  for (const name of Object.keys({ ...RECIPES, ...SCRIPTS }) as PlayerFile[]) {
    writeFileSync(join(folder, name), bundle(name));
  }
  return folder;
}
