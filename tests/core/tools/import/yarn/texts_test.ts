import assert from "node:assert/strict";
import { blocksIn, readPage } from "../../../../../scripts/manual.ts";
import { convert, node, play, plays, warnings, written } from "./playing.ts";

const partsOf = (story) =>
  play(story).lines.map(({ parts }) =>
    parts.filter(({ text, tags }) => text !== "" || Object.keys(tags).some((key) => key !== "bold"))
      .map(({ text, tags }) => [text, JSON.parse(JSON.stringify(tags))])
  );

Deno.test("the manual's story converts as it shows", () => {
  const [original, converted] = blocksIn(readPage("docs/coming-from-yarn.md")).slice(1);
  assert.equal(written(original.code), converted.code);
  assert.deepEqual(play(original.code).log.slice(1), [
    "Pay / Walk",
    "<<play_sound purse 0.5>>",
    "Ferrywoman: First time on the water?",
    "You have 0 coins.",
  ]);
});

Deno.test("signs of either language stay text", () => {
  const line = String.raw`*a* | (b) \{c\} \#d \/\/ e \\ \[f\] <g> "h" \<\<i\>\>`;
  const shown = String.raw`*a* | (b) {c} #d // e \ [f] <g> "h" <<i>>`;
  plays(`${line}  // note\n-> ${line} <<if true>>\n[u]${line}[/u]`, [shown, shown, shown]);
});

Deno.test("who speaks", () => {
  const story =
    `<<set $who to "Ann">>\nOld Tom:Hi: there\n{$who}: me\nOld Tom\\: no\nAt 10:30\nA|B: odd
-> Old Tom: yes\n-> Price: 3`;
  assert.deepEqual(play(story).lines.map(({ text, parts }) => [parts[0].tags.speaker, text]), [
    ["Old Tom", "Hi: there"],
    ["Ann", "me"],
    [undefined, "Old Tom: no"],
    [undefined, "At 10:30"],
    ["A|B", "odd"],
    ["Old Tom", "yes"],
    [undefined, "Price: 3"],
  ]);
});

Deno.test("tags are their line's or option's alone", () => {
  assert.deepEqual(partsOf("-> a #x #url:http://b #n:1 #n:2 // note\n    c #my_tag"), [
    [["a", { x: true, url: "http://b", n: ["1", "2"] }]],
    [["c", { my_tag: true }]],
  ]);
});

Deno.test("markup becomes the tags of parts", () => {
  const story = `[b]a [wave size=2 fast=true how="x \\"y\\""]b[/b] c[/]d
a [pause={1 + 1}/] b[x trimwhitespace=false/] [nomarkup][b]{3}[/nomarkup]`;
  const wave = { size: 2, fast: true, how: 'x "y"' };
  assert.deepEqual(partsOf(story), [
    [["a ", { bold: true }], ["b", { bold: true, wave }], [" c", { wave }], ["d", {}]],
    [["a ", {}], ["", { pause: 2 }], ["b", {}], ["", { x: true }], [" [b]", {}], ["3", {}]],
  ]);
});

Deno.test("forms are picked by a value, which % shows", () => {
  plays(
    `[plural value={2} one="% cat" other="% cats, 5\\%"/] and [ordinal value=3 few="%rd" other="%th" /]
[select value={1 > 0} true="yes" false="no"/] [select value={1} 0=a 1=b/] [select value=m m="he" f="she"/]`,
    ["2 cats, 5% and 3rd", "yes b he"],
  );
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const [line] = play('[plural value={dice(2)} one="% one" other="% more"/]', { seed }).log;
    assert.match(line, /^(1 one|2 more)$/);
  }
});

Deno.test("what cannot be carried over is listed, and kept", () => {
  const story =
    `a [b]open\nx[/i] [not valid]\n[[Go|There]]\n<<set $s to "[b]x[/b]">>\n<<beep>> #loud
one #line:1 #sound:door\ntwo #line:1\n{visited("Strat")}\n{format("{0:F2}", 1)}\n---`;
  assert.deepEqual(warnings(story), [
    ...[3, 4, 4].map((line) => `yarn-markup ${line}`),
    "yarn-differs 5",
    "yarn-markup 6",
    ...[7, 8, 9, 10, 11, 12].map((line) => `yarn-differs ${line}`),
  ]);
  const shown = [
    "a open",
    "x[/i] [not valid]",
    "[[Go|There]]",
    "<<beep>>",
    "one",
    "two",
    "False",
    "1",
    "---",
  ];
  plays(story, shown);
  assert.match(written(story), /\/\/ #loud\n[^]*yarn sound: "door"/);
});

Deno.test("what Yarn Spinner refuses is refused at its line", () => {
  const refusals = [
    ["<<if true>>\na", 3, /No `<<endif>>`/],
    ["a\n<<endif>>", 4, /Nothing is open/],
    ["<<if true>>\n<<else if false>>\n<<endif>>", 4, /`>>`/],
    ["a {1 +}", 3, /a value/],
    ["a {$b", 3, /`}`/],
    ["<<set gold to 1>>", 3, /a variable/],
    ["a <<beep>>", 3, /`if` or `once`/],
    ["<<declare $a = 1>>\n<<declare $a = 2>>", 4, /twice/],
    ["<<declare $a = 1 + 1>>\n<<set $a to 1>>", 4, /smart variable/],
    ["{Food.Pear}", 3, /no case/],
    [`{${"(".repeat(5000)}}`, 3, /too deeply/],
    ["<<if true>>\n".repeat(5000), 202, /too deeply/],
    [node("A", "") + node("A", ""), 5, /twice/],
    ["title: A\nHello there\n---\n===", 2, /a header/],
    ["title: A\n", 1, /No `---`/],
  ];
  for (const [story, line, message] of refusals) {
    assert.throws(() => convert(story), ({ diagnostic }) => {
      assert.deepEqual(
        [diagnostic.code, diagnostic.line],
        ["yarn-syntax", line],
        story.slice(0, 40),
      );
      return assert.match(diagnostic.message, message) ?? true;
    });
  }
});

Deno.test("headers and comments are kept", () => {
  const story =
    "#file_tag\n// Above.\ntitle: Start\ntags: a b\nposition: 1,2\n---\n// see http://a\nx\n===\n// Below.";
  assert.equal(
    written(story),
    `// #file_tag\n// Above.\n:@headers of Start = {tags: "a b"}\n// position: 1,2
scene("Start")\n\t/* see http://a */\n\t| x\n\tpop!\n\n// Below.\n`,
  );
});

Deno.test("each line keeps its ID, whatever its words and speaker", () => {
  const story = `<<declare $who = "Bo">>
A: Yes. #line:one\nA: Yes. #line:two\nA: Yes. #shadow:two\nB: Yes. #line:three\n{$who}: [b]Hi[/b] {1} #line:four
-> Yes (really). <<if true>> #line:five #tag\n-> A: Yes. #line:six`;
  const { lines } = play(story);
  assert.deepEqual(lines.map(({ id }) => id), "one two two three four five six".split(" "));
  assert.equal(lines[1].text, "Yes.");
});
