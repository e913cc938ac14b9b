import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { version } from "../mod.ts";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

function sourcesIn(folder) {
  return readdirSync(new URL(`../${folder}`, import.meta.url), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`);
}

const core = sourcesIn("core");
const tools = ["web", "cli", "repl"].flatMap(sourcesIn);

/** A file belongs to the longest of these that its path starts with, and imports none after it. */
const LAYERS = [
  "core/version.ts",
  "core/limits.ts",
  ..."diagnostics syntax hints files vm library/standard library/modules library save api place snapshot update session"
    .split(" ").map((folder) => `core/${folder}/`),
  "core/tools/wording.ts",
  "core/tools/groups.ts",
  "core/tools/work.ts",
  ..."playing catalog project check".split(" ").map((folder) => `core/tools/${folder}/`),
  // It asks the checker for the paths that only types can tell.
  "core/tools/project/load_graph.ts",
  ..."outline translation help host_types explore graph import editor"
    .split(" ").map((folder) => `core/tools/${folder}/`),
  "core/tools/mod.ts",
  "mod.ts",
  "web/",
  ..."io frame story terminal transcript player translate import explore graph server lsp watch compile vite edit"
    .split(" ").map((folder) => `cli/${folder}/`),
  "repl/",
  "cli/commands/",
  "cli/main.ts",
  "cli/memory.ts",
];

function layerOf(file) {
  const [layer] = LAYERS.filter((start) => file.startsWith(start)).sort().reverse();
  assert.ok(layer, `${file} is in no layer`);
  return LAYERS.indexOf(layer);
}

function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.map(({ fileName }) =>
    fileName.startsWith(".") ? posix.join(posix.dirname(file), fileName) : fileName
  );
}

const strayImports = (files, isAllowed) =>
  files.flatMap((file) =>
    importsIn(file, read(file)).filter((target) => !isAllowed(target)).map((target) =>
      `${file} → ${target}`
    )
  );

Deno.test("the core imports only the core", () => {
  assert.deepEqual(strayImports(core, (target) => target.startsWith("core/")), []);
});

Deno.test("the commands reach the core only through its mod.ts files", () => {
  const isAllowed = (target) =>
    /^core\/tools\/(editor\/|import\/((lua|yarn|ink)\/)?)?mod\.ts$/.test(target) ||
    !/^(core|scripts|tests)\//.test(target);
  assert.deepEqual(strayImports(tools, isAllowed), []);
});

Deno.test("the language server imports nothing of Node, so that it runs in a browser", () => {
  const isAllowed = (target) => !/^node:|\/node$/.test(target);
  assert.deepEqual(strayImports(sourcesIn("web/lsp"), isAllowed), []);
});

Deno.test("a folder imports only from those before it, types included", () => {
  const backwards = [...core, ...tools, "mod.ts"].flatMap((file) =>
    strayImports([file], (target) => !target.endsWith(".ts") || layerOf(target) <= layerOf(file))
  );
  assert.deepEqual(backwards, []);
});

Deno.test("the core has no I/O, clock, chance or eval of its own", () => {
  const forbidden =
    /^(Deno|Bun|process|console|Date|performance|setTimeout|setInterval|fetch|eval|Function|require|globalThis|window|document|crypto)$/;
  const found = [];
  for (const file of core) {
    const visit = (node) => {
      const isMemberName = node.parent?.name === node;
      if (ts.isIdentifier(node) && !isMemberName && forbidden.test(node.text)) {
        found.push(`${file}: ${node.text}`);
      }
      if (ts.isPropertyAccessExpression(node) && node.getText() === "Math.random") {
        found.push(`${file}: Math.random`);
      }
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest, true));
  }
  assert.deepEqual(found, []);
});

Deno.test("no modules import one another in a cycle", () => {
  // Types leave nothing behind at run time, so the imports are read from the emitted JavaScript.
  const options = {
    compilerOptions: {
      target: ts.ScriptTarget.Latest,
      module: ts.ModuleKind.ESNext,
      verbatimModuleSyntax: true,
    },
  };
  const graph = new Map(
    [...core, ...tools, "mod.ts"].map((
      file,
    ) => [file, importsIn(file, ts.transpileModule(read(file), options).outputText)]),
  );
  const cleared = new Set();
  const visit = (file, path) => {
    assert.ok(!path.includes(file), [...path.slice(path.indexOf(file)), file].join(" → "));
    if (cleared.has(file)) return;
    for (const target of graph.get(file) ?? []) visit(target, [...path, file]);
    cleared.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
});

Deno.test("a format's libraries are loaded only for a file in that format", () => {
  const loaded = new Set(["cli/main.ts", "cli/commands/run.ts", "cli/story/translation/read.ts"]);
  for (const file of loaded) {
    if (!file.endsWith(".ts")) continue;
    const eager = read(file).replace(/\bimport\(|^import type [^;]*;/gm, "(");
    for (const target of importsIn(file, eager)) loaded.add(target);
  }
  assert.ok(loaded.has("cli/story/translation/formats.ts"));
  const libraries = ["adm-zip", "sax", "papaparse", "iconv-lite", "gettext-parser"];
  assert.deepEqual(libraries.filter((name) => loaded.has(name)), []);
  const converter = [...loaded].filter((file) => file.startsWith("core/tools/import/anselme1/"));
  assert.deepEqual(converter.map((file) => posix.basename(file)).sort(), ["marks.ts", "syntax.ts"]);
});

Deno.test("every source file opens with a comment on what it is for", () => {
  // A comment that touches a declaration describes that declaration, and not the file.
  const opening = /^(#!.*\n)?\/\*\*?\s(?:(?!\*\/)[^])+\*\/\n(\n|import |export \{|:root|\/\/\/ <)/;
  const files = [...core, ...tools, ...sourcesIn("editors"), "mod.ts", "web/page.css"];
  assert.deepEqual(files.filter((file) => !opening.test(read(file))), []);
});

Deno.test("the API and the package give the same version", () => {
  assert.equal(version, JSON.parse(read("package.json")).version);
});

Deno.test("the API exports these names, and must go on doing so", async () => {
  assert.deepEqual(Object.keys(await import("../mod.ts")), [
    "AnselmeError",
    "Catalog",
    "Inspector",
    "ScriptValue",
    "Session",
    "State",
    "Workspace",
    "check",
    "decodeSource",
    "defaultLimits",
    "hostTypes",
    "inferType",
    "isQuestion",
    "limitSlug",
    "outline",
    "parse",
    "pitfalls",
    "reachedFiles",
    "renderDiagnostic",
    "storyGraph",
    "translationTemplate",
    "version",
    "versions",
    "visible",
  ]);
});
