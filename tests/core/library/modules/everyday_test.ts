import assert from "node:assert/strict";
import { State } from "../../../../mod.ts";
import { errorOf, fails, valueOf } from "../../../support/engine.ts";
import { moduleRules, playOn, sessionOf, story } from "./support.ts";

const BIG = ":big = *[]\nfor(:n, range(600), $big!insert(n))\n";

moduleRules([
  [
    "remove value takes out the first such item, and never goes by position",
    ":l = *[3, 1, 3, [2]]\n[l!remove value(3), l!remove value(2), l!remove value([2]), l]",
    "[true, false, true, *[1, 3]]",
  ],
  ["remove still goes by position", ":l = *[3, 1]\nl!remove(1)\nl", "*[1]"],
  ["a tuple has nothing removed", "[1]!remove value(1)", fails("no-matching-function", 1)],
  [
    "concat makes a new container like the first",
    ":l = *[1]\n[concat(l, [2]), concat(range(2), l), l]",
    "[*[1, 2], [1, 2, 1], *[1]]",
  ],
  ["concat keeps to the size limit", `${BIG}concat(big, big)`, fails("limit-value-size", 3), {
    limits: { valueSize: 1000 },
  }],
  [
    "count",
    '[count(range(4)), count([1, (), 1], 1), count([1, ()], ()), count([1, 5, 7], $(n) n > 2), count("aaa", "aa"), count("né", "")]',
    "[4, 2, 1, 2, 1, 2]",
  ],
  ["count may show lines", "count([1, 2], $(n) (| Is {n}? |!; true))", ["Is 1?", "Is 2?"]],
  ["pick needs an item", "pick[]", fails("bad-index", 1)],
  [
    "slice counts as substring does",
    '[slice(*[1, 2, 3], 2), slice(range(5), -3, -2), slice([1], 2, 9), slice("héron", 2, 3)]',
    '[*[2, 3], [3, 4], [], "ér"]',
  ],
  ["slice takes whole positions", "slice([1, 2], 1.5)", fails("bad-index", 1)],
  [
    "fold goes from the left",
    '[fold(["a", "b"], "", $(s, x) x + s), fold([], 7, $1)]',
    '["ba", 7]',
  ],
  ["an endless range is stopped", "count(range(1/0))", fails("limit-steps", 1), {
    limits: { steps: 5000 },
  }],
  [
    "format number loses no digit unless it is asked to",
    "map([1234.56789, 0.1 + 0.2, 2^53 - 1, -0.00001], format number)",
    '["1,234.56789", "0.3", "9,007,199,254,740,991", "-0.00001"]',
  ],
  [
    "format number rounds, and has no minus zero",
    "[format number(5, 2), format number(-0.001, 2), format number(-1999.5, 0)]",
    '["5.00", "0.00", "-2,000"]',
  ],
  [
    "numbers follow the language",
    "[format number(1234.5), in words(1200)]",
    '["1.234,5", "1.200"]',
    {
      locale: "de",
    },
  ],
  ["decimals are few and whole", "format number(1, 1.5)", fails("wrong-type", 1)],
  ["what has no words is in digits", "map([1.5, 10^12], in words)", '["1.5", "1,000,000,000,000"]'],
  [
    "French has a feminine",
    "map([1, 21, 11], $(n) in words(n, true))",
    '["une", "vingt et une", "onze"]',
    {
      locale: "fr-CA",
    },
  ],
]);

Deno.test("a failed `remove` or `+` names the function that was meant", () => {
  assert.match(errorOf('(*["a"])!remove("a")').hint, /remove value/);
  assert.match(errorOf("[1] + [2]").hint, /concat/);
});

Deno.test("pick follows the seed, a save and an undo, and reaches every item", () => {
  const code = "for(:n, range(20))\n\t*| {pick[1, 2, 3]}\n\t---";
  const { lines } = playOn(sessionOf(code, { seed: 5 }));
  assert.deepEqual(new Set(lines), new Set(["? 1", "? 2", "? 3"]));
  const [first, second] = [sessionOf(code, { seed: 5 }), sessionOf(code, { seed: 6 })];
  for (let n = 0; n < 4; n++) first.step().options[0].choose();
  second.restore(first.save());
  second.undo();
  assert.deepEqual(playOn(second).lines, lines.slice(3));
});

// deno-fmt-ignore
const WORDS = {
  en: {
    0: "zero", 13: "thirteen", 40: "forty", 99: "ninety-nine", 100: "one hundred", "-7": "minus seven",
    1005: "one thousand and five", 2100: "two thousand one hundred",
    3_000_412_090: "three billion four hundred and twelve thousand and ninety",
  },
  fr: {
    0: "zéro", 16: "seize", 17: "dix-sept", 20: "vingt", 21: "vingt et un", 61: "soixante et un",
    70: "soixante-dix", 71: "soixante et onze", 77: "soixante-dix-sept", 80: "quatre-vingts",
    81: "quatre-vingt-un", 91: "quatre-vingt-onze", 99: "quatre-vingt-dix-neuf", 100: "cent",
    101: "cent un", 200: "deux cents", 280: "deux cent quatre-vingts", 1000: "mille", 1001: "mille un",
    3000: "trois mille", 21_000: "vingt et un mille", 80_000: "quatre-vingt mille",
    200_000: "deux cent mille", 1e6: "un million", 200e6: "deux cents millions",
    2_080_000_001: "deux milliards quatre-vingts millions un", "-2": "moins deux",
  },
};

Deno.test("numbers in words", () => {
  for (const [locale, words] of Object.entries(WORDS)) {
    const code = story(`map([${Object.keys(words)}], in words)`);
    assert.deepEqual(JSON.parse(valueOf(code, { locale })), Object.values(words));
  }
});

function matcher(options?) {
  const state = new State(options);
  return (text, pattern) => {
    state.set("s", [text, pattern], { persistent: true });
    return state.eval('load("std:story").matches(persist("s")(1), persist("s")(2))');
  };
}

Deno.test("each sign of a pattern", () => {
  const matches = matcher();
  const cases = [
    ["", [""], ["a"]],
    ["a*", ["a", "a\nb"], ["ba", "A"]],
    ["?", ["😀", "e\u0301"], ["", "ab"]],
    ["@+ #+", ["Zoë 12", "Яна 1"], ["Zoë ", "R2 2"]],
    ["[^a-c][a-][]][^][[]", ["d-]^["], ["a-]^["]],
    ["(the |a |)key|door", ["key", "a key", "door"], ["the door"]],
    ["Mr. [*]", ["Mr. *"], ["Mrs *", "Mr. X"]],
  ];
  for (const [pattern, fitting, others] of cases) {
    for (const text of fitting) assert.equal(matches(text, pattern), true, `${pattern} ${text}`);
    for (const text of others) assert.equal(matches(text, pattern), false, `${pattern} ${text}`);
  }
});

Deno.test("every short pattern agrees with its regular expression, or both are refused", () => {
  const matches = matcher();
  const upTo = (length, signs) =>
    length === 0 ? [""] : ["", ...upTo(length - 1, signs).flatMap((s) => signs.map((c) => s + c))];
  const texts = upTo(3, ["a", "b"]);
  for (const pattern of upTo(4, [..."ab*(|)+"]).filter((one) => !one.includes("++"))) {
    let expected;
    try {
      const source = pattern.replaceAll("*", "(.*)");
      new RegExp(source);
      expected = new RegExp(`^(${source})$`);
    } catch {
      assert.throws(() => matches("", pattern), /This pattern has/, pattern);
      continue;
    }
    for (const text of texts) {
      assert.equal(matches(text, pattern), expected.test(text), `${pattern} ${text}`);
    }
  }
});

Deno.test("a bad pattern is an error that says why, whatever the string", () => {
  const reasons = {
    "a[bc": /`\[` without/,
    "a[": /`\[` without/,
    "[z-a]": /backwards/,
    "^a": /regular expression/,
    "a.*": /`\.\*`, but/,
    "\\d": /regular expression/,
  };
  for (const [pattern, reason] of Object.entries(reasons)) {
    assert.throws(() => matcher()("", pattern), reason);
  }
});

Deno.test("a pattern that would make others backtrack takes steps in proportion", () => {
  const matches = matcher({ limits: { steps: 50_000 } });
  assert.equal(matches("a".repeat(2000), "((a+)+|*)+b"), false);
  assert.equal(matches("a", `${"(".repeat(5000)}a${")".repeat(5000)}`), true);
  assert.throws(() => matches("a".repeat(2000), "*".repeat(2000)), /50000 steps/);
});
