import { assertErrors, assertShapes } from "./shape.ts";

Deno.test("each level binds tighter than the one before", () => {
  assertShapes({
    "a; b # c = d & e < f + g * 2h":
      "chain(a; _#_(b, ⟨_=_(⟨c⟩, _&_(d, ⟨_<_(e, _+_(f, _*_(g, _*_(2, h))))⟩))⟩))",
    "a ^ b :: c!": "_^_(a, _::_(b, c()))",
    "-a ^ b": "_^_(-_(a), b)",
    "!a.b(c)!": '!_(_._(a, "b")(c)())',
    ">a | b = c": ">_(⟨_|_(a, ⟨b⟩)⟩ <- c)",
    "a * >b + c": "_*_(a, >_(⟨_+_(b, c)⟩))",
    "%a + %_": "_+_(%a, %_)",
  });
});

Deno.test("operators of one level group to the left", () => {
  assertShapes({
    "a ^ b ^ c": "_^_(_^_(a, b), c)",
    "a - b + c": "_+_(_-_(a, b), c)",
    "a | b & c": "_&_(_|_(a, ⟨b⟩), ⟨c⟩)",
    "a, b # c, d": "bare[_#_(bare[a, b], ⟨c⟩), d]",
    "a, b = c, d": "bare[a, _=_(⟨b⟩, c), d]",
    "a -> b -> c": "_->_(⟨_->_(⟨a⟩, ⟨b⟩)⟩, ⟨c⟩)",
  });
});

Deno.test("the longest operator is taken, whatever its level", () => {
  assertShapes({
    "2 * a != b": "_!=_(_*_(2, a), b)",
    "a = b -> c": "_->_(⟨_=_(⟨a⟩, b)⟩, ⟨c⟩)",
    "a ---b": "_-_(a, -_(-_(b)))",
    "a -_": "_-_(a, _)",
    ":&a => b": "_=_(⟨:&a⟩, >_(⟨b⟩))",
    "a #b": "_#_(a, ⟨b⟩)",
  });
});

Deno.test("a name beside `:` or `.` is a string", () => {
  assertShapes({
    "a b: c": '_:_("a b", c)',
    "(a): c": "_:_(a, c)",
    "2a: c": "_:_(_*_(2, a), c)",
    "a . b": '_._(a, "b")',
    "a._+_": '_._(a, "_+_")',
    "a.(b)": "_._(a, b)",
    "a./**/b": "_._(a, b)",
    "a.:b = 1": "_._(a, :b <- 1)",
  });
});

Deno.test("semicolons", () => {
  assertShapes({
    "a; b; c;": "chain(a; b; c; nil)",
    "(a; b); c": "chain(chain(a; b); c)",
    ";a": "a",
    "(a;)": "chain(a; nil)",
    "a; :b; #c; :$d() 1": "chain(a; :b; #c; _=_(⟨:d⟩, fn(){1}))",
    "a; # 1": "_#_(chain(a; nil), ⟨1⟩)",
    "a; / 2": "_/_(chain(a; nil), 2)",
  });
});

Deno.test("implicit multiplication takes one name", () => {
  assertShapes({
    "8/4n": "_/_(8, _*_(4, n))",
    "4n^3": "_^_(_*_(4, n), 3)",
    "4n!f": "f(_*_(4, n))",
    '"a" n': '_*_("a", n)',
  });
});

Deno.test("assignments", () => {
  assertShapes({
    "f(a) = b": "f(a <- b)",
    "_ = b": "_( <- b)",
    "a = b = c": "_=_(⟨a⟩, b <- c)",
    "a -= b": "_=_(⟨a⟩, _-_(a, b))",
    "a &= b": "_=_(⟨a⟩, _&_(a, b))",
    "a := b": "_=_(⟨a⟩, _:_(a, b))",
    "a .= b": "_=_(⟨a⟩, _._(a, b))",
    "a === b": "_=_(⟨a⟩, _==_(a, b))",
    "a >== b": "_=_(⟨a⟩, _>=_(a, b))",
    "f(a) *= b": "f(a <- _*_(f(a), b))",
  });
  assertErrors({ "f(a) = b = c": "repeated-assignment" });
});

Deno.test("calls", () => {
  assertShapes({
    "[f!, f(), f(()), f (a), 4(5)]": "[f(), f(), f(nil), f(a), 4(5)]",
    "f((a, b))": "f(a, b)",
    "f[a, b]{c}": "f([a, b])({c})",
    "f(k = 1, a, n += 2)": "f(k=1, a, n=_+_(n, 2))",
    "f(_=_(k, 1), :k = 1)": "f(_=_(k, 1), _=_(⟨:k⟩, 1))",
  });
  assertErrors({ "f(k = 1, k = 2)": "repeated-argument" });
});

Deno.test("`!` is infix before a name", () => {
  assertShapes({
    "a ! f!g": "g(f(a))",
    "a!f(k = 1)": "f(a, k=1)",
    "a!m.f(b)": '_._(m, "f")(a, b)',
    "a!m.f": '_._(a, m, "f")',
    "a!f(b)(c)": "f(b)(a, c)",
    "a!-_": "-_(a)",
    "f!-2": "_-_(f(), 2)",
    "f!(2)": "f()(2)",
    "f!\ng": "f() / g",
    "(a!\ng)": "g(a)",
  });
});

Deno.test("functions", () => {
  assertShapes({
    "$(a::t = 1, b,) a = b": "fn(a::t=1, b){_=_(⟨a⟩, b)}",
    "$ (a)": "fn(){a}",
    "$a, b": "bare[fn(){a}, b]",
    "$(a) = v::t; a, v": "fn(a, v::t assigned){bare[a, v]}",
    "$(/**/ a /**/ :: t(1) /**/ = 2) a": "fn(a::t(1)=2){a}",
  });
  assertErrors({ "$(1)": "bad-parameters", "$() = 1": "expected-name" });
});

Deno.test("definitions take the first signature that fits", () => {
  const defines = (name: string, value: string) => `_=_(⟨:${name}⟩, ${value})`;
  assertShapes({
    ":$-a::t; a": defines("-_", "fn(a::t){a}"),
    ":$ (a) >= (b::t) a": defines("_>=_", "fn(a, b::t){a}"),
    ":$(a)::(b) a": defines("_::_", "fn(a, b){a}"),
    ":$a!; a": defines("_!", "fn(a){a}"),
    ":&@$go far (a) = v; v": defines("&@go far", "fn(a, v assigned){v}"),
    ":$-_(a) a": defines("-_", "fn(a){a}"),
    ":$-_ (a)": defines("-_", "fn(){a}"),
    ":$wave | Bye": defines("_|_", "fn(wave, Bye){_}"),
    ":$wave | 2 hands": defines("wave", "fn(){<2 hands>}"),
    ":$f -(a::t + 1)": defines("f", "fn(){-_(_+_(_::_(a, t), 1))}"),
    ":$f | (a::)": defines("f", "fn(){<(a::)>}"),
  });
  assertErrors({
    ":$": "bad-definition",
    ":$(a) 1": "bad-definition",
    ":$a::t 1": "bad-definition",
  });
});
