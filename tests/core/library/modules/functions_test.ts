import { fails } from "../../../support/engine.ts";
import { moduleRules } from "./support.ts";

const COINS = 'map([0, 1, 2], $(n) plural(n, "coin", "coins"))';

moduleRules([
  ["plural in English", COINS, '["coins", "coin", "coins"]'],
  ["plural in French", COINS, '["coin", "coin", "coins"]', { locale: "fr" }],
  ["plural in a language that no runtime knows", COINS, '["coins", "coin", "coins"]', {
    locale: "qqq",
  }],
  ["a locale must be a language tag", COINS, fails("host-error"), { locale: "not a tag" }],
  [
    "plural takes exact numbers, then categories, then other",
    'map([0, 1, 3, 5], $(n) plural(n, {0: "none", one: "1", few: "f", other: "o"}))',
    '["none", "1", "f", "o"]',
    { locale: "pl" },
  ],
  [
    "ordinal",
    'join(map([1, 2, 3, 11, 22], $(n) ordinal(n, {one: "st", two: "nd", few: "rd", other: "th"})), " ")',
    '"st nd rd th nd"',
  ],
  [
    "select",
    '[select("b", {a: 1, b: $2}), select("z", {other: 3}), select(false, {false: 4})]',
    "[2, 3, 4]",
  ],
  ["select without a form", 'select("z", {a: 1})', fails("missing-key", 1)],
  [
    "min, max, clamp and sum",
    "[min(2, 1), max[1, 9, 3], clamp(12, 0, 10), clamp(-1, 0, 10), sum(range(4)), sum[]]",
    "[1, 9, 10, 0, 10, 0]",
  ],
  ["min of nothing", "min[]", fails("bad-index", 1)],
  ["clamp with its bounds swapped", "clamp(1, 5, 0)", fails("bad-index", 1)],
  ["sum of words", 'sum["1"]', fails("wrong-type", 1)],
  [
    "join",
    '[join([1, "b", 3], ", ", " and "), join(["a"], ", ", " and "), join[]]',
    '["1, b and 3", "a", ""]',
  ],
  ["join keeps tags", 'join([("x" # |a|), "b"], "-")', '| {1:"x"}"a" {}"-" {}"b" |'],
  ["split", '[split("a,,b", ","), split("é😀", "")]', '[["a", "", "b"], ["é", "😀"]]'],
  [
    "trim, upper and lower",
    '[trim(" a b\\n"), upper("été ß"), lower("ÉTÉ")]',
    '["a b", "ÉTÉ SS", "été"]',
  ],
  ["upper follows the language", 'upper("i")', '"İ"', { locale: "tr" }],
  ["trim and upper on a text", "| <{upper(trim(|  a {1}  |))}>", ["<A 1>"]],
  [
    "contains",
    '[contains("harbour", "arb"), contains(*[1], 2), contains({a: 1}, "a"), contains(range(3), 3)]',
    "[true, false, true, true]",
  ],
  [
    "replace takes its words literally",
    '[replace("a.b.", ".", "$&"), replace("ab", "", "x")]',
    '["a$&b$&", "ab"]',
  ],
  [
    "substring",
    '[substring("a😀cd", 2, 3), substring("abcd", -2), substring("ab", 0, 9), substring("ab", 2, 1), substring("ab", 1, -5)]',
    '["😀c", "cd", "ab", "", ""]',
  ],
  [
    "to number",
    'map([" 12 ", "-.5", "1e3", "", "0x10", "12 cats"], to number)',
    "[12, -0.5, 1000, (), (), ()]",
  ],
  [
    "a list gives a list, and is left as it was",
    ":l = *[3, 1, 2]\n[sort(l), filter(l, $(n) n > 1), l]",
    "[*[1, 2, 3], *[3, 2], *[3, 1, 2]]",
  ],
  ["sort is alphabetical", 'sort["zèbre", "Été", "eau"]', '["eau", "Été", "zèbre"]'],
  ["sort by a key keeps ties in order", 'sort(["bb", "c", "aa"], len)', '["c", "bb", "aa"]'],
  ["sort of mixed kinds", 'sort[1, "a"]', fails("wrong-type", 1)],
  ["keys", "keys{b: 1, a: 2}", '["b", "a"]'],
  ["a function that map calls may send events", "map([1], $(n) (*| Pick {n}|; ---))", ["? Pick 1"]],
  ["an endless range meets a limit", "sum(range(1, 0, 0))", fails("limit-steps"), {
    limits: { steps: 5000 },
  }],
  [
    "replace meets the size limit",
    'replace("aaaaaaaaaa", "a", "bbbbbbbbbbbbbbbbbbbb")',
    fails("limit-value-size"),
    { limits: { valueSize: 100 } },
  ],
]);
