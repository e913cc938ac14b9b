/** The editor as one HTML file. Served or opened from the disk, it asks no other host for anything. */
import type { Limits } from "../../mod.ts";
import type { EditorSetup } from "../../web/editor/setup.ts";
import { allow, dataBlock } from "../compile/page.ts";
import { pageCode, playerCode } from "../compile/players.ts";

/** Without `folder`, it keeps its files in the browser. */
export async function renderEditor(
  limits: Limits,
  folder?: EditorSetup["folder"],
): Promise<string> {
  const script = (await playerCode("editor.js")).trim().replace(/<(?=\/script|!--)/gi, "\\x3c");
  const setup: EditorSetup = {
    folder,
    limits,
    worker: await playerCode("editor_worker.js"),
    game: await pageCode(),
    frame: {
      loader: await playerCode("frame.js"),
      player: "",
      style: await playerCode("frame.css"),
    },
  };
  // The player's frame inherits it. CodeMirror and the story's style sheet make styles as they go.
  const policy = [
    "default-src 'none'",
    "style-src 'unsafe-inline'",
    `script-src ${allow(script)} ${allow(setup.frame.loader.trim())}`,
    "worker-src blob:",
    ...["img", "media", "font"].map((kind) => `${kind}-src data: blob:`),
    ...folder ? ["connect-src 'self'"] : [],
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="anselme edit">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Anselme</title>
<link rel="icon" href="data:,">
<style>${await playerCode("editor.css")}</style>
</head>
<body>
<noscript>The editor needs JavaScript.</noscript>
${dataBlock("setup", JSON.stringify(setup))}
<script>${script}</script>
</body>
</html>
`;
}
