/** A Vite project with the packed package: its files, its build and its servers, on loopback. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Browser, Page } from "playwright-core";
import { environment, type Outcome, PATIENCE_MS } from "../../support/cli.ts";
import { attempt, NODE } from "./support.ts";

export class Project {
  readonly #vite: string;

  /** `folder` lies below `installed`, whose packages it uses. */
  constructor(installed: string, readonly folder: string) {
    this.#vite = join(installed, "node_modules/vite/bin/vite.js");
  }

  read(name: string): string {
    return fs.readFileSync(join(this.folder, name), "utf8");
  }

  write(files: Record<string, string | Uint8Array>): this {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      fs.writeFileSync(join(this.folder, name), content);
    }
    return this;
  }

  /** Replaces each key of `changes` with its value, in one write. */
  async edit(name: string, changes: Record<string, string>): Promise<void> {
    let text = this.read(name);
    for (const [old, replacement] of Object.entries(changes)) {
      if (!text.includes(old)) throw new Error(`${name} has no "${old}".`);
      text = text.replace(old, replacement);
    }
    // Vite's watcher drops a change that comes within 50 ms of the last one to the same file.
    await setTimeout(100);
    this.write({ [name]: text });
  }

  remove(name: string): void {
    fs.rmSync(join(this.folder, name));
  }

  build(...flags: string[]): Promise<Outcome> {
    return attempt([NODE, this.#vite, "build", ...flags], this.folder, { NO_COLOR: "1" });
  }

  /** All that the last build wrote, by name. */
  get output(): Record<string, string> {
    const names = fs.readdirSync(join(this.folder, "dist/assets"));
    return Object.fromEntries(names.map((name) => [name, this.read(`dist/assets/${name}`)]));
  }

  /** Opens the game under `vite dev` or `vite preview`. Fails if the page throws. */
  async visit(browser: Browser, command: string, use: (page: Page) => Promise<void>) {
    const args = [this.#vite, command, "--host", "127.0.0.1", "--port", "0"];
    const server = spawn(NODE, args, { cwd: this.folder, env: environment({ NO_COLOR: "1" }) });
    const closed = once(server, "close");
    let log = "";
    const page = await browser.newPage();
    try {
      const url = await new Promise<string>((resolve, reject) => {
        closed.then(() => reject(new Error("The server ended.")));
        for (const stream of [server.stdout, server.stderr]) {
          stream.on("data", (text) => {
            const [found] = /http:\/\/127\.0\.0\.1:\d+\//.exec(log += text) ?? [];
            if (found) resolve(found);
          });
        }
      });
      page.setDefaultTimeout(PATIENCE_MS / 3);
      const thrown: Error[] = [];
      page.on("pageerror", (error) => thrown.push(error));
      // An edit made before that would not reach the page.
      const connected = command === "dev" &&
        page.waitForEvent("console", (message) => message.text() === "[vite] connected.");
      await Promise.all([page.goto(url), connected]);
      await use(page);
      if (thrown.length > 0) throw thrown[0];
    } catch (error) {
      const shown = await page.locator("body").innerText().catch(() => "");
      throw new Error(`${error.message}\n${shown}\n${log}`, { cause: error });
    } finally {
      await page.close();
      server.kill();
      await closed;
    }
  }
}
