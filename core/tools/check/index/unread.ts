/**
 * Code that a check passes over: lines with a syntax error, translations, quotes given to unknown
 * functions, and what lies too deep. Once the faults are taken, the checker reads it where it stands,
 * as a guess, for its names.
 */
import { BROKEN_LINE, type Node } from "../../../syntax/ast.ts";
import { children } from "../../../syntax/walk.ts";
import { complete, type Work } from "../../work.ts";
import { activation } from "../checker.ts";
import { finish } from "../passes.ts";
import { Scope } from "../scope.ts";
import type { Place, Recorder } from "./recorder.ts";

function isRead({ readings }: Recorder, node: Node): boolean {
  if (node.kind === "name" && (node.name === "_" || node.name === BROKEN_LINE)) return true;
  // Some blocks are read a line at a time.
  return readings.has(node) ||
    (node.kind === "block" && node.lines.some((line) => readings.has(line)));
}

function guess({ checker, guesses }: Recorder, code: Node, around: Place): void {
  const scope = new Scope(around.scope);
  // What was defined above the code comes before what has been defined since.
  scope.createdAt = around.clock;
  guesses.add(scope);
  checker.current = activation({});
  checker.evaluate(code, scope);
  complete(finish(checker));
}

export function* readTheRest(recorder: Recorder): Work {
  const { checker, files, readings } = recorder;
  checker.steps = 0;
  const seen = new Set<Node>();
  for (const [{ body }, outermost] of files) {
    const pending: [Node, Place][] = [[body, { scope: outermost, clock: checker.clock }]];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [node, around] = next;
      if (seen.has(node)) continue;
      seen.add(node);
      if (!isRead(recorder, node) && checker.spent < 1) guess(recorder, node, around);
      const place = readings.get(node) ?? around;
      if (node.kind !== "block") {
        for (const child of children(node)) pending.push([child, place]);
        continue;
      }
      for (const { code, attached } of node.lines) {
        const inner = readings.get(code) ?? place;
        if (attached !== null) pending.push([attached, inner]);
        pending.push([code, inner]);
      }
    }
    yield;
  }
}
