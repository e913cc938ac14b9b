/**
 * After a resume inside an option, Anselme 1 skips options until an event has been sent. Anselme 2
 * stops skipping at the first line or flush, so this finds the options that lie between the two.
 */
import type { Report } from "../report.ts";
import { holdsCheckpoint, someStatement, type Statement } from "./model.ts";
import { SKIPPED_OPTIONS } from "./problems.ts";

const isLine = ({ kind }: Statement): boolean => kind === "text" || kind === "option";

/** Whether a resume inside the option surely leaves something in the buffer. */
function leavesEvent({ children }: Statement): boolean {
  const last = children.findLastIndex((each) =>
    each.kind === "checkpoint" || holdsCheckpoint(each)
  );
  const rest = children.slice(last + 1);
  return rest.slice(rest.findLastIndex(({ kind }) => kind === "flush") + 1).some(isLine);
}

export function warnOfSkippedOptions(block: readonly Statement[], report: Report): void {
  let skipping: { hasEvent: boolean; differs: boolean } | undefined;
  for (const statement of block) {
    const { kind } = statement;
    if (skipping?.differs && someStatement([statement], (each) => each.kind === "option")) {
      report.warn(statement.place, SKIPPED_OPTIONS);
      skipping = undefined;
    }
    if (kind === "option" && holdsCheckpoint(statement)) {
      skipping = {
        hasEvent: leavesEvent(statement) && skipping?.hasEvent !== false,
        differs: false,
      };
    } else if (skipping && kind === "flush" && skipping.hasEvent) skipping = undefined;
    else if (skipping && kind === "flush") skipping.differs = true;
    else if (skipping && kind === "text") skipping = { hasEvent: true, differs: true };
  }
}
