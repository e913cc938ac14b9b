/** What must hold of the index of any story, tried on the showcase, the docs and random stories. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { blocksIn, PAGES, readPage } from "../../../../../scripts/manual.ts";
import { tokenize } from "../../../../../core/syntax/tokens.ts";
import { check } from "../../../../../mod.ts";
import { mixedStory } from "../random_stories.ts";
import { indexed, MAIN, namesToRename, placeOf } from "./support.ts";

const ROOT = new URL("../../../../../", import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), "utf8");
const list = (folder, ending) =>
  readdirSync(new URL(folder, ROOT), { recursive: true }).filter((name) => name.endsWith(ending))
    .map((name) => name.replaceAll("\\", "/"));

const SHOWCASE = Object.fromEntries(
  list("examples/showcase/", ".ans").map((name) => [name, read(`examples/showcase/${name}`)]),
);

function* examples() {
  for (const page of PAGES) {
    const files = {};
    for (const { language, settings: { file, stdlib }, code } of blocksIn(readPage(page))) {
      if (language !== "anselme") continue;
      if (file) files[file] = code;
      yield { files: { ...files, [MAIN]: code }, language: stdlib };
    }
  }
}

const optionsOf = (files, language) => ({ source: MAIN, load: (path) => files[path], language });

/** Where the names end, by the tokenizer, which knows nothing of the tree. Keys are strings. */
function writtenNames(code) {
  const text = code.replaceAll("\r\n", "\n");
  let above = "";
  return tokenize(text).flatMap(({ kind, text: token }) => {
    above += token;
    const isKey = kind === "name" && /^[ \t]*:(?!:)/.test(text.slice(above.length));
    if (!["name", "symbol", "anchor"].includes(kind) || isKey) return [];
    const lines = above.split("\n");
    return [{ end: `${lines.length - 1}:${lines.at(-1).length}`, token }];
  });
}

function assertSpans(index, files) {
  const textOf = ({ file, start, end }) =>
    files[file].split(/\r?\n/)[start.line].slice(start.character, end.character);
  for (const name of index.files.flatMap((file) => index.namesIn(file))) {
    assert.equal(textOf(name.location), name.name);
    assert.equal(index.nameAt(name.location.file, name.location.start), name);
    for (const definition of name.definitions) {
      assert.equal(definition.name, name.name);
      assert.ok(index.referencesTo(definition).includes(name));
      if (definition.location === undefined || name.name.includes("_")) continue;
      assert.equal(textOf(definition.location), name.name);
    }
  }
}

function assertSound(files, language) {
  const options = optionsOf(files, language);
  const { index, diagnostics } = indexed(files[MAIN], options);
  assert.deepEqual(diagnostics, check(files[MAIN], options));
  assertSpans(index, files);
  if (diagnostics.some(({ severity }) => severity === "error")) return index;
  for (const file of index.files) {
    const names = index.namesIn(file);
    const ends = new Set(names.map(({ location: { end } }) => `${end.line}:${end.character}`));
    assert.deepEqual(
      writtenNames(files[file]).filter(({ end }) => !ends.has(end)),
      [],
      files[file],
    );
  }
  return index;
}

Deno.test("in the showcase, every name is indexed, sure, and visible where it is read", () => {
  const index = assertSound(SHOWCASE);
  assert.ok(writtenNames(SHOWCASE["street.ans"]).length > 40);
  assert.equal(index.files.length, Object.keys(SHOWCASE).length);
  for (const file of index.files) {
    const lines = SHOWCASE[file].split("\n");
    for (const name of index.namesIn(file)) {
      const { role, definitions: [first], location: { start } } = name;
      assert.ok(name.sure, `${name.name} at ${placeOf(name)}`);
      if (role !== "read" || /["#.]/.test(lines[start.line][start.character - 1] ?? "")) continue;
      assert.ok(index.visibleAt(file, start).includes(first), `${name.name} at ${placeOf(name)}`);
    }
  }
});

Deno.test("CRLF and characters outside the BMP leave the spans exact", () => {
  const disguise = (text) => text.replaceAll("| ", "| 😀").replaceAll("\n", "\r\n");
  assertSound(Object.fromEntries(Object.entries(SHOWCASE).map(([f, text]) => [f, disguise(text)])));
});

Deno.test("in the docs' examples, every name is indexed with its exact span", () => {
  const all = [...examples()];
  assert.ok(all.length > 50);
  for (const { files, language } of all) assertSound(files, language);
});

Deno.test("in random stories, every name is indexed with its exact span", () => {
  for (let seed = 1; seed <= 100; seed++) assertSound({ [MAIN]: mixedStory(seed) });
});

Deno.test("renaming all that can be renamed in the showcase brings no fault", () => {
  const { index } = indexed(SHOWCASE[MAIN], optionsOf(SHOWCASE));
  const all = index.files.flatMap((file) => index.namesIn(file));
  // Each gets a name of its own, so that a use which was missed or misplaced is undefined.
  const suffixes = new Map();
  all.forEach((name, i) => namesToRename(index, name)?.forEach((n) => suffixes.set(n, `X${i}`)));
  assert.ok(suffixes.size > 100);
  const lines = new Map(index.files.map((file) => [file, SHOWCASE[file].split("\n")]));
  for (const name of all.toReversed()) {
    const { file, end: { line, character } } = name.location;
    const text = lines.get(file)[line];
    lines.get(file)[line] = text.slice(0, character) + (suffixes.get(name) ?? "") +
      text.slice(character);
  }
  const files = Object.fromEntries([...lines].map(([file, text]) => [file, text.join("\n")]));
  assert.deepEqual(check(files[MAIN], optionsOf(files)), []);
});

Deno.test("a story that is cut off anywhere is indexed, and answers at its end", () => {
  const whole = SHOWCASE["notebook.ans"] + SHOWCASE["street.ans"].slice(0, 900);
  for (let length = 0; length < whole.length; length += 5) {
    const files = { [MAIN]: whole.slice(0, length) };
    const { index } = indexed(files[MAIN], optionsOf(files));
    assertSpans(index, files);
    const lines = files[MAIN].split("\n");
    const cursor = { line: lines.length - 1, character: lines.at(-1).length };
    assert.ok(index.visibleAt(MAIN, cursor).some(({ name }) => name === "print"));
    index.membersAt(MAIN, cursor);
    index.typeAt(MAIN, cursor);
  }
});

Deno.test("a very long chain is indexed without running out of stack", () => {
  const { index } = indexed(`:a = 1\n${"a + ".repeat(20_000)}a`, { source: MAIN });
  const [{ definitions: [a] }] = index.namesIn(MAIN);
  assert.equal(index.referencesTo(a).length, 20_002);
  assert.equal(index.visibleAt(MAIN, { line: 1, character: 40_000 })[0], a);
});
