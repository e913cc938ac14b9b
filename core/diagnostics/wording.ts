/** Phrases that the VM's messages and the checker's have in common. */

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a string, a number and a tuple". */
export function argumentsInWords(kinds: readonly string[]): string {
  const last = kinds.at(-1) ?? "no arguments";
  return kinds.length <= 1 ? last : `${kinds.slice(0, -1).join(", ")} and ${last}`;
}
