/** Compiled pages, opened from `file://` in a real Chromium. */
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { anselme, PATIENCE_MS, withFiles } from "../support/cli.ts";
import { isSkipped, programPath } from "../support/programs.ts";

/** One visitor, with storage of their own, of a page that can be compiled again. */
export class Visit {
  constructor(readonly page: Page, readonly path: string) {}

  /** Compiles `main.ans` among `files`, and opens the page. */
  async publish(files: Record<string, string | Uint8Array>, ...args: string[]): Promise<void> {
    const command = ["compile", "main.ans", "-o", this.path, "--save-name", "tale", ...args];
    const { code, stderr } = await withFiles(
      files,
      (cwd) => anselme(command, { cwd, target: "binary" }),
    );
    assert.equal(code, 0, stderr);
    await this.page.goto(pathToFileURL(this.path).href);
  }

  /** The same page in another tab of this visitor's. */
  async newTab(): Promise<Visit> {
    const page = await this.page.context().newPage();
    await page.goto(this.page.url());
    return new Visit(page, this.path);
  }

  notices(): Promise<string[]> {
    return this.page.locator(".notice p").allTextContents();
  }

  async choose(text: string): Promise<void> {
    await this.page.locator(".option", { hasText: text }).click();
  }

  async press(name: string, within = "body"): Promise<void> {
    await this.page.locator(within).getByRole("button", { name, exact: true }).click();
  }

  lines(): Promise<string[]> {
    return this.page.locator("[role=log] p").allTextContents();
  }

  /** Waits until the prompt holds `text`, and gives the lines above it. */
  async linesAt(text: string): Promise<string[]> {
    await this.page.locator("#prompt", { hasText: text }).waitFor();
    return await this.lines();
  }

  storage(): Promise<Record<string, string>> {
    return this.page.evaluate(() => ({ ...localStorage }));
  }
}

/** To be run in the page. */
export function fillStorage(): void {
  for (let size = 1 << 23; size >= 1; size >>= 1) {
    try {
      localStorage.setItem(`${size}`, "x".repeat(size));
    } catch { /* A smaller one may fit. */ }
  }
}

export type Scenario = (visit: Visit) => Promise<void>;

/** Fails if the page asks for anything but itself, breaks its content policy, or throws. */
async function runScenario(browser: Browser, scenario: Scenario, options: BrowserContextOptions) {
  const folder = mkdtempSync(join(tmpdir(), "anselme-page-"));
  const context = await browser.newContext({ offline: true, reducedMotion: "reduce", ...options });
  try {
    const path = join(folder, "tale.html");
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS / 3);
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => {
      const url = request.url();
      if (url !== pathToFileURL(path).href && !url.startsWith("blob:")) faults.push(url);
    });
    await scenario(new Visit(page, path));
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function withChromium(use: (browser: Browser) => Promise<void>): Promise<void> {
  const browser = await chromium.launch({
    executablePath: programPath("chromium"),
    args: ["--disable-gpu", "--disable-quic"],
  });
  try {
    await use(browser);
  } finally {
    await browser.close();
  }
}

type Declare = (name: string, scenario: Scenario, options?: BrowserContextOptions) => void;

/** One test, with one browser, and a step for each scenario that `declareAll` declares. */
export function browserTest(name: string, declareAll: (declare: Declare) => void): void {
  const ignore = isSkipped("chromium");
  Deno.test({ name, ignore, sanitizeOps: false, sanitizeResources: false }, async (t) => {
    const scenarios: Parameters<Declare>[] = [];
    declareAll((...scenario) => scenarios.push(scenario));
    await withChromium(async (browser) => {
      for (const [name, scenario, options = {}] of scenarios) {
        await t.step(name, () => runScenario(browser, scenario, options));
      }
    });
  });
}
