import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { editorTest, type Writer } from "./writer.ts";

const TUTORIAL = readFileSync(new URL("../../../docs/tutorial.md", import.meta.url), "utf8");
const EMPTY = { files: { "main.ans": "" } };

/** Key by key, with Backspace to leave a block. Enter alone has to open one. */
async function typeOut(writer: Writer, code: string) {
  await writer.type("<Control+a><Delete>");
  for (const line of code.trimEnd().split("\n")) {
    const given = await writer.page.locator(".cm-activeLine").textContent();
    const spare = line ? given.length - line.search(/[^\t]/) : 0;
    await writer.type("<Backspace>".repeat(Math.max(spare, 0)));
    await writer.page.keyboard.type(`${line.trimStart()}\n`);
  }
}

async function textOf(writer: Writer) {
  return (await writer.page.locator(".cm-line").evaluateAll((lines) =>
    lines.map((line) => {
      const copy = line.cloneNode(true);
      copy.querySelectorAll("[contenteditable=false]").forEach((widget) => widget.remove());
      return copy.textContent;
    })
  )).join("\n").trimEnd();
}

editorTest("typing in the editor", (scenario) => {
  scenario("each story of the tutorial comes out as it is printed", EMPTY, async (writer) => {
    const blocks = [...TUTORIAL.matchAll(/^```anselme.*\n([^]*?)^```/gm)];
    assert.ok(blocks.length > 10);
    await writer.isAt("");
    for (const [, code] of blocks) {
      await typeOut(writer, code);
      assert.equal(await textOf(writer), code.trimEnd());
    }
  });

  scenario(
    "the bracket that ends a text is typed over, and Enter goes past it",
    EMPTY,
    async (writer) => {
      await writer.isAt("");
      const exact = ["once(| Ask {f(1)})", "f(g([| a]), | b \\) c)", '| "Hi" (twice) [sic]'];
      for (
        const [keys, text] of [
          ...exact.map((line) => [line, line]),
          ["once(| Ask<Enter>| Yes.", "once(| Ask)\n\t| Yes."],
          ["| (a)<ArrowLeft>)", "| (a))"],
        ]
      ) {
        await writer.type(`<Control+a><Delete>${keys}`);
        assert.equal(await textOf(writer), text);
      }
    },
  );
});
