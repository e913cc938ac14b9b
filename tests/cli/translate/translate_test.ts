import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { join } from "node:path";
import { anselme, testEachTarget, withFiles } from "../../support/cli.ts";
import { workbook } from "../../support/translation.ts";

const STORY = {
  "story/inn.ans": ':coins = 3\nspeaker:"Mara" #\n\t| You have {coins} coins.\nload("act/one.ans")',
  "story/act/one.ans": "*| Stay\n\t| Good.\n\t*| Sleep\n\t\t| Night.\n*| Go\n",
};
const FRENCH = {
  "You have {coins} coins.": "Tu as {coins} pièces.",
  "Stay": "Rester",
  "Good.": "Bien.",
  "Sleep": "Dormir",
  "Night.": "Bonne nuit.",
  "Go": "Partir",
};
const FILL = {
  po: (from, to) => [`msgid "${from}"\nmsgstr ""`, `msgid "${from}"\nmsgstr "${to}"`],
  csv: (from, to) => [`,${from},`, `,${from},${to}`],
  ans: (from, to) => [`-> | ${from} |`, `-> | ${to} |`],
};

function edit(path, replacements) {
  let text = fs.readFileSync(path, "utf8");
  for (const [from, to] of replacements) text = text.replace(from, to);
  fs.writeFileSync(path, text);
}

for (const [format, fill] of Object.entries(FILL)) {
  testEachTarget(
    `a .${format} translation from start to finish`,
    (target) =>
      withFiles(STORY, async (cwd) => {
        const run = (line) => anselme(line.split(" "), { cwd, target });
        const name = `fr.${format}`;
        const extracted = await run(`translate extract story/inn.ans -o ${name}`);
        assert.equal(extracted.stderr, `Wrote ${name}: 0 of 6 lines translated, 6 missing.\n`);
        edit(join(cwd, name), Object.entries(FRENCH).map(([from, to]) => fill(from, to)));
        assert.deepEqual(await run(`translate status story/inn.ans ${name}`), {
          code: 0,
          stdout: `${name}: 6 of 6 lines translated.\n`,
          stderr: "",
        });

        // Saved in English, resumed in French.
        assert.equal((await run("run story/inn.ans --save s.json --choose 1")).code, 3);
        const resumed = await run(
          `run story/inn.ans --save s.json --choose 1 --translation ${name}`,
        );
        assert.equal(resumed.code, 0, resumed.stderr);
        assert.match(resumed.stdout, /1\. Dormir\n.*Bonne nuit\.\n$/s);
        assert.doesNotMatch(resumed.stdout, /Sleep|Night|Partir/);

        edit(join(cwd, "story/inn.ans"), [["You have", "You now have"], [":coins", "\n\n:coins"]]);
        const stale = await run(`translate status story/inn.ans ${name} --json`);
        assert.deepEqual([stale.code, JSON.parse(stale.stdout).code], [1, "stale-translation"]);
        const updated = await run(`translate extract story/inn.ans -o ${name}`);
        assert.equal(updated.stderr, `Updated ${name}: 5 of 6 lines translated, 1 stale.\n`);
        assert.match(fs.readFileSync(join(cwd, name), "utf8"), /Tu as \{coins\} pièces/);
      }),
  );
}

Deno.test("no script is ever overwritten", () =>
  withFiles({ ...STORY, "other.ans": "| Another story\n" }, async (cwd) => {
    fs.symlinkSync("story/act/one.ans", join(cwd, "link.ans"));
    fs.linkSync(join(cwd, "story/inn.ans"), join(cwd, "hard.po"));
    for (const out of ["story/inn.ans", "link.ans", "hard.po", "other.ans"]) {
      const before = fs.readFileSync(join(cwd, out));
      const outcome = await anselme(["translate", "extract", "story/inn.ans", "-o", out], { cwd });
      assert.equal(outcome.code, 2, out);
      assert.match(outcome.stderr, /story's own files|script without translations/);
      assert.deepEqual(fs.readFileSync(join(cwd, out)), before);
    }
  }));

Deno.test("a translation that cannot be read in full is left as it is", () => {
  const broken = { "a.po": 'msgid "Go"\nmsgstr "a"b"\n', "a.ans": "| Go | -> (\n" };
  return withFiles({ ...STORY, ...broken }, async (cwd) => {
    for (const [out, text] of Object.entries(broken)) {
      const outcome = await anselme(["translate", "extract", "story/inn.ans", "-o", out], { cwd });
      assert.equal(outcome.code, 1);
      assert.match(outcome.stderr, /a\.po:2|a\.ans:1/);
      assert.equal(fs.readFileSync(join(cwd, out), "utf8"), text);
    }
  });
});

Deno.test("a file whose encoding is in doubt is only rewritten once that is named", () => {
  const table = Buffer.from("original,translation\nGo,Id\x9f\n", "latin1");
  return withFiles({ ...STORY, "pl.csv": table }, async (cwd) => {
    const extract = (...more) =>
      anselme(["translate", "extract", "story/inn.ans", "-o", "pl.csv", ...more], { cwd });
    for (const more of [[], ["--encoding", "utf-8"], ["--encoding", "klingon"]]) {
      const { code, stderr } = await extract(...more);
      assert.match(stderr, /Windows-1250.*Idź.*--encoding|not in utf-8|no encoding called/s);
      assert.deepEqual([code, fs.readFileSync(join(cwd, "pl.csv"))], [1, table]);
    }
    assert.equal((await extract("--encoding", "Windows-1250")).code, 0);
    assert.deepEqual(fs.readFileSync(join(cwd, "pl.csv.bak")), table);
    assert.match(fs.readFileSync(join(cwd, "pl.csv"), "utf8"), /Go,Idź/);
  });
});

testEachTarget(
  "each command picks among a workbook's languages",
  (target) =>
    withFiles({ "s.ans": "| Tea\n| Bye" }, async (cwd) => {
      const run = (line, stdin) => anselme(line.split(" "), { cwd, target, stdin });
      fs.writeFileSync(
        join(cwd, "all.xlsx"),
        workbook([["original", "French", "de"], ["Tea", "Thé", "Tee"], ["Bye", "Adieu"]]),
      );
      const added = await run("translate extract s.ans -o all.xlsx --locale it");
      assert.equal(added.stderr, "Updated all.xlsx: 0 of 2 lines translated, 2 missing.\n");
      assert.equal(
        (await run("run s.ans --translation all.xlsx --locale de")).stdout,
        "Tee\nBye\n",
      );
      assert.match(
        (await run("run s.ans --translation all.xlsx")).stderr,
        /fr, de, it, and none is picked/,
      );
      assert.match(
        (await run("translate status s.ans all.xlsx")).stdout,
        /\(fr\): 2 of 2.*\(de\): 1 of 2.*\(it\): 0 of 2/s,
      );
      assert.equal((await run("translate status s.ans all.xlsx --locale fr")).code, 0);
      assert.match(
        (await run("translate script s.ans --translation all.xlsx --locale fr")).stdout,
        /Thé/,
      );
      assert.match(
        (await run("compile s.ans -o s.html --translation all.xlsx")).stderr,
        /into it .*Français: 2 of 2 lines translated \(100%\)\.\nDeutsch: 1 of 2 .*50%.*Italiano: 0 of 2/s,
      );
      assert.match(
        (await run("compile s.ans -o s.html --translation de=all.xlsx")).stderr,
        /English \/ Deutsch, /,
      );
      const requests = [
        ["session.create", { session: "a", file: "s.ans", translation: "all.xlsx", locale: "de" }],
        ["session.step", { session: "a" }],
      ].map(([method, params], id) =>
        `${JSON.stringify({ jsonrpc: "2.0", id, method, params })}\n`
      );
      assert.match((await run("serve", requests.join(""))).stdout, /"text":"Tee"/);
    }),
);

Deno.test("computed paths need --include, once", () =>
  withFiles({ "a.ans": 'load("acts/{1}.ans")', "acts/1.ans": "| Far" }, async (cwd) => {
    const extract = async (...more) =>
      (await anselme(["translate", "extract", "a.ans", "-o", "fr.ans", ...more], { cwd })).stderr;
    assert.match(await extract(), /computed-path.*--include.*0 of 0 lines/s);
    assert.match(await extract("--include", "**/*.ans"), /^Updated fr.ans: 0 of 1 line/);
    assert.match(await extract("--include", "**/*.ans"), /^Updated fr.ans: 0 of 1 line/);
    assert.match(await extract(), /^Updated fr.ans: 0 of 1 line/);
  }));

Deno.test("wrong usage is explained", () =>
  withFiles(STORY, async (cwd) => {
    const cases = {
      "translate extract story/inn.ans": /-o fr\.po/,
      "translate extract story/inn.ans -o fr.txt": /not a \.ans, \.po, \.csv or \.xlsx/,
      "translate status story/inn.ans none.po": /none\.po/,
      "run story/inn.ans --translation fr.ods": /save the sheet as \.xlsx/,
    };
    for (const [line, message] of Object.entries(cases)) {
      const { code, stderr } = await anselme(line.split(" "), { cwd });
      assert.deepEqual([code, message.test(stderr)], [2, true], stderr);
    }
  }));
