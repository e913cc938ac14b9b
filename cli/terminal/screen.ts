/** The terminal's size, and the commands that clear it. */
import process from "node:process";

export const CLEAR_SCREEN = "\x1b[H\x1b[J";

/** A terminal that tells no size, as on a serial line, is taken to have the classic one. */
export function terminalSize(): { columns: number; rows: number } {
  return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
}

/** Erases the last `count` rows, given that the cursor is on the last. */
export function eraseRows(count: number): string {
  return `\r${count > 1 ? `\x1b[${count - 1}A` : ""}\x1b[J`;
}
