import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { anselme, testEachTarget, withFiles } from "../../support/cli.ts";

const GAME = {
  "yarn/Gate.yarnproject": JSON.stringify({
    projectFileVersion: 3,
    sourceFiles: ["**/*.yarn"],
    excludeFiles: ["drafts/*"],
    baseLanguage: "en",
    localisation: { en: { assets: "voices" }, pl: { strings: "lang/strings.csv" } },
  }),
  "yarn/Main.yarn": `title: Start
---
<<declare $cats = 5>>
Guard: Right. #line:a1
Guard: Right. #line:a2
<<ring bell 2>>
-> Count [b]them[/b] #line:o1
    <<jump Yard>>
-> Leave <<if $cats < 0>> #line:o2
    Never.
===
`,
  "yarn/places/Yard.yarn": `title: Yard
---
Guard: {$cats} [plural value={$cats} one="cat" other="cats"/], {$cats + 1} bowls. #line:y1
===
`,
  "yarn/drafts/Broken.yarn": "Not a node.",
  "yarn/lang/strings.csv": `language,id,text,file,node,lineNumber,lock,comment
pl,line:a1,Strażnik: Dobrze.,Main.yarn,Start,4,,
pl,line:a2,Strażnik: W prawo.,Main.yarn,Start,5,,
pl,line:o1,Policz [b]je[/b],Main.yarn,Start,7,,
pl,line:o2,Wyjdź,Main.yarn,Start,9,,
pl,line:y1,"Strażnik: Misek: {2}, {0} [plural value={1} one=""kot"" few=""koty"" many=""kotów"" other=""kota""/].",Yard.yarn,Yard,3,,
`,
};

const POLISH =
  /^Strażnik: Dobrze.\nStrażnik: W prawo.\n[^]*Policz je[^]*Strażnik: Misek: 6, 5 kotów.\n$/;

const inFolder = (files, body, target = "source") =>
  withFiles(files, (cwd) => body((...args) => anselme(args, { cwd, target }), cwd));

testEachTarget(
  "a Yarn project plays the same directly and after import",
  (target) =>
    inFolder(GAME, async (run, cwd) => {
      const direct = await run("run", "yarn/Gate.yarnproject", "--choose", "1");
      assert.match(direct.stdout, /2. Leave \(unavailable\)[^]*Guard: 5 cats, 6 bowls.\n$/);
      assert.equal(direct.stderr, "<<ring bell 2>>\n");
      assert.match(
        (await run("import", "yarn", "-o", "game")).stderr,
        /Everything was carried over/,
      );
      assert.deepEqual(
        readdirSync(join(cwd, "game")).sort().join(" "),
        "Main.ans anselme.json host.ans index.ans index.ids.json pl.po places",
      );
      assert.deepEqual(await run("run", "game", "--choose", "1"), direct);
      assert.match((await run("run", "game/pl.po", "--choose", "1")).stdout, POLISH);
      const translation = ["--translation", "yarn/lang/strings.csv"];
      assert.match((await run("run", "yarn", "--choose", "1", ...translation)).stdout, POLISH);
      assert.equal((await run("check", "--strict", "game", "yarn")).code, 0);
      assert.match((await run("import", "yarn", "-o", "game")).stderr, /left as it is/);
    }, target),
);

Deno.test("an imported line keeps its ID and its translation over a rewording", () =>
  inFolder(GAME, async (run, cwd) => {
    await run("import", "yarn", "-o", "game");
    const path = join(cwd, "game/Main.ans");
    const before = readFileSync(join(cwd, "game/pl.po"), "utf8");
    await run("translate", "extract", "game");
    assert.equal(readFileSync(join(cwd, "game/pl.po"), "utf8"), before);
    assert.match(
      (await run("translate", "status", "game")).stdout,
      /^[^\n]*missing[^\n]*Never[^\n]*\n/,
    );
    writeFileSync(path, readFileSync(path, "utf8").replace("| Leave", "| Leave now"));
    await run("translate", "extract", "game");
    assert.match((await run("translate", "script", "game")).stdout, /o2 +\* Leave now/);
    assert.match(readFileSync(join(cwd, "game/pl.po"), "utf8"), /"Leave now"\nmsgstr "Wyjdź"/);
  }));

Deno.test("the other commands take a Yarn story, and name its own lines", () =>
  inFolder(GAME, async (run, cwd) => {
    const { stdout } = await run("explore", "yarn", "--jobs", "2", "--lcov", "lcov.info");
    assert.match(stdout, /Lines never reached:\n +yarn.Main.yarn:10 +Never.\n\n/);
    assert.deepEqual(readFileSync(join(cwd, "lcov.info"), "utf8").match(/(?<=^SF:.*)\w+\.\w+$/gm), [
      "Main.yarn",
      "Yard.yarn",
    ]);
    assert.match((await run("graph", "yarn", "--scenes")).stdout, /Start[^]*Yard/);
    assert.match(
      (await run("compile", "yarn", "-o", "game.html")).stderr,
      /Polski: 6 of 7 lines[^]*English \/ Polski/,
    );
    await run("run", "yarn", "--choose", "1", "--record", "walk.transcript");
    assert.match((await run("edit", "yarn")).stderr, /anselme import/);
    assert.equal((await run("test", "walk.transcript")).code, 0);
    assert.match(
      (await run("translate", "extract", "yarn", "-o", "fr.po")).stderr,
      /anselme import/,
    );
  }));

Deno.test("a host script takes the stand-ins' place, and a fault is shown in the original", () =>
  inFolder({
    "a.yarn": "title: Start\n---\nYou have {gold()}.\n<<wait 0>>\n<<jump Nowhere>>\n===\n",
    "host.ans": ":@$gold() 7",
    "bad.yarn": "title: Start\n---\n<<if true>>\n===\n",
  }, async (run) => {
    const { stdout, stderr } = await run("run", "a.yarn", "--host", "host.ans");
    assert.equal(stdout, "You have 7.\n");
    assert.match(stderr, /error\[unknown-scene\][^]*a.yarn:5:1\n5 │ <<jump Nowhere>>/);
    assert.doesNotMatch(stderr, /stand-in/);
    assert.match((await run("run", "a.yarn")).stderr, /stand-in always gives/);
    assert.match((await run("check", "bad.yarn", "a.yarn")).stderr, /bad.yarn:3:1[^]*2 errors/);
    assert.match((await run("run", "none.yarn")).stderr, /Cannot read none.yarn/);
  }));

Deno.test("without a project, tables are found by their IDs, and odd rows are listed", () =>
  inFolder({
    "a.yarn": "title: Start\n---\nAnn: Hi. #line:1\nAnn: Bye. #line:2\n===\n",
    "a-Lines.csv": "id,text\nline:1,Ann: Hi.\nline:2,Ann: Bye.\n",
    "items.csv": "id,text\nsword,A sword\n",
    "de.csv": "id;text\nline:1;Anna: Hallo {3}.\nline:2;Anne: Tschüss.\nline:9;Weg.\n",
  }, async (run, cwd) => {
    const { stderr } = await run("import", "a.yarn", "-o", "game");
    assert.deepEqual(stderr.match(/\w+\.csv:\d+/g), ["de.csv:2", "de.csv:3", "de.csv:4"]);
    assert.equal((await run("run", "game/de.po")).stdout, "Anna: Hallo {3}.\nAnna: Tschüss.\n");
    assert.match(
      readFileSync(join(cwd, "game/de.po"), "utf8"),
      /#~ msgid "line:9"\n#~ msgstr "Weg."/,
    );
  }));

Deno.test("a project reads nothing outside the folder that is named, and says so", () =>
  inFolder({
    "assets/p/A.yarnproject":
      '{"sourceFiles": ["*.yarn", "../more/*.yarn"], "localisation": {"fr": {"strings": "../fr.csv"}}}',
    "assets/p/a.yarn": "title: Start\n---\nHi. #line:1\n===\n",
    "assets/more/b.yarn": "title: B\n---\n===\n",
    "assets/fr.csv": "id,text\nline:1,Salut.\n",
  }, async (run) => {
    const { stderr } = await run("import", "assets/p/A.yarnproject", "-o", "part");
    assert.equal(stderr.match(/name a folder that holds both/g).length, 2);
    assert.match(
      (await run("import", "assets", "-o", "all")).stderr,
      /Wrote 6 files[^]*Everything/,
    );
  }));

Deno.test("a save goes on in a Yarn story that was edited", () => {
  const story =
    `title: Start\n---\n<<declare $gold = 3>>\n<<detour Shop>>\nBack with {$gold / 3}. {visited("Shop")}\n===
title: Shop\nwhen: always\n---\n=> Hello. <<once>>\n  -> Buy <<once>>\n    <<set $gold -= 1>>\n    -> Wrap it\n===\n`;
  return inFolder({ "a.yarn": story }, async (run, cwd) => {
    await run("run", "a.yarn", "--choose", "1", "--save", "a.save");
    const edited = story.replace("Back", "New.\nHome").replace("-> Wrap it", "$&\n    -> Eat it");
    writeFileSync(join(cwd, "a.yarn"), edited);
    const { stdout } = await run("run", "a.yarn", "--choose", "2", "--save", "a.save");
    assert.match(stdout, /> Eat it\nNew.\nHome with 0.6666667. True\n$/);
  });
});
