/** Random stories, to compare what the checker says with what the VM does. */

function dice(seed: number) {
  const below = (n: number) => (seed = (seed * 48271 + 11) % 2147483647) % n;
  return { below, pick: <T>(items: readonly T[]) => items[below(items.length)] };
}

const LITERALS = ["1", "2", '"a"', '"k"', "()", "true", "false", "[1]", '[1, "a"]', "{k: 1}"]
  .concat([
    '{k: "a", a: 2}',
    "*{k: 1}",
    "*{}",
    "*[1]",
    "$1",
    '$"a"',
    "rand(2)",
    "[1]!find(rand(2))",
  ]);

/** It mixes types freely. */
export function mixedStory(seed: number): string {
  const { below, pick } = dice(seed);
  const lines: string[] = [];
  let made = 0;

  function block(depth: number, outer: string[], callable: string[]) {
    const [names, functions] = [[...outer], [...callable]];
    const name = () => pick(names);
    const value = () => below(3) ? `(${pick(below(2) ? LITERALS : LITERALS.slice(0, 3))})` : name();
    const test = (): string =>
      pick([
        () => name(),
        () => `!${name()}`,
        () => `${name()}!is ${pick(["number", "string", "nil", "struct", "table"])}`,
        () => `${name()} == ${value()}`,
        () => `type(${name()}) != "number"`,
        () => `(${test()}) ${pick(["&", "|"])} (${test()})`,
        () => "rand(2) == 1",
      ])();
    const risky = () =>
      pick([`${name()} + 1`, `${name()} + "s"`, `${name()}("k")`, `${name()}(2)`, `${name()}!`]);
    const call = () => functions.length ? `${pick(functions)}(${value()})` : value();
    const add = (line: string) => lines.push("\t".repeat(depth) + line);
    const open = (line: string, ...more: string[]) => {
      add(line);
      block(depth + 1, [...names, ...more], functions);
    };
    const simple = [
      () => add(`${name()} = ${value()}`),
      () => add(`${name()} = ${value()}`),
      () => add(`${name()} = ${call()}`),
      () => add(risky()),
      () => add(call()),
      () => add(pick(["---", "| Text", `${name()}("${pick(["k", "a"])}") = ${value()}`])),
      () => add(`if(${test()}, ${pick(["return", "break", "continue"])})`),
      () => add(`(${test()}) & (${name()} = ${value()})`),
      () => add(`(${test()}) & return(${value()})`),
      () => {
        add(`:v${++made} = ${pick([value, call])()}`);
        names.push(`v${made}`);
      },
      () => {
        add(
          `:&v${++made} => ${pick([name(), `"${pick(["p", "q"])}"!persist(${pick(LITERALS)})`])}`,
        );
        names.push(`v${made}`);
      },
    ];
    const nested = [
      () => {
        open(`if(${test()})`);
        if (below(4) === 0) pick(simple)();
        if (below(3) === 0) open(`else if(${test()})`);
        if (below(2) === 0) open("else!");
      },
      () => open(`for(:i${++made}, [${value()}, ${value()}])`, `i${made}`),
      () => open(`while($(rand(3) > 1) & (${test()}))`.replace("$(", "$ (")),
      () => open("*| Option"),
      () => open("1 #"),
      () => {
        const id = ++made;
        open(`:$f${id}(p${id})`, `p${id}`);
        functions.push(`f${id}`);
        add(`${name()} = ${value()}`);
        add(`f${id}(${value()})`);
      },
      () => open(`${name()} = $`),
    ];
    for (let count = 1 + below(depth === 0 ? 8 : 3); count > 0; count--) {
      pick(depth < 3 && below(5) < 2 ? nested : simple)();
      for (let probes = below(4); probes > 0; probes--) add(risky());
    }
    if (depth === 0 || below(2)) add(below(2) ? risky() : value());
  }

  lines.push(`:a = ${pick(LITERALS)}`, `:b = ${pick(LITERALS)}`);
  block(0, ["a", "b"], []);
  return lines.join("\n");
}

/** Lines from `simple`, and blocks under lines from `heads`, down to the second level. */
function nest(
  { below, pick }: ReturnType<typeof dice>,
  simple: () => string,
  heads: () => string[],
  depth = 0,
): string[] {
  return Array.from({ length: 1 + below(depth === 0 ? 12 : 4) }).flatMap(() => {
    if (depth === 2 || below(3) > 0) return [simple()];
    return heads().flatMap((head) => [
      head,
      ...nest({ below, pick }, simple, heads, depth + 1).map((line) => `\t${line}`),
    ]);
  });
}

/** Its functions share two names, and are defined before, between and after their calls. */
export function overloadStory(seed: number): string {
  const { below, pick } = dice(seed);
  const name = () => pick(["f", "g"]);
  const value = () => pick(["1", '"a"', "v"]);
  const args = () => Array.from({ length: below(3) }, value).join(", ");
  const header = () =>
    `:$${name()}(${
      pick(["", "", "x", "x", "y", "x::is number", "x::is string", "y::is string", "x, y=1"])
    })`;
  const call = () =>
    pick([
      `${name()}(${args()})`,
      `${name()}(${args()})`,
      `call(${name()}, [${args()}])`,
      `[${name()}](1)(${args()})`,
      `${name()}.count`,
      `${name()}!from`,
      "run!",
      "v",
    ]);
  const simple = () =>
    pick([
      `${header()} ${value()}`,
      `${header()} ${value()}`,
      `${pick(["1", '"a"'])} + ${call()}`,
      `${pick(["1", '"a"'])} + ${call()}`,
      call(),
      `v = ${call()}`,
      `${name()}.:count = 0`,
      pick(["---", "---", `rand(2) == 1 & (${header()} 1)`, `1 # ${header()} 1`]),
    ]);
  const heads = () => [pick([header(), header(), ":$run()", "*| Option", "if(rand(2) == 1)"])];
  return [
    ":v = 1",
    ...nest({ below, pick }, simple, heads),
    ...nest({ below, pick }, simple, heads),
  ]
    .join("\n");
}

/** It fills, copies and reads containers, under several names and through functions. */
export function containerStory(seed: number): string {
  const { below, pick } = dice(seed);
  const item = () => pick(["1", "1", '"a"', '"a"', "x", "{k: 1}", "*[1]"]);
  const fresh = () =>
    pick([`*[${item()}]`, `*[${item()}, ${item()}]`, "*[]", `*{k: ${item()}}`, `[${item()}]`]);
  const box = (): string =>
    below(4) > 0 ? pick(["a", "b", "c"]) : pick([
      () => `${box()}!to tuple`,
      () => `${box()}!to struct`,
      () => `(*(${box()}))`,
      () => `${box()}!${pick(["sort", "keys", "freeze", "filter(is true)", "map(format)"])}`,
      () => `${box()}!with(${pick(["1", '"k"', '["k", "k"]', "[1, 1]"])}, ${item()})`,
      () => `${box()}(1)`,
      () => `(${box()}::${pick(["list of(is number)", "record{k: is number}", "tuple[1]"])})`,
    ])();
  const key = () => pick(["1", "1", "-1", '"k"', '"j"', "x"]);
  const simple = () =>
    pick([
      `${box()}!insert(${item()})`,
      `${box()}(${key()}) = ${item()}`,
      `${box()}(${key()}) + ${pick(["1", '"s"'])}`,
      `${box()}(${key()}) + ${pick(["1", '"s"'])}`,
      `x + ${pick(["1", '"s"'])}`,
      pick([`sum(${box()})`, `${box()}!remove(1)`, "---", "run!", `x = ${box()}(${key()})`]),
      pick([`c = ${box()}`, `c = ${fresh()}`, `call(insert, [${box()}, ${item()}])`]),
      pick([
        `match(${box()}, {[1]: 1, {k: is string}: "s"}, 2) + ${item()}`,
        `match(x, {1: 1, (is string): $(s) s + "s"})`,
        `attempt($${box()}(${key()}) + 1)("value") + 1`,
      ]),
    ]);
  const heads = () => [
    pick([`for(:x, ${box()})`, "*| Option", ":$run()", `$(b) _; 0`, "if(rand(2) == 1)"])
      .replace("$(b) _; 0", `($(b${pick(["", "::list of(is number)"])}) _)(${box()})`),
  ];
  const start = ['load("std:all")', ":x = 1", ...["a", "b", "c"].map((v) => `:${v} = ${fresh()}`)];
  return [
    ...start,
    ...nest({ below, pick }, simple, heads),
    ...nest({ below, pick }, simple, heads),
  ]
    .join("\n");
}

/** Its variables are defined before, between and after the functions and options that read them. */
export function lateStory(seed: number): string {
  const { below, pick } = dice(seed);
  const name = () => pick(["x", "y"]);
  const fn = () => pick(["f", "g", "h"]);
  const value = () => pick(["1", '"a"']);
  const simple = () =>
    pick([
      `:${name()} = ${value()}`,
      `:${pick(["", "@"])}${name()} = ${value()}`,
      `${name()} + ${value()}`,
      `${fn()}!`,
      `${fn()}!`,
      `:$${fn()}() ${name()} + ${value()}`,
      `:$${fn()}() ${name()}`,
      pick([`kept = ${fn()}`, "kept!", `${fn()}.:${name()} = 1`, `${name()} = ${value()}`]),
      pick(["---", "---", "#mark", `${fn()}!from(#mark)`, `defined("${name()}") & ${fn()}!`]),
    ]);
  const heads = () => [
    pick([`:$${fn()}()`, `:$${fn()}()`, "*| Option", "if(rand(2) == 1)", "for(:i, range(2))"]),
  ];
  const part = () => nest({ below, pick }, simple, heads);
  return [":kept = $1", ...part(), ...part()].join("\n");
}

/** It passes unions, records and tuples through checks, patterns and the functions on items. */
export function dataStory(seed: number): string {
  const { below, pick } = dice(seed);
  const plain = () => pick(["1", '"a"', "true", "false", "U.none", "U.some(1)", "V.more"]);
  const part = () => below(3) ? plain() : pick(["a", "b"]);
  const value = (): string =>
    pick([
      part,
      () => pick(["a", "b"]),
      () => pick(["a", "b"]),
      () => `${pick(["", "*"])}[${part()}, ${part()}]`,
      () => `${pick(["", "*"])}{k: ${part()}}`,
      () => `if(rand(2) == 1, $${part()}, $${part()})`,
    ])();
  const check = (): string =>
    below(2) ? pick(["is number", "is string", "is boolean", "U", "V", "anything"]) : pick([
      () => `one of[${pattern()}, ${pattern()}]`,
      () => `tuple[${pattern()}, ${pattern()}]`,
      () => `record{k: ${check()}}`,
      () => `${pick(["optional", "list of"])}(${check()})`,
    ])();
  const pattern = (): string =>
    pick([plain, check, check, () => `[${plain()}, anything]`, () => `{k: ${plain()}}`])();
  const arm = () => pick(["1", '"a"', "$(p) p", "$(p) p + 1", "$(p, q) q", "$1"]);
  const key = () => below(3) ? `(${pattern()})` : pick(["some", "none", "more", "a"]);
  const result = (): string =>
    pick([
      value,
      () => `match(${value()}, {${key()}: ${arm()}, ${key()}: ${arm()}}${pick(["", ", 1"])})`,
      () => `((${value()})::${check()})`,
      () => `(${value()})(${pick(["1", '"k"', '"value"', '"case"'])})`,
      () => `${pick(["freeze", "sum", "max", "pick", "keys", "sort", "f", "f"])}(${value()})`,
      () => `${pick(["map", "filter", "count"])}(${value()}, ${pick([check(), "f", "$(p) p"])})`,
      () => `fold(${value()}, ${plain()}, $(p, q) ${pick(["p + q", "q", "[p]"])})`,
      () => `with(${value()}, ${pick(['"k"', "1", '["k", "k"]'])}, ${part()})`,
      () => `attempt($${value()} + 1)`,
    ])();
  const simple = () =>
    pick([
      () => result(),
      () => `${result()} + ${pick(["1", '"s"'])}`,
      () => `${pick(["a", "b"])} = ${result()}`,
      () => `${pick(["a", "b"])} = ${value()}`,
      () => `:$f(p::${check()}) ${pick(["p", "1", '"a"'])}`,
      () => pick(["---", `(${value()})!unpack[:k]`, `k + 1`, `a(${pick(["1", '"k"'])}) = b`]),
    ])();
  const heads = () =>
    pick([
      [`if((${check()})(${pick(["a", "b"])}))`, "else!"],
      [`if(a == ${plain()})`, "else!"],
      [`for(:a, ${value()})`],
      [`:$f(a::${check()})`],
      ["*| Option"],
    ]);
  return [
    'load("std:all")',
    ":U = variants{some: is number, none: is nil}",
    ':V = U!with cases["more"]',
    `:a = ${plain()}`,
    `:b = [${plain()}, ${plain()}]`,
    ...nest({ below, pick }, simple, heads),
    ...nest({ below, pick }, simple, heads),
  ].join("\n");
}

/** Its variables only ever hold numbers, so no line of it can fail, even one that never runs. */
export function numberStory(seed: number): string {
  const { below, pick } = dice(seed);
  const name = () => pick(["a", "b"]);
  const number = () => pick(["1", name(), `${name()} ${pick(["+", "*"])} ${name()}`, "same(1)"]);
  const simple = () =>
    pick([
      `${name()} ${pick(["=", "+="])} ${number()}`,
      `| {${name()} + 1}`,
      `defined("${name()}")`,
      pick(["---", 'load("m.ans")', `same(${number()}) - 1`]),
    ]);
  const test = () =>
    pick([number(), `${number()} > 1`, `${name()} == 1`, `!(${number()})`, `${name()}!is number`]);
  const heads = () =>
    pick([[`if(${test()})`, "else!"], [`if(${test()})`], ["*| Option"], ["for(:i, range(2))"]]);
  return [":a = 1", ":b = 2", ":$same(x) x", ...nest({ below, pick }, simple, heads)].join("\n");
}
