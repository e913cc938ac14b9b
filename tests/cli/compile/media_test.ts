/** Finding, packing and naming a story's pictures, sounds and style sheet. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { anselme, withFiles } from "../../support/cli.ts";
import { png, wav } from "../../support/media.ts";

const ALL = 'load("std:all")\n';
const FILES = { "art/boat.png": png(4, 4), "art/gull.png": png(5, 5), "bell.wav": wav(1) };

function inFolder(story, files, body) {
  return withFiles({ "game/main.ans": ALL + story, ...below(files) }, (folder) => {
    const cwd = join(folder, "game");
    return body((...args) => anselme(args, { cwd, target: "binary" }), cwd);
  });
}

const below = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, data]) => [join("game", name), data]));

/** What `compile` says, and the names of what the page holds. */
function compiled(story, files, ...args) {
  return inFolder(story, files, async (run, cwd) => {
    const { code, stderr } = await run("compile", "main.ans", "-o", "a.html", ...args);
    const page = existsSync(join(cwd, "a.html")) ? readFileSync(join(cwd, "a.html"), "utf8") : "";
    const media = JSON.parse(/id="media">(.*)<\/script>/.exec(page)?.[1] ?? "[]");
    return { code, stderr, page, names: media.map(([name]) => name).sort() };
  });
}

Deno.test("check warns of a missing file and a bad link, but not of a game's own names", () => {
  const story = `image("art/baot.png", "A boat")
image: "gull.png" #
	| Gulls.
sound: "bell" #
	| A bell.
music("https://example.org/a.ogg")
image("main.ans")
link: "javascript:alert(1)" #
	| Here.
{sound: "door_slam", image: 3, link: "chapter two"} #
	| For the game.
`;
  return inFolder(story, FILES, async (run) => {
    const { code, stdout } = await run("check", "--json", "main.ans");
    const found = stdout.trim().split("\n").map((row) => JSON.parse(row))
      .map(({ line, code, severity, hint }) => `${line} ${severity} ${code}: ${hint}`).sort();
    assert.equal(code, 0);
    assert.deepEqual(found, [
      '2 warning missing-media: did you mean "art/boat.png"?',
      '3 warning missing-media: did you mean "art/gull.png"?',
      '5 warning missing-media: did you mean "bell.wav"?',
      "7 warning missing-media: put a copy of the file in the story's folder, and name that",
      "8 warning missing-media: it takes .png, .jpg, .jpeg, .gif, .webp, .avif, .svg",
      "9 warning bad-link: undefined",
    ]);
  });
});

Deno.test("compile packs what is named, also through a variable, and nothing else", async () => {
  const direct = await compiled('image("art/boat.png")\nsound: "bell.wav" #\n\t| Dong.\n', FILES);
  assert.deepEqual(direct.names, ["art/boat.png", "bell.wav"]);
  const table = await compiled(':art = {a: "art/gull.png"}\nimage(art("a"))\n', FILES);
  assert.deepEqual(table.names, ["art/gull.png"]);
  assert.doesNotMatch(direct.stderr + table.stderr, /warning/);
});

Deno.test("a computed name is warned of, and packed with --include", async () => {
  for (const name of ['"art/{bird}.png"', '"art/" + bird + ".png"']) {
    const story = `:bird = "gull"\nimage(${name})\n`;
    assert.match((await compiled(story, FILES)).stderr, /computed-path[^]*--include/);
    const { names, stderr } = await compiled(story, FILES, "--include", "art/*");
    assert.deepEqual(names, ["art/boat.png", "art/gull.png"]);
    assert.doesNotMatch(stderr, /warning/);
  }
});

Deno.test("no file comes from outside the root, by a path or by a link", () => {
  const story = 'image("../out.png")\nimage("link.png")\nimage("notes.png")\n';
  const files = { "../out.png": "OUTSIDE", "../out.css": "", "notes.txt": "NOTES" };
  return inFolder(story, { ...files, "a.css": "p{background:url(link.png)}" }, async (run, cwd) => {
    symlinkSync("../out.png", join(cwd, "link.png"));
    symlinkSync("notes.txt", join(cwd, "notes.png"));
    const compile = (...args) => run("compile", "main.ans", "-o", "a.html", ...args);
    const { stderr } = await compile();
    assert.match(stderr, /"..\/out.png" is outside[^]*link that leads outside[^]*cannot use/);
    assert.match(readFileSync(join(cwd, "a.html"), "utf8"), /id="media">\[\]</);
    for (const args of [["--css", "a.css"], ["--css", "../out.css"], ["--include", "link.png"]]) {
      const { code, stderr } = await compile(...args);
      assert.equal(code, 2);
      assert.match(stderr, /^error.*outside the story's folder/m);
    }
  });
});

Deno.test("a style sheet's files are packed, and one that names another host is refused", async () => {
  const css = (text) => compiled("| A", { ...FILES, "css/a.css": text }, "--css", "css/a.css");
  const { page } = await css(
    'p{background:URL(../art/boat.png?v=2),image-set("/art/gull.png" 1x);content:"url(x)"}/*url(y)*/',
  );
  const [boat, gull] = ["boat", "gull"].map((name) =>
    `"data:image/png;base64,${Buffer.from(FILES[`art/${name}.png`]).toString("base64")}"`
  );
  assert.ok(page.includes(`url(${boat}),image-set(${gull} 1x);content:"url(x)"}`));
  for (
    const [text, message] of [
      ["\np{background:url(https://example.org/a.png)}", /a.css:2: .* is an address/],
      ["p{background:u\\72l('//example.org/a.png')}", /is an address/],
      ['@import "more.css";', /a.css:1: A page cannot `@import`/],
      ["p{background:url(boat.png)}", /did you mean "..\/art\/boat.png"/],
    ]
  ) {
    const { code, stderr, page } = await css(text);
    assert.deepEqual([code, page], [2, ""]);
    assert.match(stderr, message);
  }
});

Deno.test("an archive has index.html at its root, and a large page suggests one", () => {
  const files = { "long.wav": wav(1000), "map.svg": "<svg/>" };
  return inFolder('music("long.wav")\nimage("map.svg")\n', files, async (run, cwd) => {
    assert.match((await run("compile", "main.ans", "-o", "a.html")).stderr, /very large[^]*\.zip/);
    assert.doesNotMatch((await run("compile", "main.ans", "-o", "a.zip")).stderr, /warning/);
    const entries = unzipSync(readFileSync(join(cwd, "a.zip")));
    assert.match(Object.keys(entries).join(), /^index\.html,media\/\w+\.wav$/);
    assert.equal(Buffer.compare(Object.values(entries)[1], files["long.wav"]), 0);
  });
});

Deno.test("run shows descriptions, addresses and the status bar", () => {
  const story = `:gold = 2
status bar($| Gold: {gold})
music("bell.wav")
{image: "art/boat.png", alt: "A boat"} #
	| One.
	| Two, {{image: "art/gull.png", alt: "Gull"} # | a gull}, {link: "https://example.org" # | a site}.
*| {{image: "art/gull.png", alt: "Gull"} # | Pay}
	gold -= 1
	link: "javascript:x" #
		| Paid.
`;
  return inFolder(story, FILES, async (run) => {
    assert.deepEqual((await run("run", "main.ans", "--choose", "1")).stdout.split("\n"), [
      "[A boat]",
      "One.",
      "Two, [Gull] a gull, a site (https://example.org).",
      "[Gold: 2]",
      "1. [Gull] Pay",
      "> [Gull] Pay",
      "Paid.",
      "[Gold: 1]",
      "",
    ]);
    assert.match(
      (await run("translate", "extract", "main.ans", "-o", "fr.po")).stderr,
      /untranslated-alt/,
    );
  });
});
