/** The status bar as every player shows it. */
import type { TextLine } from "../../api/types.ts";
import { AnselmeError } from "../../diagnostics/diagnostic.ts";
import type { Session } from "../../session/session.ts";

/** An error in it takes its place, and the story goes on. */
export function shownStatusBar(session: Session): Pick<TextLine, "text" | "parts">[] {
  try {
    return session.statusBar;
  } catch (error) {
    if (!(error instanceof AnselmeError)) throw error;
    const { file, line, message } = error.diagnostic;
    const text = `Error in the status bar (${file}:${line}): ${message}`;
    return [{ text, parts: [{ text, tags: { color: "red" } }] }];
  }
}
