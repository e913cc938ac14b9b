/** Each player shows an option that cannot be taken, and refuses it. */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { anselme, withFiles } from "../../support/cli.ts";
import { withTerminal } from "../../support/terminal.ts";
import { exchange, LIBRARY, notice, request } from "../server/support.ts";

const SHOP = `load("std:story").import all!
enabled if(false, | Buy)
	| Bought.
*| Leave
	| Left.
*| Steal
	error("caught")
---
`;
const MENU = "1. Buy (unavailable)\n2. Leave\n3. Steal\n";
const REFUSAL = /Option 1, "Buy", is shown but cannot be taken/;
const inShop = (body) => withFiles({ "shop.ans": SHOP }, body);

Deno.test("run marks a disabled option, and refuses it from --choose and from its input", () =>
  inShop(async (cwd) => {
    for (const [args, stdin] of [[["--choose", "1"], ""], [[], "buy\n"]]) {
      const { code, stdout, stderr } = await anselme(["run", "shop.ans", ...args], { cwd, stdin });
      assert.deepEqual([code, stdout], [2, MENU]);
      assert.match(stderr, REFUSAL);
    }
    const { stdout } = await anselme(["run", "shop.ans", "--json", "--choose", "2"], { cwd });
    const { options } = JSON.parse(stdout.split("\n")[0]);
    assert.deepEqual(options.map(({ disabled }) => disabled), [true, undefined, undefined]);
  }));

Deno.test("the REPL refuses a disabled option", async () => {
  const { stdout, stderr } = await anselme(["repl"], { stdin: `${SHOP}1\n` });
  assert.ok(stdout.endsWith(MENU), stdout);
  assert.match(stderr, REFUSAL);
});

Deno.test("play neither starts on a disabled option nor takes another for its number", () =>
  inShop((cwd) =>
    withTerminal(["play", "shop.ans"], { cwd }, async (terminal) => {
      await terminal.waitFor("  1. Buy (unavailable)\n❯ 2. Leave");
      terminal.type("3");
      await terminal.waitFor("❯ 3. Steal");
      terminal.type("1\rk");
      await terminal.waitFor("❯ 2. Leave");
      terminal.type("\r");
      await terminal.waitFor("Left.");
    })
  ));

Deno.test("watch marks a disabled option, and follows an edit of its condition", () =>
  inShop((cwd) =>
    withTerminal(["watch", "shop.ans"], { cwd, target: "binary" }, async (terminal) => {
      await terminal.waitFor("  1. Buy (unavailable)\n❯ 2. Leave");
      writeFileSync(join(cwd, "shop.ans"), SHOP.replace("false", "true"));
      await terminal.waitFor("❯ 1. Buy\n");
      terminal.type("\r");
      await terminal.waitFor("Bought.");
      writeFileSync(join(cwd, "shop.ans"), SHOP);
      await terminal.waitFor(/Buy.* no longer offered/);
    })
  ));

Deno.test("an executable marks a disabled option, also when it resumes", () =>
  inShop(async (cwd) => {
    await anselme(["compile", "shop.ans", "-o", "shop"], { cwd, target: "binary" });
    const launch = { cwd, program: [join(cwd, "shop")] };
    for (const start of ["", "Resumed"]) {
      await withTerminal(["--save", "s"], launch, async (terminal) => {
        const screen = await terminal.waitFor("  1. Buy (unavailable)\n❯ 2. Leave");
        assert.ok(screen.includes(start), screen);
      });
    }
  }));

Deno.test("a transcript holds the mark, and fails if its answer is disabled", () =>
  inShop(async (cwd) => {
    await anselme(["run", "shop.ans", "--choose", "2", "--record", "a.transcript"], { cwd });
    const path = join(cwd, "a.transcript");
    const text = readFileSync(path, "utf8");
    assert.ok(text.includes(MENU), text);
    assert.equal((await anselme(["test", "a.transcript"], { cwd })).code, 0);
    writeFileSync(path, text.replace("> 2. Leave", "> 1"));
    const { code, stdout, stderr } = await anselme(["test", "--update", "a.transcript"], { cwd });
    assert.equal(code, 1);
    assert.match(stdout + stderr, /does not offer this option/);
  }));

Deno.test("explore passes over a disabled option, and gives the numbers that a player sees", () =>
  inShop(async (cwd) => {
    const { stdout } = await anselme(["explore", "shop.ans"], { cwd });
    assert.match(stdout, /--choose 3\n/);
    assert.match(stdout, /Options chosen: 2 of 3/);
  }));

Deno.test("the server's step leaves a disabled option out", () => {
  const [menu, text] = exchange([
    LIBRARY,
    notice("run", "main", SHOP),
    request(1, "step", "main"),
    notice("choose", "main", 1),
    request(2, "step", "main"),
  ]);
  assert.equal(menu.result[1].length, 2);
  assert.match(JSON.stringify(text.result), /Left\./);
});
