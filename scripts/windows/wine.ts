/** A Windows to test on: a Wine prefix of our own, and Windows Node. */
import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { shellWord } from "../../cli/io/shell.ts";
import { ROOT } from "../build.ts";

export const FOLDER: string = join(ROOT, "node_modules/.cache/windows");

/** `node.exe`: the one named in `$WINDOWS_NODE`, or conda-forge's. */
export function windowsNode(): string {
  const folder = join(FOLDER, "node");
  const path = resolve(process.env.WINDOWS_NODE ?? join(folder, "node.exe"));
  if (!existsSync(path) && process.env.WINDOWS_NODE === undefined) {
    const args = "create -y -q --no-deps --override-channels -c conda-forge --platform win-64";
    spawnSync("micromamba", [...args.split(" "), "-p", folder, "nodejs=20"], { stdio: "inherit" });
  }
  if (existsSync(path)) return path;
  throw new Error(
    `There is no ${path}. Download node.exe from nodejs.org and name it in $WINDOWS_NODE, ` +
      "or install micromamba, which then fetches it from conda-forge.",
  );
}

export class Wine {
  /** Such as `wine-8.0`. */
  readonly version: string;
  readonly #program: string;
  readonly #settings: Readonly<Record<string, string>>;

  constructor(program: string) {
    this.#program = program;
    this.version = spawnSync(program, ["--version"], { encoding: "utf8" }).stdout.split(/\s/)[0];
    this.#settings = {
      WINEPREFIX: join(FOLDER, this.version),
      WINEDEBUG: "-all",
      // Nothing may offer a download, open a window or add to the user's menus.
      WINEDLLOVERRIDES:
        "mscoree,mshtml,winemenubuilder.exe,winedbg.exe,winex11.drv,winewayland.drv=",
      // Wine reads file names and arguments in the locale's encoding.
      LC_ALL: "C.UTF-8",
      // Some tests empty it.
      PATH: process.env.PATH ?? "",
    };
  }

  /**
   * Starts Wine's services, and gives the function that lets them end. A test that started them
   * would lend them its pipes, and wait for those to close.
   */
  boot(): () => void {
    mkdirSync(this.#settings.WINEPREFIX, { recursive: true });
    if (!this.succeeds("winecfg", "-v", "win10")) throw new Error("Wine does not start.");
    const env = { ...process.env, ...this.#settings };
    const idle = spawn(this.#program, ["cmd"], { env, stdio: ["pipe", "ignore", "ignore"] });
    return () => void idle.stdin.end();
  }

  succeeds(...args: string[]): boolean {
    const env = { ...process.env, ...this.#settings };
    return spawnSync(this.#program, args, { env, stdio: "ignore" }).status === 0;
  }

  /** A line of shell script that becomes this Windows program, with the script's arguments added. */
  launch(...words: string[]): string {
    const settings = Object.entries(this.#settings).map(([name, value]) =>
      `${name}=${shellWord(value)}`
    );
    return `${settings.join(" ")} exec ${[this.#program, ...words].map(shellWord).join(" ")} "$@"`;
  }
}
