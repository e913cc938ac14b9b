/**
 * The mark of persistent data that was imported. A session takes such a save for a game to go on
 * with; one that `State.save` wrote it refuses, since a player would write over it in another format.
 */

export function markImported(save: string): string {
  return save.replace(',"checksum":', ',"imported":true$&');
}

export function isImported(save: string): boolean {
  if (typeof save !== "string") return false;
  const end = save.indexOf('"data"');
  return /"imported":\s*true/.test(end < 0 ? save : save.slice(0, end));
}
