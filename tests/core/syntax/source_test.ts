import assert from "node:assert/strict";
import { parse } from "../../../core/syntax/parse.ts";
import { Source } from "../../../core/syntax/source.ts";

const problem = { code: "test", message: "Test." };

Deno.test("columns count code points, and lines start at firstLine", () => {
  const source = new Source("😀\n\t😀é!", undefined, 10);
  assert.deepEqual(source.position(7), { file: "?", line: 11, column: 4 });
  assert.deepEqual(source.position(0), { file: "?", line: 10, column: 1 });
  assert.equal(source.lineAt(2), 10);
  assert.equal(source.lineText(4), "\t😀é!");
});

Deno.test("a context skips the `)` of parameter lists, on their line only", () => {
  const { source } = parse("$(a) $() (b) + c\n:$(a) + (b) d", "s.ans");
  assert.equal(source.contextPosition(source.text.indexOf("c")), "s.ans:1:14");
  assert.equal(source.position(source.text.indexOf("c")).column, 16);
  assert.equal(source.contextPosition(source.text.indexOf("d")), "s.ans:2:13");
});

Deno.test("where each kind of node stands", () => {
  const cases = {
    '(("a"))': 2,
    "a, b, c": 1,
    "ab + c": 3,
    "ab(c)": 2,
    "ab!c(d)": 2,
    "f(a) = b": 5,
    "(:$f() 1)": 1,
    "ab; c; d": 2,
  };
  for (const [text, at] of Object.entries(cases)) {
    assert.equal(parse(text).body.lines[0].code.at, at, text);
  }
});

Deno.test("an excerpt is the line, or a window on a long one", () => {
  const short = new Source("one\ntwo three\nfour").diagnostic(problem, 8, 17);
  assert.deepEqual(short.excerpt, { text: "two three", start: 4, end: 9 });

  const long = new Source(`${"😀".repeat(500)}.here${"😀".repeat(500)}`);
  const { text, start, end } = long.diagnostic(problem, 1001, 1005).excerpt!;
  assert.equal(text.slice(start, end), "here");
  assert.match(text, /^…😀{20,40}\.here😀{20,60}…$/u);
});
