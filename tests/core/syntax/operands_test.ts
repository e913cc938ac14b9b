import { assertErrors, assertShapes } from "./shape.ts";

Deno.test("numbers have no sign, exponent or base", () => {
  assertShapes({
    "[007, .25, 4.50]": "[7, 0.25, 4.5]",
    "5e3": "_*_(5, e3)",
    "5.e": '_._(5, "e")',
    "1.2.3": "_._(1.2, 3)",
    "-8": "-_(8)",
  });
});

Deno.test("names", () => {
  assertShapes({
    "  cell  42 \t": "cell  42",
    "[d'or, 灯😀]": "[d'or, 灯😀]",
    "[_->_, _::_, _!=_, _!, >_, %_]": "[_->_, _::_, _!=_, _!, >_, %_]",
    "- _": "-_(_)",
    "_ !go": "go(_)",
    "_!go": "_*_(_!, go)",
  });
  assertErrors({
    "'a": "unexpected-character",
    "a_b": "unexpected-character",
    "4 5": "expected-operator",
  });
});

Deno.test("symbols and anchors", () => {
  assertShapes({
    "[:a, :& b, :@c, :&@ d e, :_+_]": "[:a, :&b, :@c, :&@d e, :_+_]",
    ":a :: is(1) + 2": "_+_(:a::is(1), 2)",
    "[#a, # b c]": "[#a, #b c]",
  });
  assertErrors({ ":@&a": "expected-name", ": 4": "expected-name", "#": "expected-name" });
});

Deno.test("nil, tuples and structs", () => {
  assertShapes({
    "[(), [], {}, ((a))]": "[nil, [], {}, a]",
    "[(a, b)]": "[a, b]",
    "[[a, b]]": "[[a, b]]",
    "{(a, b), c}": "{bare[a, b], c}",
  });
  assertErrors({
    "{a,}": "trailing-comma",
    "[a)": "unmatched-bracket",
    "a]": "unmatched-bracket",
    "[a": "unclosed-bracket",
  });
});

Deno.test("strings", () => {
  assertShapes({
    '""': '""',
    '"a\\tb\\n\\"\\{\\q\\😀"': '"a\tb\n"{q😀"',
    '"a\n\tb"': '"a\n\tb"',
    '"a{b}{"{c}"}"': '"a{b}{"{c}"}"',
    '(")")': '")"',
  });
  assertErrors({
    '"a': "unclosed-string",
    '"a\\': "unclosed-string",
    '"{ }"': "empty-interpolation",
  });
});

Deno.test("a text is cut into parts, empty ones included", () => {
  assertShapes({
    "|{k}": "<|{k}|>",
    "|{k}|": "<|{k}>",
    "|{k} |": "<|{k}|>",
    "| x\\{y": "<x|{|y>",
    "| x\\t": "<x|\t|>",
    "| x\\ |": "<x|>",
    "| x\\😀y": "<x|😀|y>",
    "[||, | |]": "[<none>, <none>]",
    "|": "<>",
    "|  x  |": "< x >",
    "|\tx  ": "<x >",
    "| x\\\n\ty": "<x|\n|\ty>",
    "| x\\": "<x|\n|>",
  });
});

Deno.test("a text ends at a bar, the line's end or the closer", () => {
  assertShapes({
    '| "a", [b) // c': '<"a", [b) // c>',
    "[| a [b), c]": "[<a [b), c>]",
    "(| a\n)": "<a>",
    "| a {| b} c": "<a |{<b>}| c>",
    "| a |!": "<a>()",
  });
});
