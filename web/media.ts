/** The pictures and sounds that `compile` has packed. A story can reach no other address. */
import { PackedFiles } from "../core/tools/mod.ts";

let addresses: Map<string, string> | undefined;

/** Names are compared as paths, so that `./a\b.png` is `a/b.png`. */
const normal = (file: string): string =>
  file.split(/[\\/]/).filter((step) => step !== "." && step !== "").join("/");

function packed(): Map<string, string> {
  const read = (): [string, string][] => JSON.parse(document.getElementById("media")!.textContent!);
  return addresses ??= new PackedFiles(read().map(([file, address]) => [normal(file), address]));
}

export function addressOf(file: string): string | undefined {
  const address = packed().get(normal(file));
  if (address === undefined) console.warn(`This page was compiled without the file "${file}".`);
  return address;
}

export function packedFiles(): string[] {
  return [...packed().keys()];
}
