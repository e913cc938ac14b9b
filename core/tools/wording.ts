/** Numbers and short texts as the tools' reports show them. */

/** `1 line`, `12,000 lines`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Rounded down, so that 100% means all. */
export function percent(part: number, whole: number): string {
  return `${whole === 0 ? 100 : Math.floor(part * 1000 / whole) / 10}%`;
}

/** At most `length` characters on one line, with an ellipsis if that cuts it. */
export function clipped(text: string, length: number): string {
  const characters = Array.from(text.slice(0, length * 4).replace(/\s+/g, " ").trim());
  if (characters.length <= length) return characters.join("");
  return `${characters.slice(0, length - 1).join("").trimEnd()}…`;
}
