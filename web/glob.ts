/** The patterns of `include`, which the commands and the language server must read alike. */
import picomatch from "picomatch";

/** Brackets may be a part of a file's name, and its accents may be stored in either way. */
export function globMatcher(pattern: string): (path: string) => boolean {
  const glob = pattern.normalize();
  if (glob === "") return () => false;
  const matches = picomatch([glob, glob.replace(/[()[\]]/g, "\\$&")]);
  return (path) => matches(path.normalize());
}
