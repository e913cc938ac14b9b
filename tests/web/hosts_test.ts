/** The page on web hosts, and before readers of other languages. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { anselme, withFiles } from "../support/cli.ts";
import { png, wav } from "../support/media.ts";
import { MARKET } from "../support/stories.ts";
import { browserTest, Visit } from "./browser.ts";

/** Serves `files` on a port of this computer, to a new tab. */
async function hosted(visit: Visit, files, headers, use) {
  const server = createServer(({ url }, response) => {
    const file = files[url.slice(1)];
    const type = url.endsWith(".html") ? { "content-type": "text/html" } : {};
    response.writeHead(file ? 200 : 404, { ...type, ...headers }).end(file);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const page = await visit.page.context().newPage();
  try {
    await use(new Visit(page, visit.path), server.address().port);
  } finally {
    await page.close();
    server.closeAllConnections();
    server.close();
  }
}

const ONLINE = { offline: false };

browserTest("the page on a host", (scenario) => {
  scenario("finds a computed path in another spelling", async (visit) => {
    const files = {
      "main.ans": 'load("ACT{rand(1, 1)}.ans")\n*| On\n\t| End',
      "act1.ans": "| One",
    };
    await visit.publish(files, "--include", "act*.ans");
    await hosted(visit, { "index.html": readFileSync(visit.path) }, {}, async (guest, port) => {
      await guest.page.goto(`http://127.0.0.1:${port}/index.html`);
      assert.deepEqual(await guest.linesAt("On"), ["One"]);
    });
  }, ONLINE);

  scenario("plays, saves and stays in hand where workers are forbidden", async (visit) => {
    const story = `${MARKET}*| Think\n\twhile($true)\n\t\t()\n`;
    await visit.publish({ "main.ans": story }, "--max-steps", "1000000000000");
    const files = { "index.html": readFileSync(visit.path) };
    const policy = { "content-security-policy": "default-src 'self' 'unsafe-inline' data:" };
    await hosted(visit, files, policy, async (guest, port) => {
      await guest.page.goto(`http://127.0.0.1:${port}/index.html`);
      await guest.choose("Buy a lamp");
      const lines = await guest.linesAt("Go home");
      await guest.page.reload();
      assert.deepEqual(await guest.linesAt("Go home"), lines);
      assert.equal(guest.page.workers().length, 0);
      await guest.choose("Think");
      await guest.linesAt("Working");
      await guest.press("Undo");
      await guest.linesAt("Think");
    });
    assert.equal(visit.page.workers().length, 1, "elsewhere it has its worker");
  }, ONLINE);

  scenario("plays from an archive, in a sandboxed frame of another site", async (visit) => {
    const sources = {
      "main.ans": 'load("std:all")\nmusic("sea.wav")\nimage("bay.png", "A bay")\n*| Row\n',
      "bay.png": png(60, 20),
      "sea.wav": wav(2),
    };
    const files = await withFiles(sources, async (cwd) => {
      await anselme(["compile", "main.ans", "-o", "game.zip"], { cwd, target: "binary" });
      return unzipSync(readFileSync(join(cwd, "game.zip")));
    });
    await hosted(visit, files, {}, async ({ page }, port) => {
      files["shop.html"] = `<iframe sandbox="allow-scripts allow-same-origin" width=800 height=600
        src="http://127.0.0.1:${port}/index.html"></iframe>`;
      await page.goto(`http://localhost:${port}/shop.html`);
      const game = page.frameLocator("iframe");
      const width = await game.getByAltText("A bay")
        .evaluate((image) => image.decode().then(() => image.naturalWidth));
      assert.equal(width, 60);
      const music = page.waitForResponse(/\.wav$/);
      await game.getByRole("button", { name: "Row" }).click();
      assert.ok((await music).ok());
    });
  }, ONLINE);

  scenario("gives a reader from Taiwan the Traditional characters", async (visit) => {
    const files = {
      "main.ans": "*| Book\n",
      "zh.ans": "|Book| -> |书\n",
      "zh-Hant.ans": "|Book| -> |書\n",
    };
    await visit.publish(files, "--translation", "zh.ans", "--translation", "zh-Hant.ans");
    await visit.linesAt("書");
  }, { locale: "zh-TW" });

  for (const [locale, own] of [["en", "ltr"], ["ar", "rtl"]]) {
    scenario(`gives each line its own direction, in a story in ${locale}`, async (visit) => {
      const story =
        'speaker: "Tom" #\n\t| Tom وصل إلى الميناء.\n| ليلى is at the quay.\n| 1, 2…\n' +
        "*| نعم!\n\t*| Yes!\n\t*| لا!\n";
      await visit.publish({ "main.ans": story }, "--locale", locale);
      await visit.choose("نعم");
      await visit.linesAt("Yes");
      const directions = await visit.page.locator(".line, .option")
        .evaluateAll((nodes) => nodes.map((node) => getComputedStyle(node).direction));
      assert.deepEqual(directions, ["rtl", "ltr", own, "rtl", "ltr", "rtl"]);
    });
  }
});
