/** `anselme-ts/memory`: the commands' limit on memory, for a game under Node, Deno or Bun. */
export { limitMemory } from "./io/memory.ts";
