/** A writer at the editor, in a real Chromium: served by the binary, or as the page that stands alone. */
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, FrameLocator, Locator, Page } from "playwright-core";
import { starterFiles } from "../../../core/tools/mod.ts";
import { anselme, commandLine, PATIENCE_MS, start, until, withFiles } from "../../support/cli.ts";
import { isSkipped } from "../../support/programs.ts";
import { withChromium } from "../browser.ts";

export const STARTER = starterFiles("The Last Train", "last-train");

type Files = Record<string, string | Uint8Array>;

interface Server {
  address(): string;
  stop(): Promise<unknown>;
  /** On the port that it had. */
  restart(): Promise<unknown>;
}

export class Writer {
  readonly game: FrameLocator;

  constructor(readonly page: Page, readonly folder: string, readonly server: Server) {
    this.game = page.frameLocator("iframe");
  }

  /** Opens the address that the command printed last. */
  async newTab(): Promise<Writer> {
    const page = await this.page.context().newPage();
    page.setDefaultTimeout(PATIENCE_MS / 3);
    await page.goto(this.server.address());
    await page.locator(".cm-content").waitFor();
    return new Writer(page, this.folder, this.server);
  }

  button(name: string | RegExp, within = "body"): Locator {
    return this.page.locator(within).getByRole("button", { name, exact: true });
  }

  async open(file: string): Promise<void> {
    await this.page.locator(`.entry[title="${file}"]`).click();
  }

  async panel(name: string): Promise<Locator> {
    await this.page.getByRole("tab", { name }).click();
    return this.page.getByRole("tabpanel");
  }

  /** Puts the cursor at the end of the line that holds `text`. */
  async goTo(text: string): Promise<void> {
    await this.page.locator(".cm-line", { hasText: text }).first().click({
      position: { x: 3, y: 9 },
    });
    await this.page.keyboard.press("End");
  }

  /** `<…>` is a key, as in `<Control+a>`. */
  async type(keys: string): Promise<void> {
    for (const [index, part] of keys.split(/<([A-Z][\w+.]*)>/).entries()) {
      await (index % 2 ? this.page.keyboard.press(part) : this.page.keyboard.type(part));
    }
  }

  async choose(text: string): Promise<void> {
    await this.game.locator(".option", { hasText: text }).click();
  }

  played(text: string): Locator {
    return this.game.locator("[role=log] > .line", { hasText: text });
  }

  /** Waits until the game shows `text`, and gives all its lines. */
  async linesAt(text: string): Promise<string[]> {
    await this.game.locator("main", { hasText: text }).waitFor();
    return await this.game.locator("[role=log] > .line").allTextContents();
  }

  async sees(selector: string, hasText: string | RegExp): Promise<void> {
    await this.page.locator(selector, { hasText }).first().waitFor();
  }

  /** Waits until the text has the focus, with the cursor on the line that holds `text`. */
  isAt(text: string): Promise<void> {
    return this.sees(".cm-focused .cm-activeLine", text);
  }

  read(file: string): string | undefined {
    const path = join(this.folder, file);
    return existsSync(path) ? readFileSync(path, "utf8") : undefined;
  }

  write(file: string, content: string | Uint8Array): void {
    writeFileSync(join(this.folder, file), content);
  }

  saved(file: string, text: string): Promise<void> {
    return until(
      () => this.read(file)?.includes(text) === true,
      () => `${text} in ${this.read(file)}`,
    );
  }

  /** Presses a button that downloads a file, and gives the file's path. */
  async download(name: string): Promise<string> {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.button(name).click(),
    ]);
    const path = join(this.folder, ".downloads", download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  /** Of the editor and the game in it, by every rule that axe-core has on. */
  async violations(): Promise<string[]> {
    const axe = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
    for (const frame of this.page.frames()) {
      await frame.evaluate(`window.axe || (0, () => {${axe}})()`);
    }
    const { violations } = await this.page.evaluate(
      `axe.run({ rules: { "target-size": { enabled: true } } })`,
    );
    return violations.flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} ${target}: ${failureSummary}`)
    );
  }
}

export interface Setting {
  /** The folder that is served. Without one, it is the page of `edit -o`, offline. */
  files?: Files;
  args?: string[];
  context?: Parameters<Browser["newContext"]>[0];
}

type Scenario = (writer: Writer) => Promise<void>;

async function serve(cwd: string, args: string[] = [], port = "0") {
  const server = start([...commandLine("binary"), "edit", "--port", port, ...args], { cwd });
  await until(() => server.output.stdout.includes("\n"), () => server.output.stderr);
  return { ...server, address: server.output.stdout.trim() };
}

/** Fails if the page throws, breaks its content policy, or asks another host for anything. */
export function atEditor(browser: Browser, setting: Setting, scenario: Scenario): Promise<void> {
  return withFiles(setting.files ?? {}, async (cwd) => {
    let server = setting.files && await serve(cwd, setting.args);
    if (!server) await anselme(["edit", "-o", "editor.html"], { cwd, target: "binary" });
    const address = server?.address ?? pathToFileURL(join(cwd, "editor.html")).href;
    const context = await browser.newContext({
      viewport: { width: 1360, height: 820 },
      reducedMotion: "reduce",
      offline: !server,
      ...setting.context,
    });
    try {
      const page = await context.newPage();
      page.setDefaultTimeout(PATIENCE_MS / 3);
      const faults: string[] = [];
      page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
      page.on("console", (message) => {
        const isRefusal = message.text().startsWith("Failed to load resource");
        if (message.type() === "error" && !isRefusal) faults.push(message.text());
      });
      page.on("request", (request) => {
        const own = server ? new URL(address).origin : address;
        if (!request.url().startsWith(own) && !/^(blob|data|file):/.test(request.url())) {
          faults.push(request.url());
        }
      });
      await page.goto(address);
      const control: Server = {
        address: () => server?.address ?? address,
        stop: () => (server.child.kill(), server.outcome),
        restart: async () => server = await serve(cwd, setting.args, new URL(address).port),
      };
      await scenario(new Writer(page, cwd, control)).catch((error) => {
        throw new Error(`${error.message}\n${faults.join("\n")}`, { cause: error });
      });
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
      server?.child.kill();
      await server?.outcome;
    }
  });
}

type Declare = (name: string, setting: Setting, scenario: Scenario) => void;

/** One test, with one browser, and a step for each scenario. */
export function editorTest(name: string, declareAll: (declare: Declare) => void): void {
  const ignore = isSkipped("chromium");
  Deno.test({ name, ignore, sanitizeOps: false, sanitizeResources: false }, async (t) => {
    const scenarios: Parameters<Declare>[] = [];
    declareAll((...scenario) => scenarios.push(scenario));
    await withChromium(async (browser) => {
      for (const [name, setting, scenario] of scenarios) {
        await t.step(name, () => atEditor(browser, setting, scenario));
      }
    });
  });
}
