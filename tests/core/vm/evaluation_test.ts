import { fails, rules } from "../../support/engine.ts";

const say = ":$say(word, result=())\n\t| {word}\n\tresult\n";

rules([
  ["an empty source gives nil", "", "()"],
  ["a block gives its last line", "1\n2\n3", "3"],
  [
    "the callee comes first, then the arguments, then the assigned value",
    `${say}:$take(x, y) = z; ()\nsay("f", take)(y=say("y"), x=say("x")) = say("z")`,
    ["f", "y", "x", "z"],
  ],
  [
    "only a bare text line is written",
    ":held = | kept\nheld\nmood: 1 # | tagged\n(| bracketed)\n:quiet = $| silent\nquiet!",
    ["bracketed"],
  ],
  ["a % line is written if it is a text", ":held = | kept\n%held\n%4", ["kept"]],
  ["a text line with a block is written", "| Sum {_}\n\t2 + 2", ["Sum 4"]],
  ["a text in a string is formatted", '"{|x|}"', '"| {}\\"x\\" |"'],
  [
    "a text in a text keeps only its own tags",
    ":inner = (a: 1 # |in|)\nb: 2 # |<{inner}|",
    '| {"b":2}"<" {"a":1}"in" |',
  ],
  [
    "a quote runs in the scope that calls it",
    ':size = 1\n:$(a::is string) | b\n\t:size = 2\n\tb!\n["s" | size, false | size]',
    "[2, 1]",
  ],
  ["the right side of & defines in place", "true & (:made = 5)\nmade", "5"],
  ["a chain has its own scope", "(:tmp = 1; tmp)\ntmp", fails("undefined-name", 2)],
  ["a sum of thousands of terms", Array(5000).fill("1").join(" + "), "5000"],
  ["a long chain of calls", `:$up(n) n + 1\n0${"!up".repeat(3000)}`, "3000"],

  ["a second definition fails", ":oar = 1\n:oar = 2", fails("already-defined", 2)],
  ["assigning needs a variable", "oar = 1", fails("undefined-name", 1)],
  ["definition and assignment give nil", "[:oar = 1, oar = 2]", "[(), ()]"],
  ["an export collides with the library", ":@pi = 3", fails("already-defined")],
  ["a local may hide the library", ":pi = 3\npi", "3"],
  [
    "an export collides with a local around it",
    ":oar = 1\n_\n\t:@oar = 2",
    fails("already-defined", 3),
  ],
  ["a check is not run at the definition", ':n::is number = "x"\nn', '"x"'],
  [
    "a check is run at each assignment",
    ':n::is number = 1\nn = 2\nn = "x"',
    fails("check-failed", 3),
  ],
  ["a constant cannot be assigned", ":n::constant = 1\nn = 2", fails("constant-assigned", 2)],
  [
    "the value is evaluated before the check",
    `${say}:n::say("check", is number) = say("value", 1)`,
    ["value", "check"],
  ],
  [
    "an alias calls to read and to write",
    ":box = *[3]\n:&top => box(1)\ntop *= 5\n[top, box]",
    "[15, *[15]]",
  ],
  [
    "an alias runs its check before writing",
    ':n = 1\n:&view::is number = >n\nview = "x"',
    fails("check-failed", 3),
  ],
  [
    "a tuple is taken apart",
    "(:a, (:b, :c)) = (1, [2, 3])\n(a, c) = (c, a)\n[a, b, c]",
    "[3, 2, 1]",
  ],
  ["a tuple of another length is not", "(:a, :b) = [1]", fails("length-mismatch")],

  [
    "a name visible at creation is bound for good",
    ":tide = 1\n_\n\t:$read() tide\n\t:tide = 2\n\t[read!, tide]",
    "[1, 2]",
  ],
  ["bound variables are shared", ":tide = 1\n:$read() tide\ntide = 2\nread!", "2"],
  ["any other name is late", ":$read() tide\n:tide = 7\nread!", "7"],
  [
    "a late name is kept once found",
    ":read = ()\n:$outer\n\tread = $tide\n\t:$early() read!\n\tearly\n:early = outer!\n:tide = 1\n:first = early!\nouter.:tide = 2\n[first, early!]",
    "[1, 1]",
  ],
  [
    "the outer function binds for those inside it",
    ":tide = 1\n_\n\t:$maker\n\t\t:inner = $tide\n\t\t[tide, inner!]\n\t:tide = 2\n\tmaker!",
    "[1, 1]",
  ],
  [
    "an option's body is bound when it is written",
    ":tide = 1\n_\n\t*| go\n\t\t| {tide}\n\t:tide = 2",
    ["? go", "1"],
  ],
  [
    "a definition on the function overrides its binding",
    ":tide = 1\n:$read() tide\nread!\nread.:tide = 2\n[read!, tide]",
    "[2, 1]",
  ],
  [
    "a scope keeps what it remembers",
    ":tide = 1\n:$read\n\t:before = tide\n\tread.:tide = 2\n\t[before, tide, read.tide]\nread!",
    "[1, 1, 2]",
  ],
  [
    "so does one in which a function was created",
    ":tide = 1\n:$read\n\t:unused = $tide\n\tread.:tide = 2\n\ttide\nread!",
    "1",
  ],
  [
    "an option keeps the format that its own line used",
    '*| {1}\n\t| {2}\n:$format(n::is number) "n"',
    ["? 1", "2"],
  ],
  [
    "a name that the function does not mention is not bound",
    ":tide = 1\n_\n\t:$other() 0\n\t:tide = 2\n\tother.tide",
    "2",
  ],
  [
    "a block may hide its function's parameter",
    ':$f(n)\n\t:early = $n\n\t:own = defined("n", false)\n\t:n = n + 1\n\t[early!, n, own]\nf(1)',
    "[1, 2, false]",
  ],
  ["an export may not", ":$f(n)\n\t:@n = 2\nf(1)", fails("already-defined", 2)],
  ["format is late", ':$show() "{1}"\n:$format(n::is number) "one"\nshow!', '"one"'],
  [
    "format is kept once found",
    ':$show() "{1}"\nshow!\n:$format(n::is number) "one"\nshow!',
    '"1"',
  ],
  ["a format with a block uses the outer one", ':$format(n::is number)\n\t"<{n}>"\n"{4}"', '"<4>"'],
  [
    "a new overload's body sees the outer one",
    ':$abs(s::is string) abs(-len(s))\nabs("four")',
    "4",
  ],

  [
    "a function joins a visible one",
    ":$hail(a) 1\n:$hail(a, b) 2\n[hail(0), hail(0, 0), hail!type]",
    '[1, 2, "overload"]',
  ],
  [
    "whoever is bound sees an addition",
    ":$hail(a) 1\n:$use() hail(0, 0)\n:$hail(a, b) 2\nuse!",
    "2",
  ],
  ["a function hides a value that is none", ":hail = 1\n_\n\t:$hail() 2\n\thail!", "2"],
  ["assignment never merges", ":$hail(a) 1\nhail = $(a, b) 2\nhail!type", '"function"'],
  ["one signature twice fails", ":$hail(a) 1\n_\n\t:$hail(a) 2", fails("already-defined", 3)],
  ["that of a standard function too", ":$abs(x::is number) 1", fails("already-defined")],
  [
    "defaults and the assignment parameter tell signatures apart",
    ":$f(a=1) 1\n:$f(a=2) 2\n:$f(a, b) 3\n:$f(a) = b; 4\n[f(0, 0), f(0) = 0]",
    "[3, 4]",
  ],
  ["an overload has no scope", ":$f(a) 1\n:$f(a, b) 2\nf.x", fails("no-matching-function")],
]);

const hidden = (definition) => `:toll = 2\n_\n\t${definition}\n\t:toll = 9\n\tferry.toll`;
const lateMember = (exported) =>
  `${exported}\n:$early() hail(0, 0, 0)\n:$hail(a, b, c) 3\n| {hail(0, 0, 0)}\nearly!`;

rules([
  ["a parameter's name is bound when its function is made", hidden(":$ferry(toll) 0"), "2"],
  ["so is one with a default", hidden(":$ferry(toll=5) 0"), "2"],
  ["so is the assignment parameter's", hidden(":$ferry() = toll; 0"), "2"],
  ["so is an operator's", hidden(":$ferry() (:$toll * other; 0)"), "2"],
  ["so is a nested function's", hidden(":$ferry() $(toll) 0"), "2"],
  ["so is one in the attached block", hidden(":$ferry()\n\t\t$(toll) 0"), "2"],
  ["a name that the function does not hold is late", hidden(":$ferry(fare) 0"), "9"],
  [
    "a private member added to one exported member is not seen by earlier functions",
    lateMember(":@$hail(a) 1"),
    fails("no-matching-function", 2),
  ],
  [
    "nor is one added to two",
    lateMember(":@$hail(a) 1\n:@$hail(a, b) 2"),
    fails("no-matching-function", 3),
  ],
  [
    "a struct is walked in the order of insertion",
    'for(:key, {oar: 1, 7: 2, "2": 3, keel: 4})\n\t| {key}',
    ["oar", "7", "2", "keel"],
  ],
  [
    "so is a table, where a key keeps its place until it is removed",
    ':t = *{oar: 1, 7: 2, keel: 3}\nt(1) = 4\nt(7) = 5\nt("oar") = ()\nt("oar") = 6\n' +
    "for(:key, t)\n\t| {key}",
    ["7", "keel", "1", "oar"],
  ],
]);
