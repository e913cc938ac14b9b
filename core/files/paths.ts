/** Paths as stories write them: from the story's root, with `/` between folders on every system. */

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === "" || part === ".") continue;
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else parts.push(part);
  }
  return (path.startsWith("/") ? "/" : "") + parts.join("/");
}

/** What `load(path)` in the file `from` tries, in order: beside that file, then from the root. */
export function loadCandidates(path: string, from: string): string[] {
  const written = path.replaceAll("\\", "/");
  const fromRoot = normalize(written);
  if (written.startsWith("/")) return [fromRoot];
  const beside = normalize(from.slice(0, from.lastIndexOf("/") + 1) + written);
  return beside === fromRoot ? [fromRoot] : [beside, fromRoot];
}
