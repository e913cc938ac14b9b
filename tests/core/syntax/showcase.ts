import { readdirSync, readFileSync } from "node:fs";

const FOLDER = new URL("../../../examples/showcase/", import.meta.url);

export function showcaseFiles(): string[] {
  return readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ans"))
    .map((name) => readFileSync(new URL(name, FOLDER), "utf8"));
}

export function showcaseLines(): Set<string> {
  return new Set(showcaseFiles().flatMap((text) => text.split("\n")).map((line) => line.trim()));
}
