import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { Disk } from "../../../cli/edit/disk.ts";
import { EditorServer } from "../../../cli/edit/server.ts";
import { anselme, withFiles } from "../../support/cli.ts";

const FILES = {
  "game/main.ans": "| One.\n",
  "game/scenes/inn.ans": "| Inn.\n",
  "game/notes.txt": "private",
  "game/.git/x.ans": "private",
  "outside.ans": "private",
  "other/far.ans": "private",
};

/** A server of the test's own, and the way to ask it. `headers` replace those of the editor's page. */
function withServer(body) {
  return withFiles(FILES, async (folder) => {
    const server = new EditorServer(new Disk(join(folder, "game")), "PAGE");
    const url = new URL(await server.listen(0));
    const token = url.searchParams.get("token");
    const ask = (method, path, headers = {}, content?) =>
      new Promise((resolve, reject) => {
        const all = { Authorization: `Bearer ${token}`, Connection: "close", ...headers };
        request(
          { host: url.hostname, port: url.port, method, path, headers: all },
          async (answer) => {
            let text = "";
            for await (const chunk of answer) text += chunk;
            resolve({ status: answer.statusCode, text, version: answer.headers.version });
          },
        ).on("error", reject).end(content);
      });
    const read = (name) => readFileSync(join(folder, name), "utf8");
    try {
      await body({ ask, url, folder, read });
    } finally {
      server.close();
    }
  });
}

const file = (name) => `/file?${new URLSearchParams({ name })}`;
const test = (name, fn) => Deno.test({ name, fn, sanitizeOps: false, sanitizeResources: false });

test("the server answers only its own page, on loopback, with the token", () =>
  withServer(async ({ ask, url, read }) => {
    assert.equal(url.hostname, "127.0.0.1");
    assert.equal((await ask("GET", `/${url.search}`)).text, "PAGE");
    assert.equal((await ask("GET", "/files", { Origin: url.origin })).status, 200);
    for (const path of ["/", "/?token=", `/${url.search}0`]) {
      assert.equal((await ask("GET", path)).status, 403, path);
    }
    const { version } = await ask("GET", file("main.ans"));
    const strangers = [
      { Authorization: "" },
      { Authorization: `Bearer ${"0".repeat(48)}` },
      { Host: `story.invalid:${url.port}` },
      { Origin: "http://story.invalid" },
      { Origin: "null" },
    ];
    for (const stranger of strangers) {
      const headers = { "Known-Version": version, ...stranger };
      for (
        const [method, path] of [["GET", "/files"], ["PUT", file("main.ans")], [
          "DELETE",
          file("main.ans"),
        ]]
      ) {
        assert.equal((await ask(method, path, headers)).status, 403, JSON.stringify(stranger));
      }
    }
    assert.equal(read("game/main.ans"), "| One.\n");
  }));

test("the server reaches only story files below the folder", () =>
  withServer(async ({ ask, folder, read }) => {
    symlinkSync(join(folder, "outside.ans"), join(folder, "game/link.ans"));
    symlinkSync(join(folder, "game/notes.txt"), join(folder, "game/notes.ans"));
    symlinkSync(join(folder, "other"), join(folder, "game/linked"));
    symlinkSync(join(folder, "made.ans"), join(folder, "game/dangling.ans"));
    const listed = JSON.parse((await ask("GET", "/files")).text).map(([name]) => name);
    assert.deepEqual(listed.sort(), ["main.ans", "scenes/inn.ans"]);
    const names = [
      ...[
        "../outside.ans",
        "scenes/../../outside.ans",
        "..\\outside.ans",
        join(folder, "outside.ans"),
      ],
      ...["notes.txt", ".git/x.ans", "run.js", "", "a\0.ans"],
      ...["link.ans", "notes.ans", "linked/far.ans", "linked/new.ans", "dangling.ans"],
    ];
    for (const name of names) {
      for (const method of ["GET", "PUT", "DELETE"]) {
        const { status } = await ask(method, file(name), {}, method === "PUT" ? "x" : undefined);
        assert.equal(status, 403, `${method} ${name}`);
      }
    }
    for (const [name, text] of Object.entries(FILES)) assert.equal(read(name), text);
    assert.deepEqual(readdirSync(folder).sort(), ["game", "other", "outside.ans"]);
  }));

test("a file is changed only at the version that the editor knows", () =>
  withServer(async ({ ask, folder, read }) => {
    const at = ({ version }) => ({ "Known-Version": version });
    const first = await ask("GET", file("main.ans"));
    assert.equal((await ask("PUT", file("main.ans"), {}, "new")).status, 409);
    const second = await ask("PUT", file("main.ans"), at(first), "| Two.\n");
    assert.equal(read("game/main.ans"), "| Two.\n");
    // Of the same size, and perhaps within one tick of the disk's clock.
    writeFileSync(join(folder, "game/main.ans"), "| Six.\n");
    assert.equal((await ask("PUT", file("main.ans"), at(second), "mine")).status, 409);
    assert.equal((await ask("DELETE", file("main.ans"), at(second))).status, 409);
    assert.equal(read("game/main.ans"), "| Six.\n");
    const made = await ask("PUT", file("act 2/é.ans"), {}, "| É.");
    assert.equal(read("game/act 2/é.ans"), "| É.");
    await ask("DELETE", file("act 2/é.ans"), at(made));
    assert.deepEqual(readdirSync(join(folder, "game/act 2")), []);
  }));

test("edit says what is wrong with its arguments", () =>
  withServer(async ({ url, folder }) => {
    const cases = [
      [["nowhere"], /There is no folder nowhere\.[^]*anselme new nowhere/],
      [["game/notes.txt"], /not a story's file/],
      [["game", "--port", "x"], /whole number/],
      [["game", "--port", url.port], /it is in use/],
      [["game", "-o", "editor.html"], /takes no folder/],
      [["-o", "outside.ans"], /not the name of a web page/],
    ];
    for (const [args, message] of cases) {
      const { code, stderr } = await anselme(["edit", ...args], { cwd: folder, target: "binary" });
      assert.match(stderr, message);
      assert.equal(code, 2);
    }
    assert.ok(!existsSync(join(folder, "editor.html")));
  }));

Deno.test("edit -o replaces only its own page, and compile not that", () =>
  withFiles({ "main.ans": "| Hi.\n", "site.html": "<p>Mine" }, async (cwd) => {
    const code = async (...args) => (await anselme(args, { cwd, target: "binary" })).code;
    assert.equal(await code("edit", "-o", "site.html"), 2);
    assert.equal(readFileSync(join(cwd, "site.html"), "utf8"), "<p>Mine");
    assert.equal(await code("edit", "-o", "site.html", "--force"), 0);
    assert.equal(await code("edit", "-o", "site.html"), 0);
    assert.equal(await code("compile", "main.ans", "-o", "site.html"), 2);
    assert.equal(await code("compile", "main.ans", "-o", "game.html"), 0);
    assert.equal(await code("edit", "-o", "game.html"), 2);
  }));
