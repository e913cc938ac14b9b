/** One HTML file that holds the player and the story, and may ask no other host for anything. */
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Pack } from "../../core/tools/mod.ts";
import { toBase85 } from "../../web/base85.ts";
import type { PageCode } from "../../web/editor/setup.ts";

function escapeText(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Smaller, and with nothing that could end its element. The page's script undoes it. */
export function dataBlock(id: string, text: string): string {
  const data = toBase85(gzipSync(text, { level: 9 }));
  return `<script type="application/gzip" id="${id}">${data}</script>`;
}

/** A script or a style sheet as a content policy names it. */
export function allow(code: string): string {
  return `'sha256-${createHash("sha256").update(code).digest("base64")}'`;
}

/** What a page has beside its story. */
export interface Dressing {
  /** The address of each picture and sound, by the name that the story gives it. */
  readonly media: ReadonlyMap<string, string>;
  /** The writer's style sheet, as `packStyleSheet` gives it. */
  readonly css: string;
  /** Where its files are, if not all inside it, in the words of a content policy. */
  readonly source?: string;
}

export function renderPage(pack: Pack, { media, css, source }: Dressing, code: PageCode): string {
  const style = `${code.style.trim()}\n${css}`;
  const sources = source ? `data: ${source}` : "data:";
  const script = code.loader.trim();
  const player = code.player;
  const scripts = `${allow(script)} ${allow(player)}`;
  const policy = `default-src 'none'; script-src ${scripts}; style-src ${allow(style)}; ` +
    `worker-src blob:; img-src ${sources}; media-src ${sources}; font-src ${sources}; ` +
    "base-uri 'none'; form-action 'none'";
  const addresses = JSON.stringify([...media]).replaceAll("<", "\\u003c");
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
${dataBlock("player", player)}
<script type="application/json" id="media">${addresses}</script>
<script>${script}</script>
</body>
</html>
`;
}
