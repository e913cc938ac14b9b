import assert from "node:assert/strict";
import { check, parse, reachedFiles, State } from "../../../../mod.ts";
import { open, play, playEveryWay, restored, saveAfter } from "../../session/support.ts";

const ALL = 'load("std:all")\n';
const GAME = {
  "main.ans": `${ALL}include("state.ans")\ninclude("town/shop.ans")\ninclude("state.ans")
scene("home")\n\t| {name} has {gold} gold, and {join(bag, ", ")}.\nstart("shop")`,
  "state.ans":
    '| Setting up.\n:@gold = 5\n:@name = "Ann"\n:@bag = *["a map"]\n:@price = 2\n:secret = 1',
  "town/shop.ans": `include("../state.ans")\nscene("shop")\n\tmenu!\n\t\tonce(| Pay {price})
\t\t\tgold -= price\n\t\t\tbag!insert("a rope")\n\t\t\t| You pay. {gold} left.
\t\t*| Leave\n\t\t\tgo to("home")`,
};

const errorsOf = (files) =>
  check(files["main.ans"], { source: "main.ans", load: (path) => files[path] })
    .filter(({ code }) => code !== "unused-variable").map(({ code }) => code);

Deno.test("an included file runs once, and every file shares its exports", () => {
  assert.deepEqual(playEveryWay(GAME, [1, 1]), [
    "Setting up.",
    "? Pay 2 | Leave",
    "You pay. 3 left.",
    "? Leave",
    "Ann has 3 gold, and a map, a rope.",
  ]);
  assert.deepEqual(errorsOf(GAME), []);
  const { programs } = reachedFiles([parse(GAME["main.ans"], "main.ans")], (path) => GAME[path]);
  assert.deepEqual(programs.map(({ source }) => source.name), Object.keys(GAME));
});

for (
  const [name, main, files, shown, errors = []] of [
    ["its other variables stay its own", 'include("a.ans")\n| {x}', { "a.ans": ":x = 1" }, [
      "undefined-name: Nothing named `x` is defined here.",
    ], ["undefined-name"]],
    ["files may include one another, and the entry", '| M\ninclude("a.ans")', {
      "a.ans": 'include("b.ans")\n| A',
      "b.ans": 'include("a.ans")\ninclude("main.ans")\n| B',
    }, ["M", "B", "A"]],
    ["a function may use what a later file exports", 'include("a.ans")\ninclude("b.ans")\n| {f!}', {
      "a.ans": ":@$f() x + 1",
      "b.ans": ":@x = 1",
    }, ["2"]],
    ["a loaded file has the modules and the exports too", ':@x = 1\nload("a.ans")', {
      "a.ans": '| {max(x, 3)} {cycle["a", "b"]}',
    }, ["3 a"]],
    ["a file may be included in an option", '*| Go\n\tinclude("a.ans")\n\t| {x}', {
      "a.ans": ":@x = 4\n| In.\n---",
    }, ["? Go", "In.", "4"]],
    ["every file may load std:all", 'include("a.ans")', { "a.ans": `${ALL}| {min(1, 2)}` }, ["1"]],
    [
      "two files cannot export one name",
      ':@name = 1\ninclude("a.ans")',
      { "a.ans": ":@name = 2" },
      [
        "already-defined: `name` is already defined here.",
      ],
      ["already-defined"],
    ],
    ["a module is no file", 'include("std:story")', {}, [
      "file-not-found: `std:story` is a built-in module, and `include` takes a file.",
    ], ["file-not-found"]],
    [
      "the writer's names win over the library's and the modules'",
      ':@type = "elf"\n:@sum = 3\n:@cycle = 1\n| Hello.\n---\nsum += 1\ntype += "!"\n---\n| {type} {sum} {cycle}',
      {},
      ["Hello.", "elf! 4 1"],
    ],
    [
      "the writer's function joins a module's",
      ":@$sum(a, b) a + b\n---\n| {sum(1, 2)} {sum[4]}",
      {},
      ["3 4"],
    ],
  ]
) {
  Deno.test(`with std:all, ${name}`, () => {
    const all = { "main.ans": ALL + main, ...files };
    assert.deepEqual([playEveryWay(all, [1]), errorsOf(all)], [shown, errors]);
  });
}

Deno.test("a scene means the writer's `name` though its file was included first", () => {
  const files = {
    "main.ans": `${ALL}include("a.ans")\n:@name = "Ann"\n:@keys = 2\nstart("a")`,
    "a.ans": 'scene("a")\n\t*| Go\n\t\t| {name + "!"} {keys + 1}',
  };
  const { session } = restored(files["main.ans"], saveAfter(files["main.ans"], [], { files }), {
    files,
  });
  assert.deepEqual([play(session, 1), errorsOf(files)], [["? Go", "Ann! 3", "return"], []]);
});

Deno.test("without std:all, nothing has changed", () => {
  assert.throws(() => new State().eval(':@name = "Ann"'), /already defined, by the library/);
  assert.throws(() => new State().eval('include("a.ans")'), /Nothing named `include`/);
});

Deno.test("the game reads included exports, and takes no module's function for one", () => {
  const session = open(GAME["main.ans"], { files: GAME, setup: (state) => state.define("min", 7) });
  play(session, 1);
  session.set("stack", 4, { persistent: true });
  assert.deepEqual(["gold", "name", "min", "stack"].map((key) => session.get(key)), [
    3,
    "Ann",
    7,
    4,
  ]);
  assert.throws(() => session.get("std:all"), /No story-wide variable/);
});

Deno.test("a branch that is dropped has included nothing", () => {
  const game = new State({ load: () => ":@x = 1" });
  game.branch().eval(`${ALL}include("a.ans")`);
  assert.equal(game.eval(`${ALL}include("a.ans")\nx`), 1);
});

Deno.test("an update retunes an included literal, adds a file, and keeps what the player has", () => {
  const save = saveAfter(GAME["main.ans"], [1], { files: GAME });
  const files = {
    ...GAME,
    "state.ans": ':@price = 9\n:@name = "Bea"\n:@bag = *[]\n:@fame = 1',
    "purse.ans": ":@gold = 50",
  };
  const main = GAME["main.ans"].replace("include", 'include("purse.ans")\ninclude');
  const { session, outcome, dropped } = restored(main, save, { files });
  assert.deepEqual([outcome, dropped, session.peek("[price, fame]")], ["replayed", [], [9, 1]]);
  assert.deepEqual(play(session, 1), ["? Leave", "Bea has 3 gold, and a map, a rope.", "return"]);
});

Deno.test("a player keeps their values when `load` is changed to `include`", () => {
  const files = { "state.ans": ":@gold = 5\n:@price = 2" };
  const rest = "*| Pay\n\tgold -= price\n---\n*| Count\n\t| {gold} {price}";
  for (
    const before of [
      `load("state.ans")!import[:gold, :price]\n${rest}`,
      `:s = load("state.ans")\n${rest.replace(/gold|price/g, "s.$&")}`,
    ]
  ) {
    const save = saveAfter(before, [1], { files });
    const { session } = restored(`${ALL}include("state.ans")\n${rest}`, save, { files });
    const again =
      restored(`${ALL}include("state.ans")\n${rest}`, session.save(), { files }).session;
    for (const player of [session, again]) {
      assert.deepEqual(play(player, 1), ["? Count", "3 2", "return"]);
    }
  }
});
