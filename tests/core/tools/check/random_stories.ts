/** Random stories that mix types freely, to compare what the checker says with what the VM does. */
import { check, State } from "../../../../mod.ts";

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

export function randomStory(seed: number): string {
  const below = (n: number) => (seed = (seed * 48271 + 11) % 2147483647) % n;
  const pick = <T>(items: readonly T[]) => items[below(items.length)];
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

/** Plays `code` a few ways: the lines that ran, and the first that failed. */
function play(code: string): { reached: Set<number>; failed?: number } {
  const reached = new Set<number>();
  for (let seed = 0; seed < 4; seed++) {
    const trace = (_: string, line: number) => reached.add(line);
    const state = new State({ seed, trace, limits: { steps: 2000, callDepth: 50 } });
    state.run(code);
    for (let turn = 0; state.active && turn < 200; turn++) {
      const event = state.step();
      if (event.type === "choice") event.options[(seed + turn) % event.options.length].choose();
      if (event.type === "error") return { reached, failed: event.error.line };
    }
  }
  return { reached };
}

/** Blanks the lines of `story` that fail until it runs, and gives the errors on lines that ran. */
export function falseErrors(story: string) {
  const lines = story.split("\n");
  for (let mended = 0; mended < 100; mended++) {
    const code = lines.join("\n");
    const { reached, failed } = play(code);
    if (failed !== undefined) {
      lines[failed - 1] = lines[failed - 1].replace(/^(\t*(?::v\d+ = )?).*/, "$10");
      continue;
    }
    // On the other lines, a fault may lie behind a `&` or in a function that is not called.
    const ran = ({ line }: { line: number }) => reached.has(line) && !/[&|$]/.test(lines[line - 1]);
    const errors = check(code).filter((d) =>
      d.code === "unreachable" || (d.severity === "error" && d.stack.length === 1)
    );
    return { code, ran: reached.size, errors: errors.filter(ran) };
  }
  return { code: story, ran: 0, errors: [] };
}
