import assert from "node:assert/strict";
import fc from "fast-check";
import { formatNumber, numberLiteral } from "../../../core/syntax/number.ts";
import { parse } from "../../../core/syntax/parse.ts";
import { parseAll } from "../../../core/syntax/tolerant.ts";
import { printBlockBody, printCode } from "../../../core/syntax/print.ts";
import { printUnambiguous } from "../../../core/syntax/unambiguous.ts";

function assertPrints(cases: Record<string, string>, unambiguous = false) {
  for (const [source, expected] of Object.entries(cases)) {
    assert.equal((unambiguous ? printUnambiguous : printBlockBody)(parse(source).body), expected);
  }
}

Deno.test("literals print in one spelling", () => {
  assertPrints({
    "[.50,( ),---,# a,:&@ b::(c+1)]": "[0.5, (), ---, #a, :&@b::(c + 1)]",
    '"\\\\ \\" \\{ } | \n\t{a}"': '"\\\\ \\" \\{ } | \\n\\t{a}"',
    '|say "\\a" \\| {b}': '| say \\"a\\" \\| {b} |',
    "a,{k:b}": '[a, {"k" : b}]',
    "a,b#c": "(a, b) # c",
    "a;b;": "(a; b; ())",
  });
});

Deno.test("parentheses are printed where the levels need them", () => {
  assertPrints({
    "((a-b))-(c-d)*3e": "a - b - (c - d) * (3 * e)",
    "-(!a)^%(b::c)": "-(!a) ^ %(b :: c)",
    "(a+b)!": "(a + b)!",
    "_!(a)": "a!",
    "a!g(k=(b=c)).d": '_._(a, g(k=(b = c)), "d")',
    "g(a)(b).c": '(g(a)(b)) . "c"',
    "a.b-=1": '_._(a, "b") = a . "b" - 1',
    "_+_(a, k=b)": "_+_(a, k=b)",
    ":$g(a::t=(b#c))=v;$a": ":g = ($(a::t=(b # c)) = v; ($() a))",
  });
});

Deno.test("a block prints as its lines", () => {
  assertPrints({ "a =\n  _\n     b // note\n  c\nd = _": "a =\n\t_\n\t\tb\n\tc\nd = _" });
});

Deno.test("the unambiguous form differs where the usual one would mislead", () => {
  assertPrints({ "t.(k)": "t . k", "(k): .00002": "k : 2e-05", "f(| a\\) |)": "f(| a) |)" });
  assertPrints({
    "t.(k)": "t . (k)",
    "(k): .00002": "(k) : 0.00002",
    "f(| a\\) |)": "f(| a\\) |)",
    "(a, b) #= c": "[a, b] = ((a, b) # c)",
    "a\n\t// later": "a\n\t//",
  }, true);
});

Deno.test("numbers are shown with 14 digits", () => {
  const cases: [number, string][] = [
    [-0, "-0"],
    [-120, "-120"],
    [0.1 + 0.2, "0.3"],
    [2 / 3, "0.66666666666667"],
    [0.0002, "0.0002"],
    [0.000025, "2.5e-05"],
    [99999999999999, "99999999999999"],
    [99999999999999.9, "1e+14"],
    [10000000000000.2, "10000000000000"],
    [1234567890123.25, "1234567890123.3"],
    [-3e120, "-3e+120"],
    [NaN, "nan"],
    [-Infinity, "-inf"],
  ];
  for (const [n, expected] of cases) assert.equal(formatNumber(n), expected);
});

Deno.test("a number's literal reads back as that number", () => {
  const readsBack = (n: number) => /^[\d.]+$/.test(numberLiteral(n)) && +numberLiteral(n) === n;
  fc.assert(fc.property(fc.double({ min: 0, noNaN: true }), readsBack), { seed: 1 });
});

const words = (list: string) => fc.constantFrom(...list.split(" "));

const { code } = fc.letrec<{ code: string }>((tie) => {
  const inner = fc.oneof(tie("code"), tie("code").map((text) => `(${text})`));
  const forms = [
    ...["[X]", "{X, X}", "X(X)", "X(X, k=X)", "X!", "X!f", "X!f(X)", "X[X]", "(X;)", ":s::X"],
    ...['"a\\"{X})"', "|\\) ] {X}\\}|", "$X", "$(p::X=X) X", "$(p) = v;X", ":$f(p) X"],
  ];
  return {
    code: fc.oneof(
      { maxDepth: 5 },
      words("a b 2 .00001 () --- _ _! -_ %_ _=_ _#_ _:_ :s #h || |x\\]\\t|"),
      fc.tuple(inner, words("; , # -> = += &= := & | : != < - * ^ :: ."), inner)
        .map((pieces) => pieces.join(" ")),
      fc.tuple(words("> - + ! * %"), inner).map((pieces) => pieces.join(" ")),
      fc.tuple(fc.constantFrom(...forms), inner, inner, inner)
        .map(([form, ...fillers]) => form.replace(/X/g, () => fillers.pop()!)),
    ),
  };
});

Deno.test("printing then parsing gives the same code", () => {
  const property = fc.property(code, code, (line, attached) => {
    const { program, diagnostics } = parseAll(`${line}\n\t${attached}`);
    fc.pre(diagnostics.length === 0);
    const again = parse(printUnambiguous(program.body));
    assert.equal(printCode(again.body), printCode(program.body));
  });
  fc.assert(property, { seed: 2, numRuns: 1500 });
});
