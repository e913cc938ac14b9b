import { fails, rules } from "../../support/engine.ts";

const mix = ':$mix(a, b="B", c="C") a + b + c\n';

rules([
  [
    "defaults fill in",
    `${mix}[mix("1"), mix("1", c="3"), mix(b="2", a="1")]`,
    '["1BC", "1B3", "12C"]',
  ],
  ["named arguments count for position", `${mix}mix(a="1", "2")`, '"12C"'],
  [
    "so a positional one may find its place taken",
    `${mix}mix(b="2", "1")`,
    fails("no-matching-function"),
  ],
  ["every argument must be taken", `${mix}mix("1", d="4")`, fails("no-matching-function")],
  ["too many arguments", `${mix}mix("1", "2", "3", "4")`, fails("no-matching-function")],
  ["nil is an argument", ":$f(a=1) a\nf(())", "()"],
  [
    "an assignment parameter needs an assignment",
    ":$f(a) = v; v\nf(1, 2)",
    fails("no-matching-function"),
  ],
  [
    "an assignment needs an assignment parameter",
    ":$f(a, b) b\nf(1) = 2",
    fails("no-matching-function"),
  ],
  [
    "a default may stand before the assignment parameter",
    ":$f(a, b=2) = v; [a, b, v]\nf(1) = 3",
    "[1, 2, 3]",
  ],
  [
    "a default is evaluated anew and sees earlier parameters",
    ":$f(a, l=*[a]) l\n[f(1) == f(1), f(5)]",
    "[false, *[5]]",
  ],
  ["a default does not see later ones", ":b = 9\n:$f(a=b, b=0) a\nf(b=1)", "9"],
  ["a default is not checked", ':$f(a::is number="x") a\nf!', '"x"'],
  [
    "checks are evaluated once",
    ":made = 0\n:$f(a::(made += 1; is number)) a\nf(1); f(2)\nmade",
    "1",
  ],
  [
    "more checks win",
    ':$f(a::is number, b) 1\n:$f(a::is number, b::is number) 2\n[f(0, "x"), f(0, 0)]',
    "[1, 2]",
  ],
  [
    "a number from a check is its priority",
    ":$f(a::($(x) 3), b) 1\n:$f(a::is number, b::is number) 2\nf(0, 0)",
    "1",
  ],
  ["a negative priority can win", ":$f(a::($(x) -5)) 1\n:$f(a::is string) 2\nf(0)", "1"],
  ["the deeper function wins a tie", ":$f(a) 1\n_\n\t:$f(b) 2\n\tf(0)", "2"],
  ["a line with a block is deeper", ":$f(a)\n\t1\n:$f(b) 2\nf(0)", "1"],
  ["a script's function beats a standard one", ":$abs(n::is number) 0\nabs(-3)", "0"],
  ["a tie for first place fails", ":$f(a) 1\n:$f(b) 2\nf(0)", fails("ambiguous-call", 3)],
  ["a tie for second place does not", ":$f(c::is number) 3\n:$f(a) 1\n:$f(b) 2\nf(0)", "3"],
  [
    "any other value is called through _!",
    ":$_!(n::is number, by=2) n * by\n[4!, 4(by=3)]",
    "[8, 12]",
  ],
  ["so is a text line", ":seen = 0\n:$_!(t::is text) seen += 1\n| a\n| b\nseen", "2"],
  ["without one, it cannot be called", "4(1)", fails("not-callable")],
  ["nor if _! is no function", ":_! = 1\n4!", fails("not-callable")],

  ["each _ runs the block again", ":n = 0\n[_, _]\n\tn += 1\n\tn", "[1, 2]"],
  ["an unused block never runs", "1\n\terror!", "1"],
  ["inside the block, _ is undefined", "_\n\t1 +", fails("missing-block", 2)],
  ["a chain sees the block of its line", "(1; _)\n\t2", "2"],
  [
    "a default takes the calling line's block",
    ":$thrice(body=attached block!) [body!, body!, body!]\nthrice!\n\t7",
    "[7, 7, 7]",
  ],
  [
    "attached block unwraps unless asked",
    ":$f() [attached block(1)!, attached block(1, true)!]\nf!\n\treturn(1)",
    "[1, return(1)]",
  ],
  ["attached block has a default", ":$f() attached block(default=0)\nf!", "0"],
  [
    "in an if block, level 1 is the if line",
    "if(true)\n\tattached block(1)",
    "$() attached block(1)",
  ],
  ["so it is for a plain condition", "if(1 < 2)\n\t_\n\t\tattached block(1)!type", '"function"'],
  [
    "whatever a condition calls sees the block of its line",
    ':&$peek() attached block(1)!\n:$(a::is string) < b; attached block(1)!\n:s = "s"\nif(peek)\n\t| a\nif(s < 1)\n\t| b',
    ["a", "b"],
  ],
  ["a level needs a caller", "attached block(1)", fails("missing-caller")],

  ["a return value can be stored", ":r = return(3)\n[r]", "[return(3)]"],
  [
    "it travels out through conditions, tags and loops",
    ":$f\n\tfor(:i, [1, 2])\n\t\tk: 1 #\n\t\t\ti == 2 & return(i)\n\t0\nf!",
    "2",
  ],
  ["it ends a script", "return(4)\nerror!", "4"],
  ["a function unwraps any kind", "[($break(1))!, ($continue(2))!]", "[1, 2]"],
  ["so $break! breaks nothing", ":n = 0\nfor(:i, range(3))\n\tif(true, $break!)\n\tn += 1\nn", "3"],

  [
    "one branch of a chain runs",
    "if(1 > 2)\n\t| a\nelse if(true)\n\t| b\nelse if(true)\n\t| c\nelse!\n\t| d",
    ["b"],
  ],
  ["lines may stand between if and else", "if(false)\n\t| a\n| b\nelse!\n\t| c", ["b", "c"]],
  ["the status is not inherited", "if(true)\n\telse!\n\t\t| inner", ["inner"]],
  ["an if in an interpolation sets it", "if(false)\n\t| a\n| {if(true, $1)}\nelse!\n\t| c", ["1"]],
  [
    "the condition of else if is always evaluated",
    "if(true)\n\t1\nelse if(error!)\n\t2",
    fails("story-error", 3),
  ],
  ["a missing body fails even if unused", "if(false)", fails("missing-block")],
  ["if with two sides", "[if(0, $1, $2), if((), $1, $2), else($3)]", "[1, 2, 3]"],
  ["else follows a while that never ran", "while($false)\n\t| a\nelse!\n\t| b", ["b"]],
  [
    "a loop gives its last turn's value",
    ":n = 0\nwhile($n < 3)\n\tn += 1\n\tcontinue(n * 10)",
    "30",
  ],
  ["break gives its content", "for(:i, range(9))\n\ti == 4 & break(i)", "4"],
  [
    "a while condition must be callable",
    ":n = 0\nwhile(n < 3)\n\tn += 1",
    fails("not-callable", 2),
  ],
  [
    "each turn of for has its own variable",
    ":all = *[]\nfor(:i, range(2))\n\tall!insert($i)\n[all(1)!, all(2)!]",
    "[1, 2]",
  ],
  [
    "it hides an outer one from a ready-made body",
    ":i = 0\n:body = $i\n[for(:i, [5], body), body!]",
    "[5, 0]",
  ],
  ["nil ends a for", ":n = 0\nfor(:i, [1, (), 3])\n\tn += i\nn", "1"],
  [
    "for uses an exported iter, and fetches once more after a break",
    ':calls = 0\n:@$iter(s::is string) $() (calls += 1; calls)\nfor(:i, "x", break)\ncalls',
    "2",
  ],
  [
    "but not a local one",
    ':$iter(s::is string) $()\nfor(:i, "x", break)',
    fails("no-matching-function"),
  ],
]);

const hotLoop = (change, use) =>
  `:all = *[]\nfor(:i, range(2000))\n\ti == 1999 & (${change})\n\tall!insert(${use})\n[all(1998), all(2000)]`;

rules([
  [
    "overloading + in a hot loop takes effect",
    hotLoop(':@$_+_(x::is number, y::is number) "plus"', "i + 1"),
    '[1999, "plus"]',
  ],
  [
    "overloading format in a hot loop takes effect",
    hotLoop(':@$format(n::is number) "many"', '"{i}"'),
    '["1998", "many"]',
  ],
  [
    "assigning to - in a hot loop takes effect",
    hotLoop('_-_ = $(a, b) "minus"', "i - 1"),
    '[1997, "minus"]',
  ],
  [
    "overloading if in a hot loop takes effect",
    ':runs = 0\nfor(:i, range(2000))\n\ti == 1501 & (:@$if(c::is boolean) "mine")\n\tif(true)\n\t\truns += 1\nruns',
    "1500",
  ],
  [
    "overloading = takes effect",
    ':$_=_(q::is quoted("identifier"), v::is string) "kept out"\n:n = 1\n[n = "x", n]',
    '["kept out", 1]',
  ],
  ["hiding # takes effect", ":$_#_(t::is number, e) e! + t\n1 # 2", "3"],
]);
