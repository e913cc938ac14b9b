/**
 * Builds the VS Code extension: `npm run vsix [-- OUTPUT]`. A `.vsix` is a zip archive with two XML
 * files, which are written here because `vsce` would add some 290 packages to every install.
 */
import { Buffer } from "node:buffer";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import process from "node:process";
import { zipSync } from "fflate";
import { bunBuild, findBun, inScratchFolder } from "../cli/compile/bun.ts";
import { messageOf } from "../cli/io/system_error.ts";
import { writeFileAtomic } from "../cli/io/write.ts";
import { FILES } from "../editors/vscode/extension/names.ts";
import { JSON_FILES, MANIFEST } from "../editors/vscode/manifest.ts";
import { ROOT } from "./build.ts";

const FOR_NODE = ["--target=node", "--format=cjs"];
const FOR_PAGE = ["--target=browser", "--format=iife"];

/** Each bundle's entry point, from the project's root, and its flags. */
const RECIPES: Readonly<Record<keyof typeof FILES, readonly string[]>> = {
  main: ["editors/vscode/extension/main.ts", ...FOR_NODE, "--external=vscode"],
  server: ["editors/vscode/extension/server.ts", ...FOR_NODE],
  worker: ["editors/vscode/extension/worker.ts", ...FOR_NODE],
  loader: ["web/loader.ts", ...FOR_PAGE],
  player: ["editors/vscode/preview/main.ts", ...FOR_PAGE],
  style: ["editors/vscode/preview/style.css"],
};

const TYPES: Readonly<Record<string, string>> = {
  ".cjs": "application/javascript",
  ".css": "text/css",
  ".js": "application/javascript",
  ".json": "application/json",
  ".md": "text/markdown",
  ".txt": "text/plain",
  ".vsixmanifest": "text/xml",
};

const XML = '<?xml version="1.0" encoding="utf-8"?>';

const PACKAGE_MANIFEST = `${XML}
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
<Metadata>
<Identity Language="en-US" Id="${MANIFEST.name}" Version="${MANIFEST.version}" Publisher="${MANIFEST.publisher}"/>
<DisplayName>${MANIFEST.displayName}</DisplayName>
<Description xml:space="preserve">${MANIFEST.description}</Description>
<Categories>${MANIFEST.categories.join()}</Categories>
<GalleryFlags>Public</GalleryFlags>
<Properties>
<Property Id="Microsoft.VisualStudio.Code.Engine" Value="${MANIFEST.engines.vscode}"/>
<Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="workspace"/>
</Properties>
<License>extension/LICENSE.txt</License>
</Metadata>
<Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
<Dependencies/>
<Assets>
<Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
<Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
<Asset Type="Microsoft.VisualStudio.Services.Content.License" Path="extension/LICENSE.txt" Addressable="true"/>
</Assets>
</PackageManifest>
`;

function contentTypes(names: readonly string[]): string {
  const rows = [...new Set(names.map((name) => extname(name)))]
    .map((ending) => `<Default Extension="${ending}" ContentType="${TYPES[ending]}"/>`);
  const space = "http://schemas.openxmlformats.org/package/2006/content-types";
  return `${XML}\n<Types xmlns="${space}">${rows.join("")}</Types>\n`;
}

const read = (...path: string[]): string => readFileSync(join(...path), "utf8");

/** Gives the code, and the folder of each npm package that is in it. */
function bundle([entry, ...flags]: readonly string[]): { code: string; packages: string[] } {
  return inScratchFolder((folder) => {
    const name = `out${entry.endsWith(".css") ? ".css" : ".js"}`;
    const outputs = ["--outfile", name, "--metafile=inputs.json"];
    bunBuild(findBun(), folder, [join(ROOT, entry), "--minify", ...flags, ...outputs]);
    const packages = Object.keys(JSON.parse(read(folder, "inputs.json")).inputs)
      .flatMap((path) => /node_modules\/(.*node_modules\/)?(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
    return { code: read(folder, name), packages };
  });
}

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(read(ROOT, folder, "package.json"));
  const file = readdirSync(join(ROOT, folder)).find((name) => /^licen[cs]e/i.test(name));
  return `${name} ${version}\n\n${file ? read(ROOT, folder, file).trim() : license}\n`;
}

/** What is installed, by file name. */
function extensionFiles(): Record<string, string> {
  const files: Record<string, string> = {
    "README.md": read(ROOT, "editors/vscode/README.md"),
    "LICENSE.txt": read(ROOT, "LICENSE"),
  };
  for (const [name, data] of Object.entries(JSON_FILES)) {
    files[name] = JSON.stringify(data, null, 2);
  }
  const packages = Object.entries(RECIPES).flatMap(([part, recipe]) => {
    const { code, packages } = bundle(recipe);
    files[FILES[part as keyof typeof FILES]] = code;
    return packages;
  });
  files["ThirdPartyNotices.txt"] = [...new Set(packages)].sort().map(noticeOf).join("\n\n");
  return files;
}

export function buildVsix(output: string): void {
  const entries = Object.entries(extensionFiles())
    .map(([name, text]) => [`extension/${name}`, text]);
  entries.unshift(["extension.vsixmanifest", PACKAGE_MANIFEST]);
  entries.unshift(["[Content_Types].xml", contentTypes(entries.map(([name]) => name))]);
  const files = Object.fromEntries(entries.map(([name, text]) => [name, Buffer.from(text)]));
  mkdirSync(dirname(output), { recursive: true });
  writeFileAtomic(output, zipSync(files));
}

if (import.meta.main) {
  const output = process.argv[2] ?? join(ROOT, "dist/anselme.vsix");
  try {
    buildVsix(output);
    console.error(`Built ${output}`);
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
}
