/** The lines and options of a story: what a coverage tool measures `StateOptions.trace` against. */
import type { Loader } from "../../api/types.ts";
import type { Position } from "../../diagnostics/diagnostic.ts";
import type { BlockNode, Line, Program } from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";
import { intact, loadGraph, type ProjectOptions } from "../project/load_graph.ts";
import type { Resolver } from "../project/resolver.ts";
import { isTranslation, optionText, wording, writtenLine } from "./texts.ts";

export interface OutlineLine {
  /** The number that `trace` is given for it. */
  readonly line: number;
  /** As it is written, without its indentation, up to its first line break. */
  readonly code: string;
  /** The index of the line whose attached block holds it, or -1. */
  readonly parent: number;
  readonly kind: "text" | "option" | "loop" | "code";
  /** The variables that it mentions, operators aside. */
  readonly names: readonly string[];
}

export interface OutlineOption {
  /** The same as that of the option in a `choice` event. */
  readonly position: Position;
  readonly text: string;
}

export interface FileOutline {
  readonly file: string;
  /** In order, without the lines that only record translations. */
  readonly lines: readonly OutlineLine[];
  /** Those whose text is written in place. */
  readonly options: readonly OutlineOption[];
}

/** Outlines `entry`, then each file that it is known to load. */
export function outline(entry: Program, load?: Loader, options?: ProjectOptions): FileOutline[] {
  const { programs, names } = intact(loadGraph([entry], load, options));
  return programs.map((program) => outlineFile(program, names));
}

function outlineFile({ body, source }: Program, resolver: Resolver): FileOutline {
  const lines: OutlineLine[] = [];
  const options: OutlineOption[] = [];

  const readLine = (line: Line, parent: number): OutlineLine => {
    const names = new Set<string>();
    let kind: OutlineLine["kind"] = line.code.kind === "text" ? "text" : "code";
    walk(line.code, (node) => {
      if (node.kind === "name" && !node.name.includes("_")) names.add(node.name);
      if (resolver.called(node)?.role === "loop") kind = "loop";
      const text = optionText(node, resolver);
      if (text === undefined) return;
      options.push({ position: source.position(text.at), text: wording(text) });
      if (kind === "code") kind = "option";
    });
    const code = writtenLine(line);
    return { line: source.lineAt(line.start), code, parent, kind, names: [...names] };
  };

  const readBlock = (block: BlockNode, parent: number): void => {
    for (const line of block.lines) {
      if (isTranslation(line)) continue;
      const index = lines.push(readLine(line, parent)) - 1;
      if (line.attached !== null) readBlock(line.attached, index);
    }
  };

  readBlock(body, -1);
  return { file: source.name, lines, options };
}
