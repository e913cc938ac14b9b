import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { dataFolder } from "../../../cli/io/data_folder.ts";
import { defaultTitle, saveNameFor } from "../../../cli/compile/names.ts";
import type { Pack } from "../../../core/tools/playing/pack.ts";
import { fromBase85 } from "../../../web/base85.ts";
import { anselme, type Target, withFiles } from "../../support/cli.ts";

/** Compiles `main.ans` into a page, and reads back what was packed. */
function compile(files: Record<string, string>, args: string[] = [], target: Target = "binary") {
  return withFiles(files, async (cwd) => {
    const outcome = await anselme(["compile", "main.ans", "-o", "out/a.html", ...args], {
      cwd,
      target,
    });
    const path = join(cwd, "out/a.html");
    const page = fs.existsSync(path) ? fs.readFileSync(path, "utf8") : undefined;
    const data = page && fromBase85(/id="story">(.*?)<\/script>/.exec(page)[1]);
    const pack: Pack | undefined = data && JSON.parse(gunzipSync(data).toString());
    return { ...outcome, page, pack, names: pack?.files.map(({ name }) => name).sort() };
  });
}

const CHAPTERS = {
  "main.ans": 'for(:n, range(2))\n\tload("parts/{n}.ans")\n',
  "parts/1.ans": 'load("more.ans")\n',
  "parts/2.ans": 'load("shared.ans")\n',
  "parts/more.ans": "|Beside.\n",
  "shared.ans": "|From the root.\n",
  "draft.ans": "|Unpublished.\n",
};

Deno.test("compile packs what is loaded and included, and nothing else", async () => {
  const { names, pack, page, stderr } = await compile(
    CHAPTERS,
    ["--include", "parts/[0-9].ans"],
    "source",
  );
  assert.deepEqual(names, ["parts/1.ans", "parts/2.ans", "parts/more.ans", "shared.ans"]);
  assert.ok(!JSON.stringify(pack).includes(tmpdir()));
  assert.match(page, /Content-Security-Policy" content="default-src 'none'; script-src 'sha256-/);
  assert.match(stderr, /^Wrote out\/a\.html: .*5 files, English, \d+ KB\.\nhint: .*--title\n$/);
});

Deno.test("compile warns of a computed path, and says how to pack its files", async () => {
  const { code, stderr } = await compile(CHAPTERS);
  assert.equal(code, 0);
  assert.match(stderr, /computed-path[^]*main\.ans:2[^]*--include /);
});

Deno.test("compile writes nothing if the story, an included file or a translation is broken", async () => {
  const files = { "main.ans": "|Fine.\n", "fr.ans": "(", "late.ans": "[1, 2" };
  for (
    const [changes, args, place] of [
      [{ "main.ans": "|{nobody}\n" }, [], /main\.ans:1:3/],
      [{}, ["--include", "late.ans"], /late\.ans:1/],
      [{}, ["--translation", "fr.ans"], /fr\.ans:1/],
      [{ "fr.ans": "\nnobody" }, ["--translation", "fr.ans"], /fr\.ans:2/],
    ] as const
  ) {
    const { code, stderr, page } = await compile({ ...files, ...changes }, [...args]);
    assert.deepEqual([code, page], [1, undefined]);
    assert.match(stderr, place);
  }
});

Deno.test("compile takes translations in every format, each as a language", async () => {
  const { pack } = await compile({
    "main.ans": "|Hello.\n",
    "fr.ans": "|Hello.| -> |Bonjour.\n",
    "ar.po": 'msgid "Hello."\nmsgstr "مرحبا."\n',
    "sheet.csv": "original,translation\nHello.,Olá.\n",
  }, ["fr.ans", "ar.po", "pt_BR=sheet.csv"].flatMap((file) => ["--translation", file]));
  assert.deepEqual(pack.languages.map(({ locale, name, direction }) => [locale, name, direction]), [
    ["en", "English", "ltr"],
    ["fr", "Français", "ltr"],
    ["ar", "العربية", "rtl"],
    ["pt-BR", "Português (Brasil)", "ltr"],
  ]);
  assert.match(pack.languages[2].translation.text, /مرحبا/);
  assert.match(pack.languages[3].translation.text, /Olá/);
});

Deno.test("compile explains wrong usage, and spares the sources", async () => {
  const files = { "main.ans": 'load("part")\n', "part": "|Hi.\n", "words.ans": "", "en.ans": "" };
  await withFiles(files, async (cwd) => {
    for (
      const [args, message] of [
        [[], /-o story\.html/],
        [["-o", "main.ans"], /left as it is|not written/],
        [["-o", "./part"], /left as it is|not written/],
        [["-o", "part/a.html"], /Cannot write part\/a\.html/],
        [["-o", "a.html", "--include", "x/*.ans"], /matches no file/],
        [["-o", "a.html", "--translation", "words.ans"], /--translation fr=words\.ans/],
        [["-o", "a.html", "--translation", "en.ans"], /--locale/],
      ] as const
    ) {
      const outcome = await anselme(["compile", "main.ans", ...args], { cwd, target: "binary" });
      assert.match(outcome.stderr, message);
      assert.equal(outcome.code, 2);
    }
    assert.deepEqual(fs.readdirSync(cwd).sort(), Object.keys(files).sort());
    assert.equal(fs.readFileSync(join(cwd, "part"), "utf8"), files.part);
  });
});

Deno.test("a story is named after its file, or its folder, and saved under a safe name", () => {
  assert.equal(defaultTitle("tales/last_ferry.ans"), "Last ferry");
  assert.equal(defaultTitle("tales/été-indien/main.ans"), "Été indien");
  assert.equal(defaultTitle("lighthouse/src/story/main.ans"), "Lighthouse");
  assert.equal(defaultTitle("/game/main.ans"), "Main");
  assert.deepEqual(["L’Été: ../2", "灯台", "..."].map(saveNameFor), ["l-été-2", "灯台", "story"]);
});

Deno.test("saves go to each system's data folder", () => {
  const on = (platform: string, home: string, env = {}) =>
    dataFolder("tale", { platform, home, env });
  assert.equal(on("linux", "/home/a"), "/home/a/.local/share/anselme/stories/tale");
  assert.equal(on("linux", "/home/a", { XDG_DATA_HOME: "/data" }), "/data/anselme/stories/tale");
  assert.equal(on("linux", "/home/a", { XDG_DATA_HOME: "data" }), on("linux", "/home/a"));
  assert.equal(
    on("darwin", "/Users/a"),
    "/Users/a/Library/Application Support/anselme/stories/tale",
  );
  assert.equal(on("win32", "C:\\a", { APPDATA: "D:\\r" }), "D:\\r\\anselme\\stories\\tale");
});

Deno.test("compile packs the kept line IDs, without their old wordings", async () => {
  const lines = { key: { id: "kept", text: "Hello.", recordedAs: "A draft." } };
  const files = { "main.ans": "|Hello.\n", "main.ids.json": JSON.stringify({ lines }) };
  const { pack } = await compile(files, [], "source");
  assert.deepEqual(pack.lineIds, { lines: { key: { id: "kept" } } });
});
