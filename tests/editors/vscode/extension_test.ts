// The `.vsix` as it is installed: in a folder of its own, with no package within reach.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { extname, join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { FILES } from "../../../editors/vscode/extension/names.ts";
import { version } from "../../../mod.ts";
import { PATIENCE_MS, until, withFiles } from "../../support/cli.ts";
import { png } from "../../support/media.ts";
import { isSkipped } from "../../support/programs.ts";
import { Visit, withChromium } from "../../web/browser.ts";
import { Host, install } from "./host.ts";

const QUAY = `scene("quay")
\t| Fog on the water.
\t*| Hail the boat
\t\t| An oar creaks.
\t\t*| Step in
\t\t\tpop all!
`;

const GAME = {
  "anselme.json": '{ "entry": "main.ans", "title": "Ferry" }',
  "main.ans": 'load("std:all")\ninclude("on land/quay.ans")\nstart("quay")\n',
  "on land/quay.ans": QUAY,
};

function checkArchive(folder, names) {
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const { main, contributes: { languages, grammars, snippets }, ...manifest } = JSON.parse(
    read("extension/package.json"),
  );
  const paths = [main, languages[0].configuration, grammars[0].path, snippets[0].path];
  const assets = [...read("extension.vsixmanifest").matchAll(/Path="(.*?)"/g)].map(([, path]) =>
    path
  );
  for (const name of [...paths.map((path) => posix.join("extension", path)), ...assets]) {
    assert.ok(names.includes(name), name);
  }
  for (const name of names.filter((name) => name !== "[Content_Types].xml")) {
    assert.match(read("[Content_Types].xml"), RegExp(`"\\${extname(name)}" ContentType="\\w+/`));
  }
  assert.equal(manifest.version, version);
  assert.match(read("extension/ThirdPartyNotices.txt"), /^vscode-languageclient [^]*Microsoft/m);
  for (const name of [FILES.main, FILES.server, FILES.worker]) {
    const code = read(`extension/${name}`);
    const needed = [...code.matchAll(/\b(?:require|import)\("(?:node:)?([\w@./-]+)"\)/g)].map((
      [, id],
    ) => id);
    const others = new Set(needed.filter((id) => !builtinModules.includes(id)));
    assert.deepEqual([...others], name === FILES.main ? ["vscode"] : []);
  }
}

async function checkServer(extension, folder) {
  const server = spawn("node", [join(extension, FILES.server), "enUS", "--stdio"], { cwd: folder });
  const editor = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const uri = pathToFileURL(join(folder, "on land/quay.ans")).href;
  let problems = [];
  editor.onNotification("textDocument/publishDiagnostics", (params) => {
    if (params.uri === uri) problems = params.diagnostics;
  });
  editor.listen();
  try {
    await editor.sendRequest("initialize", {
      capabilities: {},
      rootUri: pathToFileURL(folder).href,
    });
    editor.sendNotification("initialized", {});
    const text = QUAY.replace("pop all!", 'go to("qauy")');
    editor.sendNotification("textDocument/didOpen", {
      textDocument: { uri, text, version: 1, languageId: "anselme" },
    });
    await until(() => problems.length > 0, () => "a problem");
    assert.deepEqual(problems.map(({ code, range }) => [code, range.start.line]), [[
      "unknown-scene",
      5,
    ]]);
    await editor.sendRequest("shutdown");
    editor.sendNotification("exit");
    assert.equal((await once(server, "exit"))[0], 0);
  } finally {
    editor.dispose();
    server.kill();
  }
}

const sees = ({ page }, where, hasText) => page.locator(where, { hasText }).waitFor();

/** By name: the files, and what the writer does. */
const PREVIEWS = {
  "it plays the project of a file, and keeps its place through unsaved edits": [
    GAME,
    async (host, game) => {
      await host.preview("on land/quay.ans");
      await game.choose("Hail the boat");
      await game.linesAt("Step in");
      assert.equal(host.panel.title, "Preview: Ferry");
      host.type("on land/quay.ans", QUAY.replace("Fog", "<b>Rain</b>"));
      await sees(game, "[role=log]", "<b>Rain</b> on the water.");
      await host.preview("main.ans");
      assert.equal((await game.linesAt("Step in")).at(-1), "An oar creaks.");
      assert.equal(readFileSync(join(host.folder, "on land/quay.ans"), "utf8"), QUAY);
    },
  ],

  "a faulty draft leaves the last one, and lines and faults lead to their source": [
    GAME,
    async (host, game) => {
      const path = join(host.folder, "on land/quay.ans");
      await host.preview("main.ans");
      await game.page.getByText("Fog on the water.").click();
      host.moveTo("on land/quay.ans", 2);
      await sees(game, ".at-cursor", "Hail the boat");
      host.type("on land/quay.ans", `\n${QUAY.replace("Fog", "{fog}")}`);
      await sees(game, "#news", "`fog`");
      assert.deepEqual(await game.linesAt("Hail the boat"), ["Fog on the water."]);
      await game.press("quay.ans:3");
      await until(() => host.shown.length === 2, () => "two places");
      assert.deepEqual(host.shown, [[path, 1], [path, 2]]);
      host.type("on land/quay.ans", QUAY);
      await game.page.locator("#news").waitFor({ state: "hidden" });
    },
  ],

  "it follows the disk, and gets over a broken project": [
    { ...GAME, "anselme.json": "{ entry" },
    async (host, game) => {
      await host.preview("main.ans");
      await sees(game, "#news", "anselme.json:1");
      host.write("anselme.json", GAME["anselme.json"]);
      await sees(game, "h1", "Ferry");
      await game.choose("Hail the boat");
      await game.linesAt("Step in");
      host.write("on land/quay.ans", QUAY.replace("An oar", "A rope"));
      await sees(game, "[role=log]", "A rope creaks.");
    },
  ],

  "it turns to another story, with its pictures and questions": [{
    "one.ans": "| One.",
    "b/two.ans":
      'load("std:all")\nimage("a #1 é.png", "A map")\n:who = ask("Name?")\n| Hello, {who}.',
    "b/a #1 é.png": png(7, 5),
  }, async (host, game) => {
    await host.preview("one.ans");
    await sees(game, "[role=log]", "One.");
    await host.preview("b/two.ans");
    await game.page.getByRole("textbox").fill("Ide");
    await game.page.keyboard.press("Enter");
    await sees(game, "[role=log]", "Hello, Ide.");
    const width = await game.page.locator("img").evaluate((img) =>
      img.decode().then(() => img.naturalWidth)
    );
    assert.equal(width, 7);
    assert.deepEqual(host.panel.webview.options.localResourceRoots.map(({ fsPath }) => fsPath), [
      join(host.folder, "b"),
    ]);
  }],

  "it takes the French library from the settings": [
    { "a.ans": "si(vrai)\n\t| Oui." },
    async (host, game) => {
      host.settings.set("anselme.stdlib", "frFR");
      await host.preview("a.ans");
      await sees(game, "[role=log]", "Oui.");
    },
  ],

  "it needs a file": [{}, async (host) => {
    await host.command.run();
    await host.command.run({ scheme: "untitled" });
    assert.deepEqual(host.messages.splice(0).map((text) => text.split(" ")[0]), ["Open", "Save"]);
    assert.equal(host.panel, undefined);
  }],
};

async function tryPreview(browser, extension, folder, scenario) {
  const page = await browser.newPage({ offline: true, reducedMotion: "reduce" });
  const host = new Host(page, folder, extension);
  const faults = [];
  page.setDefaultTimeout(PATIENCE_MS / 2);
  page.on("pageerror", ({ message }) => faults.push(message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  try {
    await host.start();
    await scenario(host, new Visit(page, ""));
  } finally {
    host.command.dispose();
    await page.close();
  }
  assert.deepEqual([...faults, ...host.messages], []);
  assert.equal(host.listeners, 0);
}

Deno.test(
  "the .vsix",
  { sanitizeOps: false, sanitizeResources: false },
  (t) =>
    withFiles({}, async (folder) => {
      const [names, extension] = [install(folder), join(folder, "extension")];
      await t.step(
        "holds all that it names, and needs no package",
        () => checkArchive(folder, names),
      );
      await t.step(
        "has a server that checks a project",
        () => withFiles(GAME, (game) => checkServer(extension, game)),
      );
      await t.step({
        name: "has a preview",
        ignore: isSkipped("chromium"),
        fn: (t) =>
          withChromium(async (browser) => {
            for (const [name, [files, scenario]] of Object.entries(PREVIEWS)) {
              await t.step(
                name,
                () => withFiles(files, (game) => tryPreview(browser, extension, game, scenario)),
              );
            }
          }),
      });
    }),
);
