import assert from "node:assert/strict";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { codeIn } from "../../../scripts/manual.ts";
import { commandLine, ROOT, start, testEachTarget, until, withFiles } from "../../support/cli.ts";
import { isSkipped, programPath } from "../../support/programs.ts";
import { GAME, withCrlf } from "../../web/lsp/game.ts";
import { WINE } from "../../windows/support.ts";

Deno.test("Neovim, set up as the manual says", { ignore: isSkipped("neovim") }, () => {
  const files = { ...withCrlf(GAME), "init.lua": codeIn("docs/lsp.md", "lua")[0] };
  const inFolder = Object.entries(files).map(([name, text]) => [`Zoé's game #2/${name}`, text]);
  return withFiles(Object.fromEntries(inFolder), async (home) => {
    const cwd = join(home, "Zoé's game #2");
    symlinkSync(commandLine("binary")[0], join(home, "anselme"));
    const folders = ["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [`XDG_${kind}_HOME`, home]);
    const env = { ...Object.fromEntries(folders), PATH: home + delimiter + process.env.PATH };
    const script = join(ROOT, "tests/cli/lsp/session.lua");
    const args = ["--headless", "-n", "-u", script, "-c", "lua Session()"];
    const { child, outcome } = start([programPath("neovim"), ...args], { cwd, env });
    child.stdin.end();
    const { stdout, stderr } = await outcome;
    const { hover, ...seen } = JSON.parse(stdout || assert.fail(stderr));
    assert.match(hover ?? stdout, /gold coins: number/);
    assert.deepEqual(seen, {
      underlined: ["gold coin"],
      signature: "pay(price, tip=0)",
      definition: "inn.ans",
      references: 3,
      symbols: ["the quay", "shed"],
      refusal: "Cannot rename `go to`: it belongs to the library.",
    });
    const added = 'scene("shed")\r\n\t| 🐐 {gold coins} left.\r\n\tgo to("the quay")\r\n';
    for (const [name, more] of [["main.ans", ""], ["places/quay.ans", added]]) {
      const expected = (files[name] + more).replaceAll("gold coins", "écus");
      assert.equal(readFileSync(join(cwd, name), "utf8"), expected);
    }
  });
});

/** Starts the server on `folder`. What it has written is kept as text. */
async function serving(folder, target?) {
  const { child, output, outcome } = start([...commandLine(target), "lsp", "--stdio"]);
  const write = (body) =>
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  const send = (method, params, id?) =>
    write(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
  // As VS Code writes a drive.
  const drive = WINE ? "z%3A/" : "";
  const uriOf = (name) => pathToFileURL(join(folder, name)).href.replace("///", `///${drive}`);
  const hear = async (words) => {
    await until(() => output.stdout.includes(words), () => `${words} in ${JSON.stringify(output)}`);
    output.stdout = "";
  };
  const open = (name, text) =>
    send("textDocument/didOpen", {
      textDocument: { uri: uriOf(name), version: 1, languageId: "anselme", text },
    });
  send("initialize", { capabilities: {}, rootUri: uriOf("") }, 0);
  await hear("capabilities");
  send("initialized", {});
  const stop = async () => {
    send("shutdown", undefined, 9);
    await hear('"id":9');
    send("exit");
    const { code, stderr } = await outcome;
    assert.deepEqual({ code, stderr }, { code: 0, stderr: "" });
  };
  return { child, write, send, uriOf, hear, open, stop, outcome };
}

testEachTarget(
  "no message ends the server but `exit`",
  (target) =>
    withFiles({}, async (folder) => {
      const { child, write, send, hear, open, stop } = await serving(folder, target);
      for (const body of ["{", "null", "[]", '{"id":1}']) write(body);
      // What comes in one piece with a bad header waits for the next piece.
      child.stdin.write("Hello\r\n\r\n");
      await hear("empty message");
      for (const method of ["didOpen", "didChange", "didClose", "didSave", "hover", "unheard"]) {
        for (const params of [undefined, {}, { textDocument: { uri: 3, text: 4 } }]) {
          send(`textDocument/${method}`, params, method.startsWith("did") ? undefined : 1);
        }
      }
      open("main.ans", "| {nobody}");
      await hear("undefined-name");
      await stop();
    }),
);

Deno.test("the server ends with its input", () =>
  withFiles({}, async (folder) => {
    const { child, outcome } = await serving(folder);
    child.stdin.end();
    assert.equal((await outcome).code, 1);
  }));

Deno.test("files are read from the disk by the rules of `load`", () => {
  const files = {
    "secret.ans": ":@a = 1",
    "game/Inn.ans": new Uint8Array([0xff, 0xfe, ...Buffer.from(":@été = 1", "utf16le")]),
    "game/boat.png": "",
  };
  return withFiles(files, async (folder) => {
    const { send, uriOf, hear, open, stop } = await serving(folder);
    open("game/outside.ans", 'load("../secret.ans")');
    await hear("outside the story's folder");
    open("game/main.ans", 'load("std:all")\nload("inn.ans").été\nimage("bort.png")\n');
    await hear('did you mean \\"boat.png');
    const at = {
      textDocument: { uri: uriOf("game/main.ans") },
      position: { line: 1, character: 17 },
    };
    send("textDocument/definition", at, 1);
    await hear(uriOf("game/Inn.ans").replace("%3A", ":"));
    writeFileSync(join(folder, "game/Inn.ans"), ":@hiver = 1");
    send("textDocument/hover", at, 2);
    await hear("missing-export");
    await stop();
  });
});
