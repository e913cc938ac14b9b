/** The operating system's errors, in plain words. */
import { UsageError } from "./exit.ts";

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program is using it",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "a part of its path is not a folder",
  ELOOP: "its symbolic links go round in a circle",
  ENAMETOOLONG: "its name is too long",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would be larger than the system allows",
  EROFS: "the disk is read-only",
  EMFILE: "too many files are open",
  EIO: "the disk reported an error",
};

/** Such as `ENOENT`, if `error` comes from the system. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `Cannot write save.json: the disk is full.` */
export function fileError(action: "read" | "write", path: string, error: unknown): UsageError {
  const code = errorCode(error) ?? "";
  const missing = action === "read" ? "there is no such file" : "its folder does not exist";
  const cause = code === "ENOENT" ? missing : CAUSES[code] ?? messageOf(error);
  const hint = error instanceof UsageError ? error.hint : undefined;
  return new UsageError(`Cannot ${action} ${path}: ${cause}.`, hint);
}
