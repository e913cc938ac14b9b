/** How the engine and the tools ask for a story's files. */
import type { Program } from "../syntax/ast.ts";

/**
 * Gives the file `path`, or nothing if there is none. `path` is already resolved: it leads from the
 * story's root, with `/` between folders. `from` is the name of the source that asks for it.
 */
export type Loader = (path: string, from: string) => string | Program | null | undefined;
