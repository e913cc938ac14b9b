import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { codeIn, readPage } from "../../../scripts/manual.ts";
import { parse, storyGraph } from "../../../mod.ts";
import { diagramOf } from "../../../core/tools/graph/diagram.ts";
import { toDot } from "../../../core/tools/graph/dot.ts";
import { toMermaid } from "../../../core/tools/graph/mermaid.ts";
import { toSvg } from "../../../cli/graph/svg.ts";
import { anselme, testEachTarget, withFiles } from "../../support/cli.ts";

const diagram = (code: string) => diagramOf(storyGraph(parse(code, "a.ans")));
const count = (text: string, part: string) => text.split(part).length - 1;
const numbered = (n: number, write: (n: number) => string) =>
  Array.from({ length: n }, (_, index) => write(index)).join("");

Deno.test("story text stays text in every format", () => {
  const hostile = diagram('*| <b>"&lt;"]\\\\N `*_\x1b\n');
  assert.ok(toDot(hostile).includes(String.raw`label="<b>\"&amp;lt;\"]\\N ${"`"}*_␛"`));
  assert.ok(toMermaid(hostile).includes('("#60;b#62;#34;#38;lt#59;#34;#93;#92;N #96;#42;#95;␛")'));
  assert.ok(toSvg(hostile).includes(">&#60;b&#62;&#34;&#38;lt;&#34;]\\N `*_␛</text>"));
});

Deno.test("a long story is cut into linked sheets, and loses no box", () => {
  const svg = toSvg(diagram(numbered(200, (n) => `#c${n}!checkpoint\n*| Yes\n*| No\n`)));
  assert.equal(count(svg, 'class="option"'), 400);
  assert.ok(count(svg, ">to sheet") > 3);
  assert.equal(count(svg, ">to sheet"), count(svg, ">from sheet"));
  const [width, height] = /viewBox="0 0 (\d+) (\d+)"/.exec(svg)!.slice(1).map(Number);
  assert.ok(width < 3 * height && height < 3 * width);
  assert.doesNotMatch(svg, /NaN|Infinity|undefined/);
});

Deno.test("in a crowded picture, the ways back to a hub are links", () => {
  const svg = toSvg(diagram(
    `:$hub()\n\t| Hub\n${numbered(15, (n) => `\t*| To ${n}\n\t\troom ${n}!\n`)}` +
      `${numbered(15, (n) => `:$room ${n}()\n\t| Room\n\t*| Back\n\t\thub!\n`)}hub!\n`,
  ));
  assert.equal(count(svg, ">↑ hub<"), 15);
});

Deno.test("two scenes that lead to one another share an arrow", () => {
  const arrows = (back: string) => {
    const code =
      `load("std:all")\nscene("a", $go to("b"))\nscene("b", $go to("${back}"))\nstart("a")`;
    return count(toSvg(diagram(code)), 'fill="none"');
  };
  assert.equal(arrows("a"), arrows("b") - 1);
});

Deno.test("an empty story, and one that calls itself, can be drawn", () => {
  for (const code of ["", ":$f()\n\t| Hi\n\tf!\nf!\n"]) {
    assert.doesNotMatch(toSvg(diagram(code)), /NaN|Infinity|undefined/);
  }
});

testEachTarget("the picture in the manual is the one that its story gives", (target) => {
  const [story] = codeIn("docs/graph.md", "anselme");
  return withFiles({ "river.ans": story }, async (cwd) => {
    await anselme(["graph", "river.ans", "--coverage", "-o", "river.svg"], { cwd, target });
    const svg = readFileSync(join(cwd, "river.svg"), "utf8");
    assert.equal(svg, readPage("docs/graph.svg"));
    assert.equal(count(svg, 'class="option unreached"'), 1);
  });
});

Deno.test("the format follows the file's name, and coverage is marked in each", () =>
  withFiles({ "a.ans": ":$unused()\n\t| Never\n*| Go\n" }, async (cwd) => {
    const graph = (...args: string[]) => anselme(["graph", "a.ans", ...args], { cwd });
    assert.doesNotMatch((await graph()).stdout, /reached/);
    assert.match((await graph("--coverage")).stdout, /^digraph [^]*"unused\\n\(never reached\)"/);
    await graph("--coverage", "-o", "a.mmd");
    assert.match(readFileSync(join(cwd, "a.mmd"), "utf8"), /^flowchart [^]*class n1 unreached/);
    assert.equal((await graph("-o", "a.png")).code, 2);
    assert.equal((await graph("-o", "a.ans", "--format", "svg")).code, 2);
  }));

const GAME = `load("std:all")
:$flee()
	go to("road")
scene("inn")
	#top
	*| Shop
		push("shop")
		jump to("top")
	*| Run
		flee!
	if(false)
		*| Fly
			| Away.
scene("shop", $pop!)
scene("road", load("road.ans"))
start("inn")
`;

Deno.test("--scenes draws the scenes and their moves alone, in each format", () =>
  withFiles(
    { "a.ans": GAME, "road.ans": ':@$on dusk() go to("inn")', "b.ans": "| Hi" },
    async (cwd) => {
      const graph = (...args: string[]) => anselme(["graph", "--scenes", ...args], { cwd });
      const { stdout } = await graph("a.ans", "--format", "mermaid");
      assert.deepEqual(
        stdout.split("\n").map((line) => line.trim()).filter((line) => line[0] === "n"),
        [
          'n0(["a.ans"])',
          'n1["inn"]',
          'n2["shop"]',
          'n3["road"]',
          "n0 ==> n1",
          'n1 ==>|"push#58; Shop"| n2',
          'n1 ==>|"Run"| n3',
          'n3 ==>|"on dusk"| n1',
        ],
      );
      assert.match(
        (await graph("a.ans", "--coverage", "--runs", "50")).stdout,
        /inn\\n\(2 lines never/,
      );
      assert.equal(count((await graph("a.ans", "--format", "svg")).stdout, 'class="scene"'), 3);
      assert.match((await graph("b.ans")).stderr, /has no scenes/);
    },
  ));
