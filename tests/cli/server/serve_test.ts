import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { PassThrough } from "node:stream";
import { JSONRPCClient, JSONRPCServer, JSONRPCServerAndClient } from "json-rpc-2.0";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { anselme, commandLine, ROOT, start, testEachTarget, withFiles } from "../../support/cli.ts";
import { isSkipped, programPath } from "../../support/programs.ts";
import { brief, LIBRARY, notice, request } from "./support.ts";

const FILES = {
  "inn.ans": 'print("noise")\n| {gold("Zoé")} coins\n*| Stay\n*| Go\n\t"gone"',
  "fr.csv": "original,translation\nGo,Partir\n",
};

/** A whole conversation, with an independent library as the client. */
async function converse(command, cwd) {
  const { child, outcome } = start([...command, "serve", "--translation", "fr.csv"], { cwd });
  const send = (message) => void child.stdin.write(`${JSON.stringify(message)}\r\n`);
  const rpc = new JSONRPCServerAndClient(new JSONRPCServer(), new JSONRPCClient(send));
  createInterface(child.stdout).on("line", (line) => rpc.receiveAndSend(JSON.parse(line)));
  outcome.then(({ stderr }) => rpc.rejectAllPendingRequests(stderr));
  rpc.addMethod("call", async ([id, who]) => {
    assert.deepEqual(await rpc.request("state", ["inn"]), ["running"]);
    return id === "gold" ? await rpc.request("eval", ["inn", `count("${who}") * 4`]) : [who.length];
  });
  const texts = ([type, lines]) => [type, ...lines.map((l) => l.map((p) => p.text).join(""))];
  try {
    await rpc.request("load_stdlib", ["main"]);
    await rpc.request("define_rpc", ["main", "gold", "(who)", "gold"]);
    await rpc.request("define_rpc", ["main", "count", "(who)", "count"]);
    await rpc.request("branch", ["main", "inn"]);
    await rpc.request("run_file", ["inn", "inn.ans"]);
    assert.deepEqual(texts(await rpc.request("step", ["inn"])), ["text", "12 coins"]);
    assert.deepEqual(texts(await rpc.request("step", ["inn"])), ["choice", "Stay", "Partir"]);
    rpc.notify("choose", ["inn", 2]);
    assert.deepEqual(await rpc.request("step", ["inn"]), ["return"]);
    await assert.rejects(async () => await rpc.request("step", ["inn"]), { code: 0 });
    const long = "é😀".repeat(100_000);
    assert.deepEqual(await rpc.request("eval", ["main", `"${long}"`]), [long]);
  } finally {
    child.stdin.end();
    await outcome;
  }
  const { code, stderr } = await outcome;
  assert.deepEqual([code, stderr], [0, "noise\n"]);
}

testEachTarget(
  "a JSON-RPC library drives a story",
  (target) => withFiles(FILES, (cwd) => converse(commandLine(target), cwd)),
);

Deno.test("a JSON-RPC library drives a story (node)", () =>
  withFiles(FILES, (cwd) => {
    const bundle = join(cwd, "main.mjs");
    const flags = ["--target", "node", "--outfile", bundle];
    const bun = join(ROOT, "node_modules/.bin/bun");
    const built = spawnSync(bun, ["build", join(ROOT, "cli/main.ts"), ...flags]);
    assert.equal(built.status, 0, String(built.stderr));
    return converse(["node", bundle], cwd);
  }));

testEachTarget("`vscode-jsonrpc` drives a session", (target) =>
  withFiles(FILES, async (cwd) => {
    const { child, outcome } = start([...commandLine(target), "serve"], { cwd });
    // `start` has the output decoded, and this library counts bytes.
    const rpc = createMessageConnection(child.stdout.pipe(new PassThrough()), child.stdin);
    const ask = (method, params) => rpc.sendRequest(method, { session: "é", ...params });
    const changes = [];
    rpc.onNotification("variable.changed", ({ value }) => changes.push(value));
    rpc.onRequest("session.call", async ({ args: [who] }) => {
      await ask("variable.set", { name: "seen", value: [who, "😀"] });
      return "douze 🪙";
    });
    outcome.then(() => rpc.dispose());
    rpc.listen();
    try {
      assert.equal((await rpc.sendRequest("version")).language, 2);
      assert.deepEqual(await rpc.sendRequest("state", "main"), ["inactive"]);
      await ask("session.create", {
        file: "inn.ans",
        functions: { gold: "(who)" },
        globals: { seen: 0 },
      });
      await ask("variable.observe", { name: "seen" });
      assert.equal(brief(await ask("session.step")), "douze 🪙 coins");
      await ask("session.translate", { translation: "fr.csv" });
      await ask("session.restore", { save: await ask("session.save") });
      assert.equal(brief(await ask("session.step")), "* Stay * Partir");
      assert.deepEqual(changes, [["Zoé", "😀"]]);
      await assert.rejects(ask("session.choose", { option: "2" }), { code: -32602 });
      const long = "é😀".repeat(100_000);
      assert.equal(await ask("session.peek", { code: `"${long}"` }), long);
    } finally {
      child.stdin.end();
    }
    const { code, stderr } = await outcome;
    assert.deepEqual([code, stderr], [0, "noise\n"]);
  }));

testEachTarget("huge, deep and unfinished input does not stop the server", async (target) => {
  const lines = [
    LIBRARY,
    request(1, "eval", "main", "x".repeat(4_000_000)),
    "[".repeat(400_000) + "]".repeat(400_000),
    '{"a":'.repeat(100_000),
    notice("define_rpc", "main", "ask", "()", "f"),
    request(2, "eval", "main", "ask!"),
    request(3, "state", "main"),
  ].map((line) => typeof line === "string" ? line : JSON.stringify(line));
  const { code, stdout, stderr } = await anselme(["serve", "--max-save-size", "1000000"], {
    target,
    stdin: `\ufeff${lines.join("\n")}`,
  });
  const sent = stdout.trimEnd().split("\n").flatMap((line) => JSON.parse(line));
  assert.deepEqual([code, stderr], [0, ""]);
  assert.deepEqual(sent.map(({ id }) => id), [1, null, null, 1, 3, 2]);
  assert.deepEqual([sent[0].error.code, sent[4].result], [-32600, ["running"]]);
});

Deno.test("the Python example plays its story", { ignore: isSkipped("python3") }, async () => {
  const script = join(ROOT, "examples/python_client/client.py");
  const { child, outcome } = start([programPath("python3"), script, ...commandLine()]);
  child.stdin.end("x\n1\n");
  assert.deepEqual(await outcome, {
    code: 0,
    stdout: "Ferrywoman: Three coins to cross. I hear 5 in your purse.\n1. Pay her\n2. Swim\n" +
      "> > The boat slides into the fog.\nThe game's purse holds 2 coins.\n",
    stderr: "",
  });
});
