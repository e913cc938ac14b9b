/** Random stories of ink, which mix its constructs as no writer would. */
import { thrown } from "../../../../cli/import/ink/players.ts";

export function randomStory(seed) {
  let throws = 0;
  const number = (low, high) => thrown(seed * 7919, throws++, low, high);
  const chance = (percent) => number(1, 100) <= percent;
  const pick = (items) => items[number(0, items.length - 1)];
  const one = (...makers) => pick(makers)();
  const some = (low, high, make) => Array.from({ length: number(low, high) }, (_, at) => make(at));
  // Each story has only some of the features, so that most of it is plain.
  const has = Object.fromEntries(
    "glue lists functions tags threads tunnels nested floats temps speakers loose".split(" ")
      .map((name) => [name, chance(50)]),
  );

  const knots = ["hall", "yard", "yard.well", "loft"];
  const labels = Object.fromEntries(
    [...knots, "aside", "errand"].map((name, at) => [name, some(0, 3, (n) => `l${at}${n}`)]),
  );
  let [words, home, unplaced, locals, depthInFunctions] = [0, "", [], [], 0];
  const word = () => `w${++words}`;
  const label = () => unplaced.length > 0 && chance(50) ? `(${unplaced.shift()}) ` : "";
  const places = () => knots.flatMap((name) => [name, ...labels[name].map((l) => `${name}.${l}`)]);
  const mayCall = () => has.functions && depthInFunctions === 0;

  const list = (depth = 2) =>
    depth === 0 || chance(40)
      ? pick(["bag", "Fruit", "fig", "plum", "(fig, lime)", "red", "LIST_ALL(Fruit)", "Fruit(2)"])
      : one(
        () => `(${list(depth - 1)} ${pick(["+", "-", "^"])} ${list(depth - 1)})`,
        () =>
          `${pick(["LIST_MIN", "LIST_MAX", "LIST_INVERT", "LIST_ALL", "LIST_RANDOM"])}(${
            list(depth - 1)
          })`,
        () => `(${list(depth - 1)} + 1)`,
        () => `LIST_RANGE(${list(depth - 1)}, 2, 3)`,
      );
  const int = (depth = 2) =>
    depth === 0 || chance(50) ? pick(["a", "b", "0", "1", "3", "-2", ...locals]) : one(
      () => `(${int(depth - 1)} ${pick(["+", "-", "*"])} ${int(depth - 1)})`,
      () => `(${int(depth - 1)} ${pick(["/", "%"])} ${pick([2, 3])})`,
      () => pick([...places(), "errand"]),
      () =>
        pick(["RANDOM(1, 3)", "TURNS()", `TURNS_SINCE(-> ${pick(places())})`, "CHOICE_COUNT()"]),
      () => mayCall() ? pick([`twice(${int(depth - 1)})`, "bump(b)", "noisy()"]) : "2",
      () => has.lists ? `${pick(["LIST_COUNT", "LIST_VALUE"])}(${list(1)})` : "a",
    );
  // To ink, a name in brackets is a list.
  const wrapped = (code) => code.includes(" ") ? `(${code})` : code;
  const test = (depth = 1) =>
    one(
      () => pick(["flag", "not flag", "a", ...places(), ...places().map((name) => `not ${name}`)]),
      () => `${int(1)} ${pick(["<", ">=", "==", "!="])} ${int(1)}`,
      () => depth > 0 ? `${wrapped(test(0))} ${pick(["&&", "or"])} ${wrapped(test(0))}` : "b > 1",
      () => has.lists ? `${list(1)} ${pick(["?", "!?", "==", "<", ">="])} ${list(1)}` : "flag",
    );
  const value = () =>
    one(
      int,
      () => pick(["flag", "name", `name + ${int(0)}`, `${wrapped(test(0))}`]),
      () => has.lists ? list() : int(),
      () => has.floats ? pick([`${int(1)} / 2.0`, `${int(1)} * 0.5`, "FLOOR(2.5) / 4"]) : int(),
      () => mayCall() ? pick([`say(${int(1)})`, `tell(${int(0)})`, "quiet()"]) : int(),
    );
  const piece = (depth) =>
    depth === 0 || chance(55) ? word() : one(
      () => `{${value()}}`,
      () => `{${test(0)}:${pieces(depth - 1)}${chance(50) ? `|${pieces(depth - 1)}` : ""}}`,
      () =>
        `{${pick(["", "&", "!", "~"])}${
          some(2, 3, (at) => at < 2 || chance(50) ? `v${pieces(depth - 1)}` : "").join("|")
        }}`,
    );
  const pieces = (depth = 2) => some(1, 2, () => piece(depth)).join(pick([" ", " ", "", "  "]));
  const glue = (...forms) => has.glue && chance(25) ? pick(forms) : "";
  // ink gives a tag to the last of the lines that a function writes.
  const line = () => anyLine().replace(/((?:say|tell)\(.*?) #.*/, "$1");
  const anyLine = () =>
    (glue("<>", "<> ") || (has.speakers && chance(30) ? "Ide: " : "")) + pieces() +
    (glue("<>", " <>") ||
      (has.tags && chance(25) ? pick([" # calm", " # mood: {a}", " #x #y"]) : ""));

  const divert = () => {
    if (home === "errand") return pick(["->->", "->->", `->-> ${pick(knots)}`]);
    const own = labels[home] ?? [];
    return `-> ${pick([...own, ...own, ...places(), "END", "DONE", "where"])}`;
  };
  const logic = () =>
    one(
      () => `~ ${pick(["a", "b", ...locals])} ${pick(["=", "+=", "-="])} ${int(1)} % 50`,
      () =>
        pick([
          `~ where = -> ${pick(places())}`,
          `~ flag = ${test()}`,
          "~ a++",
          `~ name = "${word()} {${int(0)}}"`,
        ]),
      () =>
        has.lists
          ? `~ ${pick(["bag", "Fruit"])} ${pick(["=", "+=", "-="])} ${chance(15) ? "()" : list()}`
          : "~ b--",
      () => mayCall() ? `~ ${pick(["bump(a)", "tell(b)", "say(1)", "noisy()"])}` : "~ b++",
    );
  const block = (depth) => some(1, 2, () => statement(depth - 1)).flat();
  const statement = (depth = 2) => {
    const isScene = depthInFunctions === 0;
    if (chance(45)) return line();
    if (chance(30)) return logic();
    if (has.temps && depth === 2 && chance(25)) {
      const written = `~ temp t${++words} = ${int(1)}`;
      locals.push(written.split(" ")[2]);
      return written;
    }
    if (isScene && chance(25)) {
      const isPlain = !["errand", "aside"].includes(home);
      if (has.tunnels && home !== "errand" && chance(50)) return `-> errand(${int(0)}) ->`;
      if (has.threads && isPlain && chance(50)) return "<- aside";
      return pick([`{${test()}: ${divert()}}`, `{${test()}: ${word()} ${divert()}}`]);
    }
    if (depth === 0) return line();
    const branches = (head) => some(2, 3, (at) => [`- ${head(at)}`, ...block(depth)]).flat();
    return one(
      () => [
        `{ ${test()}:`,
        ...block(depth),
        ...chance(50) ? ["- else:", ...block(depth)] : [],
        "}",
      ],
      () => ["{", ...branches(() => `${test()}:`), "}"],
      () => [`{ ${int(1)}:`, ...branches((at) => `${at}:`), "}"],
      () => [
        `{ ${pick(["stopping", "cycle", "once", "shuffle", "shuffle once"])}:`,
        ...branches(() => ""),
        "}",
      ],
      () =>
        has.loose && isScene && depth === 2
          ? [`{ ${test()}:`, `${option(1, "")} ${divert()}`, "}", ...chance(30) ? [divert()] : []]
          : line(),
    );
  };
  const statements = (most) => some(0, most, () => statement()).flat();
  const option = (level, named = label()) =>
    `${pick(["* ", "* ", "+ "]).repeat(level)}${named}${chance(25) ? `{${test()}} ` : ""}` +
    one(
      () => `${word()} ${pieces(1)}`,
      () => `[${word()} ${pieces(1)}]`,
      () => `${word()}[${word()}] ${pieces(1)}`,
      () => `[${word()}${has.tags ? " # picked" : ""}]`,
    );
  const weave = (level) =>
    some(1, level > 1 ? 1 : 2, () => [
      ...some(1, 3, () => [
        option(level) + (chance(15) ? ` ${divert()}` : ""),
        ...statements(2),
        ...has.nested && level < 3 && chance(25) ? weave(level + 1) : [],
        ...chance(25) ? [divert()] : [],
      ]).flat(),
      ...chance(35)
        ? [
          `${pick(["* ", "+ "]).repeat(level)}${chance(20) ? `{${test(0)}} ` : ""}->`,
          ...statements(1),
        ]
        : [],
      ...level === 1 || chance(60) ? [`${"- ".repeat(level)}${label()}`, ...statements(2)] : [],
    ]).flat();
  const flow = (name, head, parameters = []) => {
    [home, unplaced, locals] = [name, [...labels[name]], parameters];
    const body = [...statements(2), ...chance(40) ? [`- ${label()}`] : [], word(), ...weave(1)];
    const rest = unplaced.splice(0).flatMap((each) => [`- (${each})`, line()]);
    return [head, ...body, ...rest, divert()];
  };
  const routine = (head, end = []) => {
    [depthInFunctions, locals] = [1, ["n"]];
    const body = [head, ...some(1, 3, () => statement()).flat(), ...end];
    depthInFunctions = 0;
    return body;
  };

  return [
    'VAR a = 0\nVAR b = 2\nVAR flag = false\nVAR name = "Ann"\nVAR where = -> loft',
    has.lists ? "LIST Fruit = (fig), plum, (lime)\nLIST Colour = red, green\nVAR bag = (plum)" : "",
    "-> hall",
    ...flow("hall", "== hall"),
    ...flow("yard", "== yard"),
    ...flow("yard.well", "= well"),
    ...flow("loft", "== loft"),
    ...has.threads ? flow("aside", "== aside") : [],
    ...flow("errand", "== errand(n)", ["n"]),
    ...has.functions
      ? [
        "== function twice(n)\n~ return n * 2",
        "== function bump(ref n)\n~ n++\n~ return n",
        "== function quiet()\n~ flag = not flag",
        `== function noisy()\n${word()}\n~ return a`,
        ...routine("== function say(n)"),
        ...routine("== function tell(n)", ["~ return n"]),
      ]
      : [],
  ].join("\n");
}
