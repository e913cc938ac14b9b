/** Every command, in the order of the help. Each is imported only when it is needed. */
import type { CommandTable } from "../frame/command.ts";

export const commands: CommandTable = {
  new: () => import("./new.ts"),
  edit: () => import("./edit.ts"),
  play: () => import("./play.ts"),
  run: () => import("./run.ts"),
  watch: () => import("./watch.ts"),
  repl: () => import("./repl.ts"),
  check: () => import("./check.ts"),
  explore: () => import("./explore.ts"),
  test: () => import("./test.ts"),
  graph: () => import("./graph.ts"),
  translate: () => import("./translate.ts"),
  types: () => import("./types.ts"),
  import: () => import("./import.ts"),
  compile: () => import("./compile.ts"),
  lsp: () => import("./lsp.ts"),
  serve: () => import("./serve.ts"),
};
