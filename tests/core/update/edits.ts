// Random edits of a generated story: those that keep the player's place, and those that remove it.
import { emptyScope, Writer } from "./generate.ts";
import { chainOf } from "./play.ts";
import { isValid, keysIn, linesOf, scopesOf, spell, spotsOf, within } from "./tree.ts";

const idsOf = (runs) => new Set(runs.map((run) => run.line.id));

/** The ids of the lines that an event needs: its own, and the chains down to them. */
export const placeOf = ({ own, waiting, here }) =>
  idsOf([...own, ...waiting, here].flatMap((run) => chainOf(run)));

/** What edits must leave alone at `moments[at]`, and which lines ran before it and run after. */
function limitsAt(story, { moments, runs }, at) {
  const moment = moments[at];
  const span = idsOf(moment.span);
  const shown = [...moment.own, ...moment.waiting].map((run) => run.line);
  const menus = new Set([...shown, ...moment.span.map((run) => run.line)].map((line) => line.menu));
  menus.delete(undefined);
  const ofMenu = linesOf(story).filter((line) => menus.has(line.menu));
  const own = new Set([...span, ...[...shown, ...ofMenu].map((line) => line.id)]);
  const chain = placeOf(moment);
  // Without the line that ended the event before, the two events would be one.
  const fence = at > 0 ? idsOf(chainOf(moments[at - 1].here)) : [];
  const past = runs.slice(0, moment.time);
  return {
    own,
    chain,
    first: moment.span[0].line.id,
    offered: new Set(shown.flatMap(within).map((line) => line.id)),
    kept: new Set([...own, ...chain, ...fence]),
    ownKeys: new Set(linesOf(story).filter((l) => own.has(l.id)).flatMap((l) => keysIn(l.code))),
    chosen: idsOf(moments.slice(0, at).flatMap(({ own, answer }) => own[answer] ?? [])),
    past,
    ran: idsOf(past),
    future: idsOf(runs.slice(moment.time)),
  };
}

/** Removes lines, and all that use what they define. Gives all that went. */
function removeLines(story, lines) {
  const removed = [];
  while (lines.length > 0) {
    for (const { line, block } of spotsOf(story)) {
      if (lines.includes(line)) block.splice(block.indexOf(line), 1);
    }
    removed.push(...lines.flatMap(within));
    const gone = new Set(removed.map((line) => line.defines));
    lines = spotsOf(story).filter(({ line, block, index }) =>
      keysIn(line.code).some((key) => gone.has(key)) ||
      (line.body?.length === 0 && line.kind !== "option") ||
      (line.kind === "else" && block[index - 1]?.kind !== "if")
    ).map(({ line }) => line);
  }
  return removed;
}

/**
 * Each edit changes `story` and gives { did, neutral }, or nothing if it found no line to edit.
 * A neutral edit changes nothing in the rest of the playthrough but its words.
 */
function editsOf(story, dice, limits) {
  const { own, chain, kept, offered, future, ran } = limits;
  const write = new Writer(story, dice);
  const spots = spotsOf(story).filter(({ parent }) => !parent?.sealed);
  const quote = (line) => `\`${spell(story, line.code)}\``;
  const isFree = (line) => !own.has(line.id) && !offered.has(line.id);
  // A line that an earlier edit added may run at any time.
  const isOver = (line) => !future.has(line.id) && line.id <= limits.lastId;

  /** Prefers lines that have run, since it is the past that a save has to outlive. */
  const choose = (test) => {
    const fit = spots.filter(test);
    const past = fit.filter(({ line }) => ran.has(line.id));
    return dice.pick(past.length > 0 && dice.odds(0.8) ? past : fit);
  };
  const scopeAt = (line) => {
    const visible = scopesOf(story).get(line.id);
    const numbers = linesOf(story).filter((l) => l.literal && l.holds === "number");
    const keys = numbers.map((l) => l.defines).filter((key) => visible.includes(key));
    return { ...emptyScope(), numbers: keys };
  };
  const insert = (make, { test = () => true, harmless = false } = {}) => {
    const spot = choose((spot) => {
      const { line, block, index } = spot;
      const open = line.id === limits.first ? !block[index - 1]?.menu : isFree(line);
      return open && line.kind !== "import" && test(spot);
    });
    if (!spot) return;
    const lines = make(scopeAt(spot.line), spot.line);
    spot.block.splice(spot.index, 0, ...lines);
    const did = `add ${quote(lines[0])} above ${quote(spot.line)}`;
    return { did, neutral: harmless || isOver(spot.line) };
  };
  const remove = (test, widen = (line) => [line]) => {
    const spot = choose(({ line }) => test(line) && isFree(line) && !kept.has(line.id));
    if (!spot) return;
    const removed = removeLines(story, widen(spot.line));
    if (removed.some((line) => kept.has(line.id) || offered.has(line.id))) return;
    const left = new Set(linesOf(story).map((line) => line.id));
    const lostPin = ({ line, parent }) => line.pinned && (!parent || left.has(parent.id));
    if (spots.some((spot) => !left.has(spot.line.id) && lostPin(spot))) return;
    return { did: `remove ${quote(spot.line)}`, neutral: removed.every(isOver) };
  };
  const respell = (key, spelling, neutral) => {
    const did = `change "${story.spelling[key]}" to "${spelling}"`;
    story.spelling[key] = spelling;
    return { did, neutral };
  };
  const reword = (test) => {
    const key = choose(({ line }) => line.words && test(line))?.line.words;
    if (!key) return;
    const touched = `${story.spelling[key]} Or so they say.`;
    return respell(key, dice.odds(0.5) ? touched : write.fresh("w"), true);
  };
  const rename = (sort) => {
    const keys = linesOf(story).flatMap((line) => keysIn(line.code));
    const key = dice.pick(
      [story.files[0].key, ...keys].filter((key) => key[0] === sort && !limits.ownKeys.has(key)),
    );
    return key && respell(key, write.fresh(sort), true);
  };
  const retune = (test) => {
    const numberIn = (line) => keysIn(line.code).find((key) => key[0] === "n");
    const line = choose(({ line }) => isFree(line) && numberIn(line) && test(line))?.line;
    if (!line) return;
    const number = story.spelling[numberIn(line)] + dice.pick([1, 5, 490]);
    return respell(numberIn(line), number, !line.literal && isOver(line));
  };
  const isTunable = (line) =>
    line.literal && !limits.ownKeys.has(line.defines) &&
    // A shared container, or a local that an option took from an earlier call, has no one answer.
    !limits.shared.has(line.defines) &&
    !(limits.inOption && limits.past.filter((run) => run.line.id === line.id).length > 1);
  const isDefinition = (line) => ["function", "scene"].includes(line.kind);
  const atTop = { test: ({ parent }) => !parent, harmless: true };

  return {
    addText: () => insert((scope) => [write.text(scope)]),
    addAssignment: () => insert((scope) => [write.assignment(scope)]),
    addMenu: () => insert((scope) => [...write.options(scope, 1), write.flush()]),
    addOption: () =>
      insert((scope, { menu }) => [write.option(scope, 0, menu)], {
        test: ({ line }) => line.kind === "option" && isFree(line),
      }),
    addVariable: () =>
      insert((scope) => [write.literal(scope, ":", 1000 + story.count)], { harmless: true }),
    addFunction: () => insert((scope) => [write.function(scope)], atTop),
    addScene: () => insert((scope) => [write.scene(scope, write.key("s"), "pop!", 1)], atTop),
    removeText: () => remove((line) => line.kind === "text"),
    removeCode: () => remove((line) => ["assignment", "call", "code"].includes(line.kind)),
    removeOption: () => remove((line) => line.kind === "option"),
    removeMenu: () =>
      remove((line) => line.menu, ({ menu }) => linesOf(story).filter((l) => l.menu === menu)),
    removeVariable: () => remove((line) => line.kind === "variable"),
    removeDefinition: () => remove(isDefinition),
    rewordText: () => reword((line) => line.kind === "text" && isFree(line) && !chain.has(line.id)),
    rewordOption: () => reword((line) => line.kind === "option" && isFree(line)),
    rewordChosen: () =>
      reword((line) =>
        limits.chosen.has(line.id) && !offered.has(line.id) && (line.once || isFree(line))
      ),
    retuneLiteral: () => retune(isTunable),
    retunePrice: () => retune((line) => !line.literal && line.kind !== "if"),
    retuneCondition: () => retune((line) => line.kind === "if"),
    renameVariable: () => rename("v"),
    renameFunction: () => rename("f"),
    renameScene: () => rename("s"),
    renameFile: () => rename("p"),
    swap() {
      const movable = (line) => line && isFree(line) && !line.pinned && !kept.has(line.id);
      const spot = choose(({ line, block, index }) => movable(line) && movable(block[index + 1]));
      if (!spot) return;
      const pair = spot.block.slice(spot.index, spot.index + 2);
      spot.block.splice(spot.index, 2, pair[1], pair[0]);
      return { did: `swap ${pair.map(quote).join(" and ")}`, neutral: pair.every(isOver) };
    },
    move() {
      const from = choose(({ line }) => isDefinition(line) && isFree(line));
      const to = choose(({ line, parent }) => !parent && isFree(line) && line.kind !== "import");
      if (!from || !to || from.line === to.line) return;
      from.block.splice(from.index, 1);
      to.block.splice(to.block.indexOf(to.line), 0, from.line);
      return { did: `move ${quote(from.line)} above ${quote(to.line)}`, neutral: true };
    },
    wrap() {
      const fits = (line) => line && isFree(line) && !line.pinned && !line.defines;
      const spot = choose(({ line }) => fits(line));
      if (!spot) return;
      const body = spot.block.splice(spot.index, fits(spot.block[spot.index + 1]) ? 2 : 1);
      const [kind, code] = dice.pick([["if", "if(2 > 1)"], ["tag", 'mood: "calm" #']]);
      // An `else!` below would belong to the new condition.
      if (spot.block[spot.index]?.kind === "else") return;
      spot.block.splice(spot.index, 0, write.line(kind, code, { body }));
      return { did: `wrap ${quote(spot.line)} in \`${code}\``, neutral: true };
    },
    unwrap() {
      const spot = choose(({ line, block, index }) =>
        ["if", "tag"].includes(line.kind) && isFree(line) && block[index + 1]?.kind !== "else" &&
        !line.body.some((inner) => inner.defines)
      );
      if (!spot) return;
      spot.block.splice(spot.index, 1, ...spot.line.body);
      const neutral = spot.line.kind === "tag" || isOver(spot.line);
      return { did: `unwrap ${quote(spot.line)}`, neutral };
    },
    comment() {
      const { line } = choose(() => true);
      line.note = dice.pick(["", "// To be revised."]);
      return { did: `put a comment or blank line above ${quote(line)}`, neutral: true };
    },
  };
}

/** Makes `count` edits that leave the place of `played.moments[at]`. Gives { story, edits }. */
export function editAround(original, played, at, count, dice, only = undefined) {
  const limits = {
    ...limitsAt(original, played, at),
    lastId: original.count,
    shared: new Set(linesOf(original).map((line) => line.shares)),
    inOption: chainOf(played.moments[at].here.parent).some((run) => run.line.kind === "option"),
  };
  let story = original;
  const edits = [];
  for (let tries = 0; edits.length < count && tries < 100; tries++) {
    const draft = structuredClone(story);
    const all = editsOf(draft, dice, limits);
    const name = dice.pick(only ?? Object.keys(all));
    const edit = all[name]();
    if (!edit || !isValid(draft)) continue;
    story = draft;
    edits.push({ name, ...edit });
  }
  return { story, edits };
}

/** Removes a waiting menu, or a call, scene or option that leads to it. Nothing if it cannot. */
export function removePlace(original, moment, dice) {
  const story = structuredClone(original);
  const chains = moment.own.map((run) => idsOf(chainOf(run.parent, false)));
  const links = linesOf(story).filter((line) =>
    chains.every((chain) => chain.has(line.id)) && !line.pinned &&
    (line.calls || ["option", "scene"].includes(line.kind))
  );
  const menus = new Set(moment.own.map((run) => run.line.menu));
  const lines = links.length > 0 && dice.odds(0.6)
    ? [dice.pick(links)]
    : linesOf(story).filter((line) => menus.has(line.menu));
  const did = `remove \`${lines.map((line) => spell(story, line.code)).join("`, `")}\``;
  const removed = removeLines(story, lines);
  const isNeeded = (line) => ["start", "result"].includes(line.kind);
  if (removed.some(isNeeded) || !isValid(story)) return undefined;
  return { story, edits: [{ name: "removePlace", did }] };
}

/** Takes some lines on the way to `moment` into a function that is called in their place. */
export function extractFunction(original, { here, own }, dice) {
  const story = structuredClone(original);
  const write = new Writer(story, dice);
  const chain = idsOf([here, ...own].flatMap((run) => chainOf(run, false)));
  const spot = dice.pick(
    spotsOf(story).filter(({ line, parent }) =>
      chain.has(line.id) && !parent?.sealed && !line.defines
    ),
  );
  if (!spot) return undefined;
  const start = Math.max(spot.index - dice.int(0, 2), 0);
  const body = spot.block.slice(start, spot.index + dice.int(1, 3));
  if (body.some(({ defines, kind }) => defines || ["load", "import"].includes(kind))) {
    return undefined;
  }
  const key = write.key("f");
  spot.block.splice(
    start,
    body.length,
    write.line("code", `:$«${key}»`, { defines: key, body }),
    write.line("call", `«${key}»!`, { calls: key }),
  );
  return isValid(story) ? story : undefined;
}

/** With a menu before all else, so that making the same choices again leads nowhere. */
export function withTitleMenu(original, dice) {
  const story = structuredClone(original);
  const write = new Writer(story, dice);
  story.files[0].body.unshift(write.line("option", "*| New game"), write.flush());
  return story;
}
