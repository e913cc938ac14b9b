// A story as a tree whose lines keep their identity through edits.
//
// A story is { files: [{ key, body }], spelling, count }, with the entry file first. A line is
// { id, kind, code, body? }. Its code holds «keys» in place of names, words and numbers, so that
// renaming, rewording and retuning only change `spelling`. A key's first letter gives its sort:
// v variable, f function, s scene, p path, w words, n number.
//
// A line may also have:
//   defines   the key that it defines         locals   keys that only its body sees
//   holds     "number", "list", "table" or "counter"
//   literal   the key of its first value      shares   the variable whose container it holds
//   changes   the variable that it assigns    calls    the function, scene or file that it runs
//   words     the key of what it says         menu     the menu that it is a part of
//   pinned    the story needs it as it is     note     a comment or blank line above it

export function dice(seed) {
  let state = seed;
  const fraction = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (low, high) => low + Math.floor(fraction() * (high - low + 1));
  return { int, odds: (p) => fraction() < p, pick: (items) => items[int(0, items.length - 1)] };
}

export const keysIn = (code) => [...code.matchAll(/«(\w+)»/g)].map((match) => match[1]);

export const spell = (story, code) => code.replace(/«(\w+)»/g, (_, key) => story.spelling[key]);

export const within = (line) => [line, ...(line.body ?? []).flatMap(within)];

export const linesOf = (story) => story.files.flatMap((file) => file.body.flatMap(within));

/** Each line with the block that it stands in, the line above that block, and its file. */
export function spotsOf(story) {
  const visit = (block, parent, file) =>
    block.flatMap((line, index) => [
      { line, block, index, parent, file },
      ...visit(line.body ?? [], line, file),
    ]);
  return story.files.flatMap((file) => visit(file.body, undefined, file));
}

/** The keys of the functions that the file with this path exports. */
function exportsOf(story, path) {
  const { body } = story.files.find((file) => file.key === path);
  return body.filter((line) => line.kind === "function").map((line) => line.defines);
}

/** A line's code with its exports and imports, which follow from where each function stands. */
function linked(story, file, { kind, code, calls }) {
  if (kind === "function" && file !== story.files[0]) return code.replace(":$", ":@$");
  const symbols = kind === "load" ? exportsOf(story, calls).map((key) => `:«${key}»`) : [];
  return symbols.length > 0 ? `${code}!import[${symbols.join(", ")}]` : code;
}

/** The text of each file by its name, the entry's name, and the line at each "file:number". */
export function render(story) {
  const files = {};
  const lineAt = new Map();
  for (const file of story.files) {
    const name = story.spelling[file.key];
    const rows = [];
    const write = (line, indent) => {
      if (line.note !== undefined) rows.push(line.note && indent + line.note);
      rows.push(indent + spell(story, linked(story, file, line)));
      lineAt.set(`${name}:${rows.length}`, line);
      for (const inner of line.body ?? []) write(inner, `${indent}\t`);
    };
    for (const line of file.body) write(line, "");
    files[name] = rows.join("\n");
  }
  return { files, entry: story.spelling[story.files[0].key], lineAt };
}

/** For the id of each line, the keys of the variables and functions that are defined above it. */
export function scopesOf(story) {
  const scopes = new Map();
  const shared = [];
  const visit = (block, outer) => {
    let scope = outer;
    for (const line of block) {
      scopes.set(line.id, scope);
      if (line.body) visit(line.body, [...scope, ...line.locals ?? []]);
      if (line.defines) scope = [...scope, line.defines];
      if (line.code.startsWith(":@")) shared.push(line.defines);
      if (line.kind === "load") {
        const { body } = story.files.find((file) => file.key === line.calls);
        visit(body, [...shared]);
        scope = [...scope, ...exportsOf(story, line.calls)];
      }
    }
  };
  visit(story.files[0].body, []);
  return scopes;
}

/** Whether every name is defined before its use, and every block is well formed. */
export function isValid(story) {
  const scopes = scopesOf(story);
  const spots = spotsOf(story);
  const defined = new Set(spots.map(({ line }) => line.defines));
  return spots.every(({ line, block, index }) => {
    if (line.body?.length === 0 && line.kind !== "option") return false;
    if (line.kind === "else" && block[index - 1]?.kind !== "if") return false;
    const known = [...scopes.get(line.id) ?? [], line.defines, ...line.locals ?? []];
    return keysIn(line.code).every((key) =>
      key[0] === "s" ? defined.has(key) : !"vf".includes(key[0]) || known.includes(key)
    );
  });
}
