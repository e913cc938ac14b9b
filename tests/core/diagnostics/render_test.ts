import assert from "node:assert/strict";
import type { Diagnostic } from "../../../core/diagnostics/diagnostic.ts";
import { renderDiagnostic, visible } from "../../../core/diagnostics/render.ts";
import { Source } from "../../../core/syntax/source.ts";

const problem = { code: "odd", message: "This is odd." };
const inLine = (text: string) =>
  new Source(text, "inn.ans", 12).diagnostic(problem, text.indexOf("X"));
const rows = (d: Diagnostic) => renderDiagnostic(d).split("\n");
const call = (line: number, name?: string) => ({
  file: "inn.ans",
  line,
  column: 1,
  function: name,
});

Deno.test("every part of a diagnostic is shown", () => {
  const stack = [call(12, "pay"), call(20, "inn"), call(30)];
  assert.deepEqual(rows({ ...inLine("X + 1"), notes: ["One.\nTwo."], hint: "mend it", stack }), [
    "error[odd]: This is odd.",
    "   ┌─ inn.ans:12:1",
    "12 │ X + 1",
    "   │ ^",
    "   One.",
    "   Two.",
    "   hint: mend it",
    "   in `pay`",
    "   called from inn.ans:20:1, in `inn`",
    "   called from inn.ans:30:1",
  ]);
});

Deno.test("a fault of a whole file has no line", () => {
  const d = {
    ...problem,
    severity: "warning",
    file: "a.ans",
    line: 0,
    column: 0,
    stack: [],
  } as const;
  assert.deepEqual(rows(d), ["warning[odd]: This is odd.", "  ┌─ a.ans"]);
  assert.deepEqual(rows({ ...d, file: "?" }), ["warning[odd]: This is odd."]);
});

Deno.test("the caret stands under its character", () => {
  const widths = {
    "\t": 4,
    "港": 2,
    "한": 2,
    "e\u0301": 1,
    "😀": 2,
    "👩🏽‍🚀": 2,
    "🇫🇷": 2,
    "❤️": 2,
    "1©": 2,
  };
  for (const [before, width] of Object.entries(widths)) {
    assert.equal(rows(inLine(`${before}X`))[3], `   │ ${" ".repeat(width)}^`, before);
  }
});

Deno.test("recursion is collapsed, and a long stack cut", () => {
  const stackOf = (lines: number[]) =>
    rows({ ...inLine("X"), stack: lines.map((n) => call(n)) }).slice(4);
  assert.deepEqual(stackOf([...Array(50_000).fill(3), 9]), [
    "   called from inn.ans:3:1",
    "   … that call many more times",
    "   called from inn.ans:9:1",
  ]);
  assert.equal(stackOf([1, 2, 1, 2, 1, 2])[2], "   … those 2 calls 2 more times");
  assert.equal(stackOf(Array.from({ length: 100 }, (_, i) => i + 20)).length, 9);
});

Deno.test("control characters never reach the terminal", () => {
  assert.equal(
    visible("a\x1b[2J\r\x7f\x9b\u202e\u2066\n\t😀é"),
    "a␛[2J␍␡<U+009B><U+202E><U+2066>\n\t😀é",
  );
  const bad = "\x1b]0;title\x07";
  const stack = [{ file: bad, line: 1, column: 1, function: bad }];
  const d = {
    ...inLine(`${bad}X`),
    code: bad,
    message: bad,
    file: bad,
    hint: bad,
    notes: [bad],
    stack,
  };
  assert(!renderDiagnostic(d).includes("\x1b") && !renderDiagnostic(d).includes("\x07"));
});

Deno.test("colour adds nothing but colour", () => {
  const d = { ...inLine("X"), hint: "mend it" };
  const [plain, ...styled] = renderDiagnostic(d, { color: true }).split("\x1b");
  assert(styled.length > 0);
  assert.equal(
    plain + styled.map((s) => s.replace(/^\[[\d;]+m/, "")).join(""),
    renderDiagnostic(d),
  );
});
