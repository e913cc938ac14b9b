/**
 * The mark of persistent data that was imported. A session takes such a save for a game to go on
 * with; one that `State.save` wrote it refuses, since a player would write over it in another format.
 */

export function markImported(save: string): string {
  return save.replace(',"checksum":', ',"imported":true$&');
}

export function isImported(save: string): boolean {
  return typeof save === "string" && /"imported":\s*true/.test(save.split('"data"', 1)[0]);
}
