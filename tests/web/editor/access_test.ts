import assert from "node:assert/strict";
import { editorTest, STARTER, type Writer } from "./writer.ts";

const focused = (writer: Writer) =>
  writer.page.evaluate(() => {
    const pane = document.activeElement.closest("header, #sidebar, #text, #panels, #game");
    return pane.id || pane.localName;
  });

editorTest("the editor's accessibility", (scenario) => {
  for (const colorScheme of ["light", "dark"] as const) {
    scenario(
      `axe-core finds nothing in the ${colorScheme} theme`,
      { context: { colorScheme } },
      async (writer) => {
        const passes = async (where: string) =>
          assert.deepEqual([where, await writer.violations()], [where, []]);
        await writer.open("scenes/platform.ans");
        await writer.choose("Go to the kiosk");
        await writer.goTo("You have");
        await writer.type(" {coinz}<Enter>:unused = 1");
        await writer.sees(".news", "coinz");
        await writer.sees(".fix", "coins");
        assert.equal(
          await writer.game.locator("html.dark").count(),
          colorScheme === "dark" ? 1 : 0,
        );
        await passes("problems");
        await writer.type("<Control+f>");
        await passes("search");
        await writer.type("<Escape><Enter>coi");
        await writer.page.getByRole("option").first().waitFor();
        await passes("completion");
        await writer.type("<Escape>");
        for (
          const [panel, text] of [["Variables", "coins"], ["Graph", "kiosk"], ["Words", "Odile"]]
        ) {
          await writer.panel(panel);
          await writer.sees("[role=tabpanel]:not([hidden])", text);
          await passes(panel);
        }
        await writer.panel("Unreached");
        await writer.button("Explore").click();
        await writer.button("Explore again").waitFor();
        await passes("Unreached");
        for (const button of ["Help", "Insert", "New file", "Export game"]) {
          await writer.button(button).click();
          await writer.page.locator("dialog").waitFor();
          await passes(button);
          await writer.type("<Escape>");
        }
      },
    );
  }

  scenario(
    "the chosen theme reaches the game, and is remembered",
    { files: STARTER },
    async (writer) => {
      await writer.linesAt("You have");
      await writer.button("Dark theme", "header").click();
      await writer.game.locator("html.dark").waitFor();
      await writer.page.reload();
      await writer.page.locator("html.dark").waitFor();
      await writer.game.locator("html.dark").waitFor();
    },
  );

  scenario("the keyboard alone is enough", { files: STARTER }, async (writer) => {
    await writer.linesAt("You have");
    const round = [];
    for (let press = 0; press < 5; press++) {
      round.push(await writer.type("<F6>").then(() => focused(writer)));
    }
    assert.deepEqual(round, ["panels", "game", "header", "sidebar", "text"]);
    await writer.type("<Escape><Tab><Tab>");
    assert.equal(await focused(writer), "panels");

    await writer.type("<Shift+F6><Shift+F6><ArrowDown><ArrowDown><Enter>");
    await writer.isAt('scene("kiosk")');
    await writer.button("Play from here").waitFor();
    await writer.type("<ArrowDown><Control+Enter>");
    await writer.linesAt("Buy a ticket");
    await writer.type("<End> {coinz}");
    await writer.sees(".fix", "coins");
    await writer.type("<Control+.><Enter>");
    await writer.linesAt("What will it be? 3");
    await writer.isAt("{coins}");
    await writer.type("<Control+i><ArrowDown><ArrowDown><Enter>Wait<Tab>Time passes.");
    await writer.saved("scenes/kiosk.ans", "{coins}\n\t*| Wait\n\t\t| Time passes.\n");
    await writer.linesAt("Wait");

    await writer.type("<F6><F6><Enter>");
    await writer.linesAt("Time passes.");
    await writer.game.getByRole("button", { name: /^Show/ }).last().focus();
    const back = writer.game.getByRole("button", { name: "Go back to this choice" });
    while (!await back.evaluate((node) => node === document.activeElement)) {
      await writer.type("<ArrowUp>");
    }
    await writer.type("<ArrowUp><Enter>");
    await writer.isAt("I close in two minutes");
  });
});
