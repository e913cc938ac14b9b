/** One HTML file that holds the player and the story, and may fetch nothing. */
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Pack } from "../../core/tools/mod.ts";
import { playerCode } from "./players.ts";

function escapeText(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Smaller, and made only of characters that mean nothing in HTML. The page's script undoes it. */
function dataBlock(id: string, text: string): string {
  const data = gzipSync(text, { level: 9 }).toString("base64");
  return `<script type="application/gzip" id="${id}">${data}</script>`;
}

function allow(code: string): string {
  return `'sha256-${createHash("sha256").update(code).digest("base64")}'`;
}

export async function renderPage(pack: Pack): Promise<string> {
  const style = (await playerCode("page.css")).trim();
  const script = (await playerCode("page.js")).trim();
  const policy = `default-src 'none'; script-src ${allow(script)}; style-src ${allow(style)}; ` +
    "worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'";
  const title = escapeText(pack.title);
  return `<!doctype html>
<html lang="${pack.languages[0].locale}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<main>
<h1 dir="auto">${title}</h1>
<noscript><p class="aside" lang="en">This story needs JavaScript.</p></noscript>
</main>
<div id="notices" role="status"></div>
${dataBlock("story", JSON.stringify(pack))}
${dataBlock("engine", await playerCode("worker.js"))}
<script>${script}</script>
</body>
</html>
`;
}
