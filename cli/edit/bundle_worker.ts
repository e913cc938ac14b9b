/**
 * Run by Bun: bundles the editor's worker into the file that is named. The worker runs the commands'
 * own code, so their imports of Node's modules are given those of `worker/stand_ins.ts`.
 */
import { writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";

interface Import {
  readonly path: string;
  readonly importer: string;
}

interface Builder {
  onResolve(which: { filter: RegExp }, resolve: (asked: Import) => object | undefined): void;
  onLoad(which: { filter: RegExp; namespace: string }, load: (asked: Import) => object): void;
}

declare const Bun: { build(options: object): Promise<{ outputs: Blob[] }> };

/** Bun's own versions of these for browsers will do. */
const PORTABLE = ["node:buffer", "node:path"];

const inWorker = (name: string): string =>
  fileURLToPath(new URL(`worker/${name}`, import.meta.url));
const ROOT = fileURLToPath(new URL("../..", import.meta.url));

function setup(builder: Builder): void {
  builder.onResolve({ filter: /^node:|^(crypto|fs|zlib)$/ }, ({ path: asked, importer }) => {
    const path = asked.replace(/^(node:)?/, "node:");
    const isOwn = importer.startsWith(ROOT) && !importer.includes("node_modules", ROOT.length);
    const needsOurs = isOwn ? !PORTABLE.includes(path) : importer.includes("adm-zip");
    return needsOurs ? { path, namespace: "stand-in" } : undefined;
  });
  builder.onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => {
    const modules = `require(${JSON.stringify(inWorker("stand_ins.ts"))}).STAND_INS`;
    return {
      contents: `module.exports = ${modules}[${JSON.stringify(path)}] ?? {};`,
      loader: "js",
    };
  });
}

const { outputs: [bundle] } = await Bun.build({
  entrypoints: [inWorker("main.ts")],
  target: "browser",
  format: "iife",
  minify: true,
  plugins: [{ name: "stand-ins", setup }],
});
writeFileSync(process.argv[2], await bundle.text());
