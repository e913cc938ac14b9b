// Makes random stories that play without error. See tree.ts for their shape.

const NOUNS = "lamp rope gate ferry well crow bell map coin mill fog oar inn key salt".split(" ");
const VERBS = "Take Watch Follow Mend Sell Hide Open Count Paint Leave Find Trade".split(" ");
const MOODS = "creaks waits glows sinks turns shakes fades returns burns drips".split(" ");

/** Writes new lines for `story`. A scope is { numbers, lists, tables, counters, functions, … }. */
export class Writer {
  constructor(story, dice) {
    this.story = story;
    this.dice = dice;
  }

  key(sort, spelling) {
    const key = sort + ++this.story.count;
    this.story.spelling[key] = spelling ?? this.fresh(sort);
    return key;
  }

  /** A spelling that the story has nowhere else. */
  fresh(sort) {
    const { pick, int } = this.dice;
    const unique = ++this.story.count;
    if (sort === "n") return int(1, 20);
    if (sort === "p") return `${pick(NOUNS)}${unique}.ans`;
    if (sort !== "w") return `${pick(NOUNS)}${unique}`;
    return `${pick(VERBS)} the ${pick(NOUNS)} that ${pick(MOODS)} at ${unique}.`;
  }

  line(kind, code, rest = {}) {
    return { id: ++this.story.count, kind, code, ...rest };
  }

  number = () => `«${this.key("n")}»`;

  value(scope) {
    const { pick, odds } = this.dice;
    const readable = [...scope.numbers, ...scope.readOnly];
    if (readable.length > 0 && odds(0.35)) return `«${pick(readable)}»`;
    if (scope.counters.length > 0 && odds(0.3)) return `«${pick(scope.counters)}»!`;
    return odds(0.5) ? this.number() : pick(["rand(50)", "roll!", "roll!", "ask!"]);
  }

  condition(scope) {
    const { pick } = this.dice;
    const left = pick([...scope.numbers.map((key) => `«${key}»`), "rand(20)"]);
    return `if(${left} ${pick([">=", ">=", "<"])} ${this.number()})`;
  }

  text(scope) {
    const { pick, odds } = this.dice;
    const words = this.key("w");
    const shown = [...scope.numbers, ...scope.readOnly, ...scope.lists, ...scope.tables];
    let insert = shown.length > 0 && odds(0.5) ? ` {«${pick(shown)}»}` : "";
    if (odds(0.15)) {
      const items = ["a", "b", "c"].map((letter) => `"${letter}${this.story.count}"`);
      insert += ` {${pick(["cycle", "sequence", "shuffle"])}[${items.join(", ")}]}`;
    }
    return this.line("text", `| «${words}»${insert}`, { words });
  }

  flush = () => this.line("flush", "---");

  literal(scope, mark = ":", first = undefined) {
    const [defines, literal] = [this.key("v"), this.key("n", first)];
    scope.numbers.push(defines);
    const rest = { defines, literal, holds: "number" };
    return this.line("variable", `${mark}«${defines}» = «${literal}»`, rest);
  }

  variable(scope) {
    const { pick, odds } = this.dice;
    const define = (holds, code, rest = {}, sign = "=") => {
      const defines = this.key("v");
      scope[`${holds}s`].push(defines);
      const start = sign === "=" ? ":" : ":&";
      return this.line("variable", `${start}«${defines}» ${sign} ${code}`, {
        defines,
        holds,
        ...rest,
      });
    };
    const sort = pick(["literal", "literal", "worked", "worked", "list", "table", "kept"]);
    if (scope.makers.length > 0 && odds(0.3)) {
      return define("counter", `«${pick(scope.makers)}»(${this.number()})`);
    }
    if (sort === "worked") {
      if (scope.functions.length > 0 && odds(0.4)) {
        const { code, calls } = this.call(scope);
        return define("number", code, { calls });
      }
      const value = this.value(scope);
      return define("number", value.startsWith("«n") ? "rand(50)" : value);
    }
    if (sort === "kept") return define("number", `"kept${this.story.count}"!persist(0)`, {}, "=>");
    if (sort === "literal") return this.literal(scope);
    const others = scope[`${sort}s`];
    if (others.length > 0 && odds(0.6)) {
      const shares = pick(others);
      return define(sort, `«${shares}»`, { shares });
    }
    const literal = this.key("n");
    return define(sort, sort === "list" ? `*[«${literal}»]` : `*{hp: «${literal}»}`, { literal });
  }

  call(scope) {
    const calls = this.dice.pick(scope.functions);
    // The second argument tells the calls of one function apart.
    const code = `«${calls}»(${this.value(scope)}, ${++this.story.count})`;
    return this.line("call", code, { calls });
  }

  assignment(scope) {
    const { pick, odds } = this.dice;
    const changes = pick([...scope.numbers, ...scope.lists, ...scope.tables]);
    if (changes === undefined) return this.line("code", "roll!");
    const change = (code, rest = {}) =>
      this.line("assignment", `«${changes}»${code}`, { changes, ...rest });
    if (scope.lists.includes(changes)) return change(`!insert(${this.value(scope)})`);
    if (scope.tables.includes(changes)) return change(`("hp") += ${this.value(scope)}`);
    if (scope.functions.length > 0 && odds(0.25)) {
      const { code, calls } = this.call(scope);
      return change(` += 1 + ${code}`, { calls });
    }
    return change(odds(0.3) ? " += 1" : ` ${pick(["+=", "-=", "="])} ${this.value(scope)}`);
  }

  option(scope, depth, menu, { once = false, says = undefined } = {}) {
    const { pick, odds } = this.dice;
    const words = this.key("w", says);
    const body = says || odds(0.85) ? this.block(scope, depth - 1, 2) : [];
    if (says) body.unshift(this.text(scope));
    if (scope.exits.length > 0 && odds(0.15)) {
      body.push(this.line("go to", `go to("«${pick(scope.exits)}»")`));
    }
    const priced = !says && scope.numbers.length > 0 && odds(0.15);
    const price = priced ? ` {«${pick(scope.numbers)}»}` : "";
    const code = once ? `once(| «${words}»)` : `*| «${words}»${price}`;
    return this.line("option", code, { words, menu, once, body });
  }

  /** Options, with nothing to end them. */
  options(scope, depth) {
    const { int, odds } = this.dice;
    const menu = ++this.story.count;
    if (odds(0.25)) return ["Yes", "No"].map((says) => this.option(scope, depth, menu, { says }));
    return Array.from({ length: int(2, 3) }, (_, index) => {
      const option = this.option(scope, depth, menu, { once: index > 0 && odds(0.25) });
      if (index === 0 || odds(0.8)) return option;
      return this.line("if", this.condition(scope), { menu, body: [option] });
    });
  }

  menuLoop(scope, depth) {
    const menu = ++this.story.count;
    const body = [1, 2].map(() => this.option(scope, depth, menu, { once: true }));
    if (this.dice.odds(0.5)) body.push(this.line("fallback", "fallback!", { menu }));
    else body.push(this.option(scope, 0, menu));
    const last = body.at(-1);
    if (last.kind === "fallback") last.body = [this.text(scope)];
    else last.body = [this.line("code", "leave menu!", { pinned: true })];
    return this.line("loop", "menu!", { body });
  }

  loop(scope, depth) {
    const turn = this.key("v");
    const inner = { ...scope, readOnly: [...scope.readOnly, turn] };
    const body = [...this.block(inner, depth - 1, 2), this.flush()];
    if (this.dice.odds(0.6)) {
      const items = this.dice.pick(["range(2)", "range(3)", "[4, 7]"]);
      return [this.line("loop", `for(:«${turn}», ${items})`, { locals: [turn], body })];
    }
    body.unshift(this.line("assignment", `«${turn}» += 1`, { changes: turn, pinned: true }));
    return [
      this.line("variable", `:«${turn}» = 0`, { defines: turn, holds: "number" }),
      this.line("loop", `while($«${turn}» < 2)`, { body }),
    ];
  }

  statement(scope, depth, isLast) {
    const { pick, odds } = this.dice;
    const flat = ["text", "text", "assign", "assign", "variable", "call", "aside"];
    const nested = ["menu", "menu", "menu", "menu", "if", "tag", "loop", "menu loop"];
    const inner = () => this.block(scope, depth - 1, 3);
    switch (pick(depth > 0 ? [...flat, ...nested] : flat)) {
      case "assign":
        return [this.assignment(scope)];
      case "variable":
        return [this.variable(scope)];
      case "call":
        return [scope.functions.length > 0 ? this.call(scope) : this.assignment(scope)];
      case "aside": {
        if (scope.asides.length > 0 && odds(0.7)) {
          const { code, calls } = pick(scope.asides);
          return [this.line("call", code, { calls })];
        }
        return [odds(0.5) ? this.flush() : this.line("code", "wait!")];
      }
      case "menu": {
        const lead = odds(0.7) ? [this.text(scope)] : [];
        const options = this.options(scope, depth);
        if (isLast && odds(0.6)) return [...lead, ...options];
        return [...lead, ...options, odds(0.6) ? this.flush() : this.text(scope)];
      }
      case "if": {
        const taken = this.line("if", this.condition(scope), { body: inner() });
        return odds(0.5) ? [taken] : [taken, this.line("else", "else!", { body: inner() })];
      }
      case "tag":
        return [this.line("tag", `speaker: "${pick(NOUNS)}" #`, { body: inner() })];
      case "loop":
        return this.loop(scope, depth);
      case "menu loop":
        return [this.flush(), this.menuLoop(scope, depth)];
      default:
        return [this.text(scope)];
    }
  }

  block(outer, depth, most, least = 1) {
    const scope = structuredClone(outer);
    const length = this.dice.int(least, most);
    return Array.from({ length }, (_, i) => this.statement(scope, depth, i === length - 1)).flat();
  }

  function(outer) {
    const [defines, ...locals] = [this.key("f"), this.key("v"), this.key("v")];
    // A function that uses nothing around it can move to another file.
    const scope = this.dice.odds(0.3) ? emptyScope() : structuredClone(outer);
    scope.numbers.push(locals[0]);
    const body = [this.variable(scope), ...this.block(scope, 1, 3)];
    body.push(this.line("result", `«${this.dice.pick(scope.numbers)}» + 1`, { pinned: true }));
    outer.functions.push(defines);
    const code = `:$«${defines}»(«${locals[0]}», «${locals[1]}»)`;
    return this.line("function", code, { defines, locals, body });
  }

  /** A function that gives a closure, which counts its calls. */
  maker(scope) {
    const [defines, stride, count] = [this.key("f"), this.key("v"), this.key("v")];
    scope.makers.push(defines);
    const body = [
      this.line("variable", `:«${count}» = 0`, { defines: count, pinned: true }),
      this.line("result", `$() («${count}» += «${stride}»; «${count}»)`, { pinned: true }),
    ];
    const rest = { defines, locals: [stride], body, sealed: true };
    return this.line("function", `:$«${defines}»(«${stride}»)`, rest);
  }

  withCheckpoint(scope, depth) {
    const body = this.block(scope, depth, 3, 2);
    if (this.dice.odds(0.5)) return body;
    const checkpoint = this.line("flush", `#mark${this.story.count}!checkpoint`);
    return [...body, checkpoint, ...this.block(scope, 1, 2)];
  }

  script(scope) {
    const defines = this.key("f");
    const code = `:«${defines}» = "tale${this.story.count}"!script`;
    const script = this.line("script", code, { defines, body: this.withCheckpoint(scope, 1) });
    scope.asides.push({ code: `«${defines}»!`, calls: defines });
    return script;
  }

  scene(scope, defines, last, depth = 2) {
    const body = [this.text(scope), ...this.withCheckpoint(scope, depth)];
    if (last) body.push(this.line("go to", last, { pinned: true }));
    return this.line("scene", `scene("«${defines}»")`, { defines, body });
  }

  definitions(scope) {
    const { int, odds } = this.dice;
    const lines = odds(0.4) ? [this.maker(scope)] : [];
    for (let left = int(1, 4); left > 0; left--) lines.push(this.variable(scope));
    for (let left = int(0, 2); left > 0; left--) lines.push(this.function(scope));
    return lines;
  }

  imports() {
    return ["story", "scene"].map((name) =>
      this.line("import", `load("std:${name}").import all!`, { pinned: true })
    );
  }
}

export function emptyScope() {
  const sorts = "numbers readOnly lists tables counters makers functions asides exits";
  return Object.fromEntries(sorts.split(" ").map((sort) => [sort, []]));
}

export function generate(dice) {
  const story = { files: [], spelling: {}, count: 0 };
  const write = new Writer(story, dice);
  const addFile = () => {
    story.files.push({ key: write.key("p"), body: write.imports() });
    return story.files.at(-1);
  };
  const scope = emptyScope();
  const main = addFile().body;
  const homes = [{ body: main, scope }];
  const hasFiles = dice.odds(0.4);
  main.push(write.literal(scope, hasFiles ? ":@" : ":"));
  const shared = structuredClone(scope);
  for (let left = hasFiles ? dice.int(1, 2) : 0; left > 0; left--) {
    const { key, body } = addFile();
    const own = structuredClone(shared);
    body.push(...write.definitions(own));
    scope.functions.push(...own.functions);
    homes.push({ body, scope: own });
    main.push(write.line("load", `load("«${key}»")`, { calls: key, pinned: true }));
  }
  main.push(...write.definitions(scope));
  if (dice.odds(0.25)) main.push(write.script(scope));

  if (dice.odds(0.55)) {
    // The loaded files are chapters too.
    for (const home of homes.slice(1)) {
      if (dice.odds(0.5)) home.body.push(...write.block(home.scope, 1, 3));
    }
    main.push(...write.block(scope, 2, 7, 4));
    return story;
  }
  const addScene = (more, ...rest) => {
    const home = dice.pick(homes);
    const asides = [...home.scope.asides, ...more.asides];
    home.body.push(write.scene({ ...home.scope, ...more, asides }, ...rest));
  };
  const shop = write.key("s");
  addScene({ asides: [] }, shop, "pop!", 1);
  const exits = Array.from({ length: dice.int(2, 3) }, () => write.key("s"));
  const asides = [{ code: `push("«${shop}»")`, calls: shop }];
  // Only an option leads back, so no story loops without asking.
  exits.forEach((key, index) => {
    const next = exits[index + 1];
    addScene({ asides, exits }, key, next && `go to("«${next}»")`);
  });
  main.push(write.line("start", `start("«${exits[0]}»")`, { pinned: true }));
  return story;
}
